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

    public static void Build(Problem problem, Kernel kernel)
    {
        problem = CasimirShift.Apply(problem, kernel, CasimirShift.Median);
        (Graph graph, Chart chart, Expr[] z, Expr h) = (problem.Graph, problem.Chart, problem.X, problem.StepSize);
        var series = new HamiltonJacobiSeries(problem);
        var expansion = new Expansion(problem);
        Expr[] summed = Vectors.Build(z.Length, i => Sum(series.Gradients.Select(gradient => gradient[i]), h)), cheapest = expansion.CheaperCovector(summed);
        cheapest = Expansion.Least(cheapest, ClosedSeries.Gradient(problem, series.Degree, Routine.Cost(cheapest) / 2));
        Expr[] xi = [.. cheapest.Select(Functions.Seal)];
        Expr[] source = chart.Source(z, xi), maps = [.. source, .. chart.Target(z, xi).Minus(source), .. xi, chart.IsBeyond(z, xi)];
        int cost = Routine.Cost(maps);

        Expr[][] lower = series.Gradients.Slice(0, series.Degree);
        Expr[] shared = cost <= CheapToRepeat || cheapest != summed
            ? [] : [.. lower.SelectMany(gradient => gradient).Where(entry => !entry.IsConstant)], received = graph.Symbols(shared.Length);
        var next = new Queue<Expr>(received);
        lower = shared.Length == 0 ? lower : [.. lower.Select(gradient => gradient.Select(entry => entry.IsConstant ? entry : next.Dequeue()).ToArray())];
        kernel.Add(new("Terms", [.. z, .. graph.Symbols(maps.Length), .. received], series.Terms(lower)));

        Expr[] held = problem.HasKinks ? graph.Symbols(z.Length) : [], outputs = [.. maps, .. shared];
        kernel.Add(new("Clock", [], [], Rate.PerStep) { IsHost = true });
        kernel.Add(new("Evaluate", [.. z, .. held], problem.HasKinks ? outputs.HoldConditions(z, held) : outputs, Rate.PerEvaluation));
        new NewtonSolve(problem, series.Gradients, expansion, cost).AddTo(kernel);

        kernel.Facts["Families"] = Families.Of(z, problem.Space.Apply(z, series.Gradients[1]), problem.Space.Roles.Select(role => (role, false)));
        kernel.Description["Order"] = chart.IsSymmetric ? series.Degree + 1 : series.Degree;
        kernel.Description["IsSymmetric"] = chart.IsSymmetric;
    }

    /// <summary>Σ c_k h^k by Horner's rule, in h² where every other term is 0.</summary>
    public static Expr Sum(IEnumerable<Expr> coefficients, Expr h)
    {
        Expr[] c = [.. coefficients], even = [.. c.Where((_, k) => k % 2 == 0)], odd = [.. c.Where((_, k) => k % 2 == 1)];
        return Vectors.Horner(even, h * h) + h * Vectors.Horner(odd, h * h);
    }
}
