using System.Runtime.CompilerServices;
using HJ.Lanes;

namespace HJ.Running;

/// <summary>The progress and the cancellation of one long call.</summary>
internal sealed class Oversight(IProgress<double>? progress, CancellationToken cancellation)
{
    public const string WhyTwoOverloads = "The shorter overload serves libraries that were compiled with version 0.1.0. It has no defaults, so no call is ambiguous.";

    // Where the number of runs is not known, each stands for this share of what is left.
    private const double ShareOfPart = 0.25;

    // What the fractions of the present run stand for in the whole call.
    private (double Start, double End) part = (0, 1);
    private ProgressMeter meter = new(progress);

    /// <summary>Whether it has told a run to stop.</summary>
    public bool HasStopped { get; private set; }

    /// <summary>Null where there is nothing to do, so that a plain call allocates nothing and loses no time.</summary>
    public static Oversight? Of(IProgress<double>? progress, CancellationToken cancellation) =>
        progress is null && !cancellation.CanBeCanceled ? null : new(progress, cancellation);

    /// <summary>Begins one of an unknown number of runs.</summary>
    public void BeginPart()
    {
        double start = part.End == 1 ? part.Start : part.End;
        part = (start, start + ShareOfPart * (1 - start));
    }

    /// <summary>Reports the fraction that is done, and says whether to do more.</summary>
    [MethodImpl(Hot.Inline)]
    public bool GoesOn(double fraction)
    {
        meter.Report(part.Start + fraction * (part.End - part.Start));
        HasStopped = cancellation.IsCancellationRequested;
        return !HasStopped;
    }

    /// <summary>Throws if it has stopped the run, and else reports the end.</summary>
    public void Conclude(double time, long steps)
    {
        if (HasStopped)
        {
            throw new CallCanceledException(time, steps, cancellation);
        }

        meter.ReportEnd();
    }

    /// <inheritdoc cref="Conclude(double, long)"/>
    public TResult Conclude<TResult>(TResult result, double time, long steps)
    {
        if (HasStopped)
        {
            throw new CallCanceledException<TResult>(result, time, steps, cancellation);
        }

        meter.ReportEnd();
        return result;
    }
}
