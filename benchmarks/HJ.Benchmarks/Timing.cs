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

    /// <summary>The time of the second action over that of the first. The median of neighbouring runs resolves a few percent where the least times do not.</summary>
    public static double MedianRatio(int rounds, Action first, Action second)
    {
        double Ratio(int round)
        {
            double[] seconds = round % 2 == 0 ? Least(1, first, second) : Least(1, second, first);
            return round % 2 == 0 ? seconds[1] / seconds[0] : seconds[0] / seconds[1];
        }

        return Enumerable.Range(0, rounds).Select(Ratio).Order().ElementAt(rounds / 2);
    }
}
