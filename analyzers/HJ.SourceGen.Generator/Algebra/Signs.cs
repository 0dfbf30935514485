namespace HJ.SourceGen.Algebra;

/// <summary>What the form of an expression says of its sign.</summary>
internal static class Signs
{
    private const int NodesToInspect = 200;

    /// <summary>True for sums of squares and the like. False means unknown.</summary>
    public static bool IsNonNegative(Expr x)
    {
        int budget = NodesToInspect;
        bool Holds(Node? node) => node is null || (budget-- > 0 && node.Op switch
        {
            Op.Constant or Op.Scale or Op.Add => node.K >= 0 && Holds(node.A) && Holds(node.B),
            Op.Multiply => node.A == node.B || (Holds(node.A) && Holds(node.B)),
            Op.Power => node.K != -1 || Holds(node.A),
            Op.Sum => Holds(node.B),
            Op.Select => Holds(node.B) && Holds(node.C),
            Op.Exp or Op.Cosh or Op.Less or Op.Equal => true,
            _ => false,
        });

        return x.Factor >= 0 && Holds(x.Node);
    }
}
