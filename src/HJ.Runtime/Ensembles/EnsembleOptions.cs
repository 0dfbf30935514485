namespace HJ;

/// <summary>How an ensemble runs. No option changes a result.</summary>
public sealed class EnsembleOptions
{
    /// <summary>The most threads to use; all cores unless set.</summary>
    public int MaxDegreeOfParallelism
    {
        get;
        init => field = value > 0 ? value : throw new ArgumentOutOfRangeException(nameof(MaxDegreeOfParallelism), value, "At least one thread is needed.");
    } = Environment.ProcessorCount;

    internal static EnsembleOptions Default { get; } = new();
}
