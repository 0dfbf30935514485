namespace HJ;

/// <summary>A call that works in place was cancelled. The state, and whatever moves with it, are those at <see cref="Time"/>, so a new call can go on from there.</summary>
public class CallCanceledException : OperationCanceledException
{
    internal CallCanceledException(double time, long steps, CancellationToken token)
        : base(FormattableString.Invariant($"The call was cancelled at t = {time}. What it had done by then is kept."), token) => (Time, Steps) = (time, steps);

    /// <summary>The time that the state has reached.</summary>
    public double Time { get; }

    /// <summary>The steps taken by then.</summary>
    public long Steps { get; }
}

/// <summary>A call that returns something was cancelled.</summary>
/// <typeparam name="TResult">What it returns.</typeparam>
public sealed class CallCanceledException<TResult> : CallCanceledException
{
    internal CallCanceledException(TResult soFar, double time, long steps, CancellationToken token)
        : base(time, steps, token) => SoFar = soFar;

    /// <summary>The result for the part that was done.</summary>
    public TResult SoFar { get; }
}
