using HJ.SourceGen.Algebra;
using HJ.SourceGen.Derivation;
using HJ.SourceGen.Geometry;
using HJ.SourceGen.Kernels;
using HJ.SourceGen.Model;

namespace HJ.SourceGen.Schemes;

/// <summary>The exact flow of each part of the energy. The runtime composes them.</summary>
internal sealed class Splitting(Problem problem)
{
    public static DerivedScheme Derive(Problem given)
    {
        // Where the coordinates repeat, their coefficients are in an array, and the terms would not be seen to cancel.
        (Problem problem, Routine shift) = CasimirShift.Apply(given, given.Shape.IsFixed ? CoefficientToRemove : _ => 0);
        var splitting = new Splitting(problem);
        (List<Expr> parts, SplittingContract contract) = splitting.Arrange(new EnergyParts(problem).Split());
        return new(problem.SchemeKernel(contract, [shift, .. splitting.Flows(parts)]), problem.Settings.Order, IsSymmetric: true);
    }

    /// <summary>Any one of the three coefficients removes a part; one that is there twice removes two.</summary>
    private static Expr CoefficientToRemove(Expr[] c) => c[1] == c[2] ? c[1] : c.All(entry => entry.IsConstant) ? CasimirShift.Median(c) : c[0];

    /// <summary>The parts in the order of their flows.</summary>
    private (List<Expr> Parts, SplittingContract Contract) Arrange(List<Expr> found)
    {
        // The first and last parts run once where the others run twice, so the dearest go there.
        List<Expr> parts = [.. found.OrderBy(part => Routine.Cost([part]))];
        if (parts.Count > 2)
        {
            parts.Insert(0, parts[parts.Count - 2]);
            parts.RemoveAt(parts.Count - 2);
        }

        int kinetic = parts.FindIndex(IsKinetic);
        bool hasQuadraticKinetic = parts.Count == 2 && kinetic >= 0 && DependsOnlyOn(parts[1 - kinetic], Role.Position);
        parts = hasQuadraticKinetic ? [parts[1 - kinetic], parts[kinetic]] : parts;

        // Time is one more coordinate, and passes in a part that does not depend on it.
        if (!parts.Exists(IsTimeless))
        {
            parts.Insert(0, 0);
        }

        return (parts, new(parts.Count, parts.FindLastIndex(IsTimeless), hasQuadraticKinetic));
    }

    private bool IsTimeless(Expr part) => !(problem with { Energy = part }).HasTime;

    private bool DependsOnlyOn(Expr part, Role role) =>
        problem.Coordinates.Gradient(part).Zip(problem.Space.Roles, (slope, other) => slope.IsZero || other == role).All(fits => fits);

    /// <summary>Whether a part is a quadratic in the momenta with constant coefficients.</summary>
    private bool IsKinetic(Expr part) =>
        DependsOnlyOn(part, Role.Momentum) && problem with { Energy = part } is { HasTime: false, HasKinks: false }
        && problem.Coordinates.Hessian(part, problem.With(Role.Momentum)) is { } rows
        && rows.All(row => row.Values.All(entry => entry.Rate == Rate.PerCall));

    private IEnumerable<Routine> Flows(List<Expr> parts)
    {
        Expr length = problem.Graph.Symbol(), time = problem.Graph.Symbol();
        Expr[] d = problem.Symbols(), x = problem.X.Plus(d);
        PlacedSection[] extras =
        [
            .. PlacedSection.InRow([Section.One("τ", length), Section.One("the flow's time", time)], Port.Kept),
            new(Port.Output, 0, problem.ByCoordinate("d on entry", d)),
        ];
        for (int k = 0; k < parts.Count; k++)
        {
            Expr[] turn = problem.GradientAt(parts[k], length, x, time);
            Expr[] change = problem.Space.Gather(block => Flow(block, block.Of(x), block.Signed(turn), parts[k]));
            yield return new("Flow", $"The exact flow of part {Literals.Of(k)} of the energy, from x + d for a time τ.", Rate.PerStep)
            {
                Number = k,
                Reads = [problem.State],
                Extras = extras,
                Writes = [problem.ByCoordinate("d after the flow", d.Plus(change))],
            };
            yield return new("Turn", $"How far that flow of part {Literals.Of(k)} turns the body.")
            {
                Number = k,
                Reads = [problem.State],
                Extras = extras,
                Writes = [problem.ByCoordinate("τ times the part's gradient", problem.Settings.Group is null ? [] : turn)],
            };
        }
    }

    /// <summary>The change in one block under a part. Its coordinates commute, so their flows follow one another in any order.</summary>
    /// <param name="block">The block.</param>
    /// <param name="start">Its coordinates.</param>
    /// <param name="times">For how long each is the Hamiltonian.</param>
    /// <param name="part">The part, for a refusal.</param>
    private Expr[] Flow(Block block, Expr[] start, Expr[] times, Expr part)
    {
        // On bare symbols, the test of a closed form is cheap.
        Expr[] symbols = block.Of(problem.X), change = new Expr[start.Length];
        foreach (int k in Enumerable.Range(0, start.Length).Where(k => !times[k].IsZero))
        {
            Expr s = problem.Graph.Symbol();
            Expr[] flow = block.Structure.CoordinateFlow(symbols, k, s)
                ?? throw new RefusalException(Reason.DoesNotSplit, null, problem.Printer.Show(part));
            change = change.Plus(flow.Substitute([.. symbols, s], [.. start.Plus(change), times[k]]));
        }

        return change;
    }
}
