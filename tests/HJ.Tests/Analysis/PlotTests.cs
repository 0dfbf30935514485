using HJ.Plots;
using ScottPlot;
using ScottPlot.Plottables;

namespace HJ.Tests.Analysis;

public class PlotTests
{
    private static readonly Spring Spring = new(4);

    // 300,000 samples of q = cos 2t, p = −2 sin 2t.
    private static readonly Trajectory Long = Spring.Integrate([1, 0], 0.001, 0, 300);

    [Fact]
    public void ALongCurveIsThinnedAndKeepsItsSpikes()
    {
        Trajectory run = Spring.Integrate([1, 0], 0.001, 0, 100);
        run[54_321].State[0] = 9;
        Plot plot = run.PlotCoordinates("q");
        Coordinates[] points = Points(plot);
        Assert.InRange(points.Length, 1000, 10_000);
        Assert.Equal(new(run[54_321].Time, 9), Assert.Single(points, point => point.Y != Math.Clamp(point.Y, Math.Cos(2 * point.X) - 1e-12, Math.Cos(2 * point.X) + 1e-12)));
        Assert.Equal(("t", "q", 0, 100), (plot.Axes.Bottom.Label.Text, plot.Axes.Left.Label.Text, points[0].X, points[^1].X));
    }

    [Fact]
    public void AnOrbitThatRepeatsIsDrawnAllRoundButNotAgain()
    {
        Coordinates[] points = [.. Points(Long.PlotOrbit("q", "p")).Where(point => point.AreReal)];
        Assert.InRange(points.Length, 500, 10_000);
        Assert.All(points, point => Assert.Equal(1, point.X * point.X + point.Y * point.Y / 4, 1e-12));
        Assert.Equal(360, points.Select(point => (Math.Floor(double.Atan2Pi(point.Y / 2, point.X) * 180) + 360) % 360).Distinct().Count());
    }

    [Fact]
    public void TheDriftHasALineForEachInvariant()
    {
        Trajectory run = Csv.Read(new StringReader("t,m.Z,m.Y,m.X\n0,0,0,1\n1,0,0,2\n"));
        Plot plot = new RigidBody(1, 2, 3).PlotDrift(run);
        Assert.Equal(["Energy", "|m|^2"], plot.GetPlottables<Scatter>().Select(line => line.LegendText));
        Assert.Equal(new(1, Math.Log10(3)), Points(plot)[1]);
    }

    [Fact]
    public void ItSavesPngAndSvgAndNamesWhatIsWrong()
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory();
        try
        {
            Plot plot = Spring.SolveSection([1, 0], 0, 20, (x, _) => x[0]).PlotSection("t", "p");
            plot.Save(Path.Combine(folder.FullName, "new", "a.png")).Save(Path.Combine(folder.FullName, "a.SVG"));
            Assert.Equal("PNG"u8.ToArray(), File.ReadAllBytes(Path.Combine(folder.FullName, "new", "a.png"))[1..4]);
            Assert.Contains("<svg", File.ReadAllText(Path.Combine(folder.FullName, "a.SVG")), StringComparison.Ordinal);
            Assert.Throws<ArgumentException>(() => plot.Save(Path.Combine(folder.FullName, "a.pdf")));
            Assert.Throws<KeyNotFoundException>(() => Long.PlotOrbit("q", "z"));
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static Coordinates[] Points(Plot plot) => [.. plot.GetPlottables<Scatter>().First().Data.GetScatterPoints()];
}
