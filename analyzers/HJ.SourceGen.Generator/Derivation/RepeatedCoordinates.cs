using HJ.SourceGen.Algebra;
using HJ.SourceGen.Geometry;
using HJ.SourceGen.Kernels;

namespace HJ.SourceGen.Derivation;

/// <summary>Coordinates that repeat. H reads them from an array, at any indices, and its gradient is an array too.</summary>
/// <param name="state">How they lie in the array.</param>
/// <param name="array">Its symbol.</param>
internal sealed class RepeatedCoordinates(RepeatedState state, Expr array) : Coordinates(SectionOf(state, array))
{
    // A coordinate with no more operations than this, such as x + d, is computed where a single loop reads it.
    private const int CheapToRepeat = 3;

    private Graph Graph => state.Graph;

    /// <summary>For each coordinate, its element of an array that lies as the state does. Each run gets an array of its own, if it can.</summary>
    public Expr[] Components(Expr values)
    {
        Node[] addresses = [.. Arrays.Puts(values).Select(put => put.A!)];
        if (addresses.Any(address => state.RunOf(address) is null))
        {
            return [.. state.Runs.SelectMany(run => Arrays.Get(values, run.Addresses(Graph, state.Dimension)))];
        }

        HashSet<int> written = [.. addresses.SelectMany(state.CoordinatesAt)];
        Expr[] components = [.. state.Runs.SelectMany(run => Arrays.Get(PartOf(values, run), Alone(run).Addresses(run.Repeat!.Index)))];
        return Vectors.Build(components.Length, i => written.Contains(i) ? components[i] : 0);
    }

    public override Expr[] Gradient(Expr f) => Components(Derivatives.Gradient(f, [array])[0]);

    /// <summary>The weight goes in first, so that it leaves the inner loops.</summary>
    public override Expr[] Gradient(Expr f, Expr weight, Func<Expr[], Expr[]> then) => then(Gradient(weight * f));

    public override SortedDictionary<int, Expr>[]? Hessian(Expr f, int[] among)
    {
        bool isDiagonal = true;
        Expr diagonal = Arrays.Map(Derivatives.Gradient(f, [array])[0], (address, slope) =>
        {
            if (!state.CoordinatesAt(address).Any(among.Contains))
            {
                return 0;
            }

            Expr own = Arrays.Get(array, address);
            isDiagonal &= ReadsNoOther(slope, own.Node!, among);
            return isDiagonal ? Arrays.Put(address, Derivatives.Gradient(slope, [own])[0]) : 0;
        });
        if (!isDiagonal)
        {
            return null;
        }

        Expr[] entries = Components(diagonal).At(among);
        return [.. entries.Select((entry, i) => entry.IsZero ? [] : new SortedDictionary<int, Expr> { [i] = entry })];
    }

    public override Expr[] At(Expr[] expressions, Expr[] x, params (Expr Symbol, Expr Value)[] others)
    {
        Dictionary<Node, Expr> images = others.ToDictionary(each => each.Symbol.Node!, each => each.Value);
        return expressions.Rewrite((node, _, address, _) =>
            IsCoordinate(node) ? Read(x, address.Node!) : images.TryGetValue(node, out Expr image) ? image : default(Expr?));
    }

    public override IEnumerable<int> Of(Node node) => IsCoordinate(node) ? state.CoordinatesAt(node.B!) : [];

    public override string? NameOf(Node node) => IsCoordinate(node) ? state.NameAt(node.B!) : null;

    private static Section SectionOf(RepeatedState state, Expr array) =>
        new("x", [.. state.Runs.SelectMany(run => Arrays.Get(array, run.Addresses(state.Graph, state.Dimension)))])
        {
            Shape = state.Shape,
            Parts = state.Names,
        };

    private bool IsCoordinate(Node node) => node.Op == Op.Get && node.A == array.Node;

    private Stripe Alone(ValueRun run) => Stripe.Alone(Graph, run.Repeat!.Count, run.Width);

    /// <summary>An address in the state, as one in an array that has only its run.</summary>
    private Node Within(ValueRun run, Node address) => Arrays.Shifted(address, Wholes.Subtract(0, run.Start), Alone(run).Total);

    private Expr PartOf(Expr values, ValueRun run) =>
        Arrays.Map(values, (address, value) => state.RunOf(address) == run ? Arrays.Put(Within(run, address), value) : 0);

    /// <summary>Inside a sum or an array, one element stands for all.</summary>
    private bool ReadsNoOther(Expr value, Node own, int[] among)
    {
        List<Node> nodes = Node.Reachable([value]);
        IEnumerable<Expr> sums = nodes.Where(node => node.Op == Op.Sum || node.IsArray).Select(node => (Expr)node);
        return !nodes.Exists(node => node != own && Of(node).Any(among.Contains)) && !ReadBy(sums).Overlaps(among);
    }

    /// <summary>The element of the state x at an address.</summary>
    private Expr Read(Expr[] x, Node address)
    {
        if (state.RunOf(address) is not { } run)
        {
            return x.SequenceEqual(X) ? Arrays.Get(array, address)
                : Arrays.Get(Expr.Sum(state.Runs.Select(each => Stored(x, each, each.Addresses(Graph, state.Dimension)))), address);
        }

        Node[] elements = Alone(run).Addresses(run.Repeat!.Index);
        bool isCheap = Node.Reachable([x[run.First]], node => node.Scope is not null && !node.IsWhole).Count
            <= (Scopes.Depth(address.Scope) > 1 ? 1 : CheapToRepeat);
        bool isElementwise = isCheap && run.Indices.All(i => Moved(x[run.First], run, elements[i - run.First]) == x[i]);
        return isElementwise ? Moved(x[run.First], run, Within(run, address))!.Value : Arrays.Get(Stored(x, run, elements), Within(run, address));
    }

    private static Expr Stored(Expr[] x, ValueRun run, Node[] addresses) =>
        Scopes.Sum(run.Repeat!.Index, Arrays.Set(addresses, x.Slice(run.First, run.Width)));

    /// <summary>A function of the first elements of some arrays that lie as a run does, at another element; or null for any other value.</summary>
    private static Expr? Moved(Expr value, ValueRun run, Node address)
    {
        Node index = run.Repeat!.Index;
        bool IsFirstElement(Node node) => node is { Op: Op.Get, B: { K: 0, A.Op: Op.Item } at } && at.A.A == index && at.A.K == run.Width;

        if (Node.Reachable([value], node => node.Scope is not null && !IsFirstElement(node)).Contains(index))
        {
            return null;
        }

        return value.Rewrite(
            (node, _, _, _) => IsFirstElement(node)
                ? Arrays.Get(node.A, Arrays.Shifted(address, Arrays.StartOf(node.B!), node.B!.B)) : default(Expr?),
            node => node.Scope is not null);
    }
}
