using HJ.SourceGen.Algebra;

namespace HJ.SourceGen.Derivation;

/// <summary>Brings sums into the forms that run best. The values stay the same.</summary>
internal static class LoopForms
{
    /// <summary>A term under a condition on the indices is computed only in the rounds that meet it.</summary>
    public static Expr SkipRounds(Expr f) => f.Rewrite((node, scope, body, _) => node.Op == Op.Sum ? Filtered(scope.Node!, body) : default(Expr?));

    /// <summary>
    /// An inner sum of which an outer loop takes a function, as of the density at an atom, is stored for all its rounds. Each
    /// pass is then linear in its inner sums, so that it can be cut into tiles.
    /// </summary>
    public static Expr StoreInnerSums(Expr f) => f.Rewrite((node, scope, body, _) =>
    {
        if (node is not { Op: Op.Sum, Scope: null })
        {
            return default(Expr?);
        }

        Node loop = scope.Node!;
        Expr[] sums =
        [
            .. Sums.Terms(body).Where(term => term.Node is not { IsArray: true } && InnerSums.LinearLoop(term, loop) is null)
                .SelectMany(term => InnerSums.Of(term, loop)).Where(sum => sum.A!.Op == Op.Loop).Distinct().Select(sum => (Expr)sum),
        ];
        if (sums.Length == 0)
        {
            return default(Expr?);
        }

        Expr count = Wholes.Max(Wholes.Subtract(loop.B, loop.A), 1);
        Node address = new Stripe(loop.Graph, 0, count, 1, count).Address(Wholes.Subtract(loop, loop.A));
        return Scopes.Sum(loop, body.Substitute(sums, [.. sums.Select(sum => Arrays.Get(Scopes.Sum(loop, Arrays.Put(address, sum)), address))]));
    });

    private static Expr Filtered(Node scope, Expr body)
    {
        if (body.Node is { Op: Op.Put } put)
        {
            return Expr.Sum(Sums.Terms(body.Factor * Arrays.Unscaled(put.B!)).Select(term => Filtered(scope, term, value => Arrays.Put(put.A!, value))));
        }

        return body.Node is { IsArray: true } ? Scopes.Sum(scope, body) : Scopes.Sum(scope, Expr.Sum(Sums.Terms(body).Select(term => InnerTerm(scope, term, value => value))));
    }

    private static Expr Filtered(Node scope, Expr term, Func<Expr, Expr> use) => Scopes.Sum(scope, InnerTerm(scope, term, use));

    private static Expr InnerTerm(Node scope, Expr term, Func<Expr, Expr> use)
    {
        // An inner loop has the condition in its own bounds already.
        if (term.Node is not { Op: Op.Select, A: { IsWhole: true } condition } choice || condition.Scope != scope || InnerSums.Of(term, scope).Count > 0)
        {
            return use(term);
        }

        Expr Side(Expr holds, Node value, Expr conditionThere)
        {
            Node rounds = Scopes.Where(scope, holds);
            Expr inside = use(term.Factor * Arrays.Unscaled(value)).Rewrite((node, _, _, _) => node == condition ? conditionThere : node == scope ? rounds : default(Expr?));
            return Filtered(rounds, inside);
        }

        return Side(condition, choice.B!, 1) + Side(Functions.Not(condition), choice.C!, 0);
    }
}
