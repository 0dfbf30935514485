namespace HJ.Gallery.Runs;

/// <summary>Systems whose size is chosen here, at run time.</summary>
internal static class Crowds
{
    public static void Cluster(Pictures pictures)
    {
        const int Stars = 600;
        var random = new Random(1);
        var cluster = new StarCluster([.. Enumerable.Repeat(1.0 / Stars, Stars)], softening: 0.05);

        // A uniform ball that turns too slowly to hold itself up.
        Vec3[] places = [.. Enumerable.Range(0, Stars).Select(_ => Math.Cbrt(random.NextDouble()) * Direction(random))];
        double[] start = cluster.ToState(q: places, p: [.. places.Select(place => 0.5 / Stars * Vec3.UnitZ.Cross(place))]);
        Trajectory run = cluster.Solve(start, from: 0, to: 3, new() { Times = [0, 1.1, 3], Tolerance = 1e-8, Progress = new ProgressLine($"{Stars} stars") });
        Console.WriteLine($"  {cluster.MeasureDrift(run)[0]}");
        pictures.Save("star-cluster", [.. run.Select(sample =>
        {
            Plot plot = Charts.Linear($"t = {sample.Time}", "x", "y");
            plot.Add.ScatterPoints(cluster.FromState(sample.State).q.Select(star => new Coordinates(star.X, star.Y)).ToArray(), Charts.ColorOf(0)).MarkerSize = 2.5f;
            plot.Axes.SetLimits(-2, 2, -1.5, 1.5);
            return plot;
        })]);
    }

    public static void Magnet(Pictures pictures)
    {
        const int Side = 96;
        var random = new Random(1);
        var magnet = new Magnet(Side, anisotropy: 0.5, damping: 0.3);
        double[] start = magnet.ToState([.. Enumerable.Range(0, Side * Side).Select(_ => Direction(random))]);
        Trajectory run = magnet.Solve(start, from: 0, to: 60, new() { Times = [1, 12, 60], Tolerance = 1e-6, Progress = new ProgressLine($"{Side} × {Side} spins") });
        Console.WriteLine($"  The lengths of the spins are 1 to within {magnet.Casimirs(run.End.State).Max(square => Math.Abs(square - 1)):0.0e0}.");
        pictures.Save("magnet", [.. run.Select(sample =>
        {
            double[,] angles = new double[Side, Side];
            foreach ((int site, Vec3 spin) in magnet.FromState(sample.State).Index())
            {
                angles[site / Side, site % Side] = Math.Atan2(spin.Y, spin.X);
            }

            Plot plot = Charts.Linear($"Direction of the spins at t = {sample.Time}", "", "");
            plot.Add.Heatmap(angles).Colormap = new ScottPlot.Colormaps.Phase();
            plot.Axes.Margins(0, 0);
            return plot;
        })]);
    }

    private static Vec3 Direction(Random random)
    {
        (double z, (double sin, double cos)) = (2 * random.NextDouble() - 1, Math.SinCos(Math.Tau * random.NextDouble()));
        return new(Math.Sqrt(1 - z * z) * cos, Math.Sqrt(1 - z * z) * sin, z);
    }
}
