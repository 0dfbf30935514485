using static HJ.SourceGen.Algebra.Functions;

namespace HJ.SourceGen.Algebra;

/// <summary>What one iteration of a loop adds to a value that it was handed by the one before.</summary>
internal sealed class Increments(Node carried)
{
    // Sums keep their factors outside, and so may round the 1 of the carried value.
    private const double Rounding = 1e-14;

    private readonly Dictionary<Node, (double Share, List<Expr> Terms)?> known = [];
    private readonly Dictionary<Node, bool> depends = [];

    /// <summary>The increment, if the new value is the carried one plus something; else null.</summary>
    public Expr? Of(Expr value) => Split(value) is var (share, terms) && Math.Abs(share - 1) < Rounding ? Expr.Sum(terms) : default(Expr?);

    private bool DependsOn(Node? node)
    {
        if (node is null || node.Id <= carried.Id)
        {
            return node == carried;
        }

        if (!depends.TryGetValue(node, out bool result))
        {
            result = depends[node] = node.Links.Any(DependsOn);
        }

        return result;
    }

    private (double Share, List<Expr> Terms)? Split(Expr value)
    {
        if (!DependsOn(value.Node))
        {
            return (0, [value]);
        }

        if (!known.TryGetValue(value.Node!, out (double Share, List<Expr> Terms)? parts))
        {
            parts = known[value.Node!] = Split(value.Node!);
        }

        return parts is var (share, terms) ? (value.Factor * share, terms.ConvertAll(term => value.Factor * term)) : null;
    }

    private (double Share, List<Expr> Terms)? Split(Node node) => node.Op switch
    {
        Op.Symbol => (1, []),
        Op.Scale => Split(node.K * (Expr)node.A),
        Op.Add when Split(Arrays.Unscaled(node.A!)) is var (left, first) && Split(node.B is null ? node.K : node.K * Arrays.Unscaled(node.B)) is var (right, second) =>
            (left + right, [.. first, .. second]),
        Op.Select when !DependsOn(node.A) && Split((Expr)node.B) is var (then, taken) && Split((Expr)node.C) is var (otherwise, left)
            && Math.Abs(then - otherwise) <= Rounding * Math.Abs(then) => (then, Choice(node.A, taken, left)),
        _ => null,
    };

    /// <summary>What both sides add stands outside the choice.</summary>
    private static List<Expr> Choice(Expr condition, List<Expr> taken, List<Expr> left)
    {
        List<Expr> common = [], onlyTaken = [], onlyLeft = [.. left];
        foreach (Expr term in taken)
        {
            int same = onlyLeft.FindIndex(other => other.Node == term.Node && Math.Abs(other.Factor - term.Factor) <= Rounding * Math.Abs(term.Factor));
            (same < 0 ? onlyTaken : common).Add(term);
            onlyLeft.RemoveRange(Math.Max(same, 0), same < 0 ? 0 : 1);
        }

        return [.. common, Select(condition, Expr.Sum(onlyTaken), Expr.Sum(onlyLeft))];
    }
}
