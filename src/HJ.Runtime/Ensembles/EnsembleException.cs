namespace HJ;

/// <summary>A member of an ensemble that stopped early. Its state is its last good one.</summary>
/// <param name="Member">Its index in the ensemble.</param>
/// <param name="StepNumber">The number of the step that failed, from 1.</param>
/// <param name="Time">The time of its last good state.</param>
/// <param name="Message">The cause, and what to try.</param>
public sealed record MemberFailure(int Member, long StepNumber, double Time, string Message);

/// <summary>Some members of an ensemble stopped early. All the others have finished. The time and step are those of the first in the list.</summary>
/// <param name="failures">At least one failure, in the order of the members.</param>
public sealed class EnsembleException(IReadOnlyList<MemberFailure> failures)
    : ConvergenceException(Describe(failures), failures[0].Time, failures[0].StepNumber)
{
    /// <summary>The members that failed, in order.</summary>
    public IReadOnlyList<MemberFailure> Failures { get; } = failures;

    private static string Describe(IReadOnlyList<MemberFailure> failures)
    {
        ArgumentOutOfRangeException.ThrowIfZero(failures.Count);
        string members = string.Join(", ", failures.Take(10).Select(failure => failure.Member)) + (failures.Count > 10 ? ", …" : "");
        return $"The ensemble finished but for {failures.Count} of its members: {members}. Member {failures[0].Member}: {failures[0].Message}";
    }
}
