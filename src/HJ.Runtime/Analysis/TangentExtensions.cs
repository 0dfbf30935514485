using System.Diagnostics.CodeAnalysis;
using HJ.Analysis;
using HJ.CompilerServices;
using HJ.Numerics;
using HJ.Running;

namespace HJ;

/// <summary>The exact derivative of the numerical step. It runs the step's own code on dual numbers, so it adds nothing to a build.</summary>
[SuppressMessage("ApiDesign", "RS0027", Justification = Oversight.WhyTwoOverloads)]
public static class TangentExtensions
{
    // The square matrices that the exponents and their scales take.
    private const int MatricesOfExponents = 16;

    /// <summary>Writes ∂(new state)/∂x for one step, row-major.</summary>
    public static void StepJacobian(this IHamiltonianSystem system, ReadOnlySpan<double> x, double h, Span<double> jacobian, double t = 0)
    {
        Require.State(Require.Generated(system).Engine, x);
        Require.RoomForMatrices(Require.Generated(system).Engine, 4);
        Require.Length(jacobian, (long)x.Length * x.Length);
        Matrix columns = Matrix.Identity(x.Length);
        system.AdvanceTangents(x.ToArray(), columns.Entries, h, 1, t);
        columns.Transpose().Entries.CopyTo(jacobian);
    }

    /// <summary>Like <see cref="IHamiltonianSystem.Advance"/>, and carries tangent vectors along. They are stored one after another.</summary>
    /// <exception cref="ConvergenceException">A step failed, or a tangent has outgrown the range of double. The tangents belong to the last good state.</exception>
    /// <exception cref="CallCanceledException">It was cancelled.</exception>
    public static void AdvanceTangents(
        this IHamiltonianSystem system, Span<double> x, Span<double> tangents, double h, long steps, double t = 0, IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        IGenerated generated = Require.Generated(system);
        RequireTangents(generated, x, tangents);
        Require.Steps(h, steps, t);
        Oversight? oversight = Oversight.Of(progress, cancellation);
        long taken = FixedTangents.Run(generated, x, tangents, new(h, t), steps, stretching: null, oversight);
        oversight?.Conclude(new Schedule(h, t).TimeAfter(taken), taken);
    }

    /// <inheritdoc cref="AdvanceTangents(IHamiltonianSystem, Span{double}, Span{double}, double, long, double, IProgress{double}, CancellationToken)"/>
    public static void AdvanceTangents(this IHamiltonianSystem system, Span<double> x, Span<double> tangents, double h, long steps, double t) =>
        system.AdvanceTangents(x, tangents, h, steps, t, progress: null);

    /// <summary>
    /// Advances the state and returns all its Lyapunov exponents over that time, largest first. They come in pairs ±λ, with a 0
    /// for each Casimir. A 0 shows as a number of the size log(T)/T for a run of length T. They do not depend on the coordinates' units.
    /// </summary>
    /// <exception cref="CallCanceledException{TResult}">It was cancelled. The exception has the exponents so far.</exception>
    public static double[] LyapunovSpectrum(
        this IHamiltonianSystem system, Span<double> x, double h, long steps, double t = 0, IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        IGenerated generated = Require.Generated(system);
        Require.NonZero(h);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(steps);
        Require.RoomForMatrices(generated.Engine, MatricesOfExponents);
        Require.State(generated.Engine, x);
        Require.Steps(h, steps, t);
        using Evaluator evaluator = Evaluator.For(generated);
        (Stretching stretching, Oversight oversight) = (new(evaluator, x, t, steps * h), new(progress, cancellation));
        long taken = FixedTangents.Run(generated, x, stretching.Tangents, new(h, t), steps, stretching, oversight);
        return oversight.Conclude(stretching.Exponents(taken * h), new Schedule(h, t).TimeAfter(taken), taken);
    }

    /// <inheritdoc cref="LyapunovSpectrum(IHamiltonianSystem, Span{double}, double, long, double, IProgress{double}, CancellationToken)"/>
    public static double[] LyapunovSpectrum(this IHamiltonianSystem system, Span<double> x, double h, long steps, double t) => system.LyapunovSpectrum(x, h, steps, t, progress: null);

    /// <summary>
    /// Like <see cref="PropagationExtensions.Propagate"/>, and carries tangent vectors along. They are stored one after another.
    /// With the rows of the identity, they end as the columns of the state transition matrix.
    /// </summary>
    /// <exception cref="ConvergenceException">The run cannot go on, or a tangent has outgrown the range of double. The state and the tangents are those of a few steps before.</exception>
    /// <exception cref="CallCanceledException">It was cancelled.</exception>
    public static void PropagateTangents(
        this IHamiltonianSystem system, Span<double> x, Span<double> tangents, double from, double to, double tolerance = 0,
        IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        IGenerated generated = Require.Generated(system);
        RequireTangents(generated, x, tangents);
        Require.Span(from, to, tolerance);
        if (tangents.IsEmpty)
        {
            system.Propagate(x, from, to, tolerance, progress, cancellation);
            return;
        }

        Oversight? oversight = Oversight.Of(progress, cancellation);
        (double time, long steps) = AdaptiveTangents.Run(generated, x, tangents, from, to, tolerance, stretching: null, oversight);
        oversight?.Conclude(time, steps);
    }

    /// <summary>The exponents without a step: propagates the state, and returns all its Lyapunov exponents over the span, largest first.</summary>
    /// <exception cref="CallCanceledException{TResult}">It was cancelled. The exception has the exponents so far.</exception>
    public static double[] LyapunovExponents(
        this IHamiltonianSystem system, Span<double> x, double from, double to, double tolerance = 0, IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        IGenerated generated = Require.Generated(system);
        Require.State(generated.Engine, x);
        Require.Span(from, to, tolerance);
        Require.That(from != to, nameof(to), "The span must not be empty.");
        Require.RoomForMatrices(generated.Engine, MatricesOfExponents);
        using Evaluator evaluator = Evaluator.For(generated);
        (Stretching stretching, Oversight oversight) = (new(evaluator, x, from, to - from), new(progress, cancellation));
        (double time, long steps) = AdaptiveTangents.Run(generated, x, stretching.Tangents, from, to, tolerance, stretching, oversight);
        return oversight.Conclude(stretching.Exponents(time - from), time, steps);
    }

    private static void RequireTangents(IGenerated system, ReadOnlySpan<double> x, ReadOnlySpan<double> tangents)
    {
        Require.State(system.Engine, x);
        Require.That(tangents.Length % x.Length == 0, nameof(tangents), "The length of tangents must be a multiple of the state's.");
        Require.Numbers(tangents, tangents.Length);
    }
}
