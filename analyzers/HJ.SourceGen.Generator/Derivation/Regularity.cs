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
        (f, Expr whereInfinite) = WithoutInfinities(f.Rewrite(IntoBranches));
        Dictionary<Node, Expr> needs = Needs(f);
        List<Node> recurrences = Recurrences.In(f);
        List<Expr> outside = [whereInfinite];
        Expr guarded = f.Rewrite((node, a, b, _) =>
        {
            if (!IsSingular(node))
            {
                return default(Expr?);
            }

            // A need may rest on later terms of a recurrence, so it reads the solution without guards.
            Expr need = Recurrences.Closed(needs[node], recurrences), isOnEdge = IsOnFlatEdge(node, a, b, need);
            outside.Add(Scopes.Any(And(need, Violation(node, a, b)), node.Scope));
            need = And(need, Not(isOnEdge));

            // Where a value is not needed, its argument is a harmless one: 0 times NaN would spread in a derivative.
            Expr harmless = node.Op == Op.Acosh ? 2 : 0.5;
            return need == 1 ? default(Expr?) : Select(isOnEdge, 0, Apply(node.Op, node.K, Select(need, a, harmless), b, 0, node.B is not null));
        });
        return (guarded.Rewrite(CancelRoots), Recurrences.Closed(Expr.Sum(outside), recurrences));
    }

    /// <summary>The same, with series in the place of removable poles. Its domain is that of the formula as it was written.</summary>
    public static (Expr Value, Expr Outside, bool IsPatched) Patched(Expr f)
    {
        (Expr value, Expr outside) = Prepare(f);
        Expr patched = RemovablePoles.Patch(f);
        return (patched == f ? value : Prepare(patched).Value, outside, patched != f);
    }

    /// <summary>For each node, the condition under which the function's value depends on it, or is made of it without a condition between.</summary>
    public static Dictionary<Node, Expr> Needs(Expr f, bool throughConditions = true)
    {
        List<Node> nodes = Node.Reachable([f]);
        Dictionary<Node, Expr> needs = nodes.ToDictionary(node => node, node => (Expr)(node == f.Node ? 1 : 0));
        foreach (Node node in Enumerable.Reverse(nodes).Where(node => throughConditions || node.Op is not (Op.Less or Op.Equal)))
        {
            Node[] operands = node.Operands;
            for (int j = 0; j < operands.Length; j++)
            {
                Expr need = node.Op != Op.Select || j == 0 ? needs[node] : And(needs[node], j == 1 ? node.A : Not(node.A));
                need = Scopes.OfOperand(node, j) is { } scope && scope != operands[j].Scope ? OutOfLoop(need, scope, operands[j]) : need;
                needs[operands[j]] = need == 1 ? 1 : Or(needs[operands[j]], need);
            }
        }

        return needs;
    }

    /// <summary>The need of a value from outside a loop. A parameter has no derivative through which a NaN could spread, so a weaker one will do.</summary>
    private static Expr OutOfLoop(Expr need, Node scope, Node operand) => operand.Rate == Rate.PerCall
        ? new Logic(condition => Scopes.IsWithin(operand.Scope, condition.Scope)).Possible(need)
        : Scopes.Any(need, scope, operand.Scope);

    private static bool IsSingular(Node node) =>
        node.Op is Op.Power or Op.Pow or Op.Log or Op.Asin or Op.Acos or Op.Acosh or Op.Atanh or Op.Cbrt or Op.Atan2 or Op.Exp or Op.Sinh or Op.Cosh;

    /// <summary>A comparison may be with infinity. A state whose value would be made of it is outside the domain.</summary>
    private static (Expr Value, Expr Outside) WithoutInfinities(Expr f)
    {
        if (!IsFinite(f.Factor) || Node.Reachable([f]).TrueForAll(node => IsFinite(node.K)))
        {
            return (f, IsFinite(f.Factor) ? 0 : 1);
        }

        Dictionary<Node, Expr> needs = Needs(f, throughConditions: false);
        Expr finite = f.Rewrite((node, _, _, _) => node.Op is Op.Less or Op.Equal ? node : IsFinite(node.K) ? default(Expr?) : 0);
        return (finite, Expr.Sum(needs.Where(need => !IsFinite(need.Key.K)).Select(need => Scopes.Any(need.Value, need.Key.Scope))));
    }

    /// <summary>
    /// Whether the base of a power such as u^2.5 is exactly 0 at the edge of its branch. The derivatives from that side are
    /// infinite from some order on, so the flat side takes the point, wherever the condition was written.
    /// </summary>
    private static Expr IsOnFlatEdge(Node node, Expr a, Expr b, Expr need)
    {
        if (a.Rate == Rate.PerCall || node is not ({ Op: Op.Power, K: > 0 } or { Op: Op.Pow }))
        {
            return 0;
        }

        // A sum of squares has no flat side of its own.
        bool isCutOff = need.Rate != Rate.PerCall && !Signs.IsNonNegative(a);
        if (!isCutOff && !IsPiecewise(node.A))
        {
            return node.Op == Op.Power ? Coincidence.Of(node.A!) : 0;
        }

        return node.Op == Op.Power ? Equal(a, 0) : And(And(Less(0, b), Less(Call(Op.Floor, b), b)), Equal(a, 0));
    }

    /// <summary>Whether sums and products make a value out of a choice by the state.</summary>
    private static bool IsPiecewise(Expr x) => Node.Reachable([x], node => node.Op is Op.Add or Op.Scale or Op.Multiply or Op.Select or Op.Sum)
        .Exists(node => node.Op == Op.Select && node.A!.Rate != Rate.PerCall);

    private static bool IsFinite(double value) => !double.IsNaN(value) && !double.IsInfinity(value);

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

    /// <summary>Max(u, 0)^2.5 becomes a choice between u^2.5 and 0, whose derivatives are finite on the flat side. Likewise 1/x is 0 where x is chosen infinite.</summary>
    private static Expr? IntoBranches(Node node, Expr a, Expr b, Expr c) =>
        a.Node is { Op: Op.Select } choice && choice.Links.Skip(1).Any(side => side.Op == Op.Constant && (node.Op is Op.Power or Op.Pow || !IsFinite(side.K)))
        && node.Op is Op.Power or Op.Pow or Op.Scale or Op.Exp or Op.Tanh or Op.Atan
            ? Select(choice.A, OnSide(node, a.Factor * (Expr)choice.B, b), OnSide(node, a.Factor * (Expr)choice.C, b))
            : default(Expr?);

    private static Expr OnSide(Node node, Expr a, Expr b) => Apply(node.Op, node.K, a, b, 0, node.B is not null);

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
