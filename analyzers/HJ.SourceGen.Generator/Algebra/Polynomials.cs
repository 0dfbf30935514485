using Terms = System.Collections.Generic.SortedDictionary<long, HJ.SourceGen.Algebra.Expr>;

namespace HJ.SourceGen.Algebra;

/// <summary>Polynomials in a few symbols, with coefficients that do not depend on those. A monomial is its exponents, five bits each.</summary>
internal sealed class Polynomials(Expr[] variables, int highestDegree = (1 << Polynomials.Bits) - 1)
{
    public const int MostVariables = 12;
    private const int Bits = 5, MostTerms = 1000;

    /// <summary>The terms of each expression, or null if one is no polynomial or is too large.</summary>
    public Terms[]? Expand(Expr[] expressions)
    {
        Dictionary<Node, Terms> known = variables.Select((x, i) => (x.Node, i)).ToDictionary(pair => pair.Node!, pair => new Terms { [1L << (Bits * pair.i)] = 1 });
        Terms Of(Node? node) => node is not null && known.TryGetValue(node, out Terms? terms) ? terms : new() { [0] = node is null ? 1 : (Expr)node };
        foreach (Node node in Node.Reachable(expressions).Where(node => node.Operands.Any(known.ContainsKey)))
        {
            (Terms a, Terms b) = (Of(node.A), Of(node.B));
            node.Graph.Spend(node.Op == Op.Multiply ? a.Count * b.Count : a.Count + b.Count);
            IEnumerable<(long, Expr)>? products = node.Op switch
            {
                Op.Scale => Scaled(a, node.K),
                Op.Add => Scaled(a, 1).Concat(Scaled(b, node.K)),
                Op.Multiply when Degree(a) + Degree(b) <= highestDegree => a.SelectMany(left => b.Select(right => (left.Key + right.Key, left.Value * right.Value))),
                _ => null,
            };
            if (products is null || (known[node] = Collect(products)).Count > MostTerms)
            {
                return null;
            }
        }

        return [.. expressions.Select(x => Collect(Scaled(Of(x.Node), x.Factor)))];
    }

    public int Degree(long monomial) => Powers(monomial).Sum();

    public int[] Powers(long monomial) => [.. variables.Select((_, i) => Exponent(monomial, i))];

    public Expr Nest(IEnumerable<KeyValuePair<long, Expr>> polynomial) => Horner.Nest(variables, polynomial.Select(term => (Powers(term.Key), term.Value)));

    private static int Exponent(long monomial, int variable) => (int)(monomial >> (Bits * variable)) & ((1 << Bits) - 1);

    private static IEnumerable<(long, Expr)> Scaled(Terms terms, double k) => terms.Select(term => (term.Key, k * term.Value));

    private static Terms Collect(IEnumerable<(long Monomial, Expr Coefficient)> terms)
    {
        var sums = new Terms();
        foreach ((long monomial, Expr coefficient) in terms)
        {
            sums.TryGetValue(monomial, out Expr before);
            Expr sum = sums[monomial] = before + coefficient;

            // What is left of terms that cancel is rounding.
            if (sum.IsZero || (before.Node == coefficient.Node && sum.Node == before.Node && Math.Abs(sum.Factor) < 1e-14 * Math.Abs(before.Factor)))
            {
                sums.Remove(monomial);
            }
        }

        return sums;
    }

    private int Degree(Terms terms) => terms.Keys.Select(Degree).DefaultIfEmpty().Max();
}
