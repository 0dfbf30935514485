using HJ.CompilerServices;
using HJ.Numerics;
using HJ.Running;
using static System.FormattableString;

namespace HJ.Analysis;

/// <summary>The Poisson map α(z, ξ(z)) ↦ β(z, ξ(z)) of a closed form ξ, solved with exact derivatives.</summary>
/// <param name="evaluator">Supplies the chart.</param>
/// <param name="form">ξ at z, with its derivative.</param>
internal sealed class Bisection(Evaluator evaluator, Func<double[], (double[] Xi, Matrix Derivative)> form)
{
    private const int MostIterations = 40;
    private const double SmallestStride = 1.0 / 1024;

    private readonly int n = evaluator.Dimension;

    public static void Map(IGenerated generator, Span<double> x, double t, bool inverse)
    {
        using Evaluator evaluator = Evaluator.At(generator, x, t);
        Solve(evaluator, x, t, inverse).Image.CopyTo(x);
    }

    public static double TransformedHamiltonian(IGenerated generator, IHamiltonianSystem system, ReadOnlySpan<double> y, double t)
    {
        ArgumentNullException.ThrowIfNull(system);
        Require.State(generator.Engine, y);
        using Evaluator evaluator = Evaluator.At(generator, y, t);
        Require.That(system.Dimension == y.Length, nameof(system), "The system and the generating function differ in dimension.");
        if (system is IGenerated generated)
        {
            Require.NoForces(generated.Engine, "no Hamiltonian describes its motion");
        }

        (double[] z, double[] x) = Solve(evaluator, y, t, inverse: false);
        return system.Energy(x, t) + evaluator.Derivative(Query.Gradient, z.Length + 1, z, t)[z.Length, z.Length];
    }

    /// <summary>The point z over x and the image of x, or null. Where Newton's method fails outright, the form grows from 0 in strides.</summary>
    private (double[] Z, double[] Image)? Follow(ReadOnlySpan<double> x, bool inverse)
    {
        double[] z = x.ToArray();
        for (double reached = 0, stride = 1; stride >= SmallestStride;)
        {
            double fraction = Math.Min(1, reached + stride);
            if (Newton(x, z, fraction, inverse) is not { } found)
            {
                stride /= 2;
            }
            else if (fraction == 1)
            {
                return found;
            }
            else
            {
                (z, reached) = (found.Z, fraction);
            }
        }

        return null;
    }

    private static (double[] Z, double[] Image) Solve(Evaluator evaluator, ReadOnlySpan<double> x, double t, bool inverse)
    {
        int n = x.Length;
        var bisection = new Bisection(evaluator, z => (evaluator.Gradient(z, t).ToArray(), evaluator.Derivative(Query.Gradient, n, z, t).Square(0, 0, n)));
        return bisection.Follow(x, inverse) is { } found && evaluator.IsInDomain(found.Z, t) ? found : throw new ConvergenceException(
            Invariant($"The generating function {evaluator.Engine.Info.Name} is degenerate near this state at t = {t}, or leaves its domain or its chart: it defines no invertible map there. Try a smaller t or another chart."),
            t,
            0);
    }

    /// <summary>Whether a matrix is singular to working accuracy. ρ(|A⁻¹|·|terms|) measures that whatever the units of the coordinates.</summary>
    private static bool IsSingular(Matrix jacobian, Matrix terms)
    {
        int n = jacobian.Rows;
        double[] inverse = jacobian.Solve(Matrix.Identity(n).Entries);
        return !(Enumerable.Range(0, n * n).Sum(k => Math.Abs(inverse[k] * terms[k % n, k / n])) < 1e12);
    }

    /// <summary>Each correction counts on the scale of the terms in its own equation. The result is NaN if any of them is.</summary>
    private static double LargestShare(double[] correction, double[] scales) =>
        correction.Zip(scales, (part, scale) => part == 0 ? 0 : Math.Abs(part) / scale).Aggregate(0.0, Math.Max);

    private (double[] Z, double[] Image)? Newton(ReadOnlySpan<double> x, double[] z, double fraction, bool inverse)
    {
        int known = inverse ? n : 0, wanted = n - known;
        double previous = double.MaxValue;
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            (double[] xi, Matrix curvature) = form(z);
            double[] point = [.. z, .. xi.Times(fraction)], maps = evaluator.Run(Query.Chart, point)[..(2 * n + 1)].ToArray();
            Matrix chart = evaluator.Derivative(Query.Chart, 2 * n, point, 0);
            (Matrix Sum, Matrix Terms) Jacobian(int row)
            {
                Matrix direct = Matrix.Identity(n) + chart.Square(row, 0, n), indirect = chart.Square(row, n, n) * curvature;
                return (Matrix.Build(n, n, (i, j) => direct[i, j] + fraction * indirect[i, j]), Matrix.Build(n, n, (i, j) => Math.Abs(direct[i, j]) + Math.Abs(indirect[i, j])));
            }

            (Matrix jacobian, Matrix terms) = Jacobian(known);
            double[] correction = jacobian.Solve(z.Plus(-1, x).Plus(1, maps.AsSpan(known)));
            double size = LargestShare(correction, scales: (terms * [.. z.Select(Math.Abs)]).Plus(1, [.. x.ToArray().Select(Math.Abs)]));
            if (size <= 1e-17 || (size >= previous && size <= 1e-10))
            {
                (Matrix other, Matrix otherTerms) = Jacobian(wanted);
                return maps[2 * n] != 0 || Require.FirstNotFinite(maps) >= 0 || IsSingular(jacobian, terms)
                    || IsSingular(other, otherTerms) ? null : (z, z.Plus(1, maps.AsSpan(wanted)));
            }

            (z, previous) = (z.Plus(-1, correction), size);
        }

        return null;
    }
}
