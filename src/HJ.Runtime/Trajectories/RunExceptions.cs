namespace HJ;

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
