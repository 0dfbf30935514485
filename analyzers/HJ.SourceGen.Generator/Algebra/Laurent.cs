namespace HJ.SourceGen.Algebra;

/// <summary>The first terms of w^Lowest·(c_0 + c_1·w + …), where c_0 is not 0 unless no term is left.</summary>
internal sealed record Laurent(int Lowest, Expr[] Terms)
{
    private int End => Lowest + Terms.Length;

    public Expr this[int power] => power < Lowest ? 0 : Terms[power - Lowest];

    /// <summary>The series of an expression in which the node z is scale·w^degree, and all else that moves depends on z alone; or null if it has none.</summary>
    public static Laurent? Of(Expr f, Node z, Expr scale, int degree, int count)
    {
        var sampler = new Sampler();
        Laurent Monomial(Expr c, int power) => new(power, Vectors.Build(count, k => k == 0 ? c : 0));
        var known = new Dictionary<Node, Laurent> { [z] = Monomial(scale, degree) };
        Laurent Operand(Node? node) => node is not null && known.TryGetValue(node, out Laurent? series) ? series : Monomial(node is null ? 1 : (Expr)node, 0);
        foreach (Node node in Node.Reachable([f], node => node != z && node.Rate != Rate.PerCall))
        {
            (Laurent a, Laurent b) = (Operand(node.A), Operand(node.B));
            Laurent? series = node.Op switch
            {
                Op.Scale => a.Times(node.K),
                Op.Add => Sum(a, b.Times(node.K)),
                Op.Multiply => Product(a, b),
                Op.Power => a.Power(node),
                _ when node.Op < Op.Pow || node.IsJump || node.B is { Rate: not Rate.PerCall } || a.Lowest < 0 => null,
                _ => Compose(node, Vectors.Build(a.End, k => a[k])),
            };
            if (series?.Trimmed(sampler) is not { Terms.Length: > 0 } trimmed || trimmed.Terms.Any(term => term.Factor * 0 != 0))
            {
                return null;
            }

            known[node] = trimmed;
        }

        return Operand(f.Node).Times(f.Factor);
    }

    private static Laurent Sum(Laurent a, Laurent b)
    {
        // What is left of constants that cancel is rounding.
        static Expr Add(Expr x, Expr y) => x.Node == y.Node && Math.Abs(x.Factor + y.Factor) < 1e-14 * Math.Abs(x.Factor) ? 0 : x + y;
        int lowest = Math.Min(a.Lowest, b.Lowest);
        return new(lowest, Vectors.Build(Math.Min(a.End, b.End) - lowest, k => Add(a[lowest + k], b[lowest + k])));
    }

    private static Laurent Product(Laurent a, Laurent b) => new(
        a.Lowest + b.Lowest,
        Vectors.Build(Math.Min(a.Terms.Length, b.Terms.Length), k => Expr.Sum(Vectors.Build(k + 1, j => a.Terms[j] * b.Terms[k - j]))));

    /// <summary>A node's function of a power series.</summary>
    private static Laurent Compose(Node function, Expr[] argument)
    {
        Expr u = function.Graph.Symbol(), value = Functions.Apply(function.Op, function.K, u, function.B, 0, function.B is not null);
        var series = new Series([value], [u], (_, k) => argument[k]);
        return new(0, Vectors.Build(argument.Length, k => series[k][0]));
    }

    private Laurent Times(double k) => this with { Terms = Terms.Times(k) };

    private Laurent? Power(Node power) => Lowest * power.K % 1 == 0 ? Compose(power, Terms) with { Lowest = (int)(Lowest * power.K) } : null;

    private Laurent Trimmed(Sampler sampler)
    {
        int zeros = Terms.TakeWhile(term => term.IsConstant ? term.IsZero : sampler.Vanishes(term)).Count();
        return new(Lowest + zeros, Terms.Slice(zeros, Terms.Length - zeros));
    }
}
