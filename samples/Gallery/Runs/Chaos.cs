namespace HJ.Gallery.Runs;

/// <summary>Order and chaos in the Hénon–Heiles system.</summary>
internal static class Chaos
{
    private const double Energy = 0.125;

    public static void Section(Pictures pictures)
    {
        var system = new HenonHeiles();
        IEnumerable<double[]?> starts = Enumerable.Range(0, 14).Select(i => HenonHeiles.OnSection(Energy, -0.4 + 0.055 * i, 0))
            .Concat(Enumerable.Range(1, 8).SelectMany(i => new[] { HenonHeiles.OnSection(Energy, 0, 0.055 * i), HenonHeiles.OnSection(Energy, 0, -0.055 * i) }));
        Trajectory[] sections = [.. starts.OfType<double[]>().Select(start => system.PoincareSection(start, h: 0.5, from: 0, to: 10_000, (x, _) => x[0]))];
        Plot plot = sections.Skip(1).Aggregate(sections[0].PlotSection("y", "py"), (all, section) => all.AddSection(section, "y", "py"));
        plot.Title($"Hénon–Heiles at energy {Energy}: the section x = 0");
        pictures.Save("henon-heiles-section", plot);
    }

    /// <summary>Each start on the section has a twin 1e-10 away. Regular twins part slowly, and chaotic ones exponentially.</summary>
    public static void Map(Pictures pictures)
    {
        const int Side = 240;
        var area = new CoordinateRect(-0.45, 0.7, -0.52, 0.52);
        var cells = (from row in Enumerable.Range(0, Side)
                     from column in Enumerable.Range(0, Side)
                     let start = HenonHeiles.OnSection(Energy, area.Left + area.Width * column / (Side - 1), area.Top - area.Height * row / (Side - 1))
                     where start is not null
                     select (row, column, start)).ToArray();
        double[] states = [.. cells.SelectMany(cell => cell.start.Concat([cell.start[0] + 1e-10, .. cell.start[1..]]))];
        Console.WriteLine($"{2 * cells.Length:n0} orbits …");
        new HenonHeiles().AdvanceEnsemble(states, h: 1, steps: 400);

        double[,] growth = MathNet.Numerics.LinearAlgebra.Matrix<double>.Build.Dense(Side, Side, double.NaN).ToArray();
        foreach (((int row, int column, _), double[] twins) in cells.Zip(states.Chunk(8)))
        {
            growth[row, column] = Math.Log10(MathNet.Numerics.Distance.Euclidean(twins[..4], twins[4..]) / 1e-10);
        }

        Plot plot = Charts.Linear($"Hénon–Heiles at energy {Energy}: how far twins part by t = 400", "y", "py");
        ScottPlot.Plottables.Heatmap map = plot.Add.Heatmap(growth);
        map.Extent = area;
        plot.Add.ColorBar(map).Label = "powers of ten";
        pictures.Save("henon-heiles-chaos", plot);
    }
}
