using HJ.SourceGen.Algebra;

namespace HJ.SourceGen.Kernels.Loops;

/// <summary>Reorders each product so that the factors from outer loops are multiplied first, and once.</summary>
internal static class Hoisting
{
    public static Expr[] Apply(Expr[] results)
    {
        ILookup<Node, Node> users = Node.Reachable(results).SelectMany(node => node.Links.Select(link => (link, node)))
            .ToLookup(use => use.link, use => use.node);
        var factors = new Dictionary<Node, Expr[]>();
        return results.Rewrite((node, a, b, _) =>
        {
            if (node is not { Op: Op.Multiply, Scope: not null })
            {
                return default(Expr?);
            }

            // A shared product is formed once.
            Expr[] Of(Node link, Expr image) => link.Scope == node.Scope && users[link].Count() == 1 && factors.TryGetValue(link, out Expr[]? parts) ? parts : [image];
            factors[node] = [.. Of(node.A!, a), .. Of(node.B!, b)];

            // What waits for the state comes last, and of that the latest.
            return factors[node].OrderBy(factor => Scopes.Depth(factor.Node?.Scope)).ThenBy(factor => factor.Rate).Aggregate((product, factor) => product * factor);
        });
    }
}
