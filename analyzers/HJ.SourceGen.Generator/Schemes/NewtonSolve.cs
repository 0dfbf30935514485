using HJ.SourceGen.Algebra;
using HJ.SourceGen.Derivation;
using HJ.SourceGen.Kernels;

namespace HJ.SourceGen.Schemes;

/// <summary>
/// The predictor and Newton's matrix of a Taylor step. Both come from the first terms of α − z in h: as many as pay
/// for themselves beside one full evaluation, which keeps the solve linear in a large sparse system.
/// </summary>
internal sealed class NewtonSolve
{
    private const int MostTerms = 4;
    private const int AlwaysAffordable = 300;

    // Past this cost the share is a third, for the build's sake.
    private const int SmallKernel = 2000;

    private readonly Problem problem;
    private readonly Expansion expansion;
    private readonly int evaluationCost;
    private readonly Series maps;
    private readonly int terms;

    public NewtonSolve(Problem problem, Expr[][] gradients, Expansion expansion, int evaluationCost)
    {
        (this.problem, this.expansion, this.evaluationCost) = (problem, expansion, evaluationCost);
        terms = Math.Min(MostTerms, gradients.Length);
        Expr[] z = problem.X, xi = problem.Graph.Symbols(z.Length), source = problem.Chart.UpTo(terms).Source(z, xi);
        maps = new([.. source, .. problem.Chart.UpTo(terms).Target(z, xi)], xi, (i, k) => k < gradients.Length ? gradients[k][i] : 0);
    }

    private int N => problem.Dimension;

    public Routine[] Routines()
    {
        Graph graph = problem.Graph;
        Expr[] point = graph.Symbols(N, Rate.PerSweep), held = problem.HasKinks ? graph.Symbols(N, Rate.PerSweep) : [], v = graph.Symbols(N);
        Expr[] prediction = Best(Predict, 1.0) ?? Predict(1);

        // Without a matrix, Newton's method is plain fixed-point iteration.
        Expr[] linear = Best(order => Linearise(order, point, v), 2.0) ?? [.. v, .. new Expr[N]];
        linear = problem.HasKinks ? linear.HoldConditions(point, held) : linear;
        return
        [
            new("Predict", "A first guess of the z with α(z, ∇S(z)) = x.", Rate.PerEvaluation)
            {
                Reads = [problem.State],
                Writes = [problem.ByCoordinate("z − x", prediction)],
            },
            new("Factor", "Newton's matrix ∂α/∂z to a low order in h, factored into the kept values.", Rate.PerSweep)
            {
                Reads = [problem.ByCoordinate("z", point), new("held copy", held)],
                IsHost = true,
            },
            new("Solve", "Newton's correction δ = (∂α/∂z)⁻¹(α − x).", Rate.PerEvaluation)
            {
                Reads = [problem.ByCoordinate("α − x", v)],
                Writes = [problem.ByCoordinate("δ", linear.Slice(0, N))],
            },
            new("Correct", "What a correction changes in β − α.", Rate.PerEvaluation)
            {
                Reads = [problem.ByCoordinate("δ", v)],
                Writes = [problem.ByCoordinate("∂(β − α)/∂z·δ", linear.Slice(N, N))],
            },
        ];
    }

    /// <summary>The result for the most terms that cost at most so many evaluations.</summary>
    private Expr[]? Best(Func<int, Expr[]?> derive, double evaluations)
    {
        int budget = (int)(evaluations * (evaluationCost + 2 * Math.Min(evaluationCost, SmallKernel)) / 3) + AlwaysAffordable;
        Expr[]? best = null;
        for (int order = 1; order <= terms && problem.Graph.Attempt(20L * budget, () => derive(order)) is { } result && Routine.Cost(result) <= budget; order++)
        {
            best = result;
        }

        return best;
    }

    /// <summary>z − x = Σ d_k h^k, by reversion of the series x = z + Σ A_j(z) h^j.</summary>
    private Expr[] Predict(int order)
    {
        List<Expr[]> d = [problem.X];
        Series[] composed = [.. Enumerable.Range(1, order).Select(j => new Series(maps[j].Slice(0, N), problem.X, (i, k) => d[k][i]))];
        for (int k = 1; k <= order; k++)
        {
            d.Add(Vectors.Sum(N, Enumerable.Range(1, k).Select(j => composed[j - 1][k - j])).Times(-1));
        }

        return expansion.Cheaper(Vectors.Build(N, i => Vectors.Horner(d.Select((term, k) => k == 0 ? 0 : term[i]), problem.StepSize)), problem.X);
    }

    /// <summary>(∂α/∂z)⁻¹v, then ∂(β − α)/∂z·v, at a point.</summary>
    private Expr[]? Linearise(int order, Expr[] point, Expr[] v)
    {
        Expr[][] coefficients = [.. Enumerable.Range(0, order + 1).Select(k => maps[k])];
        Expr Sum(Func<Expr[], int, Expr> term) => Taylor.Sum(coefficients.Select((coefficient, k) => k == 0 ? 0 : term(coefficient, k)), problem.StepSize);
        Expr[] source = Vectors.Build(N, i => Sum((c, _) => c[i]));
        Expr[] increment = Vectors.Build(N, i => Sum((c, k) => !problem.Chart.IsSymmetric ? c[N + i] - c[i] : k % 2 == 1 ? -2 * c[i] : 0));
        SortedDictionary<int, Expr>[] rows = Derivatives.Jacobian(new[] { source, increment }.SelectMany(part => part).ToArray().Substitute(problem.X, point), point);
        for (int i = 0; i < N; i++)
        {
            rows[i].Accumulate(i, 1);
        }

        var entries = new Queue<Expr>(expansion.Cheaper([.. rows.SelectMany(row => row.Values)], point));
        Array.ForEach(rows, row => row.Keys.ToList().ForEach(column => row[column] = entries.Dequeue()));
        return SparseLu.Factor(rows.Take(N), _ => true) is { } factors
            ? [.. factors.Solve(v), .. rows.Skip(N).Select(row => Expr.Sum(row.Select(entry => entry.Value * v[entry.Key])))]
            : null;
    }
}
