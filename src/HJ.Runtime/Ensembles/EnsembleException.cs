namespace HJ;

/// <summary>A member of an ensemble that stopped early. Its state is its last good one.</summary>
/// <param name="Member">Its index in the ensemble.</param>
/// <param name="StepNumber">The number of the step that failed, from 1.</param>
/// <param name="Time">The time of its last good state.</param>
/// <param name="Message">The cause, and what to try.</param>
public sealed record MemberFailure(int Member, long StepNumber, double Time, string Message)
{
    // As one text, so that equal failures are equal records.
    private readonly string coordinates = "";

    /// <inheritdoc cref="ConvergenceException.Cause"/>
    public FailureCause Cause { get; init; }

    /// <inheritdoc cref="ConvergenceException.Coordinates"/>
    public IReadOnlyList<string> Coordinates
    {
        get => coordinates.Split('\n', StringSplitOptions.RemoveEmptyEntries);
        init => coordinates = string.Join('\n', value);
    }
}

/// <summary>Some members of an ensemble stopped early. All the others have finished. The time, step and cause are those of the first in the list.</summary>
public sealed class EnsembleException : ConvergenceException
{
    /// <summary>Reports at least one failure, in the order of the members.</summary>
    public EnsembleException(IReadOnlyList<MemberFailure> failures)
        : base(Describe(failures), failures[0].Time, failures[0].StepNumber) =>
        (Failures, Cause, Coordinates) = (failures, failures[0].Cause, failures[0].Coordinates);

    /// <summary>The members that failed, in order.</summary>
    public IReadOnlyList<MemberFailure> Failures { get; }

    private static string Describe(IReadOnlyList<MemberFailure> failures)
    {
        ArgumentOutOfRangeException.ThrowIfZero(failures.Count);
        string members = string.Join(", ", failures.Take(10).Select(failure => failure.Member)) + (failures.Count > 10 ? ", …" : "");
        return $"The ensemble finished but for {failures.Count} of its members: {members}. Member {failures[0].Member}: {failures[0].Message}";
    }
}

/// <summary>An ensemble was cancelled. Each member's state belongs to its own time.</summary>
public sealed class EnsembleCanceledException : OperationCanceledException
{
    internal EnsembleCanceledException(IReadOnlyList<double> times, IReadOnlyList<MemberFailure> failures, CancellationToken token)
        : base("The ensemble was cancelled. Times says how far each member got.", token) => (Times, Failures) = (times, failures);

    /// <summary>The time of each member's state.</summary>
    public IReadOnlyList<double> Times { get; }

    /// <summary>The members that had failed by then, in order.</summary>
    public IReadOnlyList<MemberFailure> Failures { get; }
}
