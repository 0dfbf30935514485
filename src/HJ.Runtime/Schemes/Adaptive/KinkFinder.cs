using HJ.Numerics;

namespace HJ.Schemes;

/// <summary>Finds where in a step one switch changes its sign, from the polynomial through its values at the start, the stages and the end.</summary>
internal sealed unsafe class KinkFinder
{
    public const int Points = GaussTableau.MostStages + 2;

    /// <summary>The polynomial is trusted this far past the end of the step, which is as far as the last stage is before it.</summary>
    public const double Margin = 0.019;

    private static readonly double[] Nodes = [0, .. new ReadOnlySpan<double>(GaussTableau.Of(GaussTableau.MostStages) + GaussTableau.Nodes, GaussTableau.MostStages), 1];
    private static readonly double[] Weights = [.. Nodes.Select(node => 1 / Nodes.Where(other => other != node).Aggregate(1.0, (product, other) => product * (node - other)))];

    private readonly Func<double, double> interpolant;
    private readonly SignChanges changes;

    public KinkFinder()
    {
        interpolant = Interpolate;
        changes = new(interpolant) { Noise = () => 1e-14 * Largest() };
    }

    /// <summary>To be filled before each search.</summary>
    public double[] Values { get; } = new double[Points];

    /// <summary>Whether two neighbouring values are the same, as where they move only by their last bits.</summary>
    public bool IsCoarse
    {
        get
        {
            int j = 1;
            while (j < Points && Values[j] != Values[j - 1])
            {
                j++;
            }

            return j < Points;
        }
    }

    /// <summary>The fraction of the step at which the sign first changes, or infinity; and the sign before that.</summary>
    /// <param name="end">How far to look: 1, or a little more.</param>
    /// <param name="leastExcursion">After a start exactly on the kink, the part of its largest value that the switch must reach to have a sign.</param>
    public (double Fraction, int Sign) First(double end, double leastExcursion)
    {
        if (!IsClear(end))
        {
            Probe start = Values[0] == 0 ? Departure(leastExcursion * Largest()) : new(0, Values[0]);
            changes.Search(start, new(end, Interpolate(end)));
            if (changes.Brackets is [var (before, after), ..])
            {
                return (Roots.Find(interpolant, before, after), Math.Sign(before.Value));
            }
        }

        return (double.PositiveInfinity, 0);
    }

    /// <summary>The usual case, which needs no search: the values keep one sign, and are far from 0 for their spread.</summary>
    private bool IsClear(double end)
    {
        double low = Values[0], high = low;
        foreach (double value in Values)
        {
            (low, high) = (Math.Min(low, value), Math.Max(high, value));
        }

        double nearest = Math.Max(low, -high), spread = high - low;
        return !(spread > 0) || nearest > (end > 1 ? 0.5 : 0.25) * spread;
    }

    private Probe Departure(double leastSize)
    {
        for (double at = 1e-9; at < Nodes[1]; at *= 4)
        {
            if (Math.Abs(Interpolate(at)) > leastSize)
            {
                return new(at, Interpolate(at));
            }
        }

        int first = Array.FindIndex(Values, value => Math.Abs(value) > leastSize);
        return first < 0 ? new(1, 0) : new(Nodes[first], Values[first]);
    }

    private double Largest() => Values.Max(Math.Abs);

    /// <summary>The barycentric formula.</summary>
    private double Interpolate(double at)
    {
        double sum = 0, total = 0;
        for (int j = 0; j < Points; j++)
        {
            if (at == Nodes[j])
            {
                return Values[j];
            }

            double weight = Weights[j] / (at - Nodes[j]);
            (sum, total) = (sum + weight * Values[j], total + weight);
        }

        return sum / total;
    }
}
