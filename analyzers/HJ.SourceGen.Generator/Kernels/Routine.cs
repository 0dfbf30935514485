using HJ.SourceGen.Algebra;

namespace HJ.SourceGen.Kernels;

/// <summary>The memory that a routine is given.</summary>
internal enum Port { Frame, Kept, Input, Output }

internal readonly record struct Slot(Port Port, int Index);

/// <summary>A run of values in a port, with the names that the key in the emitted code gives them.</summary>
/// <param name="Name">What they are.</param>
/// <param name="Values">The values.</param>
/// <param name="Parts">The name of each, if they have their own.</param>
internal sealed record Section(string Name, Expr[] Values, string[]? Parts = null)
{
    public static Section One(string name, Expr value) => new(name, [value]);
}

/// <summary>A section at a given place.</summary>
internal sealed record PlacedSection(Slot First, Section Section)
{
    public IEnumerable<(Expr Value, Slot Slot)> Slots => Section.Values.Select((value, i) => (value, First with { Index = First.Index + i }));

    /// <summary>Sections one after another.</summary>
    public static IEnumerable<PlacedSection> InRow(IEnumerable<Section>? sections, Port port, int start = 0)
    {
        foreach (Section section in sections ?? [])
        {
            yield return new(new(port, start), section);
            start += section.Values.Length;
        }
    }
}

/// <summary>Straight-line code from symbols to expressions: one method of a kernel's interface in the runtime.</summary>
/// <param name="Name">The name of that method.</param>
/// <param name="Summary">What it computes, for the comment above it.</param>
/// <param name="From">What changes more slowly than this is computed by the host of its rate, and kept.</param>
internal sealed record Routine(string Name, string Summary, Rate From = Rate.PerCall)
{
    /// <summary>The symbols in its input, or null if the method has no input.</summary>
    public Section[]? Reads { get; init; }

    /// <summary>The values in its output, from <see cref="OutputStart"/>, or null if the method has no output.</summary>
    public Section[]? Writes { get; init; }

    public int OutputStart { get; init; }

    /// <summary>Symbols that are in the kept values or the output when it starts.</summary>
    public PlacedSection[] Extras { get; init; } = [];

    /// <summary>Whether it computes the values of rate <see cref="From"/> for other routines.</summary>
    public bool IsHost { get; init; }

    /// <summary>Its place in a series of routines with one name, among which the method's first argument chooses.</summary>
    public int? Number { get; init; }

    public IEnumerable<PlacedSection> Inputs => PlacedSection.InRow(Reads, Port.Input).Concat(Extras);

    public IEnumerable<PlacedSection> Outputs => PlacedSection.InRow(Writes, Port.Output, OutputStart);

    public IEnumerable<Port> Ports => new[] { Port.Frame, Port.Kept, Port.Input, Port.Output }.Where(port => port switch
    {
        Port.Kept => From != Rate.PerCall || Extras.Any(extra => extra.First.Port == Port.Kept),
        Port.Input => Reads is not null,
        Port.Output => Writes is not null,
        _ => true,
    });

    /// <summary>Roughly the operations that it takes to compute these from what is slower than a rate.</summary>
    public static int Cost(IEnumerable<Expr> outputs, Rate from = Rate.PerSweep) =>
        Node.Reachable(outputs, node => node.Rate >= from && node.Op != Op.Symbol).Count;
}
