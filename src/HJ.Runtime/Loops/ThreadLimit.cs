namespace HJ;

/// <summary>
/// One large system uses all cores. From the creation of this object until it is disposed of, the calls of this thread, and
/// of tasks that it starts, use no more threads than it says. No result depends on that.
/// </summary>
public sealed class ThreadLimit : IDisposable
{
    private static readonly AsyncLocal<int> Limit = new();

    [ThreadStatic]
    private static int share;

    private readonly int outer = Limit.Value;

    /// <summary>Sets the limit.</summary>
    public ThreadLimit(int threads)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(threads, 1);
        Limit.Value = threads;
    }

    /// <summary>The most threads that a call here may use.</summary>
    internal static int Current => share > 0 ? share : Limit.Value is > 0 and var limit ? limit : Environment.ProcessorCount;

    /// <summary>Restores the limit that held before.</summary>
    public void Dispose() => Limit.Value = outer;

    /// <summary>So many threads, or the limit if one has been set and is lower.</summary>
    internal static int Within(int threads) => Limit.Value is > 0 and var limit ? Math.Min(limit, threads) : threads;

    /// <summary>Gives this thread its share of an ensemble's threads, or none with 0, and returns the share that it had.</summary>
    internal static int Share(int threads)
    {
        (int before, share) = (share, threads);
        return before;
    }
}
