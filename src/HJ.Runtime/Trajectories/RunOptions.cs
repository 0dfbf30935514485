namespace HJ;

/// <summary>What a run keeps, and how accurate it is. Only the tolerance and an event's impact change the orbit.</summary>
public sealed class RunOptions
{
    /// <summary>Keeps the start, every so many steps, and the end. Every step is kept unless this, <see cref="Samples"/> or <see cref="Times"/> is set.</summary>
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

    /// <summary>Keeps this many states instead, at equal distances in time from the start to the end. That suits a plot.</summary>
    public int? Samples
    {
        get;
        init => field = value is null or >= 2 ? value : throw new ArgumentOutOfRangeException(nameof(Samples), value, "It must be 2 or more.");
    }

    /// <summary>For a run without a step: the relative error of one step, each coordinate on its own scale. 0, the default, means round-off.</summary>
    public double Tolerance
    {
        get;
        init
        {
            Require.Tolerance(value, nameof(Tolerance));
            field = value;
        }
    }

    /// <summary>The events to look for.</summary>
    public IReadOnlyList<RunEvent> Events { get; init; } = [];

    /// <summary>Is told the fraction of the span that is done, about a hundred times at most.</summary>
    public IProgress<double>? Progress { get; init; }
}
