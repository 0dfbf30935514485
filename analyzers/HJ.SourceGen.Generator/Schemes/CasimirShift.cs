using HJ.SourceGen.Algebra;
using HJ.SourceGen.Derivation;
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

    /// <summary>The problem with the shifted energy, and the routine that gives back what was taken. <paramref name="choose"/> takes λ from the diagonal of ∂²H/∂m², where that is constant.</summary>
    public static (Problem Shifted, Routine Shift) Apply(Problem problem, Func<Expr[], Expr> choose)
    {
        int[] indices = problem.Settings.Chart != ChartKind.Auto
            ? [] : [.. problem.Space.Blocks.Where(block => block.Structure is Semidirect { IsSphere: true }).SelectMany(block => block.Indices)];
        Expr[] m = problem.X.At(indices), zero = new Expr[m.Length], gradient = Derivatives.Gradient(problem.Energy, m), shift = new Expr[problem.Dimension];
        SortedDictionary<int, Expr>[] hessian = Derivatives.Jacobian(gradient, m);
        Expr[] lambdas = [.. hessian.Select((row, i) => row.TryGetValue(i, out Expr entry) ? entry : 0).ToArray().Split(3)
            .SelectMany(diagonal => Enumerable.Repeat(diagonal.All(entry => entry.Rate == Rate.PerCall) ? choose(diagonal) : 0, 3))];
        for (int i = 0; i < m.Length; i++)
        {
            shift[indices[i]] = lambdas[i] * m[i];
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

        // A quadratic energy is rebuilt from its coefficients, so that the subtraction is done once and not in every step.
        bool isQuadratic = !problem.HasKinks && hessian.All(row => row.Values.All(entry => entry.Rate == Rate.PerCall));
        Expr Quadratic() => Expr.Sum(hessian.SelectMany((row, i) =>
            row.Where(entry => entry.Key <= i).Select(entry => (entry.Key == i ? 0.5 : 1) * entry.Value * m[i] * m[entry.Key])));
        Expr energy = isQuadratic
            ? problem.Energy.Substitute(m, zero) + gradient.Substitute(m, zero).Dot(m) + Quadratic()
            : problem.Energy - shift.Dot(problem.X) / 2;
        return (problem with { Energy = energy }, routine);
    }

    private static Expr Clamp(Expr x, Expr low, Expr high) => Select(Less(x, low), low, Select(Less(high, x), high, x));
}
