using System.Numerics;
using HJ.Numerics;

namespace HJ.Tests.Analysis;

public class EquilibriumTests
{
    [Theory]
    [InlineData(1.5, 0.1, 0)]
    [InlineData(0, 0, 1e-3)]
    [InlineData(300, 400, 1200)]
    public void TheRigidBodyHasSixWithTheMiddleAxisUnstable(double x, double y, double z)
    {
        double[] inertia = [0.81, 1, 0.21];
        double radius = new Vec3(x, y, z).Length();
        var body = new RigidBody(inertia[0], inertia[1], inertia[2]);
        IReadOnlyList<Equilibrium> found = body.FindEquilibria([x, y, z]);
        Assert.Equal(6, found.Count);
        foreach ((Equilibrium equilibrium, int axis) in found.Zip([1, 1, 0, 0, 2, 2]))
        {
            // λ² = −|m|²(1/I_b − 1/I_a)(1/I_c − 1/I_a).
            Complex rate = radius * Complex.Sqrt(-(1 / inertia[(axis + 1) % 3] - 1 / inertia[axis]) * (1 / inertia[(axis + 2) % 3] - 1 / inertia[axis]));
            equilibrium.State.Select(Math.Abs).ToArray().AssertClose([.. inertia.Select((_, i) => i == axis ? radius : 0)], 1e-13 * radius);
            Assert.Equal(axis != 0, equilibrium.IsStable);
            Assert.All(equilibrium.Eigenvalues, value => Assert.InRange((value * value - rate * rate).Magnitude, 0, 1e-12 * radius * radius));

            // It is a critical point of the whole series on the sphere: ∇S is along m.
            double[] gradient = Oracle.Jacobian(m => [body.SeriesSum(m, 0.1 / radius)], equilibrium.State, 1e-3 * radius);
            Assert.All(gradient.Where((_, i) => i != axis), component => Assert.Equal(0, component, 1e-12));
        }
    }

    [Theory]
    [InlineData(2.1, true)]
    [InlineData(1.9, false)]
    public void ATopSleepsIfItSpinsFastEnough(double spin, bool isStable)
    {
        // Stable where m3² > 4·I1·mgl.
        IHamiltonianSystem top = Compiler.System("[Hamiltonian, Algebroid(AlgebroidKind.Action, LieGroup.SO3)] public partial class C { double H(Vec3 g, Vec3 m) => (m.X * m.X + m.Y * m.Y + 2 * m.Z * m.Z) / 2 + g.Z; }");
        Equilibrium upright = top.FindEquilibrium([0, 0, 1, 0, 0, spin])!;
        Assert.Equal((isStable, 4), (upright.IsStable, upright.Eigenvalues.Count));
    }

    [Fact]
    public void HenonHeilesHasAWellAndThreeSaddles()
    {
        IReadOnlyList<Equilibrium> found = new Models.HenonHeiles().FindEquilibria([0.3, 0.3, 0.3, 0.3]);
        found.Select(equilibrium => equilibrium.Energy).ToArray().AssertClose([0, 1.0 / 6, 1.0 / 6, 1.0 / 6], 1e-15);
        Assert.Equal([true, false, false, false], found.Select(equilibrium => equilibrium.IsStable));
    }

    [Fact]
    public void TheSearchKeepsACasimirThatNobodyDeclaredAndAdmitsFailure()
    {
        double[] x = Flow.Named("LotkaVolterra").Build(Scheme.Taylor, 4).FindEquilibrium([1, 1, 2])!.State;
        Assert.Equal(2, x[0] * x[1] * x[2], 1e-13);
        x.AssertClose([x[1] + 1, x[1], x[1]], 1e-13);
        Assert.Null(Compiler.System("[Hamiltonian] public partial class C { double H(double q, double p) => p * p / 2 + 9.8 * q; }").FindEquilibrium([1, 1]));
    }

    [Fact]
    public void UnitsDoNotMatter()
    {
        IHamiltonianSystem bond = Compiler.System("[Hamiltonian] public partial class C { double H(double q, double p) => p * p / 2e-27 + 200 * Pow(q - 1e-10, 2); }");
        Equilibrium rest = bond.FindEquilibrium([2e-10, 1e-24])!;
        Assert.Equal((1, 1), (Math.Round(rest.State[0] / 1e-10, 12), Math.Round(rest.Eigenvalues[0].Magnitude / Math.Sqrt(400 / 1e-27), 12)));
    }

    [Theory]
    [InlineData("q*q*q*q/4", 0.1, 0)]
    [InlineData("Pow(q - 3, 10)", 0.1, 3)]
    [InlineData("q*q*q*q - 4*q*q*q + 6*q*q - 4*q", 2, 1)]
    [InlineData("-Exp(-q*q)", 0.1, 0)]
    [InlineData("-Exp(-q*q)", 5, 0)]
    [InlineData("-Exp(-q*q)", 100, 0)]
    [InlineData("-1/Pow(Cosh(q - 2), 2)", 30, 2)]
    [InlineData("Pow(1 - Exp(1 - q), 2)", 4, 1)]
    [InlineData("1/Pow(q*q, 6) - 2/Pow(q*q, 3)", 3, 1)]
    public void FlatBottomsAreFoundAndFadedTailsAreNot(string potential, double start, double rest)
    {
        IReadOnlyList<Equilibrium> found = Particle(potential).FindEquilibria([start, 0]);
        Equilibrium only = Assert.Single(found, each => each.State[0] > -0.5);
        Assert.Equal((true, potential.StartsWith("1/", StringComparison.Ordinal) ? found.Count : 1), (only.IsStable, found.Count));

        // Multiplied out, a fourfold minimum is blurred to the cube root of the rounding.
        only.State.AssertClose([rest, 0], potential.Contains("- 4*q", StringComparison.Ordinal) ? 1e-4 : 1e-12);
    }

    [Theory]
    [InlineData("Tanh(q)")]
    [InlineData("Exp(q)")]
    [InlineData("1/Sqrt(1 + q*q) + 2*Asinh(q)")]
    public void AForceThatOnlyFadesHasNone(string potential) => Assert.Empty(Particle(potential).FindEquilibria([1, 0.5]));

    [Fact]
    public void APendulumFromTheHorizontalHasItsTopsAndBottoms()
    {
        IReadOnlyList<Equilibrium> found = Particle("-Cos(q)").FindEquilibria([Math.PI / 2, 0]);
        Assert.Superset(new HashSet<double> { -1, 0, 1, 2 }, found.Select(each => Math.Round(each.State[0] / Math.PI, 12) + 0).ToHashSet());
        Assert.All(found, each => Assert.Equal(Math.Cos(each.State[0]) > 0, each.IsStable));
    }

    [Theory]
    [InlineData("1e13*a*a - b*b", false)]
    [InlineData("1e40*a*a - b*b", false)]
    [InlineData("1e13*a*a + a*b - b*b", false)]
    [InlineData("1e13*Pow(a + b, 2) - Pow(a - b, 2)", false)]
    [InlineData("1e13*Pow(a + b, 2) + Pow(a - b, 2)", true)]
    [InlineData("1e13*Pow(0.3*a - 0.7*b, 2)", true)]
    [InlineData("Pow(Pow(a - 0.31, 2) + Pow(b - 0.77, 2) - 0.7, 2)", true)]
    [InlineData("Pow(a - b, 2) - Exp(-Pow(a + b, 2))", true)]
    public void ASlowInstabilityShowsBesideAStiffSpringAndRoundingIsNone(string twicePotential, bool isStable)
    {
        IHamiltonianSystem system = Compiler.System($"[Hamiltonian(Order = 1)] public partial class C {{ double H(double a, double b, double pa, double pb) => (pa*pa + pb*pb + {twicePotential})/2; }}");
        Assert.Equal(isStable, system.FindEquilibrium(new double[4])!.IsStable);
        IReadOnlyList<Equilibrium> found = system.FindEquilibria([0.1, 0.2, 0, 0], starts: 16);
        Assert.NotEmpty(found);
        Assert.All(found.Where(each => each.Energy < 0.1), each => Assert.Equal((isStable, true), (each.IsStable, !twicePotential.Contains("Exp", StringComparison.Ordinal) || each.Energy == -0.5)));
    }

    [Fact]
    public void ASpectrumThatHoldsTheQrAlgorithmInACycleIsFound()
    {
        // Its characteristic polynomial is (λ² − 1)².
        double[] entries = [0, 0, 0, -1, 0, 0, -1, -2, 0, 1, 0, 0, 1, -2, 0, 0];
        Complex[] roots = Eigenvalues.Of(Matrix.Build(4, 4, (i, j) => entries[4 * i + j]));
        Assert.All(roots, root => Assert.InRange((Complex.Pow(root, 4) - 2 * root * root + 1).Magnitude, 0, 1e-13));
    }

    [Fact]
    public void EigenvaluesAreTheRootsOfACompanionMatrix()
    {
        // x⁶ − 1, a matrix on which the plain QR shift makes no progress.
        Complex[] roots = Eigenvalues.Of(Matrix.Build(6, 6, (i, j) => i == (j + 1) % 6 ? 1 : 0));
        Assert.All(Enumerable.Range(0, 6), k => Assert.InRange(roots.Min(root => (root - Complex.FromPolarCoordinates(1, k * Math.PI / 3)).Magnitude), 0, 1e-14));
    }

    private static IHamiltonianSystem Particle(string potential) =>
        Compiler.System($"[Hamiltonian(Order = 1)] public partial class C {{ double H(double q, double p) => p * p / 2 + {potential}; }}");
}
