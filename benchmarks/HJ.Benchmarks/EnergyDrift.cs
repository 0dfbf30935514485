using HJ.Benchmarks.WorkPrecision;

namespace HJ.Benchmarks;

/// <summary>Steps that vary are not symplectic together, so the energy drifts by the error of each. At the default tolerance that should be below round-off.</summary>
internal static class EnergyDrift
{
    private const int Members = 64, Orbits = 100_000;
    private static readonly double[] Tolerances = [0, 1e-15, 1e-12, 1e-9];

    public static void Run(Report report)
    {
        Flow flow = Flow.Named("Kepler90");
        IHamiltonianSystem system = flow.BuildPlain();
        Plot plot = Charts.LogLog($"Kepler's problem at e = 0.9, root mean square of {Members} members", "orbits", "relative energy error");
        var rows = new List<string[]>();
        foreach ((int index, double tolerance) in Tolerances.Index())
        {
            double[] states = Solver.Cloud(flow, Members);
            double[] Energies() => [.. states.Chunk(system.Dimension).Select(x => system.Energy(x))];
            double[] start = Energies(), errors = [];
            var points = new List<(double X, double Y)>();
            for (int done = 0, next = Orbits >> 13; done < Orbits; (done, next) = (next, Math.Min(Orbits, 2 * next + 1)))
            {
                system.PropagateEnsemble(states, 2 * Math.PI * done, 2 * Math.PI * next, tolerance);
                errors = [.. Energies().Zip(start, (now, before) => now / before - 1)];
                points.Add((next, Math.Sqrt(errors.Average(error => error * error))));
            }

            string name = tolerance == 0 ? "default" : $"{tolerance:0e0}";
            long steps = system.Solve(flow.X0, 0, 2000 * Math.PI, new() { Tolerance = tolerance, Times = [] }).Steps;
            rows.Add([name, $"{steps / 1000.0:f0}", $"{points[^1].Y:0.0e0}", $"{errors.Average():0.0e0}", $"{RoundOff.ExponentOfGrowth(points):f2}"]);
            plot.AddLogLog(points, name, index);
        }

        plot.SavePng(report.PathOf("drift.png"), 900, 560);
        report.Table($"Relative energy error after {Orbits:n0} orbits", ["Tolerance", "Steps an orbit", "Root mean square", "Mean", "Exponent of growth"], rows);
    }
}
