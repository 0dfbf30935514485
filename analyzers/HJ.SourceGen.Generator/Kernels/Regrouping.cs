using HJ.SourceGen.Algebra;

namespace HJ.SourceGen.Kernels;

/// <summary>Turns (a·x)·(b·y) into (a·b)·(x·y) where a and b change slowly, so that their product leaves the loop.</summary>
internal static class Regrouping
{
    public static Expr[] Apply(Expr[] outputs, Rate from)
    {
        List<Node> nodes = Node.Reachable(outputs, node => node.Rate >= from);
        var uses = new Dictionary<Node, int>();
        foreach (Node operand in nodes.SelectMany(node => node.Links).Concat(outputs.Select(x => x.Node).OfType<Node>()))
        {
            uses[operand] = uses.TryGetValue(operand, out int count) ? count + 1 : 1;
        }

        var images = new Dictionary<Node, (Expr Slow, Expr Fast)>();
        (Expr Slow, Expr Fast) Parts(Node? node) => node is not null && images.TryGetValue(node, out (Expr, Expr) parts) ? parts : (node, 1);
        Expr Whole(Node? node, double factor = 1) => Join(factor * Parts(node).Slow, Parts(node).Fast);

        foreach (Node node in nodes)
        {
            ((Expr slowA, Expr fastA), (Expr slowB, Expr fastB)) = (Parts(node.A), Parts(node.B));
            (Expr slow, Expr fast) = node.Op switch
            {
                Op.Symbol => (1, node),
                Op.Multiply => (slowA * slowB, fastA * fastB),
                Op.Scale => (node.K * slowA, fastA),
                Op.Add when node.B is not null => (1, Add(Whole(node.A), Whole(node.B, node.K))),
                _ => ((Expr)1, Functions.Apply(node.Op, node.K, Whole(node.A), Whole(node.B), Whole(node.C), node.B is not null)),
            };

            // A shared product is formed once. That also keeps high powers of SI constants from forming.
            images[node] = uses[node] == 1 ? (slow, fast) : (1, Join(slow, fast));
        }

        return [.. outputs.Select(x => x.IsConstant ? x : Whole(x.Node, x.Factor))];
    }

    private static Expr Join(Expr slow, Expr fast) =>
        slow.Node is null || fast.Node is null ? slow * fast : (Expr)slow.Node.Graph.Materialise(slow * fast.Factor) * fast.Node;

    /// <summary>Leads with a term that has no factor, so that the sum has none.</summary>
    private static Expr Add(Expr a, Expr b) =>
        a.Node is { } first && b.Node is { } second && first != second && Math.Abs(a.Factor) != Math.Abs(b.Factor) && (Math.Abs(a.Factor) == 1 || Math.Abs(b.Factor) == 1)
            ? Math.Abs(a.Factor) == 1 ? a.Factor * (Expr)first.Graph.Make(Op.Add, first, second, k: b.Factor * a.Factor) : Add(b, a)
            : a + b;
}
