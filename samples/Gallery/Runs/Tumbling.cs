namespace HJ.Gallery.Runs;

/// <summary>The orbits of a free body's momentum on its sphere, and its six steady rotations.</summary>
internal static class Tumbling
{
    private static readonly Vec3 Toward = Vec3.Normalize(new(1, 1.6, 0.9)), Right = Vec3.Normalize(Vec3.UnitZ.Cross(Toward)), Up = Toward.Cross(Right);

    public static void Run(Pictures pictures)
    {
        var body = new TumblingBody(Mat3.Diagonal(1, 1.5, 3));
        Plot plot = Charts.Linear("A tumbling body's momentum on its sphere", "", "");
        plot.Add.Circle(0, 0, 1).LineColor = Colors.Gray;
        for (int i = 0; i < 48; i++)
        {
            // With these moments the separatrices cross the plane m.Y = 0 at 45°, so they are among the starts.
            (double sin, double cos) = Math.SinCos(2 * Math.PI * i / 48 + 1e-9);
            Coordinates[] orbit = [.. body.Stream([cos, 0, sin], h: 0.1, from: 0, to: 130).Select(sample => Project(sample.State))];
            plot.Add.ScatterLine(orbit, Charts.ColorOf(i % 12 == 6 ? 3 : Math.Abs(cos) > Math.Abs(sin) ? 0 : 2));
        }

        foreach (Equilibrium equilibrium in body.FindEquilibria([0.6, 0, 0.8]))
        {
            Console.WriteLine($"  m = ({string.Join(", ", equilibrium.State.Select(value => $"{Math.Round(value, 12) + 0,2}"))}) is {(equilibrium.IsStable ? "stable" : "unstable")}");
            plot.Add.Marker(Project(equilibrium.State), equilibrium.IsStable ? MarkerShape.FilledCircle : MarkerShape.OpenCircle, 10, Colors.Black);
        }

        plot.Axes.SquareUnits();
        plot.HideAxesAndGrid();
        plot.Axes.Title.IsVisible = true;
        pictures.Save("tumbling-body", plot);
    }

    /// <summary>The far side is left out.</summary>
    private static Coordinates Project(double[] m) => new Vec3(m[0], m[1], m[2]) is var v && v.Dot(Toward) > 0 ? new(v.Dot(Right), v.Dot(Up)) : Coordinates.NaN;
}
