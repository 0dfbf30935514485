namespace HJ.Running;

/// <summary>The times of a run with a fixed step.</summary>
internal readonly record struct Schedule(double StepSize, double Start)
{
    /// <summary>A product, not a sum, so that the clock does not drift.</summary>
    public double TimeAfter(long steps) => Start + steps * StepSize;
}
