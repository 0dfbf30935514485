namespace HJ;

/// <summary>What a run keeps. No option changes the orbit.</summary>
public sealed class RunOptions
{
    /// <summary>Keeps the start, every so many steps, and the end. Every step is kept unless this or <see cref="Times"/> is set.</summary>
    public long Every
    {
        get;
        init => field = value > 0 ? value : throw new ArgumentOutOfRangeException(nameof(Every), value, "It must be 1 or more.");
    } = 1;

    /// <summary>
    /// Keeps the states at these times instead, which lie within the span in the order of the run. One between two
    /// steps is a shorter step from the first, so it has the method's order and keeps the Casimirs.
    /// </summary>
    public IReadOnlyList<double>? Times { get; init; }

    /// <summary>The events to look for.</summary>
    public IReadOnlyList<RunEvent> Events { get; init; } = [];

    /// <summary>Is told the fraction of the span that is done, about a hundred times at most.</summary>
    public IProgress<double>? Progress { get; init; }
}
