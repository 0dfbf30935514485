using System.Diagnostics.CodeAnalysis;
using HJ.CompilerServices;
using HJ.Groups;
using HJ.Running;

namespace HJ;

/// <summary>The attitude and position that go with a momentum. Group elements are row-major matrices: 3×3 for SO3 and SE2, 4×4 for SE3, 2×2 for Triangular2.</summary>
[SuppressMessage("ApiDesign", "RS0027", Justification = Oversight.WhyTwoOverloads)]
public static class ReconstructionExtensions
{
    /// <summary>
    /// Like <see cref="IHamiltonianSystem.Advance"/>, and moves the group element <paramref name="g"/> with the state:
    /// ġ = g Ω̂, or ġ = Ω̂ g for <see cref="BracketSign.Plus"/>. With several copies of the group, g holds their matrices in turn.
    /// </summary>
    /// <exception cref="NotSupportedException">The system has no group.</exception>
    /// <exception cref="CallCanceledException">It was cancelled.</exception>
    public static void Reconstruct(
        this IHamiltonianSystem system, Span<double> x, Span<double> g, double h, long steps, double t = 0, IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        IGenerated generated = Require.Generated(system);
        MatrixGroup group = RequireElements(generated, x, g);
        Require.Steps(h, steps, t);
        using Evaluator evaluator = Evaluator.For(generated);
        using FixedStepRunner runner = Runs.Begin(generated, x, h, t);
        var attitude = new Attitude(evaluator, group, g);
        double[] start = x.ToArray();
        Oversight? oversight = Oversight.Of(progress, cancellation);
        runner.AdvanceChecked(steps, x, checksEnd: steps > 1, attitude, oversight);
        if (runner.Failures[0] is not null && attitude.Steps > runner.Steps)
        {
            // The check has gone back to an earlier step, and g must belong to that.
            start.CopyTo(x);
            system.Reconstruct(x, g, h, runner.Steps, t);
        }
        else
        {
            attitude.CopyTo(g);
        }

        runner.ThrowIfFailed();
        oversight?.Conclude(runner.Time, runner.Steps);
    }

    /// <inheritdoc cref="Reconstruct(IHamiltonianSystem, Span{double}, Span{double}, double, long, double, IProgress{double}, CancellationToken)"/>
    public static void Reconstruct(this IHamiltonianSystem system, Span<double> x, Span<double> g, double h, long steps, double t) => system.Reconstruct(x, g, h, steps, t, progress: null);

    /// <summary>
    /// Like <see cref="PropagationExtensions.Propagate"/>, and moves <paramref name="g"/> as <c>Reconstruct</c> does.
    /// The steps also resolve the turning of the body.
    /// </summary>
    /// <exception cref="NotSupportedException">The system has no group.</exception>
    /// <exception cref="CallCanceledException">It was cancelled.</exception>
    public static void PropagateAttitude(
        this IHamiltonianSystem system, Span<double> x, Span<double> g, double from, double to, double tolerance = 0,
        IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        IGenerated generated = Require.Generated(system);
        MatrixGroup group = RequireElements(generated, x, g);
        Require.Span(from, to, tolerance);
        using Evaluator evaluator = Evaluator.For(generated);
        using AdaptiveRunner runner = AdaptiveRunner.Rent(generated.Engine, RunnerKind.Single);
        var attitude = new Attitude(evaluator, group, g);
        runner.Bind(generated, x, from);
        Oversight? oversight = Oversight.Of(progress, cancellation);
        runner.Cover(x, new(from), new(to), tolerance, x, attitude, oversight);
        attitude.CopyTo(g);
        runner.ThrowIfFailed();
        oversight?.Conclude(runner.Control.Now.Rounded, runner.Control.Steps);
    }

    /// <summary>The group's identity matrix.</summary>
    public static double[] Identity(this LieGroup group) => MatrixGroup.Of(group).Identity;

    /// <summary>The element exp(Ω̂). For SO3 it is the rotation by the angle |Ω| about Ω.</summary>
    public static double[] Exp(this LieGroup group, ReadOnlySpan<double> omega)
    {
        MatrixGroup matrices = MatrixGroup.Of(group);
        Require.Numbers(omega, matrices.Dimension);
        return matrices.Write(Matrix4.Identity + Matrix4.ExpLessOne(matrices.Hat(omega)));
    }

    /// <summary>The momentum that a free body's symmetry conserves: g·m for SO3 with the minus sign, and its like for the other groups.</summary>
    public static double[] ConservedMomentum(this LieGroup group, ReadOnlySpan<double> g, ReadOnlySpan<double> m, BracketSign sign = BracketSign.Minus)
    {
        MatrixGroup matrices = MatrixGroup.Of(group);
        matrices.RequireElement(g);
        Require.Numbers(m, matrices.Dimension);
        return matrices.ToSpace(sign == BracketSign.Plus ? matrices.Inverse(g) : g, m);
    }

    private static MatrixGroup RequireElements(IGenerated system, ReadOnlySpan<double> x, ReadOnlySpan<double> g)
    {
        SystemInfo info = system.Engine.Info;
        MatrixGroup group = MatrixGroup.Of(info.Group ?? throw new NotSupportedException($"{info.Name} has no group. An attitude needs the kind LieAlgebra, Action or Atiyah."));
        Require.State(system.Engine, x);
        Require.Length(g, info.Copies * group.Length);
        for (int copy = 0; copy < info.Copies; copy++)
        {
            group.RequireElement(g.Slice(copy * group.Length, group.Length), nameof(g));
        }

        return group;
    }
}
