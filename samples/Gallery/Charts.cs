using ScottPlot.TickGenerators;

namespace HJ;

/// <summary>The look of the plots, shared with the benchmarks.</summary>
internal static class Charts
{
    private static readonly ScottPlot.Palettes.Category10 Palette = new();
    private static readonly LinePattern[] Patterns = [LinePattern.Solid, LinePattern.Dashed, LinePattern.DenselyDashed, LinePattern.Dotted];

    public static Plot Linear(string title, string x, string y)
    {
        var plot = new Plot();
        plot.Title(title);
        plot.XLabel(x);
        plot.YLabel(y);
        return plot;
    }

    public static Plot LogY(string title, string x, string y)
    {
        Plot plot = Linear(title, x, y);
        plot.Axes.Left.TickGenerator = Decades();
        plot.ShowLegend(Edge.Right);
        return plot;
    }

    public static Plot LogLog(string title, string x, string y)
    {
        Plot plot = LogY(title, x, y);
        plot.Axes.Bottom.TickGenerator = Decades();
        return plot;
    }

    public static Plot Titled(this Plot plot, string title)
    {
        plot.Title(title);
        return plot;
    }

    public static Color ColorOf(int index) => Palette.GetColor(index);

    public static void AddLogY(this Plot plot, IEnumerable<(double X, double Y)> points, string label, int color, int pattern = 0, float marker = 0)
    {
        ScottPlot.Plottables.Scatter line =
            plot.Add.Scatter(points.Where(point => point.Y > 0).Select(point => new Coordinates(point.X, Math.Log10(point.Y))).ToArray(), ColorOf(color));
        (line.LegendText, line.LinePattern, line.MarkerSize, line.LineWidth) = (label, Patterns[pattern % Patterns.Length], marker, 1.5f);
    }

    public static void AddLogLog(this Plot plot, IEnumerable<(double X, double Y)> points, string label, int color, int pattern = 0) =>
        plot.AddLogY(points.Select(point => (Math.Log10(point.X), point.Y)), label, color, pattern, marker: 4);

    private static NumericAutomatic Decades() =>
        new() { IntegerTicksOnly = true, MinorTickGenerator = new LogMinorTickGenerator(), LabelFormatter = power => FormattableString.Invariant($"1e{power:0}") };
}
