namespace HJ.SourceGen.Algebra;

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
}
