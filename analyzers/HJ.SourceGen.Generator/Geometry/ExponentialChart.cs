using HJ.SourceGen.Algebra;

namespace HJ.SourceGen.Geometry;

/// <summary>α = z + Az/2 + A²z/12 − A⁴z/720 + …, where Az = Π(z)ξ: the chart of any linear or affine bracket.</summary>
internal static class ExponentialChart
{
    // The terms shrink like (θ/2π)^k for a turn θ, so this many reach round-off up to θ = 2.
    private const int FullDegree = 32;

    /// <summary>B_2k/(2k)! for k = 1, 2, …</summary>
    public static double[] Weights { get; } = Bernoulli();

    /// <param name="bracket">Π(z)ξ.</param>
    /// <param name="linearPart">For a given ξ, the same without the constant part of Π.</param>
    /// <param name="degree">The last power of A.</param>
    public static Chart Of(ChartMap bracket, Func<Expr[], Func<Expr[], Expr[]>> linearPart, int degree = FullDegree)
    {
        List<Expr[]> EvenTerms(Expr[] z, Expr[] xi)
        {
            var terms = new List<Expr[]>();
            Func<Expr[], Expr[]> a = linearPart(xi);
            while (terms.Count < degree / 2)
            {
                terms.Add(a(terms.Count == 0 ? bracket(z, xi) : a(terms.Last())));
            }

            return terms;
        }

        // The small terms first, with the ratio of two weights each: the weights themselves would each cost a product.
        Expr[] Source(Expr[] z, Expr[] xi) => EvenTerms(z, xi).Select((term, k) => (term, k)).Reverse()
            .Aggregate(new Expr[z.Length], (sum, next) => next.term.Plus(sum.Times(next.k + 1 < Weights.Length ? Weights[next.k + 1] / Weights[next.k] : 0)))
            .Times(Weights[0]).Plus(bracket(z, xi).Times(0.5));

        Expr IsBeyond(Expr[] z, Expr[] xi)
        {
            Expr[] last = EvenTerms(z, xi).Last().Times(Weights.Last() * (1L << 50)), first = bracket(z, xi);
            return last.All(component => component.IsZero) ? 0 : Functions.Less(z.Dot(z) + first.Dot(first), last.Dot(last));
        }

        Chart chart = Chart.Symmetric(Source);
        return degree == FullDegree ? chart with { IsBeyond = IsBeyond, Truncation = lower => Of(bracket, linearPart, lower) } : chart;
    }

    // From the Riccati equation of (x/2)·coth(x/2).
    private static double[] Bernoulli()
    {
        List<double> weights = [1.0 / 12];
        for (int k = 2; k <= FullDegree / 2; k++)
        {
            weights.Add(-weights.Select((weight, j) => weight * weights[k - 2 - j]).Sum() / (2 * k + 1));
        }

        return [.. weights];
    }
}
