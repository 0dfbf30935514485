using System.Diagnostics;
using System.Runtime.CompilerServices;
using HJ.CompilerServices;
using HJ.Lanes;
using HJ.Numerics;
using HJ.Running;

namespace HJ;

/// <summary>The checked arguments of a run.</summary>
internal sealed record RunPlan(IGenerated System, double[] Start, double StepSize, long Count, double From,
    double To, long Every, double[]? Times, RunEvent[] Events, IProgress<double>? Progress);

/// <summary>One run that keeps states. States between steps come from a second runner, so the orbit never feels them.</summary>
internal sealed class Sampling
{
    private readonly RunPlan plan;
    private readonly CancellationToken cancellation;
    private readonly FixedStepRunner runner, aside;
    private readonly double[] probe;
    private readonly List<Sample> due = [];
    private double[] previous, current, valuesBefore, values;
    private long burst = 1, reported;
    private int nextTime;
    private Sample? stop;

    public Sampling(RunPlan plan, CancellationToken cancellation)
    {
        (this.plan, this.cancellation) = (plan, cancellation);
        (runner, aside) = (FixedStepRunner.Create(plan.System.Engine, RunnerKind.Single), FixedStepRunner.Create(plan.System.Engine, RunnerKind.Single));
        (previous, current, probe) = ([.. plan.Start], [.. plan.Start], [.. plan.Start]);
        runner.Bind(plan.System);
        aside.Bind(plan.System);
        runner.Load(0, current);
        runner.Start(plan.StepSize, plan.From);
        values = [.. plan.Events.Select(each => Evaluate(each, current, plan.From))];
        valuesBefore = [.. values];
    }

    public Sample End
    {
        get
        {
            runner.Read(0, probe);
            return stop ?? new(Time, [.. probe]);
        }
    }

    private double Time => runner.Steps == plan.Count ? plan.To : runner.Time;

    private double TimeBefore => plan.From + (runner.Steps - 1) * plan.StepSize;

    public IEnumerable<Sample> Samples()
    {
        for (; ; Move(NextStop()))
        {
            Gather();
            foreach (Sample sample in due)
            {
                yield return sample;
                if (sample.Event is { Stops: true })
                {
                    stop = sample;
                    yield break;
                }
            }

            if (runner.Steps == plan.Count)
            {
                plan.Progress?.Report(1);
                yield break;
            }
        }
    }

    [MethodImpl(Hot.Inline)]
    private static double Evaluate(RunEvent each, double[] x, double t) => each.Function(x, t) is var value && !double.IsNaN(value) ? value : throw NotANumber(t);

    private static InvalidOperationException NotANumber(double t) => new(FormattableString.Invariant($"An event's function is NaN at t = {t}."));

    /// <summary>The first step that ends at or after a time, but for rounding.</summary>
    private long StepOf(double time) => Math.Min(plan.Count, Runs.Divide(plan.StepSize, plan.From, time).Count);

    private long NextStop() =>
        plan.Times is null ? runner.Steps + Math.Min(plan.Count - runner.Steps, plan.Every - runner.Steps % plan.Every)
        : nextTime < plan.Times.Length ? StepOf(plan.Times[nextTime]) : plan.Count;

    /// <summary>Goes to a step, or to an earlier one in which an event occurs.</summary>
    [MethodImpl(Hot.Method)]
    private void Move(long target)
    {
        // Bursts grow until they take some milliseconds, which keeps a cancellation prompt at no cost.
        while (plan.Events.Length == 0 && runner.Steps < target - 1)
        {
            Poll();
            long steps = Math.Min(burst, target - 1 - runner.Steps), start = steps == burst ? Stopwatch.GetTimestamp() : 0;
            runner.AdvanceOrThrow(steps);
            runner.Read(0, current);
            burst *= steps == burst && Stopwatch.GetElapsedTime(start).TotalMilliseconds < 2 ? 2 : 1;
        }

        for (bool isCrossed = false; !isCrossed && runner.Steps < target;)
        {
            Poll();
            runner.AdvanceOrThrow(1);
            (previous, current, valuesBefore, values) = (current, previous, values, valuesBefore);
            runner.Read(0, current);
            for (int i = 0; i < values.Length; i++)
            {
                values[i] = Evaluate(plan.Events[i], current, Time);
                isCrossed |= Crosses(i);
            }
        }
    }

    [MethodImpl(Hot.Inline)]
    private void Poll()
    {
        cancellation.ThrowIfCancellationRequested();
        if (plan.Progress is not null && runner.Steps - reported > plan.Count / 100)
        {
            plan.Progress.Report((double)(reported = runner.Steps) / plan.Count);
        }
    }

    [MethodImpl(Hot.Inline)]
    private bool Crosses(int i) => (valuesBefore[i] < 0 ? values[i] >= 0 : valuesBefore[i] > 0 && values[i] <= 0)
        && plan.Events[i].Direction != (valuesBefore[i] < 0 == plan.StepSize > 0 ? CrossingDirection.Falling : CrossingDirection.Rising);

    /// <summary>Lists what falls in the last step, in the order of the run.</summary>
    private void Gather()
    {
        due.Clear();
        if (plan.Times is null && (runner.Steps % plan.Every == 0 || runner.Steps == plan.Count))
        {
            due.Add(new(Time, [.. current]));
        }

        for (; nextTime < plan.Times?.Length && StepOf(plan.Times[nextTime]) <= runner.Steps; nextTime++)
        {
            double time = plan.Times[nextTime];
            due.Add(new(time, [.. time == Time || runner.Steps == 0 ? current : Between(time - TimeBefore)]));
        }

        for (int i = 0; i < values.Length; i++)
        {
            if (Crosses(i) && Locate(i) is { } crossing)
            {
                due.Insert(due.FindLastIndex(other => (other.Time - crossing.Time) * plan.StepSize <= 0) + 1, crossing);
            }
        }
    }

    private Sample? Locate(int i)
    {
        RunEvent each = plan.Events[i];
        double h = plan.StepSize, fraction = Roots.Find(part => Evaluate(each, Between(part * h), TimeBefore + part * h), valuesBefore[i], values[i]);

        // A start that rounding has put beside the surface is on it.
        return runner.Steps == 1 && fraction < 1e-13 ? null : fraction == 1 ? new(Time, [.. current], each) : new(TimeBefore + fraction * h, [.. Between(fraction * h)], each);
    }

    private double[] Between(double span)
    {
        if (aside.Steps == 0 || aside.StepSize != span || aside.StartTime != TimeBefore)
        {
            aside.StepFrom(previous, span, TimeBefore, probe, runner.Steps);
        }

        return probe;
    }
}
