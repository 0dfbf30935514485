using HJ.CompilerServices;
using HJ.Groups;
using HJ.Running;

namespace HJ;

/// <summary>The attitude and position that go with a momentum. Group elements are row-major matrices: 3×3 for SO3 and SE2, 4×4 for SE3, 2×2 for Triangular2.</summary>
public static class ReconstructionExtensions
{
    /// <summary>
    /// Like <see cref="IHamiltonianSystem.Advance"/>, and moves the group element <paramref name="g"/> with the state:
    /// ġ = g Ω̂, or ġ = Ω̂ g for <see cref="BracketSign.Plus"/>. With several copies of the group, g holds their matrices in turn.
    /// </summary>
    /// <exception cref="NotSupportedException">The system has no group.</exception>
    public static void Reconstruct(this IHamiltonianSystem system, Span<double> x, Span<double> g, double h, long steps, double t = 0)
    {
        IGenerated generated = Require.Generated(system);
        MatrixGroup group = RequireElements(generated, x, g);
        Require.Steps(h, steps, t);
        using Evaluator evaluator = Evaluator.For(generated);
        using FixedStepRunner runner = Runs.Begin(generated, x, h, t);
        var attitude = new Attitude(evaluator, group, g);
        double[] start = x.ToArray();
        runner.AdvanceChecked(steps, x, checksEnd: steps > 1, attitude);
        if (attitude.Steps > runner.Steps)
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
    }

    /// <summary>
    /// Like <see cref="PropagationExtensions.Propagate"/>, and moves <paramref name="g"/> as <see cref="Reconstruct"/> does.
    /// The steps also resolve the turning of the body.
    /// </summary>
    /// <exception cref="NotSupportedException">The system has no group.</exception>
    public static void PropagateAttitude(this IHamiltonianSystem system, Span<double> x, Span<double> g, double from, double to, double tolerance = 0)
    {
        IGenerated generated = Require.Generated(system);
        MatrixGroup group = RequireElements(generated, x, g);
        Require.Span(from, to, tolerance);
        using Evaluator evaluator = Evaluator.For(generated);
        using AdaptiveRunner runner = AdaptiveRunner.Rent(generated.Engine, RunnerKind.Single);
        var attitude = new Attitude(evaluator, group, g);
        runner.Bind(generated, x, from);
        runner.Cover(x, new(from), new(to), tolerance, x, attitude);
        attitude.CopyTo(g);
        runner.ThrowIfFailed();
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
