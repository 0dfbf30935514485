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

    /// <summary>
    /// The time of the second action over that of the first, by the median of neighbouring runs. Where the stack lies
    /// moves a step's time by up to a tenth, so it wanders over a page, and each of its four places in a cache line counts alike.
    /// </summary>
    public static double MedianRatio(int rounds, Action first, Action second)
    {
        double Median(int place) => Enumerable.Range(0, rounds).Select(round => Ratio(first, second, 16 * place + 192 * round, round % 2 == 1)).Order().ElementAt(rounds / 2);
        return Math.Exp(Enumerable.Range(1, 4).Average(place => Math.Log(Median(place))));
    }

    private static double Ratio(Action first, Action second, int depth, bool isReversed)
    {
        Span<byte> padding = stackalloc byte[depth];
        padding.Clear();
        double[] seconds = isReversed ? Least(1, second, first) : Least(1, first, second);
        return isReversed ? seconds[0] / seconds[1] : seconds[1] / seconds[0];
    }
}
