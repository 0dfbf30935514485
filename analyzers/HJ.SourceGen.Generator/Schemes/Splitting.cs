using HJ.SourceGen.Algebra;
using HJ.SourceGen.Derivation;
using HJ.SourceGen.Geometry;
using HJ.SourceGen.Kernels;
using HJ.SourceGen.Model;

namespace HJ.SourceGen.Schemes;

/// <summary>The exact flow of each part of the energy. The runtime composes them.</summary>
internal static class Splitting
{
    public static DerivedScheme Derive(Problem problem)
    {
        // Any one of the three coefficients removes a part; one that is there twice removes two.
        (problem, Routine shift) = CasimirShift.Apply(problem, c => c[1] == c[2] ? c[1] : c.All(entry => entry.IsConstant) ? CasimirShift.Median(c) : c[0]);

        Dictionary<Node, int> indices = problem.X.Select((symbol, i) => (symbol.Node, i)).ToDictionary(pair => pair.Node!, pair => pair.i);
        var energy = new EnergyParts(problem.Space, problem.X, node => indices.TryGetValue(node, out int index) ? index : null, problem.Printer);
        (List<Expr> parts, SplittingContract contract) =
            Arrange(energy.Split(problem.Energy), part => IsKinetic(problem, part), part => DependsOnlyOn(problem, part, Role.Position), problem.Time);
        return new(problem.SchemeKernel(contract, [shift, .. Flows(problem, parts)]), problem.Settings.Order, IsSymmetric: true);
    }

    /// <summary>The parts in the order of their flows.</summary>
    public static (List<Expr> Parts, SplittingContract Contract) Arrange(List<Expr> found, Predicate<Expr> isKinetic, Predicate<Expr> isPotential, Expr time)
    {
        // The first and last parts run once where the others run twice, so the dearest go there.
        List<Expr> parts = [.. found.OrderBy(part => Routine.Cost([part]))];
        if (parts.Count > 2)
        {
            parts.Insert(0, parts[parts.Count - 2]);
            parts.RemoveAt(parts.Count - 2);
        }

        int kinetic = parts.FindIndex(isKinetic);
        bool hasQuadraticKinetic = parts.Count == 2 && kinetic >= 0 && isPotential(parts[1 - kinetic]);
        parts = hasQuadraticKinetic ? [parts[1 - kinetic], parts[kinetic]] : parts;

        // Time is one more coordinate, and passes in a part that does not depend on it.
        bool IsTimeless(Expr part) => !Node.Reachable([part]).Contains(time.Node!);
        if (!parts.Exists(IsTimeless))
        {
            parts.Insert(0, 0);
        }

        return (parts, new(parts.Count, parts.FindLastIndex(IsTimeless), hasQuadraticKinetic));
    }

    /// <summary>The change in one block under a part. Its coordinates commute, so their flows follow one another in any order.</summary>
    /// <param name="block">The block.</param>
    /// <param name="symbols">Symbols for its coordinates, on which the test of a closed form is cheap.</param>
    /// <param name="start">Their values.</param>
    /// <param name="times">For how long each is the Hamiltonian.</param>
    /// <param name="show">The part, for a refusal.</param>
    public static Expr[] Flow(Block block, Expr[] symbols, Expr[] start, Expr[] times, Func<string> show)
    {
        var change = new Expr[start.Length];
        foreach (int k in Enumerable.Range(0, start.Length).Where(k => !times[k].IsZero))
        {
            Expr s = symbols[0].Node!.Graph.Symbol();
            Expr[] flow = block.Structure.CoordinateFlow(symbols, k, s) ?? throw new RefusalException(Reason.DoesNotSplit, null, show());
            change = change.Plus(flow.Substitute([.. symbols, s], [.. start.Plus(change), times[k]]));
        }

        return change;
    }

    private static IEnumerable<Routine> Flows(Problem problem, List<Expr> parts)
    {
        Expr length = problem.Graph.Symbol(), time = problem.Graph.Symbol();
        Expr[] d = problem.Graph.Symbols(problem.Dimension), x = problem.X.Plus(d);
        PlacedSection[] extras =
        [
            .. PlacedSection.InRow([Section.One("τ", length), Section.One("the flow's time", time)], Port.Kept),
            new(new(Port.Output, 0), problem.ByCoordinate("d on entry", d)),
        ];
        for (int k = 0; k < parts.Count; k++)
        {
            Expr[] turn = problem.At(Derivatives.Gradient(parts[k], problem.X), x, time).Times(length);
            yield return new("Flow", $"The exact flow of part {Literals.Of(k)} of the energy, from x + d for a time τ.", Rate.PerStep)
            {
                Number = k,
                Reads = [problem.State],
                Extras = extras,
                Writes = [problem.ByCoordinate("d after the flow", d.Plus(Flow(problem, x, turn, parts[k])))],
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

    private static bool DependsOnlyOn(Problem problem, Expr part, Role role) =>
        Derivatives.Gradient(part, problem.X).Zip(problem.Space.Roles, (slope, other) => slope.IsZero || other == role).All(fits => fits);

    /// <summary>Whether a part is a quadratic in the momenta with constant coefficients.</summary>
    private static bool IsKinetic(Problem problem, Expr part) =>
        DependsOnlyOn(problem, part, Role.Momentum) && problem with { Energy = part } is { HasTime: false, HasKinks: false }
        && Derivatives.Jacobian(Derivatives.Gradient(part, problem.X), problem.X).All(row => row.Values.All(entry => entry.Rate == Rate.PerCall));

    private static Expr[] Flow(Problem problem, Expr[] x, Expr[] turn, Expr part) =>
        problem.Space.Gather(block => Flow(block, block.Of(problem.X), block.Of(x), block.Signed(turn), () => problem.Printer.Show(part)));
}
