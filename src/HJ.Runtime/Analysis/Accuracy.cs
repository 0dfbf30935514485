using HJ.CompilerServices;
using HJ.Numerics;
using HJ.Stepping;
using static System.FormattableString;

namespace HJ;

/// <summary>How large the error is, and how large the step may be.</summary>
public static class Accuracy
{
    private const long MostPilotSteps = 1 << 18;

    // Two runs that differ by this fraction of the state no longer tell how the error depends on the step.
    private const double Saturated = 0.02;

    /// <summary>
    /// Writes the leading term of one step's error, the new state less the true one. The step solves Hamilton–Jacobi
    /// up to a residual R; its Hamiltonian vector field is ∂(step)/∂h − ẋ, and the error is h/(order + 1) times that.
    /// </summary>
    public static void EstimateError(this IHamiltonianSystem system, ReadOnlySpan<double> x, double h, Span<double> error, double t = 0)
    {
        IGenerated generated = Require.Generated(system);
        Require.State(generated.Engine, x);
        Require.Length(error, x.Length);
        Require.Steps(h, 1, t);
        using Runner dual = Runner.Rent(generated.Engine, RunnerKind.Tangent);
        using Evaluator evaluator = Evaluator.For(generated);
        dual.Bind(generated);
        double[] rate = new double[x.Length], end = new double[x.Length];
        Tangents.Step(dual, x, rate, h, t, 0, varyStep: true);
        dual.Read(0, end);
        Require.Defined(rate.Plus(-1, evaluator.Field(end, t + h)), "The vector field").Times(h / (generated.Engine.Info.Order + 1)).CopyTo(error);
    }

    /// <summary>
    /// A step with which <see cref="IHamiltonianSystem.AdvanceTo"/> from x ends about <paramref name="tolerance"/> from the
    /// true state, in Euclidean length. It starts from <see cref="EstimateError"/>, and corrects that by a few pairs of
    /// trial runs of at most 800,000 steps, since errors may cancel or build up along the way.
    /// </summary>
    /// <exception cref="ArgumentException">No step reaches the tolerance: it is below round-off, or the orbit is too chaotic.</exception>
    /// <exception cref="ConvergenceException">A trial run fails even with the most steps.</exception>
    public static double SuggestStep(this IHamiltonianSystem system, ReadOnlySpan<double> x, double tolerance, double from, double to)
    {
        int order = system.Describe().Order;
        Require.State(Require.Generated(system).Engine, x);
        Require.Finite(tolerance);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(tolerance);
        Require.Finite(from);
        Require.Finite(to);
        Require.NonZero(to - from);
        double span = to - from, count = FirstGuess(system, x, tolerance, span, from, order), fewest = 1, part = 1;
        for (int round = 0; round < 40; round++)
        {
            long steps = (long)Math.Ceiling(Math.Min(count * part, MostPilotSteps));
            (double error, double size) = Trial(system, x, span * part, from, steps, order, mayFail: steps < MostPilotSteps || count * part > steps);
            if (!(error <= Math.Max(Saturated * size, tolerance)))
            {
                (count, part) = steps < MostPilotSteps ? (fewest = Math.Min(1.5 * steps, MostPilotSteps) / part, part) : (count, part / 4);
                continue;
            }

            // Past the trial's span the error is taken to grow in step with time, which must account for the saturation that shortened it.
            double full = error / part, wanted = Math.Max(fewest, steps / part * Math.Pow(Math.Max(full, 1e-6 * tolerance) / (0.7 * tolerance), 1.0 / order));
            if ((part < 1 && full * Math.Pow(steps / part / MostPilotSteps, order) < Saturated * size / 100) || tolerance < 1e-16 * size * Math.Sqrt(wanted))
            {
                break;
            }

            if ((full > tolerance / 3 && full < 1.5 * tolerance) || (steps == MostPilotSteps && wanted * part > steps) || (full < tolerance && (steps <= Math.Ceiling(fewest * part) || round > 12)))
            {
                return Math.Abs(span) / Math.Ceiling(full < tolerance ? steps / part : wanted);
            }

            count = Math.Max(wanted, steps / part / 2);
        }

        throw new ArgumentException(Invariant($"No step reaches an error of {tolerance} over this span: round-off is larger, or the orbit is too chaotic. Try a larger tolerance or a shorter span."), nameof(tolerance));
    }

    /// <summary>The number of steps at which local errors like the first would add up to the tolerance.</summary>
    private static double FirstGuess(IHamiltonianSystem system, ReadOnlySpan<double> x, double tolerance, double span, double from, int order)
    {
        double[] error = new double[x.Length];
        for (double count = 4; ; count *= 2)
        {
            try
            {
                system.EstimateError(x, span / count, error, from);
                if (error.Norm() < 1e-6 * x.Norm() || error.Norm() * count < tolerance)
                {
                    return count * Math.Max(1, Math.Pow(error.Norm() * count / tolerance, 1.0 / order));
                }
            }
            catch (ConvergenceException) when (count < 1e15)
            {
                // The step is still too long.
            }
        }
    }

    /// <summary>The error of a run by Richardson's estimate from one with twice the steps, and the size of the state.</summary>
    private static (double Error, double Size) Trial(IHamiltonianSystem system, ReadOnlySpan<double> x, double span, double from, long steps, int order, bool mayFail)
    {
        double[] coarse = x.ToArray(), fine = x.ToArray();
        try
        {
            system.Advance(coarse, span / steps, steps, from);
            system.Advance(fine, span / (2 * steps), 2 * steps, from);
            return (coarse.Plus(-1, fine).Norm() / (1 - Math.Pow(2, -order)), Math.Max(x.Norm(), fine.Norm()));
        }
        catch (ConvergenceException) when (mayFail)
        {
            return (double.PositiveInfinity, 0);
        }
    }
}
