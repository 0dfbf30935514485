using HJ.SourceGen.Algebra;
using HJ.SourceGen.Derivation;
using HJ.SourceGen.Geometry;
using HJ.SourceGen.Geometry.Groups;
using HJ.SourceGen.Kernels;
using HJ.SourceGen.Model;
using static HJ.SourceGen.Algebra.Functions;

namespace HJ.SourceGen.Schemes;

/// <summary>
/// H − λ|m|²/2 has the same flow on so(3) as H. With λ the middle one of the inverse inertias, the body turns least,
/// and the step can be several times longer.
/// </summary>
internal static class CasimirShift
{
    public static Expr Median(Expr[] c) => Select(Less(c[0], c[1]), Clamp(c[2], c[0], c[1]), Clamp(c[2], c[1], c[0]));

    /// <summary>The problem with the shifted energy, and the routine that gives back what was taken.</summary>
    /// <param name="problem">The problem.</param>
    /// <param name="choose">Takes λ from the diagonal of ∂²H/∂m², where that is constant.</param>
    public static (Problem Shifted, Routine Shift) Apply(Problem problem, Func<Expr[], Expr> choose)
    {
        IEnumerable<Block> spheres = problem.Space.Blocks.Where(block => block.Structure is Semidirect { IsSphere: true });
        int[] indices = problem.Settings.Chart == ChartKind.Auto ? [.. spheres.SelectMany(block => block.Indices)] : [];
        SortedDictionary<int, Expr>[] hessian = indices.Length == 0 ? [] : problem.Coordinates.Hessian(problem.Energy, indices) ?? [];
        Expr[][] diagonals = hessian.Select((row, i) => row.TryGetValue(i, out Expr entry) ? entry : 0).ToArray().Split(3);
        Expr[] lambdas = [.. diagonals.SelectMany(diagonal => Enumerable.Repeat(IsConstant(diagonal) ? choose(diagonal) : 0, 3))];
        var shift = new Expr[problem.Dimension];
        for (int i = 0; i < lambdas.Length; i++)
        {
            shift[indices[i]] = lambdas[i] * problem.X[indices[i]];
            hessian[i].Accumulate(i, -lambdas[i]);
        }

        var routine = new Routine("Shift", "The gradient of the Casimir that this scheme takes from H. It turns the body and leaves the state alone.")
        {
            Reads = [problem.State],
            Writes = [problem.ByCoordinate("gradient", problem.Settings.Group is null ? [] : shift)],
        };
        if (lambdas.All(lambda => lambda.IsZero))
        {
            return (problem, routine);
        }

        bool isQuadratic = problem.Shape.IsFixed && !problem.HasKinks && hessian.All(row => IsConstant(row.Values));
        Expr energy = isQuadratic ? Rebuilt(problem.Energy, problem.X.At(indices), hessian)
            : problem.Energy - problem.Shape.Total(shift.Select((slope, i) => slope * problem.X[i])) / 2;
        return (problem with { Energy = energy }, routine);
    }

    private static bool IsConstant(IEnumerable<Expr> entries) => entries.All(entry => entry.Rate == Rate.PerCall);

    /// <summary>A quadratic energy with other coefficients, so that the subtraction is done once and not in every step.</summary>
    private static Expr Rebuilt(Expr energy, Expr[] m, SortedDictionary<int, Expr>[] hessian)
    {
        var zero = new Expr[m.Length];
        Expr linear = energy.Substitute(m, zero) + Derivatives.Gradient(energy, m).Substitute(m, zero).Dot(m);
        return linear + Expr.Sum(hessian.SelectMany((row, i) =>
            row.Where(entry => entry.Key <= i).Select(entry => (entry.Key == i ? 0.5 : 1) * entry.Value * m[i] * m[entry.Key])));
    }

    private static Expr Clamp(Expr x, Expr low, Expr high) => Select(Less(x, low), low, Select(Less(high, x), high, x));
}
