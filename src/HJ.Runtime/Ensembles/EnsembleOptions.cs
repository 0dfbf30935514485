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

    /// <summary>Is told the fraction of the work that is done, about a hundred times at most, from any thread but one at a time.</summary>
    public IProgress<double>? Progress { get; init; }

    /// <summary>Stops the run with an <see cref="EnsembleCanceledException"/>. Each member keeps the state that it has reached.</summary>
    public CancellationToken Cancellation { get; init; }

    internal static EnsembleOptions Default { get; } = new();
}
