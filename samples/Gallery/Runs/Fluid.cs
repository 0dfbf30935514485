namespace HJ.Gallery.Runs;

/// <summary>The vorticity of Zeitlin's model at four times.</summary>
internal static class Fluid
{
    private const int Side = 64;

    public static void Run(Pictures pictures)
    {
        var fluid = new ZeitlinFluid();
        double[] start = [.. Enumerable.Range(0, fluid.Dimension).Select(i => 0.2 * Math.Sin(1 + i * i))];
        Trajectory run = fluid.Integrate(start, h: 0.1, from: 0, to: 90, new() { Every = 300 });
        fluid.MeasureDrift(run).ToList().ForEach(drift => Console.WriteLine($"  {drift}"));
        pictures.Save("zeitlin-drift", fluid.PlotDrift(fluid.Stream(start, h: 0.1, from: 0, to: 90)).Titled("Zeitlin's fluid: the energy and the four Casimirs"));
        pictures.Save("zeitlin-vorticity", [.. run.Select(sample =>
        {
            Plot plot = Charts.Linear($"Vorticity at t = {sample.Time:0}", "", "");
            double[,] values = MathNet.Numerics.LinearAlgebra.Matrix<double>.Build.Dense(Side, Side, (row, column) =>
                ZeitlinFluid.Vorticity(sample.State, Math.Tau * column / Side, -Math.Tau * row / Side)).ToArray();
            ScottPlot.Plottables.Heatmap map = plot.Add.Heatmap(values);
            (map.Colormap, map.ManualRange, map.Smooth, map.Extent) = (new ScottPlot.Colormaps.Balance(), new(-2, 2), true, new(0, Math.Tau, 0, Math.Tau));
            plot.Axes.Margins(0, 0);
            return plot;
        })]);
    }
}
