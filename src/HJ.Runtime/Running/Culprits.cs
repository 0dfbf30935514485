namespace HJ.Running;

/// <summary>Finds the coordinates that a failure is about.</summary>
internal static class Culprits
{
    // At a singularity the others are slower by many powers of ten.
    private const double ShareOfFastest = 0.01;

    /// <summary>The coordinates that change fastest for their size, and those whose bracket with one of them is not 0.</summary>
    public static int[] Fastest(Evaluator evaluator, double[] x, double t)
    {
        double[] field = evaluator.Field(x, t).ToArray();
        double RateOf(int i) => !double.IsFinite(field[i]) ? double.MaxValue : x[i] == 0 ? 0 : Math.Min(Math.Abs(field[i] / x[i]), double.MaxValue);
        double fastest = Enumerable.Range(0, x.Length).Max(RateOf);

        // Weights without a pattern, so that no two brackets cancel.
        double[] marked = [.. x.Select((_, i) => fastest > 0 && RateOf(i) >= ShareOfFastest * fastest ? Math.Sqrt(2 + i) : 0)];
        double[] partners = evaluator.Run(Query.Bracket, x, marked)[..x.Length].ToArray();
        return [.. Enumerable.Range(0, x.Length).Where(i => marked[i] != 0 || partners[i] != 0)];
    }
}
