using HJ.Trajectories;

namespace HJ;

/// <summary>A state of a run.</summary>
/// <param name="Time">Its time.</param>
/// <param name="State">Its coordinates, in an array of its own.</param>
/// <param name="Event">The event that it is a crossing of, or null.</param>
public readonly record struct Sample(double Time, double[] State, RunEvent? Event = null)
{
    // The names belong to one array. A copy of the sample with another state has none.
    private (ColumnNames Names, double[] Of) Label { get; init; }

    /// <summary>The names of its coordinates, if it came from a run or a file.</summary>
    internal ColumnNames? Names => ReferenceEquals(Label.Of, State) ? Label.Names : null;

    /// <summary>A coordinate by its name, such as <c>q.X</c>.</summary>
    /// <exception cref="KeyNotFoundException">It has no coordinate of that name.</exception>
    public double this[string name] =>
        State[(Names ?? throw new KeyNotFoundException("Only a sample that comes from a run or a file has names. Index its State.")).IndexOf(name)];

    /// <summary>Whether the time, the array and the event are the same.</summary>
    public bool Equals(Sample other) => Time.Equals(other.Time) && State == other.State && Event == other.Event;

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Time, State, Event);

    internal Sample Named(ColumnNames names) => this with { Label = (names, State) };
}
