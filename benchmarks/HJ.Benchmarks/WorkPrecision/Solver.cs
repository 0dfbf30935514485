using System.Diagnostics;

namespace HJ.Benchmarks.WorkPrecision;

internal enum Family { Odeint, MathNet, Collocation, Taylor, Splitting }

/// <summary>One run to a system's last reference time, with its Euclidean error there.</summary>
internal sealed record Outcome(double Seconds, double Error, string Setting)
{
    public static Outcome Failed { get; } = new(0, double.PositiveInfinity, "");

    public static Outcome Of(Flow flow, double seconds, double[] x, string setting) =>
        new(seconds, Math.Sqrt(flow.States[^1].X.Zip(x, (a, b) => (a - b) * (a - b)).Sum()), setting);
}

/// <summary>A method with one dial, its effort: the number of steps, or what stands for a tolerance.</summary>
internal sealed record Solver(string Name, Family Family, Func<double, Outcome> Run)
{
    public const double SmallestEffort = 1500;

    public const int Members = 8;

    public double LargestEffort { get; init; } = 1e8;

    /// <summary>The same for an ensemble on one core, timed per member.</summary>
    public Func<double, Outcome>? RunEnsemble { get; init; }

    public static Solver Ours(Flow flow, Scheme scheme, int order)
    {
        IHamiltonianSystem system = flow.Build(scheme, order);
        var oneCore = new EnsembleOptions { MaxDegreeOfParallelism = 1 };
        Outcome Run(double effort, int members)
        {
            long steps = (long)Math.Round(effort);
            double h = flow.States[^1].T / steps;
            double[] x = Cloud(flow, members);
            long start = Stopwatch.GetTimestamp();
            try
            {
                if (members == 1)
                {
                    system.Advance(x, h, steps);
                }
                else
                {
                    system.AdvanceEnsemble(x, h, steps, oneCore);
                }
            }
            catch (ConvergenceException)
            {
                return Outcome.Failed;
            }

            return Outcome.Of(flow, Stopwatch.GetElapsedTime(start).TotalSeconds / members, x, $"h = {h:g3}");
        }

        return new($"{scheme} {order}", Enum.Parse<Family>(scheme.ToString()), effort => Run(effort, 1)) { RunEnsemble = effort => Run(effort, Members) };
    }

    /// <summary>The reference start, then starts up to 0.1% away from it, which soon fall out of phase.</summary>
    public static double[] Cloud(Flow flow, int members) =>
        [.. Enumerable.Range(0, members).SelectMany(member => flow.X0.Select((value, i) => value * (1 + 1e-3 * Math.Sin(member * (i + 1.0)))))];
}
