using HJ.Released;

namespace HJ.Tests.Integration;

/// <summary>Kernels that each release emitted, and the trajectories that it wrote with them, on today's runtime.</summary>
public class ReleaseTests
{
    private static readonly IHamiltonianSystem[] Systems =
    [
        .. typeof(Bead).Assembly.GetTypes().Where(typeof(IHamiltonianSystem).IsAssignableFrom)
            .Select(type => (IHamiltonianSystem)Activator.CreateInstance(type)!),
    ];

    public static TheoryData<string> Names => [.. Systems.Select(system => system.Describe().Name)];

    [Theory]
    [MemberData(nameof(Names))]
    public void AnOldKernelGivesItsOldResults(string name)
    {
        IHamiltonianSystem system = Named(name);
        Trajectory old = Csv.Read(new StringReader(Written(name)));
        Trajectory run = system.Integrate(old[0].State, 0.1, 1, 6, new() { Every = 10 });
        Assert.Equal(old.Coordinates, run.Coordinates);
        Assert.Equal(6, run.Count);
        Assert.All(old.Zip(run), pair => pair.Second.State.AssertClose(pair.First.State, 1e-14));

        double[] members = [.. old[0].State, .. old[0].State];
        system.AdvanceEnsemble(members, 0.1, 50, t: 1);
        members.AssertClose([.. old.End.State, .. old.End.State], 1e-14);

        double[] jacobian = new double[system.Dimension * system.Dimension];
        system.StepJacobian(old[0].State, 0.1, jacobian);
        jacobian.AssertClose(Oracle.Jacobian(x => system.After(x, 0.1), old[0].State), 1e-11);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void AnOldKernelFollowsItsFieldWithoutAStep(string name)
    {
        IHamiltonianSystem system = Named(name);
        double[] start = Csv.Read(new StringReader(Written(name)))[0].State.ToArray(), truth = Oracle.Flow(system, start, 0.5);
        double[] exact = [.. start], loose = [.. start], members = [.. start, .. start];
        system.Propagate(exact, 0, 0.5);
        system.Propagate(loose, 0, 0.5, tolerance: 1e-8);
        system.PropagateEnsemble(members, 0, 0.5);
        exact.AssertClose(truth, 1e-11);
        loose.AssertClose(truth, 1e-7);
        members.AssertClose([.. truth, .. truth], 1e-11);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void AnOldFileReadsAndIsWrittenAgainLetterForLetter(string name)
    {
        using var again = new StringWriter(System.Globalization.CultureInfo.InvariantCulture);
        Csv.Read(new StringReader(Written(name))).WriteCsv(again);
        Assert.Equal(Written(name), again.ToString());
    }

    [Theory]
    [InlineData(nameof(TaylorBody))]
    [InlineData(nameof(RealisedBody))]
    [InlineData(nameof(Released.BodyInChart))]
    [InlineData(nameof(SplittingBody))]
    [InlineData(nameof(Released.Second.LiftedBody))]
    [InlineData(nameof(Released.Second.CayleyBody))]
    [InlineData(nameof(Released.Second.SplitBody))]
    public void AnOldBodyKeepsItsMomentumInSpace(string name)
    {
        double[] m = [0.7, -0.3, 0.5], g = LieGroup.SO3.Identity();
        Named(name).Reconstruct(m, g, 0.1, 50);
        LieGroup.SO3.ConservedMomentum(g, m).AssertClose([0.7, -0.3, 0.5], 1e-14);
    }

    [Fact]
    public void TheOtherOldRoutinesWork()
    {
        double[] sheared = [1, 2], withVelocity = [2, 3];
        new Shear().Map(sheared, t: 0.5);
        sheared.AssertClose([2, 2], 1e-15);
        new Released.Second.Drift().Map(sheared, t: 0.5);
        sheared.AssertClose([3, 2], 1e-15);
        new Bead().ToMomenta(withVelocity);
        Assert.Equal([2, 15], withVelocity);

        var pendulum = new Released.TaylorPendulum { Gravity = 2 };
        Assert.Equal(-pendulum.Energy([1, 2], 3), pendulum.SeriesTerms([1, 2], 3)[0], 1e-15);
        Assert.Throws<ConvergenceException>(() => pendulum.Step([-5, 0], 0.1));
    }

    private static IHamiltonianSystem Named(string name) => Systems.Single(system => system.Describe().Name == name);

    private static string Written(string name)
    {
        using var reader = new StreamReader(typeof(Bead).Assembly.GetManifestResourceStream(name + ".csv")!);
        return reader.ReadToEnd();
    }
}
