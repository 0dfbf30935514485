using HJ.CompilerServices;
using HJ.Running;

namespace HJ;

/// <summary>The runs with a fixed step, with progress and cancellation. They give the same bits as the system's own methods.</summary>
public static class AdvanceExtensions
{
    /// <summary><see cref="IHamiltonianSystem.Advance"/>, which reports the fraction that is done and can be cancelled.</summary>
    /// <exception cref="CallCanceledException">It was cancelled. The state is that after the exception's steps.</exception>
    public static void Advance(
        this IHamiltonianSystem system, Span<double> x, double h, long steps, double t = 0, IProgress<double>? progress = null, CancellationToken cancellation = default) =>
        Run(Require.Generated(system), x, h, steps, t, isChecked: steps > 1, Oversight.Of(progress, cancellation));

    /// <summary><see cref="IHamiltonianSystem.AdvanceTo"/>, which reports the fraction that is done and can be cancelled.</summary>
    /// <inheritdoc cref="Advance" path="/exception"/>
    public static void AdvanceTo(
        this IHamiltonianSystem system, Span<double> x, double h, double from, double to, IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        (double step, long steps) = Runs.Divide(h, from, to);
        Run(Require.Generated(system), x, step, steps, from, isChecked: true, Oversight.Of(progress, cancellation));
    }

    private static void Run(IGenerated system, Span<double> x, double h, long steps, double t, bool isChecked, Oversight? oversight)
    {
        Require.State(system.Engine, x);
        Require.Steps(h, steps, t);
        using FixedStepRunner runner = Runs.Begin(system, x, h, t);
        runner.AdvanceChecked(steps, x, isChecked, oversight: oversight);
        runner.ThrowIfFailed();
        oversight?.Conclude(runner.Time, runner.Steps);
    }
}
