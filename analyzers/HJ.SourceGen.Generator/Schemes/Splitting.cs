using HJ.SourceGen.Algebra;
using HJ.SourceGen.Derivation;
using HJ.SourceGen.Geometry;
using HJ.SourceGen.Kernels;
using HJ.SourceGen.Model;

namespace HJ.SourceGen.Schemes;

/// <summary>The exact flow of each part of the energy. The runtime composes them.</summary>
internal static class Splitting
{
    public static void Build(Problem problem, Kernel kernel)
    {
        // Any one of the three coefficients removes a part; one that is there twice removes two.
        problem = CasimirShift.Apply(problem, kernel, c => c[1] == c[2] ? c[1] : c.All(entry => entry.IsConstant) ? CasimirShift.Median(c) : c[0]);

        // The first and last parts run once where the others run twice, so the dearest go there.
        List<Expr> parts = [.. new EnergyParts(problem).Split().OrderBy(part => Routine.Cost([part]))];
        if (parts.Count > 2)
        {
            parts.Insert(0, parts[parts.Count - 2]);
            parts.RemoveAt(parts.Count - 2);
        }

        int kinetic = parts.FindIndex(part => IsKinetic(problem, part));
        bool isNewtonian = parts.Count == 2 && kinetic >= 0 && DependsOnlyOn(problem, parts[1 - kinetic], Role.Position);
        parts = isNewtonian ? [parts[1 - kinetic], parts[kinetic]] : parts;

        // Time is one more coordinate, and passes in a part that does not depend on it.
        if (!parts.Exists(part => !(problem with { Energy = part }).HasTime))
        {
            parts.Insert(0, 0);
        }

        Expr length = problem.Graph.Symbol(), time = problem.Graph.Symbol();
        Expr[] d = problem.Graph.Symbols(problem.Dimension), x = problem.X.Plus(d);
        (Expr, Slot)[] extras = [(length, new(Port.Kept, 0)), (time, new(Port.Kept, 1)), .. d.Select((symbol, i) => (symbol, new Slot(Port.Output, i)))];
        for (int k = 0; k < parts.Count; k++)
        {
            Expr[] turn = problem.At(Derivatives.Gradient(parts[k], problem.X), x, time).Times(length);
            kernel.Add(new("Flow", problem.X, d.Plus(Flow(problem, x, turn, parts[k])), Rate.PerStep) { Number = 2 * k, Extras = extras });
            kernel.Add(new("Flow", problem.X, problem.Settings.Group is null ? [] : turn) { Number = 2 * k + 1, Extras = extras });
        }

        kernel.Facts["Stages"] = parts.Count;
        kernel.Facts["IsNewtonian"] = isNewtonian;
        kernel.Facts["ClockPart"] = parts.FindLastIndex(part => !(problem with { Energy = part }).HasTime);
        kernel.Description["Order"] = problem.Settings.Order;
        kernel.Description["IsSymmetric"] = true;
    }

    private static bool DependsOnlyOn(Problem problem, Expr part, Role role) =>
        Derivatives.Gradient(part, problem.X).Zip(problem.Space.Roles, (slope, other) => slope.IsZero || other == role).All(fits => fits);

    /// <summary>Whether a part is a quadratic in the momenta with constant coefficients.</summary>
    private static bool IsKinetic(Problem problem, Expr part) =>
        DependsOnlyOn(problem, part, Role.Momentum) && problem with { Energy = part } is { HasTime: false, HasKinks: false }
        && Derivatives.Jacobian(Derivatives.Gradient(part, problem.X), problem.X).All(row => row.Values.All(entry => entry.Rate == Rate.PerCall));

    /// <summary>The change in x under a part. Its coordinates commute, so their flows follow one another in any order.</summary>
    private static Expr[] Flow(Problem problem, Expr[] x, Expr[] turn, Expr part) => problem.Space.Gather(block =>
    {
        Expr[] start = block.Of(x), times = block.Signed(turn), change = new Expr[start.Length];
        foreach (int k in Enumerable.Range(0, start.Length).Where(k => !times[k].IsZero))
        {
            // On the block's own symbols, where the test of a closed form is cheap.
            Expr[] symbols = block.Of(problem.X);
            Expr s = problem.Graph.Symbol();
            Expr[] flow = block.Structure.CoordinateFlow(symbols, k, s) ?? throw new RefusalException(Reason.DoesNotSplit, null, problem.Printer.Show(part));
            change = change.Plus(flow.Substitute([.. symbols, s], [.. start.Plus(change), times[k]]));
        }

        return change;
    });
}
