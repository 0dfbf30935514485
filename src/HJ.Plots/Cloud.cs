using ScottPlot;

namespace HJ.Plots;

/// <summary>Points in a plane, thinned on a grid of about a screen's pixels. What is still too much to draw one by one becomes an image of that grid.</summary>
internal sealed class Cloud
{
    private const int Side = 800;

    // So many points are drawn as they are, and after thinning at most so many.
    private const int Few = 20_000, Most = 40_000;

    // A segment is looked at in up to so many places, to see whether it covers anything new.
    private const int LooksAtSegment = 8;

    private readonly double[] xs, ys;
    private readonly CoordinateRect bounds;
    private readonly bool[] isCovered = new bool[Side * Side];

    public Cloud(double[] xs, double[] ys)
    {
        (this.xs, this.ys) = (xs, ys);
        bounds = xs.Length == 0 ? default : new(xs.Min(), xs.Max(), ys.Min(), ys.Max());
    }

    public void DrawDots(Plot plot, Color color)
    {
        Coordinates[] points = [.. Enumerable.Range(0, xs.Length).Where(i => Cover(xs[i], ys[i]) || xs.Length <= Few).Select(Point)];
        if (points.Length > Most)
        {
            DrawImage(plot, color);
        }
        else if (points.Length > 0)
        {
            plot.Add.ScatterPoints(points, color).MarkerSize = xs.Length < 200 ? 5 : 2;
        }
    }

    /// <summary>An orbit that comes round again adds nothing, so only the segments that cover new cells are kept, with gaps between their runs.</summary>
    public void DrawLine(Plot plot, Color color)
    {
        List<Coordinates> points = [Point(0)];
        for (int i = 1, from = 0, drawnTo = 0; i < xs.Length; i++)
        {
            double cells = Math.Max(Cells(xs[i] - xs[from], bounds.Width), Cells(ys[i] - ys[from], bounds.Height));
            if (xs.Length > Few && cells < 2 && i < xs.Length - 1)
            {
                continue;
            }

            if ((CoverSegment(from, i, cells) || xs.Length <= Few) && points.Count <= Most)
            {
                points.AddRange(drawnTo == from ? [Point(i)] : [Coordinates.NaN, Point(from), Point(i)]);
                drawnTo = i;
            }

            from = i;
        }

        if (points.Count > Most)
        {
            DrawImage(plot, color);
        }
        else
        {
            Look.AddLine(plot, [.. points], color);
        }
    }

    private static double Cells(double distance, double extent) => extent > 0 ? Math.Abs(distance) / extent * (Side - 1) : 0;

    private Coordinates Point(int index) => new(xs[index], ys[index]);

    /// <summary>Marks a point's cell, and says whether it was free.</summary>
    private bool Cover(double x, double y)
    {
        ref bool cell = ref isCovered[(int)Cells(bounds.Top - y, bounds.Height) * Side + (int)Cells(x - bounds.Left, bounds.Width)];
        bool wasFree = !cell;
        cell = true;
        return wasFree;
    }

    private bool CoverSegment(int from, int to, double cells)
    {
        int looks = (int)Math.Clamp(cells + 1, 1, LooksAtSegment);
        bool isNew = false;
        for (int look = 1; look <= looks; look++)
        {
            isNew |= Cover(double.Lerp(xs[from], xs[to], (double)look / looks), double.Lerp(ys[from], ys[to], (double)look / looks));
        }

        return isNew;
    }

    private void DrawImage(Plot plot, Color color)
    {
        double[,] cells = new double[Side, Side];
        for (int cell = 0; cell < isCovered.Length; cell++)
        {
            cells[cell / Side, cell % Side] = isCovered[cell] ? 1 : double.NaN;
        }

        ScottPlot.Plottables.Heatmap image = plot.Add.Heatmap(cells);
        (image.Colormap, image.ManualRange, image.Rectangle, image.Smooth) = (new ScottPlot.Colormaps.Custom([color, color]), new(0, 2), bounds, true);
    }
}
