namespace HJ;

/// <summary>A function of the state and the time. It must not keep the span.</summary>
public delegate double StateFunction(ReadOnlySpan<double> x, double t);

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
/// The sign is looked at after each step, so two crossings within one step are missed.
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
}
