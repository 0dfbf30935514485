using HJ.SourceGen.Algebra;
using HJ.SourceGen.Kernels;

namespace HJ.SourceGen.Schemes;

/// <summary>
/// Cuts the variables into parts that a sweep moves in turn, each from the newest values of the others, as Gauss–Seidel does.
/// Where the rates of a part do not depend on the part itself, that nearly halves the sweeps.
/// </summary>
internal static class SweepParts
{
    // Moving the momenta before the positions is worth this much repeated work. Colours gain less, and are worth less.
    private const double LargestRepeat = 1.5, LargestRepeatOfColours = 1.25;

    // The operations that it takes to mix the slopes of one variable into its stages.
    private const int CostOfMixing = 6;

    // A sweep with fewer operations waits for its own results, so that two parts take twice its time.
    private const int WaitingSweep = 120;

    private const int Colours = 3, MostColoured = 128;

    /// <summary>The length of the first part: the momenta, which have the rate PerEvaluation, or else all.</summary>
    public static int Momenta(Expr[] y, Expr[] field)
    {
        int momenta = y.Count(symbol => symbol.Rate == Rate.PerEvaluation), whole = Routine.Cost(field);
        (Expr[] first, Expr[] second) = (field.Slice(0, momenta), field.Slice(momenta, field.Length - momenta));

        // In a rotating frame or a magnetic field each part drives itself as hard as the other does.
        bool IsGyroscopic() => second.Substitute(y.Slice(0, momenta), new Expr[momenta]).Any(rate => rate.Rate == Rate.PerSweep);
        bool pays = whole + Repeated([first, second]) <= LargestRepeat * whole && (whole + CostOfMixing * field.Length > WaitingSweep || !IsGyroscopic());
        return pays ? momenta : field.Length;
    }

    /// <summary>For variables without positions, a colour for each such that few rates depend on their own colour; or null if that does not pay. The axes of a cross product are such.</summary>
    public static int[]? Colouring(Expr[] y, Expr[] field)
    {
        if (y.Length > MostColoured || y.Any(symbol => symbol.Rate != Rate.PerEvaluation))
        {
            return null;
        }

        HashSet<Node>[] used = [.. field.Select(rate => new HashSet<Node>(Node.Reachable([rate])))];
        int[][] neighbours = [.. y.Select((_, i) => Enumerable.Range(0, y.Length).Where(j => j != i && (used[i].Contains(y[j].Node!) || used[j].Contains(y[i].Node!))).ToArray())];
        int[] colours = [.. y.Select(_ => -1)];

        // The second pass mends what the first chose before it knew all neighbours.
        foreach (int i in Enumerable.Range(0, 2 * y.Length).Select(turn => turn % y.Length))
        {
            colours[i] = Enumerable.Range(0, Colours).OrderBy(colour => neighbours[i].Count(j => colours[j] == colour)).First();
        }

        Expr[][] parts = [.. Enumerable.Range(0, Colours).Select(colour => field.Where((_, i) => colours[i] == colour).ToArray())];
        int whole = Routine.Cost(field) + CostOfMixing * field.Length;
        return parts[1].Length > 0 && whole + Repeated(parts) <= LargestRepeatOfColours * whole ? colours : null;
    }

    private static int Repeated(Expr[][] parts) => parts.Sum(part => Routine.Cost(part, Rate.PerEvaluation)) - Routine.Cost(parts.SelectMany(part => part), Rate.PerEvaluation);
}
