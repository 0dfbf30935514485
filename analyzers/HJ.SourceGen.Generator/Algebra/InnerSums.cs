namespace HJ.SourceGen.Algebra;

/// <summary>How the body of an outer loop uses the loops inside it.</summary>
internal static class InnerSums
{
    /// <summary>The sums that a value takes in each iteration of a loop.</summary>
    public static List<Node> Of(Expr value, Node loop) =>
        Node.Reachable([value], node => Scopes.IsWithin(node.Scope, loop)).FindAll(node => node.Op is Op.Sum or Op.Largest && node.Scope == loop);

    /// <summary>The one inner loop in whose sums a value is linear, so that its iterations may be taken in any pieces; or null.</summary>
    public static Node? LinearLoop(Expr value, Node loop)
    {
        List<Node> sums = Of(value, loop);
        bool Has(Node? node) => Of(node, loop).Count > 0;
        bool IsLinear(Node? node) => node is not null && node.Op switch
        {
            Op.Sum or Op.Largest => sums.Contains(node) && !Has(node.B),
            Op.Scale => IsLinear(node.A),
            Op.Put => node.K == Arrays.Adds && IsLinear(node.B),
            Op.Add => IsLinear(node.A) && IsLinear(node.B),
            Op.Multiply => Has(node.A) ? !Has(node.B) && IsLinear(node.A) : IsLinear(node.B),
            Op.Select => !Has(node.A) && node.Links.Skip(1).All(side => ((Expr)side).IsZero || IsLinear(side)),
            _ => false,
        };

        return sums.Count > 0 && sums.TrueForAll(sum => sum.A == sums[0].A) && sums[0].A!.Op == Op.Loop && IsLinear(value.Node) ? sums[0].A : null;
    }
}
