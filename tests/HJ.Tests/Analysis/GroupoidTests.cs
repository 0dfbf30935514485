using CsCheck;

namespace HJ.Tests.Analysis;

public class GroupoidTests
{
    private const string Seed = "0000000000001";

    // Each with the system of the zoo whose states are its objects.
    private static readonly Dictionary<string, (Groupoid Groupoid, int Positions, int Vectors, LieGroup? Group)> Cases = new()
    {
        ["Canonical"] = (Groupoid.Pair(1), 1, 0, null),
        ["SO3"] = (Groupoid.Group(LieGroup.SO3), 0, 0, LieGroup.SO3),
        ["SE2"] = (Groupoid.Group(LieGroup.SE2), 0, 0, LieGroup.SE2),
        ["SE3"] = (Groupoid.Group(LieGroup.SE3), 0, 0, LieGroup.SE3),
        ["Triangular2"] = (Groupoid.Group(LieGroup.Triangular2), 0, 0, LieGroup.Triangular2),
        ["ActionSO3"] = (Groupoid.Action(LieGroup.SO3), 0, 3, LieGroup.SO3),
        ["TwoVectors"] = (Groupoid.Action(LieGroup.SO3, 2), 0, 6, LieGroup.SO3),
        ["ActionSE3"] = (Groupoid.Action(LieGroup.SE3), 0, 3, LieGroup.SE3),
        ["ActionTriangular2"] = (Groupoid.Action(LieGroup.Triangular2), 0, 2, LieGroup.Triangular2),
        ["AtiyahSO3"] = (Groupoid.Gauge(1, LieGroup.SO3), 1, 0, LieGroup.SO3),
    };

    public static TheoryData<string> Names => [.. Cases.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void TheAxiomsHold(string name) => Numbers(120).Sample(seed: Seed, iter: 20, assert: numbers =>
    {
        Groupoid cotangent = Cases[name].Groupoid.Cotangent();
        double[] c = Arrow(name, numbers), b = EndingAt(name, cotangent.Source(c), numbers[40..]), a = EndingAt(name, cotangent.Source(b), numbers[80..]);
        foreach (Groupoid groupoid in new[] { cotangent, Cases[name].Groupoid })
        {
            (a, b, c) = (a[..groupoid.ArrowLength], b[..groupoid.ArrowLength], c[..groupoid.ArrowLength]);
            groupoid.Source(groupoid.Multiply(a, b)).AssertClose(groupoid.Source(a), 1e-12);
            groupoid.Target(groupoid.Multiply(a, b)).AssertClose(groupoid.Target(b), 1e-12);
            groupoid.Multiply(groupoid.Multiply(a, b), c).AssertClose(groupoid.Multiply(a, groupoid.Multiply(b, c)), 1e-12);
            groupoid.Multiply(groupoid.Identity(groupoid.Source(a)), a).AssertClose(a, 1e-12);
            groupoid.Multiply(a, groupoid.Identity(groupoid.Target(a))).AssertClose(a, 1e-12);
            groupoid.Multiply(a, groupoid.Inverse(a)).AssertClose(groupoid.Identity(groupoid.Source(a)), 1e-12);
            groupoid.Multiply(groupoid.Inverse(a), a).AssertClose(groupoid.Identity(groupoid.Target(a)), 1e-12);
        }
    });

    [Theory]
    [MemberData(nameof(Names))]
    public void TheTargetIsPoissonTheSourceAntiPoissonAndTheyCommute(string name) => Numbers(40).Sample(seed: Seed, iter: 3, assert: numbers =>
    {
        (Groupoid groupoid, int positions, int vectors, LieGroup? group) = Cases[name];
        Groupoid cotangent = groupoid.Cotangent();
        IHamiltonianSystem system = Flow.Named(name).Build(Scheme.Taylor, 3);
        double[] arrow = Arrow(name, numbers);
        int flat = 2 * positions + vectors, n = system.Dimension;

        // Around g, take coordinates g·exp(u). At u = 0 they are conjugate to μ, which has the group's own bracket.
        double[] At(double[] u) =>
            [.. arrow[..flat].Plus(1, u), .. group is { } g ? GroupAlgebra.Times(arrow[flat..groupoid.ArrowLength], g.Exp(u.AsSpan(flat..n)))
            : [], .. arrow[groupoid.ArrowLength..].Plus(1, u[n..])];
        double[] algebra = group is { } named ? Flow.Named(named.ToString()).Build(Scheme.Taylor, 3).Poisson(arrow[^(n - flat)..]) : [];
        double Bracket(int i, int j) => j == i + n ? 1 : i == j + n ? -1 : Math.Min(i, j) >= n + flat ? algebra[(i - n - flat) * (n - flat) + j - n - flat] : 0;
        double[] poisson = [.. Enumerable.Range(0, 4 * n * n).Select(k => Bracket(k / (2 * n), k % (2 * n)))];
        double[] source = Oracle.Jacobian(u => cotangent.Source(At(u)), new double[2 * n]), target = Oracle.Jacobian(u => cotangent.Target(At(u)), new double[2 * n]);
        Oracle.Sandwich(target, poisson, target, 2 * n).AssertClose(system.Poisson(cotangent.Target(arrow)), 1e-10);
        Oracle.Sandwich(source, poisson, source, 2 * n).Plus(1, system.Poisson(cotangent.Source(arrow))).AssertClose(new double[n * n], 1e-10);
        Oracle.Sandwich(source, poisson, target, 2 * n).AssertClose(new double[n * n], 1e-10);
    });

    [Theory]
    [InlineData("SO3", Chart.Exponential)]
    [InlineData("SE2", Chart.Exponential)]
    [InlineData("SE3", Chart.Exponential)]
    [InlineData("Triangular2", Chart.Exponential)]
    [InlineData("AtiyahSO3", Chart.Exponential)]
    [InlineData("SO3", Chart.Cayley)]
    [InlineData("SE2", Chart.Cayley)]
    [InlineData("SE3", Chart.Cayley)]
    [InlineData("Triangular2", Chart.Cayley)]
    [InlineData("ActionSO3", Chart.TypeII)]
    [InlineData("TwoVectors", Chart.TypeII)]
    public void AChartsSourceAndTargetAreTheEndsOfItsArrow(string name, Chart chart) => Numbers(20).Sample(seed: Seed, iter: 20, assert: numbers =>
    {
        (Groupoid groupoid, int positions, int vectors, LieGroup? named) = Cases[name];
        IHamiltonianSystem system = Flow.Named(name).Build(Scheme.Taylor, 3, chart);
        (int n, LieGroup group) = (system.Dimension, named!.Value);
        double[] z = numbers[..n], xi = numbers[n..(2 * n)], alpha = new double[n], beta = new double[n];
        system.Source(z, xi, alpha);
        system.Target(z, xi, beta);

        // Its element is exp(−ξ̂), or Cayley's (I − ξ̂/2)(I + ξ̂/2)⁻¹.
        double[] omega = [.. xi[(2 * positions + vectors)..].Select(value => -value)], half = [.. GroupAlgebra.Hat(group, omega).Select(value => value / 2)], g = group.Identity();
        for (int term = 0; term < 200; term++)
        {
            g = group.Identity().Plus(1, half).Plus(1, GroupAlgebra.Times(half, g));
        }

        double[] arrow = [.. alpha[..positions], .. beta[..positions], .. alpha[..vectors], .. chart == Chart.Exponential ? group.Exp(omega) : g,
            .. alpha[positions..(2 * positions)].Select(p => -p), .. beta[positions..(2 * positions)], .. xi[..vectors], .. beta[^omega.Length..]];
        groupoid.Cotangent().Source(arrow).AssertClose(alpha, 1e-14);
        groupoid.Cotangent().Target(arrow).AssertClose(beta, 1e-14);
    });

    [Fact]
    public void BadArrowsAreRefused()
    {
        Assert.Equal("second", Assert.Throws<ArgumentException>(() => Groupoid.Pair(1).Multiply([0, 1], [2, 3])).ParamName);
        Assert.Equal("arrow", Assert.Throws<ArgumentException>(() => Groupoid.Pair(1).Source([0])).ParamName);
        Assert.Equal("arrow", Assert.Throws<ArgumentException>(() => Groupoid.Group(LieGroup.SO3).Inverse(new double[9])).ParamName);
        Assert.Throws<ArgumentOutOfRangeException>(() => Groupoid.Pair(0));
    }

    private static Gen<double[]> Numbers(int count) => Gen.Double[-0.9, 0.9].Array[count];

    /// <summary>An arrow of the cotangent groupoid.</summary>
    private static double[] Arrow(string name, double[] numbers)
    {
        (Groupoid groupoid, int positions, int vectors, LieGroup? group) = Cases[name];
        return [.. numbers[..(2 * positions + vectors)], .. group?.Exp(numbers.AsSpan(10, GroupAlgebra.Dimension(group.Value)))
            ?? [], .. numbers.AsSpan(20, groupoid.Cotangent().ObjectLength)];
    }

    private static double[] EndingAt(string name, double[] state, double[] numbers)
    {
        (Groupoid groupoid, int positions, int vectors, LieGroup? group) = Cases[name];
        double[] arrow = Arrow(name, numbers), g = arrow[(2 * positions + vectors)..groupoid.ArrowLength], momenta = arrow[groupoid.ArrowLength..];
        double[] gamma = vectors == 0 ? [] : groupoid.Target([.. state[..vectors], .. Groupoid.Group(group!.Value).Inverse(g)]);
        return [.. arrow[..positions], .. state[..positions], .. gamma, .. g, .. momenta[..positions],
            .. state[positions..(2 * positions)], .. momenta[..vectors], .. state[(2 * positions + vectors)..]];
    }
}
