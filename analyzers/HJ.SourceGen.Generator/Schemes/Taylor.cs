using HJ.SourceGen.Algebra;
using HJ.SourceGen.Derivation;
using HJ.SourceGen.Geometry;
using HJ.SourceGen.Kernels;
using HJ.SourceGen.Schemes.ClosedForm;

namespace HJ.SourceGen.Schemes;

/// <summary>The paper's method: solve α(z, ∇S(h, z)) = x with the truncated series S, and move to β(z, ∇S).</summary>
internal static class Taylor
{
    // Up to this cost, the routine for the terms of S repeats the gradients that it needs and spares the step their stores.
    private const int CheapToRepeat = 2000;

    public static DerivedScheme Derive(Problem problem)
    {
        (problem, Routine shift) = CasimirShift.Apply(problem, CasimirShift.Median);
        (Chart chart, Expr[] z) = (problem.Chart, problem.X);
        var series = new HamiltonJacobiSeries(problem);
        var expansion = new Expansion(problem);

        Expr[] summed = Vectors.Build(z.Length, i => Sum(series.Gradients.Select(gradient => gradient[i]), problem.StepSize));
        Expr[] cheapest = expansion.CheaperCovector(summed);
        cheapest = Expansion.Least(cheapest, ClosedSeries.Gradient(problem, series.Degree, Routine.Cost(cheapest) / 2));
        Section[] maps = Maps(problem, [.. cheapest.Select(Functions.Seal)]);
        int cost = Routine.Cost(maps.SelectMany(section => section.Values));

        (Routine terms, Expr[] shared) = Terms(problem, series, maps, sharesGradients: cost > CheapToRepeat && cheapest == summed);
        Section[] outputs = [.. maps, new("∇S_k, for Terms", shared)];
        Routine evaluate = Evaluate(problem, outputs);
        Routine[] newton = new NewtonSolve(problem, series.Gradients, expansion, cost).Routines();
        var clock = new Routine("Clock", "What is fixed during a step.", Rate.PerStep) { IsHost = true };

        int[] families = Families.Of(z, problem.Space.Apply(z, series.Gradients[1]), problem.Space.Roles.Select(role => (role, false)));
        var contract = new TaylorContract(problem.HasKinks, outputs.Sum(section => section.Values.Length), families);
        Kernel kernel = problem.SchemeKernel(contract, [shift, terms, clock, evaluate, .. newton]);
        return new(kernel, chart.IsSymmetric ? series.Degree + 1 : series.Degree, chart.IsSymmetric);
    }

    /// <summary>Σ c_k h^k by Horner's rule, in h² where every other term is 0.</summary>
    public static Expr Sum(IEnumerable<Expr> coefficients, Expr h)
    {
        Expr[] c = [.. coefficients], even = [.. c.Where((_, k) => k % 2 == 0)], odd = [.. c.Where((_, k) => k % 2 == 1)];
        return Vectors.Horner(even, h * h) + h * Vectors.Horner(odd, h * h);
    }

    private static Section[] Maps(Problem problem, Expr[] xi)
    {
        Expr[] source = problem.Chart.Source(problem.X, xi);
        return
        [
            problem.ByCoordinate("α − z", source),
            problem.ByCoordinate("β − α", problem.Chart.Target(problem.X, xi).Minus(source)),
            problem.ByCoordinate("ξ = ∇S", xi),
            Section.One("not 0 beyond the chart", problem.Chart.IsBeyond(problem.X, xi)),
        ];
    }

    private static Routine Evaluate(Problem problem, Section[] outputs)
    {
        Expr[] held = problem.HasKinks ? problem.Graph.Symbols(problem.Dimension) : [];
        return new("Evaluate", "The source α and the target β at (z, ∇S(z)).", Rate.PerEvaluation)
        {
            Reads = [problem.ByCoordinate("z", problem.X), new("held copy", held)],
            Writes = held.Length == 0 ? outputs : [.. outputs.Select(section => section with { Values = section.Values.HoldConditions(problem.X, held) })],
        };
    }

    /// <summary>The routine for the terms of S, and the gradients that it takes from the output of Evaluate.</summary>
    private static (Routine Terms, Expr[] Shared) Terms(Problem problem, HamiltonJacobiSeries series, Section[] maps, bool sharesGradients)
    {
        Expr[][] lower = series.Gradients.Slice(0, series.Degree);
        Expr[] shared = sharesGradients ? [.. lower.SelectMany(gradient => gradient).Where(entry => !entry.IsConstant)] : [];
        Expr[] received = problem.Graph.Symbols(shared.Length), unused = problem.Graph.Symbols(maps.Sum(section => section.Values.Length));
        if (shared.Length > 0)
        {
            var next = new Queue<Expr>(received);
            lower = [.. lower.Select(gradient => gradient.Select(entry => entry.IsConstant ? entry : next.Dequeue()).ToArray())];
        }

        var routine = new Routine("Terms", "The terms of the series S = Σ S_k h^k. No step needs them.")
        {
            Reads = [problem.ByCoordinate("z", problem.X), new("the maps of Evaluate", unused), new("∇S_k", received)],
            Writes = [new("S_1, S_2, …", series.Terms(lower))],
        };
        return (routine, shared);
    }
}
