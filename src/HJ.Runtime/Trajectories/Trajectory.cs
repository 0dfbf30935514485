using System.Collections;

namespace HJ;

/// <summary>The states that a run has kept, in the order of the run.</summary>
public sealed class Trajectory : IReadOnlyList<Sample>
{
    private readonly List<Sample> samples;

    internal Trajectory(IReadOnlyList<string> coordinates, List<Sample> samples, List<Sample> crossings, Sample end) =>
        (Coordinates, this.samples, Crossings, End) = (coordinates, samples, crossings.AsReadOnly(), end);

    /// <summary>The names of a state's coordinates.</summary>
    public IReadOnlyList<string> Coordinates { get; }

    /// <summary>The crossings of the events. They are not among the samples. That of an impact has the state before it.</summary>
    public IReadOnlyList<Sample> Crossings { get; }

    /// <summary>Where the run ended, kept or not: at the end of the span, at the crossing that stopped it, or at its last good state.</summary>
    public Sample End { get; }

    /// <summary>The steps that the run took. It is 0 for a trajectory that was read from a file.</summary>
    public long Steps { get; internal init; }

    /// <summary>The trial steps that were redone with another length.</summary>
    public long RejectedSteps { get; internal init; }

    /// <inheritdoc/>
    public int Count => samples.Count;

    /// <inheritdoc/>
    public Sample this[int index] => samples[index];

    /// <inheritdoc/>
    public IEnumerator<Sample> GetEnumerator() => samples.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}

/// <summary>A run could not go on.</summary>
public sealed class RunFailedException : ConvergenceException
{
    internal RunFailedException(ConvergenceException failure, Trajectory trajectory)
        : base(failure.Message, failure.Time, failure.StepNumber) =>
        (Trajectory, Cause, Coordinates) = (trajectory, failure.Cause, failure.Coordinates);

    /// <summary>What the run had until then.</summary>
    public Trajectory Trajectory { get; }
}

/// <summary>An event's function was NaN, or its impact left a state that is not finite.</summary>
public sealed class EventFailedException : InvalidOperationException
{
    internal EventFailedException(string message, Trajectory trajectory)
        : base(message) => Trajectory = trajectory;

    /// <summary>What the run had until then.</summary>
    public Trajectory Trajectory { get; }
}

/// <summary>A run was cancelled.</summary>
public sealed class RunCanceledException : OperationCanceledException
{
    internal RunCanceledException(Trajectory trajectory, CancellationToken token)
        : base(FormattableString.Invariant($"The run was cancelled at t = {trajectory.End.Time}."), token) => Trajectory = trajectory;

    /// <summary>What the run had until then.</summary>
    public Trajectory Trajectory { get; }
}
