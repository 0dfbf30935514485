namespace HJ;

/// <summary>A function of the state and the time. It must not keep the span.</summary>
public delegate double StateFunction(ReadOnlySpan<double> x, double t);

/// <summary>Changes a state in place at a time. It must not keep the span.</summary>
public delegate void StateChange(Span<double> x, double t);

/// <summary>Which way a function must pass through 0 as time increases, in a backward run too.</summary>
public enum CrossingDirection
{
    /// <summary>Either way.</summary>
    Both,

    /// <summary>From below.</summary>
    Rising,

    /// <summary>From above.</summary>
    Falling,
}

/// <summary>
/// The zero crossings of a function, located to the accuracy of the method. A start on the surface is no crossing.
/// A run with a fixed step looks at the sign after each step, and so misses two crossings within one; other runs search each step.
/// </summary>
/// <param name="function">The function.</param>
/// <param name="direction">The crossings that count.</param>
/// <param name="stops">Whether the first crossing ends the run.</param>
public sealed class RunEvent(StateFunction function, CrossingDirection direction = CrossingDirection.Both, bool stops = false)
{
    /// <summary>The function.</summary>
    public StateFunction Function { get; } = function ?? throw new ArgumentNullException(nameof(function));

    /// <summary>The crossings that count.</summary>
    public CrossingDirection Direction { get; } = Enum.IsDefined(direction) ? direction : throw new ArgumentOutOfRangeException(nameof(direction));

    /// <summary>Whether the first crossing ends the run.</summary>
    public bool Stops { get; } = stops;

    /// <summary>What each crossing does to the state, as a bounce does. The run goes on from the result, unless the event stops it.</summary>
    public StateChange? Impact { get; init; }
}
