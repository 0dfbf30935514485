using HJ.SourceGen.Algebra;
using HJ.SourceGen.Geometry.Custom;
using HJ.SourceGen.Model;

namespace HJ.SourceGen.Geometry;

/// <summary>
/// A state that is an array. Its coordinates are one canonical pair and one copy of the group at most, which repeat. This
/// class tells which of them an address in a parameter of H stands for.
/// </summary>
internal sealed class RepeatedState
{
    private readonly Settings settings;
    private readonly StateMap map;

    public RepeatedState(Settings settings, StateMap map)
    {
        (this.settings, this.map, Cut) = (settings, map, new(settings, map));
        Shape = new([.. Repeats()]);
        Runs = [.. Shape.Runs()];
        if (settings.Group is not null)
        {
            Runs[Runs.Length - 1] = Runs.Last() with { Start = Cut.MomentaStart };
        }

        Names = [.. Runs.SelectMany(run => run.Indices.Select(i => NameOf(run, i - run.First)))];
    }

    public StateCut Cut { get; }

    public Shape Shape { get; }

    /// <summary>The positions, the momenta, the vectors of the copies and their momenta, as far as it has them.</summary>
    public ValueRun[] Runs { get; }

    /// <summary>For each coordinate, a pattern of names.</summary>
    public string[] Names { get; }

    public Graph Graph => map.Graph;

    public Expr Dimension => map.Dimension;

    /// <summary>The names of the coordinates, for each parameter and each of its items.</summary>
    public IEnumerable<NameRun> AllNames => map.Spans.Select((span, i) =>
        new NameRun(map.Stripes[i].Count, [.. span.Axes.Select(axis => ItemName(span, NameRun.Index(1, 0)) + axis)]));

    /// <summary>The bracket of the coordinates.</summary>
    public PhaseSpace Space(Expr frame, int tables) => settings.Kind == AlgebroidKind.Custom
        ? new(1, [new([0], new ListedBracket(Shape.Repeats[0]!, frame, tables))])
        : BuiltInSpaces.Create(settings with { Copies = 1 }, Names.Length);

    /// <summary>The run in which an address lies for every index, or null if that is not known.</summary>
    public ValueRun? RunOf(Node address)
    {
        if (Runs.Length == 1)
        {
            return Runs[0];
        }

        int span = SpanOf(address);
        return span >= 0 ? RunOfSpan(span) : Array.Find(Runs, run => Covers(run, address));
    }

    /// <summary>The coordinates that an address may stand for.</summary>
    public IEnumerable<int> CoordinatesAt(Node address) => RunOf(address) switch
    {
        null => Enumerable.Range(0, Names.Length),
        var run when run.Width > 1 && run.Width == address.A!.K && run.Start == Arrays.StartOf(address) => [run.First + (int)address.K],
        var run => run.Indices,
    };

    /// <summary>The name of a coordinate, without its index.</summary>
    public string NameAt(Node address) => SpanOf(address) is var span and >= 0
        ? ItemName(map.Spans[span], Printer.Omitted) + map.Spans[span].Axes[(int)address.K]
        : Printer.Omitted;

    private static string ItemName(StateSpan span, string index) => span.IsSpan ? $"{span.Name}[{index}]" : span.Name;

    private static bool Covers(ValueRun run, Node address) =>
        run.Start == Arrays.StartOf(address) && run.Width == address.A!.K && run.Repeat!.Count == address.A.B;

    private IEnumerable<Repeat> Repeats()
    {
        if (settings.Kind == AlgebroidKind.Custom)
        {
            return [new(Scopes.Loop(Graph, 0, Dimension))];
        }

        (Node pair, Node copy) = (Scopes.Loop(Graph, 0, Cut.Half), Scopes.Loop(Graph, 0, Cut.Copies));
        Repeat[] pairs = Cut.Half.IsZero ? [] : [new(pair), new(pair)];
        return
        [
            .. pairs,
            .. Enumerable.Repeat(new Repeat(copy), Cut.VectorsLength),
            .. Enumerable.Repeat(new Repeat(copy), settings.GroupDimension),
        ];
    }

    private int SpanOf(Node address) => Array.FindIndex(
        map.Stripes, stripe => stripe.Start == Arrays.StartOf(address) && stripe.Width == address.A!.K && stripe.Count == address.A.B);

    private ValueRun? RunOfSpan(int span)
    {
        if (Runs.Length == 1 || (Cut.SpansBeforeMomenta > 0 && span >= Cut.SpansBeforeMomenta))
        {
            return Runs.Last();
        }

        if (settings.Kind == AlgebroidKind.Action)
        {
            return Cut.SpansBeforeMomenta > 0 ? Runs[0] : null;
        }

        return Cut.FirstMomentum is { } first ? Runs[span < first ? 0 : 1] : null;
    }

    /// <summary>A coordinate has the name of its parameter, if one parameter is all of its run.</summary>
    private string NameOf(ValueRun run, int component)
    {
        int[] spans = [.. Enumerable.Range(0, map.Spans.Count).Where(span => RunOfSpan(span) == run)];
        int width = spans.Length == 1 ? map.Stripes[spans[0]].Width : 0;
        if (width == 0 || run.Width % width != 0)
        {
            return $"copy[{NameRun.Index(1, 0)}].x{Literals.Of(run.First + component)}";
        }

        StateSpan whole = map.Spans[spans[0]];
        return ItemName(whole, NameRun.Index(run.Width / width, component / width)) + whole.Axes[component % width];
    }
}
