using ScottPlot;

namespace HJ.Plots;

/// <summary>
/// A curve over time, thinned as it comes in. Of each short stretch it keeps the highest and the lowest point, so no spike is
/// lost. The stretches double whenever there are too many.
/// </summary>
/// <param name="keepsLows">False where only the highs matter, as for an error.</param>
internal sealed class Envelope(bool keepsLows = true)
{
    // A few for each column of pixels. Highs alone make a calmer line from longer stretches.
    private readonly int mostStretches = keepsLows ? 4000 : 300;

    private List<(long Number, Coordinates Low, Coordinates High)> stretches = [];
    private Coordinates first, last;

    // 0 while every point is kept.
    private double length;

    public void Add(double time, double value)
    {
        last = new(time, value);
        first = stretches.Count == 0 ? last : first;
        Merge(last, last);
        if (stretches.Count > mostStretches)
        {
            (List<(long, Coordinates Low, Coordinates High)> finer, stretches) = (stretches, []);
            length = Math.Max(2 * length, Math.Max(2 * finer.Max(each => Math.Abs(each.High.X - first.X)) / mostStretches, double.Epsilon));
            finer.ForEach(each => Merge(each.Low, each.High));
        }
    }

    public Coordinates[] Points() => length == 0 || !keepsLows ? [.. stretches.Select(each => each.High)]
        : [first, .. stretches.SelectMany(each => new[] { each.Low, each.High }.OrderBy(point => Math.Abs(point.X - first.X))), last];

    private void Merge(Coordinates low, Coordinates high)
    {
        long number = length == 0 ? stretches.Count : (long)((high.X - first.X) / length);
        if (stretches is [.., var open] && open.Number == number)
        {
            stretches[^1] = (number, low.Y < open.Low.Y ? low : open.Low, high.Y > open.High.Y ? high : open.High);
        }
        else
        {
            stretches.Add((number, low, high));
        }
    }
}
