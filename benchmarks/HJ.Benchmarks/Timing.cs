using System.Diagnostics;

namespace HJ.Benchmarks;

internal static class Timing
{
    /// <summary>The least seconds of each action. They take turns, so that a slow spell of the machine meets them all.</summary>
    public static double[] Least(int rounds, params Action[] actions)
    {
        double[] least = [.. actions.Select(_ => double.MaxValue)];
        for (int turn = 0; turn < rounds * actions.Length; turn++)
        {
            long start = Stopwatch.GetTimestamp();
            actions[turn % actions.Length]();
            least[turn % actions.Length] = Math.Min(least[turn % actions.Length], Stopwatch.GetElapsedTime(start).TotalSeconds);
        }

        return least;
    }
}
