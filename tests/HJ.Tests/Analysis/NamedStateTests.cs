namespace HJ.Tests.Analysis;

/// <summary>States and columns by the energy's own names, and a run that is too large.</summary>
public class NamedStateTests
{
    private static readonly Spring Spring = new(4);

    [Fact]
    public void AColumnHasItsName()
    {
        Trajectory run = Spring.Solve(Spring.ToState(q: 1, p: 0), 0, 3, new() { Samples = 7 });
        Assert.Equal([0, 0.5, 1, 1.5, 2, 2.5, 3], run["t"]);
        run["q"].AssertClose([.. run.Times().Select(t => Math.Cos(2 * t))], 1e-14);
        Assert.Equal(-2 * Math.Sin(6), run.End["p"], 1e-14);
        Assert.Equal(run["p"], Spring.SolveStream([1, 0], 0, 3, new() { Samples = 7 }).Select(sample => sample["p"]));
        Assert.Contains("are q, p.", Assert.Throws<KeyNotFoundException>(() => run["x"]).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void AStateIsBuiltAndReadByTheEnergysParameters()
    {
        var cluster = new Models.StarCluster([1, 2], softening: 0);
        double[] x = cluster.ToState(q: [new(1, 2, 3), new(4, 5, 6)], p: [Vec3.Zero, Vec3.UnitY]);
        Assert.Equal([1, 2, 3, 4, 5, 6, 0, 0, 0, 0, 1, 0], x);
        Assert.Equal((new(4, 5, 6), Vec3.UnitY), (cluster.FromState(x).q[1], cluster.FromState(x).p[1]));
        Assert.Equal(new(1, 2, 3), new RigidBody(1, 1, 1).FromState([1, 2, 3]));
        Assert.Contains("q must have 2 items, but has 1", Assert.Throws<ArgumentException>(() => cluster.ToState([Vec3.Zero], [Vec3.Zero, Vec3.Zero, Vec3.Zero])).Message, StringComparison.Ordinal);
        Assert.Contains("coordinate p", Assert.Throws<ArgumentException>(() => Spring.ToState(1, double.NaN)).Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("[Lagrangian] public partial class C { double L(double t, double Rest) => 3 * Rest * Rest / 2 - t * t; public string Run() => $\"{ToState(1, 2)[1]} {FromState([1, 6]).Item2}\"; }", "6 2")]
    [InlineData("[Hamiltonian] public partial class C { double H(double q, double p) => q * p; int ToState => 1; public string Run() => $\"{ToState} {FromState([2, 3]).p}\"; }", "1 3")]
    [InlineData("""
        [Hamiltonian] public partial class C { double H(double q, double p) => q * p; public string Run() => this.ToState(1, 2); }
        static class Mine { public static string ToState(this IHamiltonianSystem system, double q, double p) => "mine"; }
        """, "mine")]
    public void VelocitiesBecomeMomentaAndTheUsersOwnNamesKeepTheirMeaning(string source, string expected)
    {
        object system = Compiler.System(source);
        Assert.Equal(expected, system.GetType().GetMethod("Run")!.Invoke(system, null));
    }

    [Fact]
    public void WhatIsWrittenIntoASampleStaysThere()
    {
        Trajectory run = Spring.Integrate([1, 0], 0.001, 0, 100);
        double[] doubled = [.. run["p"].Select(p => 2 * p)];
        foreach (Sample sample in run)
        {
            sample.State[1] *= 2;
        }

        Assert.Equal(doubled, run["p"]);
        Assert.Equal(doubled, run.Select(sample => sample.State[1]));
        Assert.Equal(run[5], run[5]);
    }

    [Fact]
    public void ARunThatCannotFitIsRefusedWithAPointerToStreams()
    {
        Assert.Contains("SolveStream", Assert.Throws<ArgumentException>(() => Spring.Integrate([1, 0], 1e-3, 0, 1e12)).Message, StringComparison.Ordinal);
        Assert.Contains("SolveStream", Assert.Throws<ArgumentException>(() => Spring.Solve([1, 0], 0, 1e15)).Message, StringComparison.Ordinal);

        // An event may end it long before that.
        Trajectory stopped = Spring.Integrate([1, 0], 1e-3, 0, 1e12, new() { Events = [new((x, _) => x[0], stops: true)] });
        Assert.Equal(Math.PI / 4, stopped.End.Time, 1e-12);
    }
}
