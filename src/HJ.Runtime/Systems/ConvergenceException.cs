namespace HJ;

/// <summary>A run could not go on, or an implicit equation could not be solved. The state is the last good one.</summary>
/// <param name="message">The cause, and what to try.</param>
/// <param name="time">The time of the last good state.</param>
/// <param name="stepNumber">The number of the step that failed, from 1.</param>
public class ConvergenceException(string message, double time, long stepNumber) : Exception(message)
{
    /// <summary>The time of the last good state.</summary>
    public double Time { get; } = time;

    /// <summary>The number of the step that failed, counted from 1 at the start of the run. It is 0 where the equation was no step.</summary>
    public long StepNumber { get; } = stepNumber;

    /// <summary>Why it failed.</summary>
    public FailureCause Cause { get; init; }

    /// <summary>The names of the coordinates involved, such as those of two bodies that collide. It is empty where none stands out.</summary>
    public IReadOnlyList<string> Coordinates { get; init; } = [];
}
