using System.Runtime.CompilerServices;
using HJ.Lanes;

namespace HJ.Running;

/// <summary>Passes on a fraction that is done once it has grown by a hundredth. Only the end is reported as 1.</summary>
internal struct ProgressMeter(IProgress<double>? progress)
{
    private const double Step = 0.01;

    private double reported;

    [MethodImpl(Hot.Inline)]
    public void Report(double done)
    {
        if (progress is not null && done < 1 && done - reported >= Step)
        {
            progress.Report(reported = done);
        }
    }

    public readonly void ReportEnd() => progress?.Report(1);
}
