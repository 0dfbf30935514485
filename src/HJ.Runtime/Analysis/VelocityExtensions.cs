using System.Diagnostics.CodeAnalysis;
using HJ.CompilerServices;
using HJ.Groups;
using HJ.Numerics;
using HJ.Running;
using HJ.Schemes;

namespace HJ;

/// <summary>The Lagrangian side of a system of a built-in kind.</summary>
[SuppressMessage("ApiDesign", "RS0027", Justification = Oversight.WhyTwoOverloads)]
public static class VelocityExtensions
{
    /// <summary>Replaces each momentum of a state by its velocity, ∂H/∂p or ∂H/∂m.</summary>
    public static void ToVelocities(this IHamiltonianSystem system, Span<double> x, double t = 0)
    {
        using Evaluator evaluator = Evaluator.At(Require.Generated(system), x, t);
        int first = FirstMomentum(evaluator.Engine);
        Require.Defined(evaluator.Gradient(x, t)[first..], "A velocity").CopyTo(x[first..]);
    }

    /// <summary>Replaces each velocity by its momentum, ∂L/∂v, which makes a state.</summary>
    /// <exception cref="NotSupportedException">The class is not marked <see cref="LagrangianAttribute"/>.</exception>
    public static void ToMomenta(this IHamiltonianSystem system, Span<double> x, double t = 0)
    {
        IGenerated generated = Require.Generated(system);
        if (!generated.Engine.Info.Description.IsLagrangian)
        {
            throw new NotSupportedException($"{generated.Engine.Info.Name} has no Lagrangian to take momenta from. Mark the class [Lagrangian].");
        }

        Require.State(generated.Engine, x);
        Require.Finite(t);
        using Evaluator evaluator = Evaluator.For(generated);
        Require.Defined(evaluator.Run(Query.Momenta, x, t: t)[..x.Length], "A momentum").CopyTo(x);
    }

    /// <summary>Like <see cref="IHamiltonianSystem.Advance"/>, and returns the action ∫ L dt along the way, to the method's order.</summary>
    /// <exception cref="CallCanceledException{TResult}">It was cancelled. The exception has the action so far.</exception>
    public static unsafe double AdvanceWithAction(
        this IHamiltonianSystem system, Span<double> x, double h, long steps, double t = 0, IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        IGenerated generated = Require.Generated(system);
        Require.State(generated.Engine, x);
        Require.Steps(h, steps, t);
        int first = FirstMomentum(generated.Engine), nodes = (generated.Engine.Info.Order + 1) / 2;
        using Evaluator evaluator = Evaluator.For(generated);
        using FixedStepRunner runner = Runs.Begin(generated, x, h, t), aside = Runs.Begin(generated, x, h, t);
        double* gauss = GaussTableau.Of(nodes);
        double[] inner = new double[x.Length];
        double action = 0, carry = 0;
        var oversight = new Oversight(progress, cancellation);
        while (runner.Steps < steps && oversight.GoesOn((double)runner.Steps / steps))
        {
            // Gauss quadrature of L = p·∂H/∂p − H at states within the step.
            for (int i = 0; i < nodes; i++)
            {
                aside.StepFrom(x, gauss[GaussTableau.Nodes + i] * h, runner.Time, inner, runner.Steps + 1);
                ReadOnlySpan<double> gradientAndEnergy = evaluator.Run(Query.Gradient, inner, t: aside.Time);
                carry += h * gauss[GaussTableau.Weights + i] * (inner.AsSpan(first).Dot(gradientAndEnergy[first..]) - gradientAndEnergy[x.Length]);
            }

            (action, carry) = (action + carry, action - (action + carry) + carry);
            runner.AdvanceChecked(1, x, Runs.IsCheckedAfter(runner.Steps + 1, steps));
            runner.ThrowIfFailed();
        }

        return oversight.Conclude(action, runner.Time, runner.Steps);
    }

    /// <inheritdoc cref="AdvanceWithAction(IHamiltonianSystem, Span{double}, double, long, double, IProgress{double}, CancellationToken)"/>
    public static double AdvanceWithAction(this IHamiltonianSystem system, Span<double> x, double h, long steps, double t) => system.AdvanceWithAction(x, h, steps, t, progress: null);

    /// <summary>In every built-in kind the momenta end the state.</summary>
    internal static int FirstMomentum(Engine engine)
    {
        SystemInfo info = engine.Info;
        int rest = engine.Dimension - (info.Group is { } group ? info.Copies * MatrixGroup.Of(group).Dimension : 0);
        return info.Kind == AlgebroidKind.Custom ? throw new NotSupportedException($"{info.Name} has a custom bracket, which has no velocities.")
            : info.Kind == AlgebroidKind.Action ? rest : rest / 2;
    }
}
