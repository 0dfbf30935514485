using static HJ.SourceGen.Algebra.Functions;

namespace HJ.SourceGen.Algebra;

/// <summary>Some items that follow each other in an array.</summary>
/// <param name="Graph">The graph of its sizes.</param>
/// <param name="Start">Where the first begins.</param>
/// <param name="Count">How many there are.</param>
/// <param name="Width">The numbers in each.</param>
/// <param name="Total">The length of the whole array.</param>
internal sealed record Stripe(Graph Graph, Expr Start, Expr Count, int Width, Expr Total)
{
    // An index that is not used stands for the first item, so even an empty array has room for a matrix.
    private const int LeastLength = 9;

    /// <summary>The items of an array that has no others.</summary>
    public static Stripe Alone(Graph graph, Expr count, int width) =>
        new(graph, 0, count, width, Wholes.Max(Wholes.Multiply(width, count), LeastLength));

    /// <summary>The address of a single number.</summary>
    public static Node Slot(Graph graph, Expr index) => new Stripe(graph, index, 1, 1, Total: 0).Address(0);

    /// <summary>Where an item begins, or 0 if the index is out of range. So no index can lead outside an array.</summary>
    public Node Item(Expr index) => Graph.Make(Op.Item, Graph.Materialise(index), Graph.Materialise(Count), Graph.Materialise(Start), Width);

    public Node Address(Expr index, int component = 0) => Graph.Make(Op.Address, Item(index), Graph.Materialise(Total), k: component);

    public Node[] Addresses(Expr index) => [.. Enumerable.Range(0, Width).Select(component => Address(index, component))];
}

/// <summary>
/// Arrays whose length is known at run time. One that is given is a symbol. One that is computed is a sum of terms, each a
/// <see cref="Op.Put"/> inside sums over loops. Reading and writing are each other's derivatives.
/// </summary>
internal static class Arrays
{
    /// <summary>The K of a <see cref="Op.Put"/>: whether other terms may add to its element, or it is the only one and the array has no gaps.</summary>
    public const int Adds = 0, Sets = 1;

    /// <summary>The factor goes inside, so that equal and opposite forces are rounded alike.</summary>
    public static Expr Put(Node address, Expr value) =>
        value.IsZero ? 0 : value.Factor < 0 ? -Put(address, -value) : address.Graph.Make(Op.Put, address, address.Graph.Materialise(value));

    public static Expr Set(Node address, Expr value) => address.Graph.Make(Op.Put, address, address.Graph.Materialise(value), k: Sets);

    public static Expr Set(Node[] addresses, Expr[] values) => Expr.Sum(addresses.Select((address, i) => Set(address, values[i])));

    public static Expr Check(Graph graph, int test, Expr[] arguments) => graph.Make(
        Op.Check, arguments.Select(graph.Materialise).Reverse().Aggregate((rest, item) => graph.Make(Op.Pair, item, rest)), k: test);

    /// <summary>An element. A finished loop's array is stored and read; of one that a loop is still writing, the terms are searched.</summary>
    public static Expr Get(Expr array, Node address) => array.Node switch
    {
        null => 0,
        { Op: Op.Put } put => array.Factor * Select(AreSame(put.A!, address), put.B, 0),
        { Scope: null } whole when whole.Op is Op.Symbol or Op.Unknown or Op.Recurrence || Terms(array).Exists(term => term.Node!.Op == Op.Sum) =>
            array.Factor * (Expr)whole.Graph.Make(Op.Get, whole, address),
        { Op: Op.Sum } sum => array.Factor * Scopes.Sum(sum.A!, Get(sum.B, address)),
        _ => Expr.Sum(Terms(array).Select(term => Get(term, address))),
    };

    public static Expr[] Get(Expr array, Node[] addresses) => [.. addresses.Select(address => Get(array, address))];

    /// <summary>The terms of a computed array.</summary>
    public static List<Expr> Terms(Expr array) => array.Node switch
    {
        null => [],
        { Op: Op.Add } sum => [.. Terms(array.Factor * (Expr)sum.A), .. Terms(array.Factor * sum.K * (Expr)sum.B)],
        { Op: Op.Scale } scaled => Terms(array.Factor * Unscaled(scaled)),
        _ => [array],
    };

    /// <summary>What a term does in its innermost loop.</summary>
    public static Node Core(Node term) => term.Op == Op.Sum ? Core(term.B!) : term;

    public static IEnumerable<Node> Puts(Expr array) =>
        Terms(array.Node is { Op: Op.Recurrence } solved ? solved.B : array).Select(term => Core(term.Node!));

    /// <summary>The array with another term in the place of each address and value, inside the same loops.</summary>
    public static Expr Map(Expr array, Func<Node, Expr, Expr> put)
    {
        Expr Mapped(Node term, double factor) => term.Op == Op.Sum ? Scopes.Sum(term.A!, Mapped(term.B!, factor)) : put(term.A!, factor * Unscaled(term.B!));
        return Expr.Sum(Terms(array).Select(term => Mapped(term.Node!, term.Factor)));
    }

    /// <summary>A node with its constant factor outside again.</summary>
    public static Expr Unscaled(Node value) => value.Op == Op.Scale ? value.K * (Expr)value.A : value;

    /// <summary>Where the stripe of an address starts.</summary>
    public static Expr StartOf(Node address) => address.A!.C;

    /// <summary>The same element of a stripe that starts so much further on, perhaps in an array of another length.</summary>
    public static Node Shifted(Node address, Expr by, Expr? total = null)
    {
        Node item = address.A!;
        return new Stripe(address.Graph, Wholes.Add(item.C, by), item.B, (int)item.K, total ?? address.B).Address(item.A, (int)address.K);
    }

    /// <summary>Whether two addresses are those of one element.</summary>
    private static Expr AreSame(Node a, Node b)
    {
        (Node first, Node second) = (a.A!, b.A!);
        bool haveOneStripe = first.Op == Op.Item && (first.B, first.C, first.K) == (second.B, second.C, second.K);
        if (!haveOneStripe)
        {
            return Equal(Wholes.Add(first, a.K), Wholes.Add(second, b.K));
        }

        return a.K != b.K ? 0 : first.A == second.A ? 1 : Equal(first.A, second.A);
    }
}
