using HJ.Trajectories;

namespace HJ;

/// <summary>
/// Runs that keep states along the way, forward or backward. Each leaves its start untouched, and takes the parameters as
/// they are at the call. Those with h take the steps of <see cref="IHamiltonianSystem.AdvanceTo"/>, and the others those
/// of <see cref="PropagationExtensions.Propagate"/>.
/// </summary>
[System.Diagnostics.CodeAnalysis.SuppressMessage("ApiDesign", "RS0027", Justification = "The longer overload has no defaults, so no call is ambiguous.")]
public static class TrajectoryExtensions
{
    /// <summary>Runs over a span with steps that follow the motion, and keeps states in memory.</summary>
    /// <exception cref="ArgumentException">The samples would not fit in memory.</exception>
    /// <exception cref="RunFailedException">The run could not go on. The exception has the trajectory so far.</exception>
    /// <exception cref="RunCanceledException">The run was cancelled. The exception has the trajectory so far.</exception>
    /// <exception cref="EventFailedException">An event's function or impact gave NaN. The exception has the trajectory so far.</exception>
    public static Trajectory Solve(
        this IHamiltonianSystem system, ReadOnlySpan<double> x, double from, double to, RunOptions? options = null, CancellationToken cancellation = default) =>
        new Collector(RunPlan.Of(system, x, h: null, from, to, options), isSection: false, cancellation).Run();

    /// <summary>Gives the samples and the crossings of <see cref="Solve"/> one by one, as <see cref="Stream"/> does.</summary>
    public static IEnumerable<Sample> SolveStream(
        this IHamiltonianSystem system, ReadOnlySpan<double> x, double from, double to, RunOptions? options = null, CancellationToken cancellation = default) =>
        OneByOne(RunPlan.Of(system, x, h: null, from, to, options), cancellation);

    /// <summary>A Poincaré section with steps that follow the motion.</summary>
    /// <inheritdoc cref="Solve" path="/exception"/>
    public static Trajectory SolveSection(
        this IHamiltonianSystem system, ReadOnlySpan<double> x, double from, double to, StateFunction surface,
        CrossingDirection direction = CrossingDirection.Rising, double tolerance = 0, IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        Require.Tolerance(tolerance);
        var options = new RunOptions { Times = [], Events = [new(surface, direction)], Tolerance = tolerance, Progress = progress };
        return new Collector(RunPlan.Of(system, x, h: null, from, to, options), isSection: true, cancellation).Run();
    }

    /// <summary>Runs over a span with equal steps, and keeps states in memory.</summary>
    /// <inheritdoc cref="Solve" path="/exception"/>
    public static Trajectory Integrate(
        this IHamiltonianSystem system, ReadOnlySpan<double> x, double h, double from, double to,
        RunOptions? options = null, CancellationToken cancellationToken = default) =>
        new Collector(RunPlan.Of(system, x, h, from, to, options), isSection: false, cancellationToken).Run();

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
        system.PoincareSection(x, h, from, to, surface, direction, progress: null, cancellationToken);

    /// <summary>The same, and it reports the fraction of the span that is done.</summary>
    /// <inheritdoc cref="Solve" path="/exception"/>
    public static Trajectory PoincareSection(
        this IHamiltonianSystem system, ReadOnlySpan<double> x, double h, double from, double to, StateFunction surface,
        CrossingDirection direction, IProgress<double>? progress, CancellationToken cancellationToken) =>
        new Collector(RunPlan.Of(system, x, h, from, to, new() { Times = [], Events = [new(surface, direction)], Progress = progress }), isSection: true, cancellationToken).Run();

    private static IEnumerable<Sample> OneByOne(RunPlan plan, CancellationToken cancellation)
    {
        var names = new ColumnNames(plan.Engine.Info.Coordinates);
        foreach (Sample sample in new Sampling(plan, cancellation).Samples())
        {
            yield return sample.Named(names);
        }
    }
}
