using HJ.Benchmarks.WorkPrecision;

namespace HJ.Benchmarks;

/// <summary>Brouwer's law: with steps so small that only round-off is left, the energy error should be a random walk, and grow like √t.</summary>
internal static class RoundOff
{
    private const int Members = 32;

    // Decimal steps, since a power of two would hide a bias in the products with h.
    private static readonly (string System, Scheme Scheme, int Order, double Step)[] Cases =
    [
        ("HenonHeiles", Scheme.Collocation, 16, 0.3),
        ("Kepler", Scheme.Collocation, 16, 0.1),
        ("RigidBody", Scheme.Collocation, 16, 0.2),
        ("HeavyTop", Scheme.Collocation, 16, 0.2),
        ("HenonHeiles", Scheme.Taylor, 12, 0.05),
        ("Kepler", Scheme.Taylor, 12, 0.02),
        ("HenonHeiles", Scheme.Splitting, 8, 0.02),
    ];

    public static void Run(Report report, long steps)
    {
        Plot plot = Charts.LogLog($"Round-off in the energy, root mean square of {Members} members", "steps", "relative energy error");
        var rows = new List<string[]>();
        foreach ((int index, (string name, Scheme scheme, int order, double h)) in Cases.Index())
        {
            Flow flow = Flow.References.Single(candidate => candidate.Name == name);
            IHamiltonianSystem system = flow.Build(scheme, order);
            double[] states = Solver.Cloud(flow, Members);
            double[] Energies() => [.. states.Chunk(system.Dimension).Select(x => system.Energy(x))];
            double[] start = Energies(), errors = [];
            var points = new List<(double X, double Y)>();
            for (long done = 0, next = steps >> 14; done < steps; (done, next) = (next, Math.Min(steps, 2 * next + 1)))
            {
                system.AdvanceEnsemble(states, h, next - done);
                errors = [.. Energies().Zip(start, (now, before) => now / before - 1)];
                points.Add((next, Math.Sqrt(errors.Average(error => error * error))));
            }

            rows.Add([name, $"{scheme} {order}", $"{h}", $"{points[^1].Y:0.0e0}", $"{errors.Average():0.0e0}", $"{ExponentOfGrowth(points):f2}"]);
            plot.AddLogLog(points, $"{name}, {scheme} {order}", index);
        }

        plot.AddLogLog([(steps >> 14, 2e-18 * Math.Sqrt(steps >> 14)), (steps, 2e-18 * Math.Sqrt(steps))], "slope 1/2", 7, pattern: 1);
        plot.SavePng(report.PathOf("round-off.png"), 900, 560);
        report.Table($"Relative energy error after {steps:0e0} steps", ["System", "Method", "h", "Root mean square", "Mean", "Exponent of growth"], rows);
    }

    /// <summary>The slope of a logarithmic plot over its last three decades.</summary>
    public static double ExponentOfGrowth(List<(double X, double Y)> points)
    {
        (double X, double Y)[] late = [.. points.Where(point => point.X >= points[^1].X / 1000).Select(point => (Math.Log(point.X), Math.Log(point.Y)))];
        return MathNet.Numerics.Fit.Line([.. late.Select(point => point.X)], [.. late.Select(point => point.Y)]).B;
    }
}
