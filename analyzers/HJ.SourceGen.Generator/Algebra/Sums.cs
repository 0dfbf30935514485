namespace HJ.SourceGen.Algebra;

/// <summary>What the sums in an expression are made of.</summary>
internal static class Sums
{
    /// <summary>The terms of a sum, however it was bracketed. What does not depend on the state stays whole.</summary>
    public static List<Expr> Terms(Expr sum)
    {
        var terms = new List<Expr>();
        for (var open = new Stack<Expr>([sum]); open.Count > 0;)
        {
            Expr x = open.Pop();
            if (x.Node is { Op: Op.Add, Rate: >= Rate.PerSweep } node)
            {
                node.Graph.Spend(1);
                open.Push(x.Factor * node.K * (node.B is null ? 1 : (Expr)node.B));
                open.Push(x.Factor * (Expr)node.A);
            }
            else
            {
                terms.Add(x);
            }
        }

        return terms;
    }

    /// <summary>Whether a sum of several symbols, the time among them, is never the argument of a function or a factor of another such sum.</summary>
    public static bool MixOnlyLinearly(Expr x)
    {
        // Sole is the one symbol that a node depends on, if it has just one. Degree counts the mixed sums that are multiplied in it.
        var known = new Dictionary<Node, (Node? Sole, int Degree)>();
        foreach (Node node in Node.Reachable([x], node => node.Rate != Rate.PerCall))
        {
            (Node? Sole, int Degree)[] parts = [.. node.Operands.Where(known.ContainsKey).Select(operand => known[operand])];
            known[node] = node.Op == Op.Symbol ? (node, 0)
                : parts[0].Sole is { } sole && parts.All(part => part.Sole == sole) ? (sole, 0)
                : (null, node.Op switch { Op.Add => Math.Max(1, parts.Max(part => part.Degree)), Op.Multiply or Op.Scale => parts.Sum(part => part.Degree), _ => 2 });
            if (known[node].Degree > 1)
            {
                return false;
            }
        }

        return true;
    }
}
