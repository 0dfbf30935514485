using HJ.Trajectories;

namespace HJ;

/// <summary>
/// Runs that keep states along the way, forward or backward. Each leaves its start untouched, and takes the parameters as
/// they are at the call. Those with h take the steps of <see cref="IHamiltonianSystem.AdvanceTo"/>, and the others those
/// of <see cref="PropagationExtensions.Propagate"/>.
/// </summary>
public static class TrajectoryExtensions
{
    /// <summary>Runs over a span with steps that follow the motion, and keeps states in memory.</summary>
    /// <exception cref="RunFailedException">The run could not go on. The exception has the trajectory so far.</exception>
    /// <exception cref="RunCanceledException">The run was cancelled. The exception has the trajectory so far.</exception>
    /// <exception cref="EventFailedException">An event's function or impact gave NaN. The exception has the trajectory so far.</exception>
    public static Trajectory Solve(
        this IHamiltonianSystem system, ReadOnlySpan<double> x, double from, double to, RunOptions? options = null, CancellationToken cancellation = default) =>
        Collect(RunPlan.Of(system, x, h: null, from, to, options), areCrossingsSamples: false, cancellation);

    /// <summary>Gives the samples and the crossings of <see cref="Solve"/> one by one, as <see cref="Stream"/> does.</summary>
    public static IEnumerable<Sample> SolveStream(
        this IHamiltonianSystem system, ReadOnlySpan<double> x, double from, double to, RunOptions? options = null, CancellationToken cancellation = default) =>
        OneByOne(RunPlan.Of(system, x, h: null, from, to, options), cancellation);

    /// <summary>A <see cref="PoincareSection"/> with steps that follow the motion.</summary>
    /// <inheritdoc cref="Solve" path="/exception"/>
    public static Trajectory SolveSection(
        this IHamiltonianSystem system, ReadOnlySpan<double> x, double from, double to, StateFunction surface,
        CrossingDirection direction = CrossingDirection.Rising, double tolerance = 0, CancellationToken cancellation = default)
    {
        Require.Tolerance(tolerance);
        var options = new RunOptions { Times = [], Events = [new(surface, direction)], Tolerance = tolerance };
        return Collect(RunPlan.Of(system, x, h: null, from, to, options), areCrossingsSamples: true, cancellation);
    }

    /// <summary>Runs over a span with equal steps, and keeps states in memory.</summary>
    /// <inheritdoc cref="Solve" path="/exception"/>
    public static Trajectory Integrate(
        this IHamiltonianSystem system, ReadOnlySpan<double> x, double h, double from, double to,
        RunOptions? options = null, CancellationToken cancellationToken = default) =>
        Collect(RunPlan.Of(system, x, h, from, to, options), areCrossingsSamples: false, cancellationToken);

    /// <summary>
    /// Gives the samples and the crossings of <see cref="Integrate"/> one by one, in the order of the run and in constant
    /// memory. The run goes on as they are asked for; a failure or a cancellation throws at that point.
    /// </summary>
    public static IEnumerable<Sample> Stream(
        this IHamiltonianSystem system, ReadOnlySpan<double> x, double h, double from, double to,
        RunOptions? options = null, CancellationToken cancellationToken = default) =>
        OneByOne(RunPlan.Of(system, x, h, from, to, options), cancellationToken);

    /// <summary>A trajectory whose samples are the states at which the orbit passes through the surface <paramref name="surface"/> = 0.</summary>
    /// <inheritdoc cref="Solve" path="/exception"/>
    public static Trajectory PoincareSection(
        this IHamiltonianSystem system, ReadOnlySpan<double> x, double h, double from, double to, StateFunction surface,
        CrossingDirection direction = CrossingDirection.Rising, CancellationToken cancellationToken = default) =>
        Collect(RunPlan.Of(system, x, h, from, to, new() { Times = [], Events = [new(surface, direction)] }), areCrossingsSamples: true, cancellationToken);

    private static IEnumerable<Sample> OneByOne(RunPlan plan, CancellationToken cancellation)
    {
        foreach (Sample sample in new Sampling(plan, cancellation).Samples())
        {
            yield return sample;
        }
    }

    private static Trajectory Collect(RunPlan plan, bool areCrossingsSamples, CancellationToken cancellation)
    {
        var sampling = new Sampling(plan, cancellation);
        List<Sample> crossings = [], samples = areCrossingsSamples ? crossings : [];
        Trajectory SoFar()
        {
            // A step may turn out to be unsound some time after it was sampled.
            Sample end = sampling.End;
            bool IsPastEnd(Sample sample) => plan.Direction * (sample.Time - end.Time) > 0 && end.Time != plan.To;
            samples.RemoveAll(IsPastEnd);
            crossings.RemoveAll(IsPastEnd);
            return new(plan.Engine.Info.Coordinates, samples, areCrossingsSamples ? [] : crossings, end)
            {
                Steps = sampling.Course.Steps,
                RejectedSteps = sampling.Course.RejectedSteps,
            };
        }

        try
        {
            foreach (Sample sample in sampling.Samples())
            {
                (sample.Event is null ? samples : crossings).Add(sample);
            }
        }
        catch (ConvergenceException failure)
        {
            throw new RunFailedException(failure, SoFar());
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            throw new RunCanceledException(SoFar(), cancellation);
        }
        catch (InvalidOperationException failure) when (sampling.HasUndefinedEvent)
        {
            throw new EventFailedException(failure.Message, SoFar());
        }
        catch (Exception own) when (own is not OutOfMemoryException && !own.Data.IsReadOnly)
        {
            // The user's own code threw, and its exception must keep its type.
            own.Data[nameof(Trajectory)] = SoFar();
            throw;
        }

        if (plan.Times is null && sampling.End is { Event: not null } stop && samples[^1].Time != stop.Time)
        {
            samples.Add(new(stop.Time, [.. stop.State]));
        }

        return SoFar();
    }
}
