using HJ.CompilerServices;
using HJ.Running;

namespace HJ.Analysis;

/// <summary>A run with a varying step at round-off, to judge fixed steps by.</summary>
internal sealed class TrueOrbit
{
    // A step that is this much shorter than all before it is news about the motion.
    private const double MarkedlyShorter = 1.5;

    // A coordinate whose range is less than this many times its own uncertainty is noise, and has no relative error.
    private const double LeastSignal = 1e3;

    /// <summary>Runs toward a time, but stops after so many steps.</summary>
    public TrueOrbit(IGenerated system, ReadOnlySpan<double> x, double from, double to, long mostSteps, Oversight oversight)
    {
        (Start, End, Neighbour, From, LastNews) = (x.ToArray(), x.ToArray(), x.ToArray(), from, from);
        Sizes = [.. Start.Select(Math.Abs)];
        using AdaptiveRunner runner = AdaptiveRunner.Rent(system.Engine, RunnerKind.Single);
        runner.Bind(system, x, from);
        runner.Load(0, x);
        runner.Begin(0, new(from), new(to), tolerance: 0);
        oversight.BeginPart();
        bool GoesOn() => oversight.GoesOn(Math.Max((runner.Control.Now.Rounded - from) / (to - from), (double)runner.Control.Steps / mostSteps));
        for (double shortest = double.MaxValue; runner.Control.Steps < mostSteps && GoesOn() && runner.Advance(1);)
        {
            runner.Read(0, End);
            for (int i = 0; i < End.Length; i++)
            {
                Sizes[i] = Math.Max(Sizes[i], Math.Abs(End[i]));
            }

            if (runner.Control.Natural * MarkedlyShorter < shortest)
            {
                (shortest, LastNews) = (runner.Control.Natural, runner.Control.Now.Rounded);
            }
        }

        runner.ThrowIfFailed();
        (To, Steps) = (runner.Control.Now.Rounded, runner.Control.Steps);

        // Other steps have other rounding errors.
        oversight.BeginPart();
        runner.Cover(x, new(from), new(To), tolerance: 1e-17, Neighbour, oversight: oversight);
        runner.ThrowIfFailed();
    }

    public double From { get; }

    public double To { get; }

    public long Steps { get; }

    public double[] Start { get; }

    public double[] End { get; }

    /// <summary>The end of a second run. It differs from the first by what the orbit makes of round-off.</summary>
    public double[] Neighbour { get; }

    /// <summary>The largest size of each coordinate along the way.</summary>
    public double[] Sizes { get; }

    /// <summary>The last time at which the motion asked for a markedly shorter step than ever before.</summary>
    public double LastNews { get; }

    /// <summary>The largest error of a coordinate, as a part of its size.</summary>
    public double RelativeError(double[] x, double[] truth)
    {
        bool IsSignal(int i) => Sizes[i] > LeastSignal * Math.Abs(Neighbour[i] - End[i]) || Start[i] != 0;
        return Enumerable.Range(0, x.Length).Where(i => Sizes[i] > 0 && IsSignal(i)).Select(i => Math.Abs(x[i] - truth[i]) / Sizes[i]).DefaultIfEmpty().Max();
    }
}
