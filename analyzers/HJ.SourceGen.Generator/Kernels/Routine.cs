using HJ.SourceGen.Algebra;

namespace HJ.SourceGen.Kernels;

/// <summary>The memory that a routine is given.</summary>
internal enum Port { Frame, Kept, Input, Output }

internal readonly record struct Slot(Port Port, int Index);

/// <summary>Some values in a port, with the names that the key in the emitted code gives them.</summary>
/// <param name="Name">What they are.</param>
/// <param name="Values">The values.</param>
/// <param name="Parts">The name of each, if they have their own.</param>
internal sealed record Section(string Name, Expr[] Values, string[]? Parts = null)
{
    public Shape Shape { get => field ?? Shape.Fixed(Values.Length); init; }

    public static Section One(string name, Expr value) => new(name, [value]);

    /// <summary>The elements of a computed array that has no others.</summary>
    public static Section OfArray(string name, Graph graph, Expr array, Expr length)
    {
        Node index = Scopes.Loop(graph, 0, length);
        return new(name, [Arrays.Get(array, Stripe.Alone(graph, length, 1).Address(index))]) { Shape = new([new(index)]) };
    }

    public Section At(IEnumerable<int> indices) => new(Name, Values.At(indices), Parts?.At(indices)) { Shape = Shape.At(indices) };

    public Section Slice(int start, int count) => At(Enumerable.Range(start, count));

    /// <summary>Other values for the same places.</summary>
    public Section With(string name, Expr[] values) => this with { Name = name, Values = values };
}

/// <summary>A section at a given place.</summary>
internal sealed record PlacedSection(Port Port, Expr Start, Section Section)
{
    public Expr End => Wholes.Add(Start, Section.Shape.Length);

    /// <summary>The place of each value, where no loop is kept.</summary>
    public IEnumerable<(Expr Value, Slot Slot)> Slots => Section.Values.Select((value, i) => (value, new Slot(Port, (int)Start.Factor + i)));

    /// <summary>Sections one after another.</summary>
    public static IEnumerable<PlacedSection> InRow(IEnumerable<Section>? sections, Port port, Expr start = default)
    {
        foreach (Section section in sections ?? [])
        {
            var placed = new PlacedSection(port, start, section);
            yield return placed;
            start = placed.End;
        }
    }
}

/// <summary>Code from symbols to expressions: one method of a kernel's interface in the runtime.</summary>
/// <param name="Name">The name of that method.</param>
/// <param name="Summary">What it computes, for the comment above it.</param>
/// <param name="From">What changes more slowly than this is computed by the host of its rate, and kept.</param>
internal sealed record Routine(string Name, string Summary, Rate From = Rate.PerCall)
{
    // An operation in a loop counts as so many outside it.
    private const int AssumedIterations = 16, DeepestCounted = 4;

    /// <summary>The symbols in its input, or null if the method has no input.</summary>
    public Section[]? Reads { get; init; }

    /// <summary>The values in its output, from <see cref="OutputStart"/>, or null if the method has no output.</summary>
    public Section[]? Writes { get; init; }

    public Expr OutputStart { get; init; }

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
        Port.Kept => From != Rate.PerCall || Extras.Any(extra => extra.Port == Port.Kept),
        Port.Input => Reads is not null,
        Port.Output => Writes is not null,
        _ => true,
    });

    /// <summary>Roughly the operations that it takes to compute these from what is slower than a rate. What is in a loop is never kept.</summary>
    public static int Cost(IEnumerable<Expr> outputs, Rate from = Rate.PerSweep)
    {
        bool IsComputed(Node node) => node.Rate >= from || (node.Rate >= Rate.PerSweep && (node.Scope is not null || node.IsArray));
        static double Times(Node node) => Math.Pow(AssumedIterations, Math.Min(DeepestCounted, Scopes.Depth(node.Scope)));

        return (int)Math.Min(int.MaxValue / 8, Node.Reachable(outputs, node => IsComputed(node) && node.Op != Op.Symbol).Sum(Times));
    }
}
