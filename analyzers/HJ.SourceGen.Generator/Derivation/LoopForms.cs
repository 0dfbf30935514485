using HJ.SourceGen.Algebra;

namespace HJ.SourceGen.Derivation;

/// <summary>Brings sums into the forms that run best. The values stay the same.</summary>
internal static class LoopForms
{
    /// <summary>A term under a condition on the indices is computed only in the iterations that meet it.</summary>
    public static Expr SkipIterations(Expr f) =>
        f.Rewrite((node, scope, body, _) => node.Op == Op.Sum ? Filtered(scope.Node!, body) : default(Expr?));

    /// <summary>
    /// An inner sum of which an outer loop takes a function, as of the density at an atom, is stored for all its iterations.
    /// Each pass is then linear in its inner sums, so that it can be cut into tiles.
    /// </summary>
    public static Expr StoreInnerSums(Expr f) =>
        f.Rewrite((node, scope, body, _) => node is { Op: Op.Sum, Scope: null, IsArray: false } ? WithSumsStored(scope.Node!, body) : null);

    private static Expr? WithSumsStored(Node loop, Expr body)
    {
        HashSet<Node> sums =
        [
            .. Sums.Terms(body).Where(term => InnerSums.LinearLoop(term, loop) is null)
                .SelectMany(term => InnerSums.Of(term, loop)).Where(sum => sum.A!.Op == Op.Loop),
        ];
        if (sums.Count == 0)
        {
            return null;
        }

        Expr count = Wholes.Max(Wholes.Subtract(loop.B, loop.A), 1);
        Node address = new Stripe(loop.Graph, 0, count, 1, count).Address(Wholes.Subtract(loop, loop.A));
        Expr? Stored(Node node) => sums.Contains(node) ? Arrays.Get(Scopes.Sum(loop, Arrays.Put(address, node)), address) : default(Expr?);

        return Scopes.Sum(loop, body.Rewrite((node, _, _, _) => Stored(node), node => Scopes.IsWithin(node.Scope, loop)));
    }

    private static Expr Filtered(Node scope, Expr body)
    {
        if (body.Node is not { Op: Op.Put } put)
        {
            bool isNumber = body.Node is not { IsArray: true };
            return Scopes.Sum(scope, isNumber ? Expr.Sum(Sums.Terms(body).Select(term => InnerTerm(scope, term, value => value))) : body);
        }

        Expr whole = body.Factor * Arrays.Unscaled(put.B!);
        if (put.K == Arrays.Sets)
        {
            // A slot that is not used need not be set.
            Node? isUsed = put.A!.A!.Op == Op.Slot ? put.A.A.B : null;
            return Scopes.Sum(scope, InnerTerm(scope, whole, value => Arrays.Set(put.A, value), isUsed));
        }

        return Expr.Sum(Sums.Terms(whole).Select(term => Scopes.Sum(scope, InnerTerm(scope, term, value => Arrays.Put(put.A!, value)))));
    }

    private static Expr InnerTerm(Node scope, Expr term, Func<Expr, Expr> use, Node? isUsed = null)
    {
        // An inner loop has the condition in its own bounds already.
        if (term.Node is not { Op: Op.Select, A: { IsWhole: true } condition } choice || choice.Scope != scope
            || InnerSums.Of(term, scope).Count > 0)
        {
            return use(term);
        }

        Expr Side(Expr holds, Node value, Expr conditionThere)
        {
            Node iterations = Scopes.Where(scope, holds);
            Expr inside = use(term.Factor * Arrays.Unscaled(value)).Rewrite(
                (node, _, _, _) => node == condition ? conditionThere : node == scope ? iterations : default(Expr?),
                node => node == condition || Scopes.IsWithin(node.Scope, scope));
            return Filtered(iterations, inside);
        }

        return Side(condition, choice.B!, 1) + (condition == isUsed ? 0 : Side(Functions.Not(condition), choice.C!, 0));
    }
}
