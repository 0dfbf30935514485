namespace HJ.Gallery.Runs;

/// <summary>Motions that no fixed step suits.</summary>
internal static class Uneven
{
    public static void Comet(Pictures pictures)
    {
        var comet = new Comet();
        Trajectory run = comet.Solve(Models.Comet.Start(perihelion: 0.586, eccentricity: 0.967), from: 0, to: 300);
        Trajectory smooth = comet.Solve(run[0].State, from: 0, to: 300, new() { Samples = 15_001 });

        Plot path = smooth.PlotOrbit("q.X", "q.Y").Titled("A comet like Halley's, pulled by Jupiter, in AU");
        path.Add.Circle(0, 0, Models.Comet.JupiterRadius).LineColor = Charts.ColorOf(7);

        Plot steps = Charts.LogY("The steps that it chose", "years", "step (years)");
        steps.AddLogY(run.Zip(run.Skip(1), (before, after) => (after.Time, after.Time - before.Time)), "step", 0);
        pictures.Save("comet", path, steps);
        Console.WriteLine($"    {run.Steps} steps");
    }

    public static void Bouncing(Pictures pictures)
    {
        const double Restitution = 0.85;

        // The bowl is y = x²/2. The part of the velocity along its normal is reversed, and loses some speed.
        var wall = new RunEvent((x, _) => x[1] - x[0] * x[0] / 2, CrossingDirection.Falling)
        {
            Impact = (x, _) =>
            {
                double push = -(1 + Restitution) * (x[3] - x[0] * x[2]) / (1 + x[0] * x[0]);
                (x[2], x[3]) = (x[2] - push * x[0], x[3] + push);
            },
        };
        var options = new RunOptions { Events = [wall], Samples = 4001 };
        Trajectory run = new ThrownBall().Solve([-1, 2, 0.5, 0], from: 0, to: 4, options);

        Plot plot = run.PlotOrbit("q.X", "q.Y").Titled("A ball bounces in a bowl");
        plot.Add.ScatterLine(Enumerable.Range(-100, 201).Select(i => new Coordinates(i / 50.0, i * i / 5000.0)).ToArray(), Charts.ColorOf(7));
        plot.Add.ScatterPoints(run.Crossings.Select(sample => new Coordinates(sample["q.X"], sample["q.Y"])).ToArray(), Charts.ColorOf(3));
        pictures.Save("bouncing", plot);
        Console.WriteLine($"    {run.Crossings.Count} bounces");
    }
}
