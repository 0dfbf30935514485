namespace HJ.SourceGen.Algebra;

internal static class Horner
{
    /// <summary>A polynomial by Horner's rule, always in the variable that most terms have. No power of a variable stands alone, so none can overflow.</summary>
    public static Expr Nest(Expr[] variables, IEnumerable<(int[] Powers, Expr Coefficient)> polynomial)
    {
        (int[] Powers, Expr Coefficient)[] terms = [.. polynomial];
        if (terms.All(term => term.Powers.All(power => power == 0)))
        {
            // As a node, so that the factor does not spread into a product of its own.
            return terms.Length == 0 ? 0 : terms[0].Coefficient.Node?.Graph.Materialise(terms[0].Coefficient) ?? terms[0].Coefficient;
        }

        int best = Enumerable.Range(0, variables.Length).OrderByDescending(i => terms.Count(term => term.Powers[i] > 0)).First();
        ILookup<bool, (int[] Powers, Expr Coefficient)> hasIt = terms.ToLookup(term => term.Powers[best] > 0);
        int taken = Math.Min(2, hasIt[true].Min(term => term.Powers[best]));
        return Functions.Power(variables[best], taken) * Nest(variables, hasIt[true].Select(term =>
            (term.Powers.Select((power, i) => i == best ? power - taken : power).ToArray(), term.Coefficient))) + Nest(variables, hasIt[false]);
    }
}
