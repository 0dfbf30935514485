using HJ.SourceGen.Algebra;

namespace HJ.SourceGen.Model;

/// <summary>Formulas as plain data. An operand is an index into the symbols followed by the entries, or −1.</summary>
internal sealed record Tape(
    EquatableArray<(Op Op, int A, int B, int C, double K)> Entries, EquatableArray<(double Factor, int Node)> Roots, EquatableArray<int> Lengths)
{
    public static Tape Record(Unknowns unknowns, Formulas formulas)
    {
        List<Node> nodes = Node.Reachable(formulas.All, node => node.Op != Op.Symbol);
        Dictionary<Node, int> indices = unknowns.All.Select(x => x.Node!).Concat(nodes)
            .Select((node, i) => (node, i)).ToDictionary(pair => pair.node, pair => pair.i);
        int Index(Node? node) => node is null ? -1 : indices[node];

        return new(
            new(nodes.Select(node => (node.Op, Index(node.A), Index(node.B), Index(node.C), node.K))),
            new(formulas.All.Select(x => (x.Factor, Index(x.Node)))),
            new(formulas.Lists.Select(list => list.Length)));
    }

    public Formulas Replay(Graph graph, Unknowns unknowns)
    {
        List<Node> nodes = [.. unknowns.All.Select(x => x.Node!)];
        Node? At(int index) => index < 0 ? null : nodes[index];

        foreach ((Op op, int a, int b, int c, double k) in Entries)
        {
            nodes.Add(graph.Make(op, At(a), At(b), At(c), k));
        }

        return Formulas.Of([.. Roots.Select(root => root.Node < 0 ? root.Factor : root.Factor * (Expr)nodes[root.Node])], Lengths);
    }
}
