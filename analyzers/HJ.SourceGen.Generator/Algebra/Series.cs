namespace HJ.SourceGen.Algebra;

/// <summary>
/// Taylor coefficients in one variable τ of expressions whose symbols are themselves series in τ. Order k asks the
/// symbols for orders up to k only, so a caller may feed the results back in.
/// </summary>
internal sealed class Series
{
    private readonly Expr[] expressions;
    private readonly List<Node> nodes;
    private readonly Dictionary<Node, Func<int, Expr>> symbols = [];
    private readonly Dictionary<Node, List<Expr>> coefficients = [];

    /// <summary><paramref name="coefficient"/>(i, k) is [τ^k] of symbol i. Other symbols are constant.</summary>
    public Series(Expr[] expressions, Expr[] symbols, Func<int, int, Expr> coefficient)
    {
        this.expressions = expressions;
        nodes = Node.Reachable(expressions);
        for (int i = 0; i < symbols.Length; i++)
        {
            int index = i;
            this.symbols[symbols[i].Node!] = k => coefficient(index, k);
        }
    }

    /// <summary>[τ^k] of each expression.</summary>
    public Expr[] this[int k]
    {
        get
        {
            // Operands first, which keeps the recursion below shallow however deep the graph is.
            nodes.ForEach(node => Of(node, k));
            return [.. expressions.Select(x => Of(x, k))];
        }
    }

    private Expr Of(Expr x, int k)
    {
        if (x.Node is not { } node)
        {
            return k == 0 ? x : 0;
        }

        if (!coefficients.TryGetValue(node, out List<Expr>? known))
        {
            coefficients[node] = known = [];
        }

        while (known.Count <= k)
        {
            known.Add(Compute(node, known.Count));
        }

        return x.Factor * known[k];
    }

    private Expr Compute(Node f, int k)
    {
        Expr a = f.A, b = f.B;
        if (f.Op == Op.Symbol)
        {
            return symbols.TryGetValue(f, out Func<int, Expr>? coefficient) ? coefficient(k) : k == 0 ? f : default(Expr);
        }

        if (k == 0)
        {
            return Functions.Apply(f.Op, f.K, Of(a, 0), Of(b, 0), Of(f.C, 0), f.B is not null);
        }

        Expr Sum(int from, Func<int, Expr> term) => Expr.Sum(Enumerable.Range(from, k - from + 1).Select(term));

        // f′ = Σ ∂f/∂u · u′ over the operands u.
        Expr ByChainRule(Node u, int operand) =>
            Sum(1, j => Of(u, j).IsZero ? 0 : (double)j / k * Of(u, j) * Of(Derivatives.Partial(f, operand), k - j));

        return f.Op switch
        {
            _ when f.IsJump || f.Op == Op.Constant => 0,
            Op.Scale => f.K * Of(a, k),
            Op.Add => Of(a, k) + f.K * Of(b, k),
            Op.Multiply => Sum(0, j => Of(a, j) * Of(b, k - j)),
            Op.Select => Functions.Select(Of(a, 0), Of(b, k), Of(f.C, k)),

            // a f′ = K f a′.
            Op.Power when f.K < 1 => Sum(1, j => (f.K * j - (k - j)) * Of(a, j) * Of(f, k - j)) is { IsZero: false } sum ? sum / (k * Of(a, 0)) : 0,
            _ => Expr.Sum(f.Operands.Select(ByChainRule)),
        };
    }
}
