using HJ.CompilerServices;
using HJ.Numerics;
using HJ.Running;
using static System.FormattableString;

namespace HJ;

/// <summary>How large the error is, and how large the step may be.</summary>
public static class AccuracyExtensions
{
    private const long MostPilotSteps = 1 << 18;
    private const int MostTrials = 60;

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
        using FixedStepRunner dual = FixedStepRunner.Rent(generated.Engine, RunnerKind.Tangent);
        using Evaluator evaluator = Evaluator.For(generated);
        dual.Bind(generated);
        double[] rate = new double[x.Length], end = new double[x.Length];
        TangentExtensions.Step(dual, x, rate, h, t, 0, varyStep: true);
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
        double span = to - from, count = FirstGuess(system, x, tolerance, span, from, order), part = 1;

        // The error for each number of steps that has been tried, as a multiple of the tolerance.
        var tried = new Dictionary<double, double>();
        for (int round = 0; round < MostTrials; round++)
        {
            long steps = (long)Math.Clamp(Math.Round(count * part), 1, MostPilotSteps);
            (double error, double size) = Trial(system, x, span * part, from, steps, order, mayFail: steps < MostPilotSteps || count * part > steps);
            bool isSaturated = !(error <= Math.Max(Saturated * size, tolerance));
            if (isSaturated && steps == MostPilotSteps)
            {
                // Past a shorter trial the error is taken to grow in step with time, which holds for a regular orbit only.
                part = part > 1e-12 && !IsChaotic(system, x, span * part, from) ? part / 4 : throw Unreachable(tolerance);
                continue;
            }

            double excess = tried[steps / part] = isSaturated ? double.PositiveInfinity : error / part / tolerance;
            count = steps / part * (isSaturated ? 1.5 : Math.Max(0.5, Math.Pow(excess / 0.7, 1.0 / order)));
            if (tolerance < 1e-16 * size * Math.Sqrt(count))
            {
                throw Unreachable(tolerance);
            }

            if (excess is > 0.3 and < 1.5 || (steps == MostPilotSteps && excess > 1))
            {
                return Math.Abs(span) / Math.Ceiling(steps == MostPilotSteps ? count : steps / part);
            }

            // With few steps, one more or less changes the error by a large factor.
            for (count = Math.Min(Math.Round(count * part), 1e18) / part; count > 0 && count * part < MostPilotSteps && tried.ContainsKey(count);)
            {
                count += (excess > 1 ? 1 : -1) / part;
            }

            if (count <= 0 || (tried.TryGetValue((steps + (excess > 1 ? 1 : -1)) / part, out double neighbour) && neighbour > 1 != excess > 1))
            {
                break;
            }
        }

        KeyValuePair<double, double>[] fitting = [.. tried.Where(trial => trial.Value < 4)];
        return fitting.Length > 0 ? Math.Abs(span) / fitting.MaxBy(trial => (trial.Value, -trial.Key)).Key : throw Unreachable(tolerance);
    }

    private static ArgumentException Unreachable(double tolerance) =>
        new(Invariant($"No step reaches an error of {tolerance} over this span: round-off is larger, or the orbit is too chaotic. Try a larger tolerance or a shorter span."), nameof(tolerance));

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

    /// <summary>Neighbours on a regular orbit part by less than a factor of the number of steps.</summary>
    private static bool IsChaotic(IHamiltonianSystem system, ReadOnlySpan<double> x, double span, double from)
    {
        double[] first = x.ToArray(), second = [.. first.Select((value, i) => value + 1e-12 * (i % 3 + 1) * (value == 0 && first.Norm() == 0 ? 1 : value))];
        double apart = first.Plus(-1, second).Norm();
        try
        {
            system.Advance(first, span / MostPilotSteps, MostPilotSteps, from);
            system.Advance(second, span / MostPilotSteps, MostPilotSteps, from);
            return first.Plus(-1, second).Norm() > 100.0 * MostPilotSteps * apart;
        }
        catch (ConvergenceException)
        {
            return false;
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
