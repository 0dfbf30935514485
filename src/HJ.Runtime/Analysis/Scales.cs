using HJ.Numerics;

namespace HJ.Analysis;

/// <summary>
/// Each coordinate's scale, by the rule of the step control: the larger of its size and of how far it moves in the time
/// that the motion takes to change. It has the coordinate's own unit, so what is measured in it has none.
/// </summary>
internal sealed class Scales(int n)
{
    // A coordinate also moves by what drives it, and by what drives that.
    private const int RoundsOfDriving = 2;

    // The means of absolute values over the states that were added.
    private readonly double[] sizes = new double[n], speeds = new double[n], gradient = new double[n];
    private readonly Matrix slopes = new(n, n), brackets = new(n, n), curvature = new(n, n);
    private double totalWeight;

    /// <summary>The scales at a single state.</summary>
    public static double[] At(Linearisation state, double longestTime)
    {
        var scales = new Scales(state.State.Length);
        scales.Add(state, 1);
        return scales.Compute(longestTime);
    }

    public void Add(Linearisation state, double weight)
    {
        if (!state.IsFinite || weight == 0)
        {
            return;
        }

        double share = weight / (totalWeight += weight);
        void Blend(double[] mean, double[] values)
        {
            for (int i = 0; i < mean.Length; i++)
            {
                mean[i] = (1 - share) * mean[i] + share * Math.Abs(values[i]);
            }
        }

        Blend(sizes, state.State);
        Blend(speeds, state.Field);
        Blend(gradient, state.Gradient);
        Blend(slopes.Entries, state.Slopes.Entries);
        Blend(brackets.Entries, state.Poisson.Entries);
        Blend(curvature.Entries, state.Curvature.Entries);
    }

    /// <param name="longestTime">A bound on the time, such as the span of a run, or infinity.</param>
    public double[] Compute(double longestTime)
    {
        double[] times = Times(longestTime), scales = [.. sizes.Select((size, i) => Math.Max(size, times[i] * speeds[i]))];
        for (int round = 0; round < RoundsOfDriving; round++)
        {
            scales = [.. scales.Select((scale, i) => Math.Max(scale, Driven(i, scales, times)))];
        }

        // A coordinate that is 0 and at rest gets what the energy of the others would move it by. With no energy at all, any will do.
        double energy = scales.Dot(gradient) + scales.Dot(curvature * scales) is > 0 and var some ? some : 1;
        scales = [.. scales.Select((scale, i) => scale > 0 || curvature[i, i] == 0 ? scale : Math.Sqrt(energy / curvature[i, i]))];
        FillTheRest(scales, times, energy);
        return [.. scales.Select(scale => double.IsNormal(scale) ? scale : 1)];
    }

    private double Driven(int i, double[] scales, double[] times) => times[i] * Enumerable.Range(0, n).Max(j => slopes[i, j] * scales[j]);

    /// <summary>
    /// For each coordinate, the time in which a disturbance of it comes back to it. The diagonal of the fourth power of the slopes
    /// gives that in any units. Where the slopes happen to vanish, as at a point of inflection, the motion itself bounds it.
    /// </summary>
    private double[] Times(double longest)
    {
        Matrix twice = slopes * slopes;
        double[] accelerations = slopes * speeds;
        double[] returns = [.. sizes.Select((_, i) => Math.Pow(Enumerable.Range(0, n).Sum(j => twice[i, j] * twice[j, i]), -0.25))];
        double[] toMoveBySize = [.. sizes.Select((size, i) => Math.Min(size / speeds[i], Math.Sqrt(size / accelerations[i]))).Where(double.IsNormal)];
        longest = Math.Min(longest, toMoveBySize.DefaultIfEmpty(longest).Max());
        longest = double.IsFinite(longest) ? longest : returns.Where(double.IsNormal).DefaultIfEmpty(1).Max();
        return [.. returns.Select(time => double.IsNormal(time) ? Math.Min(time, longest) : longest)];
    }

    /// <summary>What has no curvature takes its scale from what drives it, from what it drives, or from the bracket with its partner.</summary>
    private void FillTheRest(double[] scales, double[] times, double energy)
    {
        IEnumerable<int> all = Enumerable.Range(0, n);
        double Least(Func<int, double> candidate) => all.Select(candidate).Where(double.IsNormal).DefaultIfEmpty().Min();
        Func<int, double>[] rules =
        [
            i => Driven(i, scales, times),
            i => Least(j => scales[j] / (times[j] * slopes[j, i])),
            i => Least(j => energy * times[i] * brackets[i, j] / scales[j]),
            i => Math.Sqrt(Least(j => energy * times[i] * brackets[i, j])),
        ];
        for (int rule = 0; rule < rules.Length; rule++)
        {
            if (all.Where(i => scales[i] == 0).Select(i => (Index: i, Scale: rules[rule](i))).FirstOrDefault(found => found.Scale > 0) is { Scale: > 0 } next)
            {
                (scales[next.Index], rule) = (next.Scale, -1);
            }
        }
    }
}
