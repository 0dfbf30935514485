namespace HJ.Support;

/// <summary>Small systems of every kind and group, with energies that have no symmetry to hide an error behind.</summary>
public static class Zoo
{
    private const string Quadratic = "a*a/2 + b*b/3 + c*c + 0.3*a";
    private const string SquareOfSecond = "[Casimir] double Square(ReadOnlySpan<double> x) => x[0]*x[0] + x[1]*x[1] - x[2]*x[2];";

    // The line acts on u > 0 by u ↦ u/(1 + s·u), which is not linear: {u, p} = −u².
    private const string OwnChart = """
        void Source(ReadOnlySpan<double> z, ReadOnlySpan<double> xi, Span<double> x) { x[0] = z[0]; x[1] = z[1] + z[0] * z[0] * xi[0]; }
        void Target(ReadOnlySpan<double> z, ReadOnlySpan<double> xi, Span<double> x) { x[0] = z[0] / (1 - xi[1] * z[0]); x[1] = z[1]; }
        """;

    public static IReadOnlyList<Flow> All { get; } =
    [
        Of("Canonical", "Canonical", "q p", "p*p/2 + q*q/2 + q*q*q/5"),
        Of("Driven", "Canonical", "q p", "p*p/2 - Cos(q) + q*Sin(t)/2"),
        Of("SO3", "LieAlgebra, LieGroup.SO3", "a b c", Quadratic),
        Of("SO3Plus", "LieAlgebra, LieGroup.SO3, Sign = BracketSign.Plus", "a b c", Quadratic + " + b*Sin(t)"),
        Of("SE2", "LieAlgebra, LieGroup.SE2", "a b c", Quadratic),
        Of("SE3", "LieAlgebra, LieGroup.SE3", "a b c u v w", Quadratic + " + u*u/2 + v*v/4 + w/2"),
        Of("SE3Plus", "LieAlgebra, LieGroup.SE3, Sign = BracketSign.Plus", "a b c u v w", Quadratic + " + u*u/2 + w/2"),
        Of("Triangular2", "LieAlgebra, LieGroup.Triangular2", "a b c", $"({Quadratic})/3"),
        Of("Spins", "LieAlgebra, LieGroup.SO3, Copies = 2", "a b c u v w", "a*u + b*v/2 + c*w/3 + c*c/2"),
        Of("ActionSO3", "Action, LieGroup.SO3", "u v w a b c", "a*a/2 + c*c + v/2"),
        Of("TwoVectors", "Action, LieGroup.SO3", "u v w x y z a b c", Quadratic + " + u*y/2 + w"),
        Of("ActionSE2", "Action, LieGroup.SE2, Sign = BracketSign.Plus", "u v a b c", Quadratic + " + u*u/2 + v"),
        Of("ActionSE3", "Action, LieGroup.SE3", "x y z a b c u v w", Quadratic + " + u*u/2 + y"),
        Of("ActionTriangular2", "Action, LieGroup.Triangular2", "u v a b c", $"({Quadratic} + u*u/2 + v*v)/3"),
        Of("Atiyah", "Atiyah, LieGroup.SE2, Sign = BracketSign.Plus", "q p a b c", "p*p/2 + q*q/2 + c*c/2 + q*a/2"),
        Of("AtiyahSO3", "Atiyah, LieGroup.SO3", "q p a b c", Quadratic + " + p*p/2 + q*q/2 + q*c/2"),
        Of("Constant", "Custom", "a b c", Quadratic + " + a*a*a/6", "a b 2", "b c -0.5"),
        Of("Linear", "Custom", "a b c", Quadratic, "a b c", "a c b", "b c -a") with { Members = SquareOfSecond },
        Of("Affine", "Custom", "a b", "a*a/2 + b*b/3", "a b 1+b/2"),
        Of("LogCanonical", "Custom", "a b", "a - b + a*a/4", "a b a*b"),
        Of("OwnChart", "Custom", "u p", "p*p/2 + u*u") with { Members = OwnChart },
    ];

    private static Flow Of(string name, string kind, string coordinates, string energy, params string[] brackets)
    {
        string[] names = coordinates.Split(' ');
        return new(name, "AlgebroidKind." + kind, names, energy, [.. brackets.Select(entry => entry.Split(' '))], [.. names.Select((_, i) => Math.Cos(1 + 2.3 * i))], []);
    }
}
