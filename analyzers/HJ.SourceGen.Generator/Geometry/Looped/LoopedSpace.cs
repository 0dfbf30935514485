using HJ.SourceGen.Algebra;
using HJ.SourceGen.Model;

namespace HJ.SourceGen.Geometry.Looped;

/// <summary>The value of an array at an address.</summary>
internal delegate Expr Reader(Node address);

/// <summary>
/// A phase space of run-time size. It repeats the blocks of a small model, which has one canonical pair and one copy of the
/// group at most. A custom bracket has no blocks: the layout lists its entries.
/// </summary>
internal sealed class LoopedSpace
{
    private readonly StateMap map;
    private readonly int tables;

    // For each coordinate of the model, the stripe that repeats it, and its place in an item.
    private readonly (Stripe Stripe, int Component)[] places;

    /// <param name="settings">The class's attributes.</param>
    /// <param name="map">Its state.</param>
    /// <param name="frame">The symbol of the frame.</param>
    /// <param name="tables">The number of its tables. Those of the runtime follow them.</param>
    public LoopedSpace(Settings settings, StateMap map, Expr frame, int tables)
    {
        (this.map, this.tables, Frame, Cut) = (map, tables, frame, new(settings, map));
        IsListed = settings.Kind == AlgebroidKind.Custom;
        Stripe[] pairs = Cut.Half.IsZero ? [] : [Stripe(0, Cut.Half), Stripe(Cut.Half, Cut.Half)];
        Stripe[] copies = settings.Group is null ? [] : [Stripe(0, Cut.Copies, Cut.VectorsLength), Stripe(Cut.MomentaStart, Cut.Copies, settings.GroupDimension)];
        places = [.. pairs.Concat(copies).SelectMany(stripe => Enumerable.Range(0, stripe.Width).Select(component => (stripe, component)))];
        Model = IsListed ? new(0, []) : BuiltInSpaces.Create(settings with { Copies = 1 }, places.Length);
    }

    public Graph Graph => map.Graph;

    public Expr Dimension => map.Dimension;

    public StateCut Cut { get; }

    public PhaseSpace Model { get; }

    public bool IsListed { get; }

    /// <summary>Whether it is canonical, and each address is known to be of a position or of a momentum.</summary>
    public bool HasKnownHalves => Cut.FirstMomentum is not null && Model.IsCanonical;

    /// <summary>The model's copy of the group, if it has one.</summary>
    public Block? Copy => Model.Blocks.FirstOrDefault(block => block.Structure is not CanonicalPair);

    private Expr Frame { get; }

    /// <summary>A stripe in an array as long as the state.</summary>
    public Stripe Stripe(Expr start, Expr count, int width = 1) => new(Graph, start, count, width, Dimension);

    /// <summary>Σ of an array over the blocks like one of the model's, from each one's addresses and its number.</summary>
    public Expr ForEach(Block block, Func<Node[], Node, Expr> array)
    {
        Node index = Scopes.Loop(Graph, 0, places[block.Indices[0]].Stripe.Count);
        return Scopes.Sum(index, array([.. places.At(block.Indices).Select(place => place.Stripe.Address(index, place.Component))], index));
    }

    /// <summary>The same over all blocks.</summary>
    public Expr ForEach(Func<Block, Node[], Expr> array) => Expr.Sum(Model.Blocks.Select(block => ForEach(block, (addresses, _) => array(block, addresses))));

    /// <summary>Σ of a number or an array over some consecutive coordinates, from each one's address.</summary>
    public Expr ForEach(Expr start, Expr count, Func<Node, Expr> term)
    {
        Node index = Scopes.Loop(Graph, 0, count);
        return count.IsZero ? 0 : Scopes.Sum(index, term(Stripe(start, count).Address(index)));
    }

    /// <summary>The array Π(x) v.</summary>
    public Expr Apply(Reader x, Reader v) => IsListed ? ApplyListed(v)
        : ForEach((block, at) => Arrays.Set(at, block.Structure.Apply(Read(x, at), Read(v, at).Times(block.Sign))));

    public static Expr[] Read(Reader reader, Node[] addresses) => [.. addresses.Select(address => reader(address))];

    /// <summary>The coordinate of the model that an address in a parameter of H repeats, if that is the same for all its items.</summary>
    public int? InModel(Node address)
    {
        int span = Array.FindIndex(map.Stripes, stripe => stripe.Start == Arrays.StartOf(address) && stripe.Width == address.A!.K && stripe.Count == address.A.B);
        if (span < 0 || IsListed)
        {
            return null;
        }

        int first = Array.FindIndex(places, place => place.Component == 0 && Covers(span, place.Stripe) && place.Stripe.Width == map.Stripes[span].Width);
        return span < Cut.CanonicalSpans ? (Cut.FirstMomentum is not { } momentum ? null : span < momentum ? 0 : 1) : first < 0 ? null : first + (int)address.K;
    }

    public bool IsPosition(Node address) => InModel(address) == 0;

    /// <summary>The name of a coordinate, without its index.</summary>
    public string NameOf(Node address) => Enumerable.Range(0, map.Spans.Count).Where(i => map.Stripes[i].Start == Arrays.StartOf(address) && map.Stripes[i].Width == address.A!.K)
        .Select(i => map.Spans[i].Name + (map.Spans[i].IsSpan ? "[…]" : "") + map.Spans[i].Axes[(int)address.K]).FirstOrDefault() ?? Printer.Omitted;

    /// <summary>The names of the coordinates, for each parameter and each of its items.</summary>
    public IEnumerable<NameRun> CoordinateNames() => map.Spans.Select((span, i) =>
        new NameRun(map.Stripes[i].Count, [.. span.Axes.Select(axis => span.Name + (span.IsSpan ? $"[{NameRun.Index(1, 0)}]" : "") + axis)]));

    /// <summary>The names of the coordinates of one copy of the group.</summary>
    public string[] NamesOf(Block copy) =>
    [
        .. places.At(copy.Indices).Select((place, i) =>
        {
            int span = Enumerable.Range(0, map.Spans.Count).Where(each => Covers(each, place.Stripe)).DefaultIfEmpty(-1).First();
            int width = span < 0 ? 0 : map.Stripes[span].Width;
            return span < 0 || place.Stripe.Width % width != 0 ? $"copy[{NameRun.Index(1, 0)}].x{Literals.Of(i)}"
                : map.Spans[span].Name + (map.Spans[span].IsSpan ? $"[{NameRun.Index(place.Stripe.Width / width, place.Component / width)}]" : "") + map.Spans[span].Axes[place.Component % width];
        }),
    ];

    /// <summary>Whether a parameter is the whole of the copies' vectors, or of their momenta.</summary>
    private bool Covers(int span, Stripe stripe) => Copy is not null && stripe.Count == Cut.Copies && stripe.Start == map.Stripes[span].Start
        && (stripe.Start == Cut.MomentaStart ? span == map.Spans.Count - 1 : Cut.VectorsLength > 0 && map.Spans.Count == 2);

    /// <summary>After the class's tables come the number of parameters, the pairs (i, j), and their brackets.</summary>
    private Expr ApplyListed(Reader v)
    {
        Stripe Row(int table, int width) => new(Graph, Wholes.Word(Graph, Table.HeaderOf(table)), Wholes.Word(Graph, Table.HeaderOf(table) + 1), width, Total: 0);
        (Stripe pairs, Stripe values, Stripe state) = (Row(tables + 1, 2), Row(tables + 2, 1), Stripe(0, Dimension));
        Node entry = Scopes.Loop(Graph, 0, pairs.Count);
        (Node i, Node j) = (state.Address(Wholes.Word(Graph, pairs.Item(entry))), state.Address(Wholes.Word(Graph, Wholes.Add(pairs.Item(entry), 1))));
        Expr bracket = Arrays.Get(Frame, values.Address(entry));
        return Scopes.Sum(entry, Arrays.Put(i, bracket * v(j)) + Arrays.Put(j, -bracket * v(i)));
    }
}
