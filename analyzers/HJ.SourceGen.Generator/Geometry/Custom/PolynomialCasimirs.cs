using HJ.SourceGen.Algebra;

namespace HJ.SourceGen.Geometry.Custom;

/// <summary>Solves Π∇C = 0 among polynomials, degree by degree, for an affine bracket with known numbers. A monomial is a sorted string of its factors' indices.</summary>
internal static class PolynomialCasimirs
{
    private const int HighestDegree = 6, MostMonomials = 1000;
    private const long MostWork = 3_000_000;

    /// <param name="terms">The terms of the bracket: {x_I, x_J} holds Factor times a monomial of degree 0 or 1.</param>
    /// <param name="x">The symbols.</param>
    public static IEnumerable<Expr> Of((int I, int J, double Factor, string Monomial)[] terms, Expr[] x)
    {
        var images = new LinearDependence<(int Component, string Monomial)>();
        var monomials = new List<string>();
        string[] ofDegree = [""];
        for (int degree = 1; degree <= HighestDegree; degree++)
        {
            ofDegree = [.. from lower in ofDegree from i in Enumerable.Range(0, x.Length) where lower.Length == 0 || i >= lower.Last() select lower + (char)i];
            foreach (string monomial in ofDegree.TakeWhile(_ => ofDegree.Length <= MostMonomials && images.Work < MostWork))
            {
                monomials.Add(monomial);
                if (images.Add(terms.SelectMany(term => Field(term, monomial))) is { } combination)
                {
                    yield return Expr.Sum(combination.OrderBy(pair => pair.Key).Select(pair => monomials[pair.Key].Aggregate((Expr)pair.Value, (product, i) => product * x[i])));
                }
            }

            ofDegree = ofDegree.Length <= MostMonomials ? ofDegree : [];
        }
    }

    /// <summary>What one term of the bracket adds to Π∇m.</summary>
    private static IEnumerable<((int, string), double)> Field((int I, int J, double Factor, string Monomial) term, string monomial) =>
        from place in Enumerable.Range(0, monomial.Length)
        where monomial[place] == term.I || monomial[place] == term.J
        let product = string.Concat((monomial.Remove(place, 1) + term.Monomial).OrderBy(factor => factor))
        select monomial[place] == term.J ? ((term.I, product), term.Factor) : ((term.J, product), -term.Factor);
}
