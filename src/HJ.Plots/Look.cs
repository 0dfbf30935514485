using System.Globalization;
using ScottPlot;
using ScottPlot.Plottables;
using ScottPlot.TickGenerators;

namespace HJ.Plots;

/// <summary>What all the plots have in common.</summary>
internal static class Look
{
    public const int Width = 900, Height = 600;

    public static Plot New(string x, string y)
    {
        var plot = new Plot();
        plot.XLabel(x);
        plot.YLabel(y);
        plot.Axes.Bottom.TickGenerator = new NumericAutomatic { LabelFormatter = Tick };
        plot.Axes.Left.TickGenerator = new NumericAutomatic { LabelFormatter = Tick };
        return plot;
    }

    /// <summary>Names such as q.X and q.Y have one unit.</summary>
    public static Plot Plane(string x, string y)
    {
        ArgumentNullException.ThrowIfNull(x);
        ArgumentNullException.ThrowIfNull(y);
        Plot plot = New(x, y);
        if (x.Split('.') is [var vector, _] && y.Split('.') is [var other, _] && vector == other)
        {
            plot.Axes.SquareUnits();
        }

        return plot;
    }

    /// <summary>For values that are powers of ten.</summary>
    public static Plot Logarithmic(string x, string y)
    {
        Plot plot = New(x, y);
        plot.Axes.Left.TickGenerator = new NumericAutomatic
        {
            IntegerTicksOnly = true,
            MinorTickGenerator = new LogMinorTickGenerator(),
            LabelFormatter = power => FormattableString.Invariant($"1e{power:0}"),
        };
        return plot;
    }

    public static Plot WithLegend(Plot plot)
    {
        plot.ShowLegend(Edge.Right);
        return plot;
    }

    /// <summary>A single sample has no line, so it gets a dot.</summary>
    public static Scatter AddLine(Plot plot, Coordinates[] points, Color color)
    {
        Scatter line = plot.Add.Scatter(points, color);
        (line.LineWidth, line.MarkerSize) = (1.5f, points.Length == 1 ? 5 : 0);
        return line;
    }

    /// <summary>SI units need exponents, which the default labels spell out in zeros.</summary>
    private static string Tick(double value) => value.ToString(value == 0 || Math.Abs(value) is >= 1e-4 and < 1e6 ? "0.############" : "0.##########e0", CultureInfo.InvariantCulture);
}
