namespace HJ.SourceGen.Algebra;

/// <summary>Marks values that stand for many: one set of them for each index of a loop. Each instance is a stripe of its own in memory.</summary>
internal sealed class Repeat(Node index)
{
    public Node Index => index;

    public Expr Count => index.B;
}

/// <summary>Values that follow each other in a list, and repeat together or not at all.</summary>
/// <param name="First">The place of the first in the list.</param>
/// <param name="Width">How many there are.</param>
/// <param name="Repeat">How they repeat.</param>
/// <param name="Start">Where they begin in memory.</param>
internal sealed record ValueRun(int First, int Width, Repeat? Repeat, Expr Start)
{
    public Expr Length => Wholes.Multiply(Width, Repeat?.Count ?? 1);

    public IEnumerable<int> Indices => Enumerable.Range(First, Width);

    /// <summary>The address of each value, in an array of some length.</summary>
    public Node[] Addresses(Graph graph, Expr total = default) =>
        new Stripe(graph, Start, Repeat?.Count ?? 1, Width, total).Addresses(Repeat?.Index);
}

/// <summary>
/// How a list of values lies in memory. A state of any size is such a list: one canonical pair and one copy of a group,
/// which repeat. So a scheme is written once, for lists.
/// </summary>
internal sealed class Shape(Repeat?[] repeats)
{
    public Repeat?[] Repeats => repeats;

    /// <summary>Whether nothing repeats.</summary>
    public bool IsFixed => repeats.All(repeat => repeat is null);

    public Expr Length => Wholes.Total(Runs().Select(run => run.Length));

    public static Shape Fixed(int count) => new(new Repeat?[count]);

    public Shape At(IEnumerable<int> indices) => new(repeats.At(indices));

    public Shape Slice(int start, int count) => new(repeats.Slice(start, count));

    public IEnumerable<ValueRun> Runs(Expr start = default)
    {
        for (int first = 0; first < repeats.Length;)
        {
            int end = first + 1;
            while (end < repeats.Length && repeats[end] == repeats[first])
            {
                end++;
            }

            var run = new ValueRun(first, end - first, repeats[first], start);
            yield return run;
            (first, start) = (end, Wholes.Add(start, run.Length));
        }
    }

    /// <summary>A new unknown for each value. Those that repeat are the elements of a new array.</summary>
    public Expr[] Symbols(Graph graph, Func<int, Rate>? rateOf = null)
    {
        rateOf ??= _ => Rate.PerEvaluation;
        IEnumerable<Expr> SymbolsOf(ValueRun run) => run.Repeat is not { } repeat
            ? run.Indices.Select(i => graph.Symbol(rateOf(i)))
            : Arrays.Get(graph.Symbol(rateOf(run.First)), Stripe.Alone(graph, repeat.Count, run.Width).Addresses(repeat.Index));

        return [.. Runs().SelectMany(SymbolsOf)];
    }

    /// <summary>The sum of a term for each value, with all their repetitions.</summary>
    public Expr Total(IEnumerable<Expr> terms) => Expr.Sum(terms.Select((term, i) => Scopes.Close(term, repeats[i]?.Index)));
}
