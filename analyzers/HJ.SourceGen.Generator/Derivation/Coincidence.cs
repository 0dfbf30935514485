using HJ.SourceGen.Algebra;

namespace HJ.SourceGen.Derivation;

/// <summary>
/// Unrolled, the distance of an item from itself is the constant 0. In a kept loop it is a root with no derivative, unless the
/// iterations in which two indices meet are told apart.
/// </summary>
internal static class Coincidence
{
    /// <summary>A condition on the indices under which a value is 0 for every state, or 0 if none is known.</summary>
    public static Expr Of(Node value)
    {
        bool IsInLoop(Node node) => node.Scope is not null && node.Rate != Rate.PerCall;

        List<Node> nodes = value.Scope is null ? [] : Node.Reachable([value], node => IsInLoop(node) || node.Op == Op.Get);
        Node[] indices = [.. nodes.Where(IsItem).Select(node => node.B!.A!.A!).Distinct()];
        if (indices.Length != 2 || AreDistinct(indices[0], indices[1], value.Scope!))
        {
            return 0;
        }

        Expr atSame = ((Expr)value).Rewrite((node, _, _, _) => IsItem(node) ? ItemAt(node, indices[0]) : default(Expr?), nodes.Contains);
        return atSame.IsZero ? Functions.Equal(indices[0], indices[1]) : 0;
    }

    private static bool IsItem(Node node) => node is { Op: Op.Get, B.A.Op: Op.Item };

    /// <summary>The same read at another index.</summary>
    private static Expr ItemAt(Node read, Node index)
    {
        (Graph graph, Node address, Node item) = (read.Graph, read.B!, read.B!.A!);
        return Arrays.Get(read.A, graph.Make(Op.Address, graph.Make(Op.Item, index, item.B, item.C, item.K), address.B, k: address.K));
    }

    /// <summary>Whether two indices differ by a constant, by the bounds of a loop, or by a condition round the scope.</summary>
    private static bool AreDistinct(Node i, Node j, Node scope)
    {
        static Node Index(Node x) => x.Op == Op.Where ? Index(x.A!) : x;
        static bool IsBeside(Node x, Node other) => Wholes.Isolate(x, other) is (1, { IsConstant: true, IsZero: false });
        static bool IsAbove(Node x, Node other) => Wholes.Isolate(x, other) is (1, { IsConstant: true, Factor: > 0 });
        static bool IsBounded(Node loop, Node other) => loop.Op == Op.Loop && (loop.B == other || IsAbove(loop.A!, other));

        (Node a, Node b) = (Index(i), Index(j));
        bool IsExcluded(Node where) => where.Op == Op.Where
            && ((Expr)where.B == Functions.Not(Functions.Equal(a, b)) || (Expr)where.B == Functions.Not(Functions.Equal(b, a)));

        return IsBeside(i, j) || IsBeside(j, i) || IsBounded(a, b) || IsBounded(b, a) || Scopes.Path(scope).Any(IsExcluded);
    }
}
