using HJ.SourceGen.Algebra;
using static HJ.SourceGen.Algebra.Functions;

namespace HJ.SourceGen.Derivation;

/// <summary>Rewrites a user's function so that its derivatives are finite wherever it is smooth, and finds its domain.</summary>
internal static class Regularity
{
    private const int LongestProduct = 32;

    /// <summary>The function, and a value that is not 0 outside its domain.</summary>
    public static (Expr Value, Expr Outside) Prepare(Expr f)
    {
        f = f.Rewrite(IntoBranches);
        Dictionary<Node, Expr> needs = Needs(f);
        var outside = new List<Expr> { IsFinite(f.Factor) ? 0 : 1 };
        Expr guarded = f.Rewrite((node, a, b, _) =>
        {
            Expr need = needs[node];
            if (!IsFinite(node.K))
            {
                outside.Add(need);
                return 0;
            }

            if (!IsSingular(node))
            {
                return default(Expr?);
            }

            // Where a value is not needed, its argument is a harmless one: 0 times NaN would spread in a derivative.
            outside.Add(And(need, Violation(node, a, b)));
            return need == 1 ? default(Expr?) : Apply(node.Op, node.K, Select(need, a, node.Op == Op.Acosh ? 2 : 0.5), b, 0, node.B is not null);
        });
        return (guarded.Rewrite(CancelRoots), Expr.Sum(outside));
    }

    private static bool IsFinite(double value) => !double.IsNaN(value) && !double.IsInfinity(value);

    private static bool IsSingular(Node node) =>
        node.Op is Op.Power or Op.Pow or Op.Log or Op.Asin or Op.Acos or Op.Acosh or Op.Atanh or Op.Cbrt or Op.Atan2 or Op.Exp or Op.Sinh or Op.Cosh;

    /// <summary>Only where the derivative would stay finite. Elsewhere a NaN stops the run by itself.</summary>
    private static Expr Violation(Node node, Expr a, Expr b) => node.Op switch
    {
        Op.Log => Signs.IsNonNegative(a) ? 0 : Not(Less(0, a)),
        Op.Power when node.K != -1 && !Signs.IsNonNegative(a) => Less(a, 0),
        Op.Pow when !Signs.IsNonNegative(a) => And(Less(a, 0), Less(Call(Op.Floor, b), b)),
        Op.Asin or Op.Acos or Op.Atanh => Less(1, a * a),
        Op.Acosh => Less(a, 1),
        _ => 0,
    };

    /// <summary>Max(u, 0)^2.5 becomes a choice between u^2.5 and 0, whose derivatives are finite on the flat side.</summary>
    private static Expr? IntoBranches(Node node, Expr a, Expr b, Expr c) =>
        node.Op is Op.Power or Op.Pow && a.Node is { Op: Op.Select } choice && (choice.B!.Op == Op.Constant || choice.C!.Op == Op.Constant)
            ? Select(choice.A, Apply(node.Op, node.K, a.Factor * (Expr)choice.B, b, c, true), Apply(node.Op, node.K, a.Factor * (Expr)choice.C, b, c, true))
            : default(Expr?);

    /// <summary>For each node, the condition under which the function's value depends on it.</summary>
    private static Dictionary<Node, Expr> Needs(Expr f)
    {
        List<Node> nodes = Node.Reachable([f]);
        Dictionary<Node, Expr> needs = nodes.ToDictionary(node => node, node => (Expr)(node == f.Node ? 1 : 0));
        for (int i = nodes.Count - 1; i >= 0; i--)
        {
            Node node = nodes[i];
            Node[] operands = node.Operands;
            for (int j = 0; j < operands.Length; j++)
            {
                Expr need = node.Op != Op.Select || j == 0 ? needs[node] : And(needs[node], j == 1 ? node.A : Not(node.A));
                needs[operands[j]] = need == 1 ? 1 : Or(needs[operands[j]], need);
            }
        }

        return needs;
    }

    /// <summary>k·√u·√u becomes k·u, which is smooth at u = 0.</summary>
    private static Expr? CancelRoots(Node node, Expr a, Expr b, Expr c)
    {
        if (node.Op != Op.Multiply || a.Node is null || b.Node is null)
        {
            return null;
        }

        List<Node> factors = [a.Node, b.Node];
        while (factors.Count < LongestProduct && factors.FindIndex(factor => factor.Op == Op.Multiply) is var i and >= 0)
        {
            factors.Add(factors[i].B!);
            factors[i] = factors[i].A!;
        }

        Node? root = factors.Find(factor => factor is { Op: Op.Power, K: 0.5 } && factors.Count(other => other == factor) > 1);
        return root is not null && factors.Remove(root) && factors.Remove(root)
            ? factors.Aggregate(a.Factor * b.Factor * (Expr)root.A, (product, factor) => product * factor) : default(Expr?);
    }
}
