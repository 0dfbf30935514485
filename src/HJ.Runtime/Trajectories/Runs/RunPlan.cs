using HJ.CompilerServices;
using HJ.Running;

namespace HJ.Trajectories;

/// <summary>The checked arguments of a run, with the parameters as they were at the call.</summary>
internal sealed record RunPlan(Engine Engine, double[] Parameters, double[] Start, double From, double To)
{
    /// <summary>The size and number of the steps, or null if they are to follow the motion.</summary>
    public (double Size, long Count)? FixedSteps { get; private init; }

    /// <inheritdoc cref="ParameterSet.Owner"/>
    public IGenerated? Owner { get; private init; }

    public double Tolerance { get; private init; }

    public long Every { get; private init; }

    public IReadOnlyList<double>? Times { get; private init; }

    public RunEvent[] Events { get; private init; } = [];

    public IProgress<double>? Progress { get; private init; }

    /// <summary>1 for a run forward in time, and −1 for one backward.</summary>
    public int Direction => To < From ? -1 : 1;

    public static RunPlan Of(IHamiltonianSystem system, ReadOnlySpan<double> x, double? h, double from, double to, RunOptions? options)
    {
        IGenerated generated = Require.Generated(system);
        Require.State(generated.Engine, x);
        options ??= new();
        (double, long)? fixedSteps = h is null ? null : Runs.Divide(h.Value, from, to);
        Require.Span(from, to, options.Tolerance);
        Require.That(h is null || options.Tolerance == 0, nameof(options), "A run with a step h has no Tolerance. Leave it out, or call Solve.");
        Require.That(options.Times is null || options.Every == 1, nameof(options), "Set either Every or Times, not both.");
        Require.That(options.Samples is null || (options.Times is null && options.Every == 1), nameof(options), "Set only one of Samples, Every and Times.");
        Require.That(options.Events is not null && !options.Events.Contains(null), nameof(options), "Events must not be or hold null.");
        using Evaluator evaluator = Evaluator.For(generated);
        var plan = new RunPlan(generated.Engine, [.. evaluator.Parameters], x.ToArray(), from, to)
        {
            Owner = evaluator.Owner,
            FixedSteps = fixedSteps,
            Tolerance = options.Tolerance,
            Every = options.Every,
            Times = options.Samples is { } samples ? new EvenTimes(from, to, samples) : options.Times?.ToArray(),
            Events = [.. options.Events],
            Progress = options.Progress,
        };
        plan.RequireTimesInOrder(nameof(options));
        ReadingCheck.Confirm(generated, plan.Engine, plan.Parameters, x, from);
        return plan;
    }

    private void RequireTimesInOrder(string name)
    {
        // A grid such as i·0.1 may pass the end by rounding alone.
        double slack = 1e-15 * Math.Max(Math.Abs(From), Math.Abs(To));
        for (int i = 0; Times is not EvenTimes && i < Times?.Count; i++)
        {
            double earliest = i == 0 ? From : Times[i - 1];
            if (!(Direction * (Times[i] - earliest) >= 0 && Direction * (Times[i] - To) <= slack))
            {
                throw new ArgumentException(FormattableString.Invariant($"Times[{i}] is {Times[i]}. The times must go in order from {From} to {To}."), name);
            }
        }
    }

    /// <summary>Each is worked out when it is asked for, so that a stream's memory stays constant.</summary>
    private sealed class EvenTimes(double from, double to, int count) : IReadOnlyList<double>
    {
        public int Count => count;

        public double this[int index] => index == count - 1 ? to : from + (to - from) * index / (count - 1);

        public IEnumerator<double> GetEnumerator() => Enumerable.Range(0, count).Select(index => this[index]).GetEnumerator();

        System.Collections.IEnumerator System.Collections.IEnumerable.GetEnumerator() => GetEnumerator();
    }
}
