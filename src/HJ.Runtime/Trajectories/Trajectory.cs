using System.Collections;
using HJ.Trajectories;

namespace HJ;

/// <summary>The states that a run has kept, in the order of the run. It takes little more memory than their numbers.</summary>
public sealed class Trajectory : IReadOnlyList<Sample>
{
    private readonly ColumnNames names;
    private readonly SampleStore store;
    private readonly LentStates lent;

    internal Trajectory(ColumnNames names, SampleStore store, IEnumerable<Sample> crossings, Sample? end)
    {
        store.Trim(store.Count);
        (this.names, this.store, lent) = (names, store, new(store));
        Crossings = crossings.Select(crossing => crossing.Named(names)).ToList().AsReadOnly();
        End = end?.Named(names) ?? (Count > 0 ? this[^1] : new(0, []));
    }

    /// <summary>The names of a state's coordinates.</summary>
    public IReadOnlyList<string> Coordinates => names.All;

    /// <summary>The crossings of the events. They are not among the samples. That of an impact has the state before it.</summary>
    public IReadOnlyList<Sample> Crossings { get; }

    /// <summary>Where the run ended, kept or not: at the end of the span, at the crossing that stopped it, or at its last good state.</summary>
    public Sample End { get; }

    /// <summary>The steps that the run took. It is 0 for a trajectory that was read from a file.</summary>
    public long Steps { get; internal init; }

    /// <summary>The trial steps that were redone with another length.</summary>
    public long RejectedSteps { get; internal init; }

    /// <inheritdoc/>
    public int Count => store.Count;

    /// <summary>The event that all its samples are crossings of, if it is a section.</summary>
    internal RunEvent? Surface { get; init; }

    /// <inheritdoc/>
    public Sample this[int index]
    {
        get
        {
            ArgumentOutOfRangeException.ThrowIfNegative(index);
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(index, Count);
            return new Sample(store.TimeOf(index), lent.Lend(index), Surface).Named(names);
        }
    }

    /// <summary>A new array with one coordinate of each sample, such as <c>q.X</c>. The name <c>t</c> gives the times, unless a coordinate has it.</summary>
    /// <exception cref="KeyNotFoundException">There is no coordinate of that name.</exception>
    public double[] this[string name] => name == "t" && !Coordinates.Contains(name) ? Times() : Column(names.IndexOf(name));

    /// <summary>A new array with the time of each sample.</summary>
    public double[] Times() => [.. Enumerable.Range(0, Count).Select(index => store.TimeOf(index))];

    /// <summary>The same samples as states of a system: its coordinates are found by name, and put in its order. Other columns are left out.</summary>
    /// <exception cref="ArgumentException">A coordinate of the system has no column.</exception>
    public Trajectory ArrangedFor(IHamiltonianSystem system)
    {
        SystemInfo info = system.Describe();
        if (names.PlacesFor(info, allowsOtherNames: false, nameof(system)) is not { } places)
        {
            return this;
        }

        Sample Arranged(Sample sample) => sample.State.Length == 0 ? sample : sample with { State = Array.ConvertAll(places, place => sample.State[place]) };
        var arranged = new SampleStore(places.Length);
        foreach (Sample sample in ToRead(this))
        {
            arranged.Add(sample.Time, Arranged(sample).State);
        }

        return new(new(info.Coordinates), arranged, Crossings.Select(Arranged), Arranged(End)) { Steps = Steps, RejectedSteps = RejectedSteps, Surface = Surface };
    }

    /// <inheritdoc/>
    public IEnumerator<Sample> GetEnumerator() => Enumerable.Range(0, Count).Select(index => this[index]).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>The samples, for code that writes to none. Those of a trajectory are then plain copies, which cost less than lent arrays.</summary>
    internal static IEnumerable<Sample> ToRead(IEnumerable<Sample> samples) => samples is Trajectory run ? run.Copies() : samples;

    private IEnumerable<Sample> Copies()
    {
        SampleStore settled = lent.Settled();
        return Enumerable.Range(0, Count).Select(index => new Sample(settled.TimeOf(index), settled.StateOf(index).ToArray(), Surface).Named(names));
    }

    private double[] Column(int coordinate)
    {
        SampleStore settled = lent.Settled();
        return [.. Enumerable.Range(0, Count).Select(index => settled.StateOf(index)[coordinate])];
    }
}
