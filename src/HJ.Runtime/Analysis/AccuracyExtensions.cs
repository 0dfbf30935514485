using System.Diagnostics.CodeAnalysis;
using HJ.Analysis;
using HJ.CompilerServices;
using HJ.Numerics;
using HJ.Running;
using static System.FormattableString;

namespace HJ;

/// <summary>How large the error is, and how large the step may be.</summary>
[SuppressMessage("ApiDesign", "RS0027", Justification = Oversight.WhyTwoOverloads)]
public static class AccuracyExtensions
{
    // The true orbit of a system that does not depend on the time is followed for at most so many steps of one coordinate.
    private const long MostTrueWork = 1 << 24;

    // Momenta that are this many times the size of the positions have other units.
    private const double OtherUnits = 1e3;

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
        dual.Bind(generated, x, t);
        double[] rate = new double[x.Length], end = new double[x.Length];
        FixedTangents.Step(dual, x, rate, h, t, 0, varyStep: true);
        dual.Read(0, end);
        Require.Defined(rate.Plus(-1, evaluator.Field(end, t + h)), "The vector field").Times(h / (generated.Engine.Info.Order + 1)).CopyTo(error);
    }

    /// <summary>
    /// A step with which <see cref="IHamiltonianSystem.AdvanceTo"/> from x ends about <paramref name="tolerance"/> from the
    /// true state, in Euclidean length. It compares whole runs with one of <see cref="PropagationExtensions.Propagate"/>, and
    /// so costs several times the run itself. Where the momenta are so large that their rounding alone passes the tolerance,
    /// as in SI units, it applies to the positions, and the momenta get the same relative accuracy.
    /// </summary>
    /// <exception cref="ArgumentException">No step reaches the tolerance: it is below round-off, the orbit is too chaotic, or the steps would be too many to try.</exception>
    /// <exception cref="ConvergenceException">The true orbit ends within the span, as in a collision.</exception>
    /// <exception cref="CallCanceledException{TResult}">It was cancelled. The exception has the longest step that was found to be enough, or NaN.</exception>
    public static double SuggestStep(
        this IHamiltonianSystem system, ReadOnlySpan<double> x, double tolerance, double from, double to, IProgress<double>? progress = null, CancellationToken cancellation = default) =>
        Suggest(system, x, tolerance, from, to, isRelative: false, new(progress, cancellation));

    /// <inheritdoc cref="SuggestStep(IHamiltonianSystem, ReadOnlySpan{double}, double, double, double, IProgress{double}, CancellationToken)"/>
    public static double SuggestStep(this IHamiltonianSystem system, ReadOnlySpan<double> x, double tolerance, double from, double to) =>
        system.SuggestStep(x, tolerance, from, to, progress: null);

    /// <summary>Like <c>SuggestStep</c>, but the tolerance bounds each coordinate's error as a part of its largest size along the orbit, whatever its units.</summary>
    /// <inheritdoc cref="SuggestStep(IHamiltonianSystem, ReadOnlySpan{double}, double, double, double, IProgress{double}, CancellationToken)" path="/exception"/>
    public static double SuggestStepRelative(
        this IHamiltonianSystem system, ReadOnlySpan<double> x, double tolerance, double from, double to, IProgress<double>? progress = null, CancellationToken cancellation = default) =>
        Suggest(system, x, tolerance, from, to, isRelative: true, new(progress, cancellation));

    private static double Suggest(IHamiltonianSystem system, ReadOnlySpan<double> x, double tolerance, double from, double to, bool isRelative, Oversight oversight)
    {
        IGenerated generated = Require.Generated(system);
        Require.State(generated.Engine, x);
        Require.Finite(tolerance);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(tolerance);
        Require.Span(from, to, tolerance: 0);
        Require.NonZero(to - from);

        // A steady, regular orbit whose span is too long to try is judged by a first part, with the error taken to grow in step with time.
        var orbit = new TrueOrbit(generated, x, from, to, generated.Engine.HasTime ? long.MaxValue : MostTrueWork / x.Length, oversight);
        double lastNews = orbit.LastNews;
        while (!oversight.HasStopped)
        {
            double part = (orbit.To - from) / (to - from);
            bool isRefusedForSteps = false;
            foreach (ErrorMeasure measure in Measures(generated.Engine, orbit, part * tolerance, isRelative).Where(measure => IsWithinReach(orbit, measure)))
            {
                var search = new StepSearch(generated, orbit, measure, oversight);
                if (search.Find() is var steps && (steps is not null || oversight.HasStopped))
                {
                    return oversight.Conclude(Math.Abs(to - from) / Math.Ceiling((steps ?? double.NaN) / part), from, steps: 0);
                }

                isRefusedForSteps |= search.RanOutOfSteps;
            }

            double shorter = (orbit.To - from) / 8;
            bool isSteady = !generated.Engine.HasTime && Math.Abs(shorter) > 2 * Math.Abs(lastNews - from) && orbit.Steps > 8 * 1024;
            orbit = isRefusedForSteps && isSteady ? new(generated, x, from, from + shorter, long.MaxValue, oversight) : throw OutOfReach(tolerance, isRefusedForSteps);
        }

        return oversight.Conclude(double.NaN, from, steps: 0);
    }

    /// <summary>The ways to measure an error, in the order in which to try them.</summary>
    private static IEnumerable<ErrorMeasure> Measures(Engine engine, TrueOrbit orbit, double tolerance, bool isRelative)
    {
        if (isRelative)
        {
            yield return (x, truth) => orbit.RelativeError(x, truth) / tolerance;
            yield break;
        }

        yield return (x, truth) => x.Plus(-1, truth).Norm() / tolerance;
        int first = engine.Info.Kind == AlgebroidKind.Custom ? 0 : VelocityExtensions.FirstMomentum(engine);
        double positions = orbit.Sizes.AsSpan(0, first).Norm(), momenta = orbit.Sizes.AsSpan(first).Norm();
        if (positions > 0 && momenta > OtherUnits * positions)
        {
            yield return (x, truth) => x.Select((value, i) => (value - truth[i]) * (i < first ? 1 : positions / momenta)).ToArray().Norm() / tolerance;
        }
    }

    /// <summary>Whether the tolerance is above the last bit of the state, and above what the orbit makes of round-off.</summary>
    private static bool IsWithinReach(TrueOrbit orbit, ErrorMeasure measure) =>
        measure(orbit.Neighbour, orbit.End) <= 1 && measure([.. orbit.End.Select(Math.BitIncrement)], orbit.End) <= 1;

    private static ArgumentException OutOfReach(double tolerance, bool isForSteps) => new(
        Invariant($"No fixed step reaches an error of {tolerance} over this span: ") + (isForSteps
            ? "the motion needs more equal steps than can be tried. Use Propagate, whose steps follow it, or a higher order."
            : "round-off is larger, or the orbit is too chaotic. Try a larger tolerance or a shorter span."),
        nameof(tolerance));
}
