using System.Diagnostics;

namespace HJ.Tests.Integration;

public class EnsembleTests
{
    internal static void CheckEveryScheme()
    {
        IHamiltonianSystem[] systems =
        [
            new RigidBody(0.81, 1, 0.21), new BodyInChart(), new HeavyTop(), new Models.MagneticMirror(1, 1, 1, 3), new Models.OuterSolarSystem(),
            new TaylorPendulum { Drive = 0.3 }, new CollocationPendulum { Drive = 0.3 }, new SplittingPendulum { Drive = 0.3 },
        ];
        foreach ((IHamiltonianSystem system, int count) in systems.SelectMany(system => new[] { 0, 1, 3, 8, 21 }.Select(count => (system, count))))
        {
            double[] starts = Starts(system, count), states = [.. starts];
            system.AdvanceEnsemble(states, 0.1, 40, t: 0.5);
            states.AssertClose([.. starts.Chunk(system.Dimension).SelectMany(x => system.After(x, 0.1, 40, t: 0.5))], 1e-13);
        }

        foreach (Scheme scheme in Enum.GetValues<Scheme>())
        {
            double[] states = [.. Enumerable.Range(0, 11).SelectMany(i => new[] { 0.05 + i, i % 4 == 1 ? -1 : 1 })];
            EnsembleException error = Assert.Throws<EnsembleException>(() => Cliff.Under(scheme).AdvanceEnsemble(states, 0.1, 60));
            Assert.Equal([(1, 11L), (5, 51L)], error.Failures.Select(failure => (failure.Member, failure.StepNumber)));
            states.AssertClose([.. Enumerable.Range(0, 11).SelectMany(i => new[] { 0.05 + (i is 1 or 5 ? 0 : i == 9 ? 3 : i + 6), i % 4 == 1 ? -1 : 1 })], 1e-14);
        }
    }

    [Fact]
    public void AgreesWithSingleRunsAndReportsItsFailures() => CheckEveryScheme();

    [Theory]
    [InlineData("DOTNET_EnableAVX512", "512 bits: False")]
    [InlineData("DOTNET_EnableHWIntrinsic", "any vectors: False")]
    public async Task DoesSoWithNarrowerLanesToo(string setting, string expected)
    {
        var start = new ProcessStartInfo(Environment.GetEnvironmentVariable("DOTNET_HOST_PATH")
            ?? "dotnet", [typeof(EnsembleTests).Assembly.Location])
        { RedirectStandardOutput = true, RedirectStandardError = true };
        start.Environment[setting] = "0";
        using Process child = Process.Start(start)!;
        string[] output = await Task.WhenAll(child.StandardOutput.ReadToEndAsync(), child.StandardError.ReadToEndAsync());
        await child.WaitForExitAsync();
        Assert.True(child.ExitCode == 0, output[1]);
        Assert.Contains(expected, output[0], StringComparison.Ordinal);
    }

    [Theory]
    [MemberData(nameof(Methods.EveryKindAndScheme), MemberType = typeof(Methods))]
    public void AMemberHasTheSameBitsInAnyCompany(string name, Scheme scheme, int order, Chart chart)
    {
        Flow flow = Flow.Named(name);
        IHamiltonianSystem system = flow.Build(scheme, order, chart);
        double[] starts = [.. Enumerable.Range(0, 11).SelectMany(i => flow.X0.Select(value => value * (1 - 0.09 * i)))], together = [.. starts];
        system.AdvanceEnsemble(together, 0.1, 20);
        foreach ((double[] alone, double[] inCompany) in starts.Chunk(system.Dimension).Zip(together.Chunk(system.Dimension)))
        {
            inCompany.AssertClose(system.After(alone, 0.1, 20), 1e-14);
            system.AdvanceEnsemble(alone, 0.1, 20);
            Assert.Equal(alone, inCompany);
        }
    }

    [Fact]
    public void APredictorThatGoesAstrayTroublesNoNeighbour()
    {
        // At this step the last polynomial now and then foretells a point from which the iteration diverges.
        Flow flow = Flow.Named("RigidBody");
        IHamiltonianSystem system = flow.Build(Scheme.Collocation, 16);
        double[] starts = [.. Enumerable.Range(0, 8).SelectMany(i => flow.X0.Select(value => value * (1.03 - 0.02 * i)))], together = [.. starts];
        system.AdvanceEnsemble(together, 1.57, 600);
        foreach ((double[] alone, double[] inCompany) in starts.Chunk(3).Zip(together.Chunk(3)))
        {
            inCompany.AssertClose(system.After(alone, 1.57, 600), 1e-9);
            system.AdvanceEnsemble(alone, 1.57, 600);
            Assert.Equal(alone, inCompany);
        }
    }

    [Fact]
    public void ThreadsChangeNothing()
    {
        var top = new HeavyTop();
        double[] one = Starts(top, 100), all = [.. one];
        top.AdvanceEnsemble(one, 0.3, 200, new EnsembleOptions { MaxDegreeOfParallelism = 1 });
        top.AdvanceEnsemble(all, 0.3, 200, new EnsembleOptions { MaxDegreeOfParallelism = 5 });
        Assert.Equal(one, all);
        Assert.Throws<ArgumentOutOfRangeException>(() => new EnsembleOptions { MaxDegreeOfParallelism = 0 });
    }

    [Fact]
    public void MembersMayHaveTheirOwnParameters()
    {
        RigidBody[] bodies = [.. Enumerable.Range(0, 13).Select(i => new RigidBody(0.5 + 0.1 * i, 1, 0.7))];
        double[] starts = Starts(bodies[0], bodies.Length), states = [.. starts];
        bodies.AdvanceEnsemble(states, 0.1, 50);
        states.AssertClose([.. starts.Chunk(3).Zip(bodies).SelectMany(member => member.Second.After(member.First, 0.1, 50))], 1e-14);

        double[] before = [.. states];
        bodies[12] = new(1, 1, double.NaN);
        Assert.Matches("Member 12.*i3", Assert.Throws<ArgumentException>(() => bodies.AdvanceEnsemble(states, 0.1, 1)).Message);
        Assert.Throws<ArgumentException>(() => new IHamiltonianSystem[] { bodies[0], new BodyInChart() }.AdvanceEnsemble(new double[6], 0.1, 1));
        Assert.Equal(before, states);
    }

    private static double[] Starts(IHamiltonianSystem system, int count)
    {
        double[] centre = system is Models.OuterSolarSystem planets ? planets.Start() : [.. Enumerable.Repeat(0.6, system.Dimension)];
        return [.. Enumerable.Range(0, count * system.Dimension).Select(i => centre[i % centre.Length] * (1 + 0.5 * Math.Sin(i * i)))];
    }
}
