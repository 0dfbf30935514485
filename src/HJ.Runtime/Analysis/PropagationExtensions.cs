using HJ.CompilerServices;
using HJ.Running;

namespace HJ;

/// <summary>Runs without a step: adaptive Gauss–Legendre collocation of order 16, whatever the scheme on the class's attribute.</summary>
public static class PropagationExtensions
{
    /// <summary>Moves a state in place from one time to another, forward or backward, with steps that follow the motion.</summary>
    /// <param name="system">The system.</param>
    /// <param name="x">The state.</param>
    /// <param name="from">The time of the state.</param>
    /// <param name="to">The time to go to.</param>
    /// <param name="tolerance">The relative error of one step, each coordinate on its own scale. 0 means round-off.</param>
    /// <exception cref="ConvergenceException">The orbit ends before then, as in a collision. The state is the last good one.</exception>
    public static void Propagate(this IHamiltonianSystem system, Span<double> x, double from, double to, double tolerance = 0)
    {
        IGenerated generated = Require.Generated(system);
        Require.State(generated.Engine, x);
        Require.Span(from, to, tolerance);
        using AdaptiveRunner runner = AdaptiveRunner.Rent(generated.Engine, RunnerKind.Single);
        runner.Bind(generated, x, from);
        runner.Cover(x, new(from), new(to), tolerance, x);
        runner.ThrowIfFailed();
    }
}
