using System.Diagnostics;

namespace HJ.Benchmarks.WorkPrecision;

internal enum Family { Heyoka, Odeint, MathNet, Collocation, Taylor, Splitting, Propagate }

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

    private static readonly EnsembleOptions OneCore = new() { MaxDegreeOfParallelism = 1 };

    public double LargestEffort { get; init; } = 1e8;

    /// <summary>The efforts that it can take, if it has only a few.</summary>
    public double[]? Dial { get; init; }

    /// <summary>The same for an ensemble on one core, timed per member.</summary>
    public Func<double, Outcome>? RunEnsemble { get; init; }

    public static Solver Ours(Flow flow, Scheme scheme, int order)
    {
        IHamiltonianSystem system = flow.Build(scheme, order);
        Outcome Run(double effort, int members)
        {
            long steps = (long)Math.Round(effort);
            double h = flow.States[^1].T / steps;
            return Timed(flow, members, $"h = {h:g3}", members == 1 ? x => system.Advance(x, h, steps) : x => system.AdvanceEnsemble(x, h, steps, OneCore));
        }

        return new($"{scheme} {order}", Enum.Parse<Family>(scheme.ToString()), effort => Run(effort, 1)) { RunEnsemble = effort => Run(effort, Members) };
    }

    /// <summary>A class with no settings, run without a step. The tolerance falls with the effort about as the steps rise.</summary>
    public static Solver Propagating(Flow flow)
    {
        IHamiltonianSystem system = flow.BuildPlain();
        Outcome Run(double effort, int members)
        {
            double tolerance = 1e-3 * Math.Pow(effort / SmallestEffort, -14), end = flow.States[^1].T;
            return Timed(
                flow, members, $"tol = {tolerance:0.0e0}", members == 1 ? x => system.Propagate(x, 0, end, tolerance) : x => system.PropagateEnsemble(x, 0, end, OneCore, tolerance));
        }

        return new("Propagate", Family.Propagate, effort => Run(effort, 1)) { RunEnsemble = effort => Run(effort, Members), LargestEffort = 10 * SmallestEffort };
    }

    /// <summary>The reference start, then starts up to 0.1% away from it, which soon fall out of phase.</summary>
    public static double[] Cloud(Flow flow, int members) =>
        [.. Enumerable.Range(0, members).SelectMany(member => flow.X0.Select((value, i) => value * (1 + 1e-3 * Math.Sin(member * (i + 1.0)))))];

    private static Outcome Timed(Flow flow, int members, string setting, Action<double[]> run)
    {
        double[] x = Cloud(flow, members);
        long start = Stopwatch.GetTimestamp();
        try
        {
            run(x);
        }
        catch (ConvergenceException)
        {
            return Outcome.Failed;
        }

        return Outcome.Of(flow, Stopwatch.GetElapsedTime(start).TotalSeconds / members, x, setting);
    }
}
