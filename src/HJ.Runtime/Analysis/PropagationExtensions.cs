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
    /// <param name="progress">Is told the fraction of the span that is done, about a hundred times at most.</param>
    /// <param name="cancellation">Stops the run after the present step.</param>
    /// <exception cref="CallCanceledException">It was cancelled. The state is that at the exception's time.</exception>
    /// <exception cref="ConvergenceException">The orbit ends before then, as in a collision. The state is the last good one.</exception>
    public static void Propagate(
        this IHamiltonianSystem system, Span<double> x, double from, double to, double tolerance = 0, IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        IGenerated generated = Require.Generated(system);
        Require.State(generated.Engine, x);
        Require.Span(from, to, tolerance);
        using AdaptiveRunner runner = AdaptiveRunner.Rent(generated.Engine, RunnerKind.Single);
        runner.Bind(generated, x, from);
        Oversight? oversight = Oversight.Of(progress, cancellation);
        runner.Cover(x, new(from), new(to), tolerance, x, oversight: oversight);
        runner.ThrowIfFailed();
        oversight?.Conclude(runner.Control.Now.Rounded, runner.Control.Steps);
    }
}
