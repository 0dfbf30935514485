using HJ.CompilerServices;
using HJ.Running;

namespace HJ;

/// <summary>Runs that keep states along the way. Each takes the steps of <see cref="IHamiltonianSystem.AdvanceTo"/>, forward or backward, and leaves its start untouched.</summary>
public static class TrajectoryExtensions
{
    /// <summary>Runs over a span and keeps states in memory.</summary>
    /// <exception cref="RunFailedException">A step failed. The exception has the trajectory so far.</exception>
    /// <exception cref="RunCanceledException">The run was cancelled. The exception has the trajectory so far.</exception>
    public static Trajectory Integrate(this IHamiltonianSystem system, ReadOnlySpan<double> x, double h, double from,
        double to, RunOptions? options = null, CancellationToken cancellationToken = default) =>
        Collect(Plan(system, x, h, from, to, options), areCrossingsSamples: false, cancellationToken);

    /// <summary>
    /// Gives the samples and the crossings of <see cref="Integrate"/> one by one, in the order of the run and in constant
    /// memory. The run goes on as they are asked for; a failure or a cancellation throws at that point.
    /// </summary>
    public static IEnumerable<Sample> Stream(this IHamiltonianSystem system, ReadOnlySpan<double> x, double h,
        double from, double to, RunOptions? options = null, CancellationToken cancellationToken = default)
    {
        RunPlan plan = Plan(system, x, h, from, to, options);
        return Samples();

        IEnumerable<Sample> Samples()
        {
            foreach (Sample sample in new Sampling(plan, cancellationToken).Samples())
            {
                yield return sample;
            }
        }
    }

    /// <summary>A trajectory whose samples are the states at which the orbit passes through the surface <paramref name="surface"/> = 0.</summary>
    /// <inheritdoc cref="Integrate" path="/exception"/>
    public static Trajectory PoincareSection(
        this IHamiltonianSystem system, ReadOnlySpan<double> x, double h, double from, double to, StateFunction surface,
            CrossingDirection direction = CrossingDirection.Rising, CancellationToken cancellationToken = default) =>
        Collect(Plan(system, x, h, from, to, new() { Times = [], Events = [new(surface, direction)] }), areCrossingsSamples: true, cancellationToken);

    private static RunPlan Plan(IHamiltonianSystem system, ReadOnlySpan<double> x, double h, double from, double to, RunOptions? options)
    {
        IGenerated generated = Require.Generated(system);
        Require.State(generated.Engine, x);
        (double step, long count) = Runs.Divide(h, from, to);
        Evaluator.For(generated).Dispose();
        options ??= new();
        double[]? times = options.Times?.ToArray();
        Require.That(times is null || options.Every == 1, nameof(options), "Set either Every or Times, not both.");
        Require.That(options.Events is not null && !options.Events.Contains(null), nameof(options), "Events must not be or hold null.");
        for (int i = 0; i < times?.Length; i++)
        {
            // A grid such as i·0.1 may pass the end by rounding alone.
            double earliest = i == 0 ? from : times[i - 1], slack = 1e-15 * Math.Max(Math.Abs(from), Math.Abs(to)), sign = Math.Sign(step);
            if (!(sign * (times[i] - earliest) >= 0 && sign * (times[i] - to) <= slack))
            {
                throw new ArgumentException(FormattableString.Invariant($"Times[{i}] is {times[i]}. The times must go in order from {from} to {to}."), nameof(options));
            }
        }

        return new(generated, x.ToArray(), step, count, from, to, options.Every, times, [.. options.Events!], options.Progress);
    }

    private static Trajectory Collect(RunPlan plan, bool areCrossingsSamples, CancellationToken cancellation)
    {
        var sampling = new Sampling(plan, cancellation);
        List<Sample> crossings = [], samples = areCrossingsSamples ? crossings : [];
        Trajectory SoFar() => new(plan.System.Engine.Info.Coordinates, samples, areCrossingsSamples ? [] : crossings, sampling.End);
        try
        {
            foreach (Sample sample in sampling.Samples())
            {
                (sample.Event is null ? samples : crossings).Add(sample);
            }

            return SoFar();
        }
        catch (ConvergenceException failure)
        {
            throw new RunFailedException(failure, SoFar());
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            throw new RunCanceledException(SoFar(), cancellation);
        }
    }
}
