using HJ.CompilerServices;

namespace HJ.Running;

/// <summary>Whole runs of one trajectory.</summary>
internal static class Runs
{
    private const double Epsilon = 1.0 / (1L << 52);

    /// <summary>Only a run that is checked heeds the oversight.</summary>
    public static Failure? TryAdvance<TSystem>(TSystem system, Span<double> x, double h, long steps, double t, bool isChecked, Oversight? oversight = null)
        where TSystem : IGenerated
    {
        Require.State(system.Engine, x);
        Require.Steps(h, steps, t);
        using FixedStepRunner runner = FixedStepRunner.Rent(system.Engine, RunnerKind.Single);
        runner.Bind(system, x, t);
        if (isChecked)
        {
            runner.Begin(x, h, t);
            runner.AdvanceChecked(steps, x, oversight: oversight);
        }
        else
        {
            runner.Load(0, x);
            runner.Start(h, t);
            runner.Advance(steps);
            runner.Read(0, x);
        }

        return runner.Failures[0];
    }

    public static FixedStepRunner Begin(IGenerated system, ReadOnlySpan<double> x, double h, double t)
    {
        FixedStepRunner runner = FixedStepRunner.Rent(system.Engine, RunnerKind.Single);
        runner.Bind(system, x, t);
        runner.Begin(x, h, t);
        return runner;
    }

    /// <summary>Whether a run of so many steps is checked after some of them. A single step is the plain map.</summary>
    public static bool IsCheckedAfter(long done, long steps) => steps > 1 && (done == steps || done % StepCheck.Interval == 0);

    /// <summary>The fewest equal steps of at most |h| that cover a span. A quotient that rounding has pushed past a whole number takes no extra step.</summary>
    public static (double Step, long Count) Divide(double h, double from, double to)
    {
        Require.NonZero(h);
        Require.Finite(from);
        Require.Finite(to);
        double span = to - from;
        double slack = Math.Min(2 * Epsilon * Math.Max(Math.Abs(span), Math.Max(Math.Abs(from), Math.Abs(to))), 1e-3 * Math.Abs(h));
        double count = Math.Max(1, Math.Ceiling((Math.Abs(span) - slack) / Math.Abs(h)));
        return span == 0 ? (h, 0)
            : count < long.MaxValue ? (span / count, (long)count)
            : throw new ArgumentOutOfRangeException(nameof(h), h, "The step is too small for the span: the steps cannot be counted.");
    }
}
