using HJ.SourceGen.Algebra;
using HJ.SourceGen.Derivation;
using HJ.SourceGen.Geometry;
using HJ.SourceGen.Kernels;

namespace HJ.SourceGen.Schemes;

/// <summary>
/// The series S = Σ S_k τ^k that solves ∂S/∂τ + H(β(z, ∇S)) = 0, in the symbols z = X. In a symmetric chart S is odd,
/// and a time-dependent H is expanded about the middle of the step.
/// </summary>
internal sealed class HamiltonJacobiSeries
{
    // The recursion nests a reverse sweep for each term, and grows about threefold with each.
    private const int TermsAlwaysByRecursion = 4;

    private readonly Problem problem;
    private readonly Expr[] xi;
    private readonly Expr clock, pulledBack, centre;

    public HamiltonJacobiSeries(Problem problem)
    {
        this.problem = problem;
        bool isSymmetric = problem.Chart.IsSymmetric;
        Degree = isSymmetric && problem.Settings.Order % 2 == 0 ? problem.Settings.Order - 1 : problem.Settings.Order;
        (xi, clock, centre) = (problem.Graph.Symbols(problem.Dimension), problem.Graph.Symbol(), problem.Centre);
        Chart chart = problem.Chart.UpTo(Degree);
        pulledBack = problem.EnergyAt(problem.X.Plus(chart.Target(problem.X, xi)), clock);

        Expr[][] low = ByRecursion(Math.Min(Degree, isSymmetric ? 2 * TermsAlwaysByRecursion - 1 : TermsAlwaysByRecursion));
        Gradients = low.Length > Degree ? low : Cheaper(low);
    }

    /// <summary>The last power of τ.</summary>
    public int Degree { get; }

    /// <summary>∇S_k for k = 0 to the degree.</summary>
    public Expr[][] Gradients { get; }

    /// <summary>S_1, S_2, …, given their gradients below the last: S_(k+1) = −[τ^k] H(β(z, Σ ∇S_j τ^j))/(k + 1).</summary>
    public Expr[] Terms(IReadOnlyList<Expr[]> gradients)
    {
        Series series = SeriesOfEnergy(gradients);
        return Vectors.Build(Degree, k => Term(series, k + 1));
    }

    private static int Cost(Expr[][] gradients) => Routine.Cost(gradients.SelectMany(gradient => gradient));

    private Series SeriesOfEnergy(IReadOnlyList<Expr[]> gradients) =>
        new([pulledBack], [.. xi, clock], (i, k) => i < xi.Length ? gradients[k][i] : k == 0 ? centre : k == 1 ? 1 - problem.Theta : 0);

    private Expr Term(Series energy, int k) => problem.Chart.IsSymmetric && k % 2 == 0 ? 0 : -energy[k - 1][0] / k;

    private Expr[][] ByRecursion(int degree)
    {
        List<Expr[]> gradients = [new Expr[xi.Length]];
        Series series = SeriesOfEnergy(gradients);
        while (gradients.Count <= degree)
        {
            gradients.Add(Derivatives.Gradient(Term(series, gradients.Count), problem.X));
        }

        return [.. gradients];
    }

    private Expr[][] Cheaper(Expr[][] low)
    {
        Expr[][] alongCharacteristics = ByCharacteristics();
        int cost = Cost(alongCharacteristics), moreTerms = (Degree + 1 - low.Length) / (problem.Chart.IsSymmetric ? 2 : 1);
        Expr[][]? recursive = Cost(low) * Math.Pow(2, moreTerms) < cost ? problem.Graph.Attempt(8L * cost, () => ByRecursion(Degree)) : null;
        return recursive is not null && Cost(recursive) < cost ? recursive : alongCharacteristics;
    }

    /// <summary>
    /// The same series at polynomial cost. The characteristic ż = K_ξ, ξ̇ = −K_z that starts on ξ = 0 and ends over z
    /// ends at ξ = ∇S. Gauss collocation with s nodes gives that to the power τ^2s, and its stages expand term by term.
    /// </summary>
    private Expr[][] ByCharacteristics()
    {
        int n = xi.Length, s = (Degree + 1) / 2;
        (double[] c, double[] b, double[][] a) = GaussRule.Of(s);
        Expr[] symbols = [.. problem.X, .. xi, clock], slopes = Derivatives.Gradient(pulledBack, symbols.Slice(0, 2 * n));

        // found[k][j] is [τ^k] of (K_z, K_ξ) at stage j.
        var found = new List<Expr[][]>();
        Expr Quadrature(int k, int component, Func<int, double> weight) =>
            k == 1 ? Enumerable.Range(0, s).Sum(weight) * found[0][0][component] : Expr.Sum(found[k - 1].Select((stage, j) => weight(j) * stage[component]));
        Series[] stages = [.. Enumerable.Range(0, s).Select(stage => new Series(slopes, symbols, (i, k) =>
            i == 2 * n ? k == 0 ? centre : k == 1 ? c[stage] - problem.Theta : 0
            : k == 0 ? i < n ? symbols[i] : 0
            : i < n ? -Quadrature(k, n + i, j => b[j] - a[stage][j]) : -Quadrature(k, i - n, j => a[stage][j])))];

        List<Expr[]> gradients = [new Expr[n]];
        for (int k = 1; k <= Degree; k++)
        {
            found.Add([.. stages.Select(stage => stage[k - 1])]);
            gradients.Add(Vectors.Build(n, i => problem.Chart.IsSymmetric && k % 2 == 0 ? 0 : k == 1 ? -found[0][0][i] : -Quadrature(k, i, j => b[j])));
        }

        return [.. gradients];
    }
}
