using System.Runtime.CompilerServices;

namespace HJ.Tests.Analysis;

[CollectionDefinition(nameof(TrajectoryMemoryTests), DisableParallelization = true)]
[Collection(nameof(TrajectoryMemoryTests))]
public class TrajectoryMemoryTests
{
    [Fact]
    public void ATrajectoryTakesLittleMoreThanItsNumbers()
    {
        Trajectory run = new Spring(1).Integrate([1, 0], 0.001, 0, 1000);
        Assert.Equal(1, run.Max(sample => sample.State[0]));
        CollectGarbage();
        (long with, int count) = (GC.GetTotalMemory(forceFullCollection: true), run.Count);
        Trajectory copy = new Spring(1).Integrate([1, 0], 0.001, 0, 1000);
        Assert.Equal(1, copy.Max(sample => sample.State[0]));
        CollectGarbage();
        Assert.InRange(GC.GetTotalMemory(forceFullCollection: true) - with, 0, 1.3 * count * 3 * sizeof(double));
        Assert.Equal(run[^1].State, copy[^1].State);
    }

    [Fact]
    public void AStateThatIsHeldStaysPartOfItsTrajectory()
    {
        Trajectory run = new Spring(1).Integrate([1, 0], 0.001, 0, 100);
        Sample early = run[7];
        Assert.Equal(1, run.Max(sample => sample.State[0]));
        CollectGarbage();

        early.State[1] = 42;
        Assert.Same(early.State, run[7].State);
        Assert.Equal(42, run["p"][7]);

        early.State[1] = 43;
        using var text = new StringWriter();
        run.WriteCsv(text);
        Assert.EndsWith(",43", text.ToString().Split('\n')[8], StringComparison.Ordinal);
    }

    [Fact]
    public void WritesOutliveTheArraysThatTookThem()
    {
        const int Rounds = 6;
        Trajectory run = new Spring(1).Integrate([1, 0], 0.001, 0, 100);
        double[] expected = [.. run["p"].Select(p => p * (1 << Rounds))];
        for (int round = 0; round < Rounds; round++)
        {
            // All are read before any is written. The next round races with the finalizers.
            Parallel.ForEach(run.ToList(), sample => sample.State[1] *= 2);
            GC.Collect();
        }

        Assert.Equal(expected, run["p"]);
        CollectGarbage();
        Assert.Equal(expected, run.Select(sample => sample.State[1]));
    }

    [Fact]
    public void OneStateDoesNotKeepItsTrajectoryAlive()
    {
        long before = GC.GetTotalMemory(forceFullCollection: true);
        double[] last = LastOfAMillionStates();
        Assert.InRange(GC.GetTotalMemory(forceFullCollection: true) - before, long.MinValue, 1e6 * sizeof(double));
        GC.KeepAlive(last);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static double[] LastOfAMillionStates() => new Spring(1).Integrate([1, 0], 0.001, 0, 1000)[^1].State;

    private static void CollectGarbage()
    {
        GC.Collect();
        GC.WaitForPendingFinalizers();
        GC.Collect();
    }
}
