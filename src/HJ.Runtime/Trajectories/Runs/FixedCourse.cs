using System.Diagnostics;
using System.Runtime.CompilerServices;
using HJ.Lanes;
using HJ.Running;

namespace HJ.Trajectories;

/// <summary>A run with equal steps. After an impact a shorter step leads back to their times.</summary>
internal sealed class FixedCourse : Course
{
    // Bursts of steps grow until they take about this long, which keeps a cancellation prompt at no cost.
    private const double BurstMilliseconds = 2;

    private readonly Schedule schedule;
    private readonly long count;
    private readonly FixedStepRunner runner, aside;
    private readonly StepCheck check;
    private readonly double[] probe;
    private double probed = double.NaN;
    private long burst = 1, lastChecked;
    private bool isBetweenSteps;

    public FixedCourse(RunPlan plan, Schedule schedule, long count)
        : base(plan)
    {
        (this.schedule, this.count, probe) = (schedule, count, [.. plan.Start]);
        (runner, aside) = (FixedStepRunner.Create(plan.Engine, RunnerKind.Single), FixedStepRunner.Create(plan.Engine, RunnerKind.Single));
        check = runner.CheckOf(0);
        runner.Bind(plan.Parameters);
        aside.Bind(plan.Parameters);
        Resume();
    }

    public override bool IsOver => Steps == count;

    public override bool EndsCountedStep => !isBetweenSteps;

    public override bool HasSketch => false;

    public override double NearSurface => 1e-13;

    [MethodImpl(Hot.Method)]
    public override void Step()
    {
        if (isBetweenSteps)
        {
            FinishStep();
            return;
        }

        Take(1);
        Length = schedule.StepSize;
    }

    [MethodImpl(Hot.Method)]
    public override void Skip(long steps, double time)
    {
        double beforeTime = Math.Floor((time - schedule.Start) / schedule.StepSize) - Steps;
        long untilCheck = StepCheck.Interval - (Steps - lastChecked) % StepCheck.Interval;
        long wanted = (long)Math.Min(Math.Min(Math.Min(steps, count - Steps), untilCheck), beforeTime) - 1;
        if (wanted > burst)
        {
            long start = Stopwatch.GetTimestamp();
            Take(burst);
            burst *= Stopwatch.GetElapsedTime(start).TotalMilliseconds < BurstMilliseconds ? 2 : 1;
        }
        else if (wanted > 0)
        {
            Take(wanted);
        }
    }

    public override void Restart(double fraction, ReadOnlySpan<double> x)
    {
        double time = TimeAt(fraction);
        isBetweenSteps = time != Time;
        Steps -= isBetweenSteps ? 1 : 0;
        Time = time;
        x.CopyTo(Now);
        Resume();
    }

    public override void Confirm(bool withLastStep)
    {
        lastChecked = Steps;
        if (!isBetweenSteps && check.Inspect(withLastStep ? Now : Before, withLastStep ? Steps : Steps - 1) is { } failure)
        {
            check.LastGood.CopyTo(Now, 0);
            (Time, Steps) = (failure.Time, failure.StepNumber - 1);
            throw failure.ToException(Plan.Engine.Info);
        }
    }

    protected override double[] After(double span)
    {
        if (span != probed)
        {
            aside.StepFrom(Before, span, TimeBefore, probe, Steps);
            probed = span;
        }

        return probe;
    }

    private double TimeAfter(long steps) => steps == count ? Plan.To : schedule.TimeAfter(steps);

    [MethodImpl(Hot.Inline)]
    private void Take(long steps)
    {
        if (Steps - lastChecked >= StepCheck.Interval)
        {
            Confirm(withLastStep: true);
        }

        bool isAlive = runner.Advance(steps);
        Shift();
        runner.Read(0, Now);
        (Steps, Time, probed) = (runner.Steps, TimeAfter(runner.Steps), double.NaN);
        if (!isAlive)
        {
            // An unsound step before it is the truer cause.
            Confirm(withLastStep: true);
            runner.ThrowIfFailed();
        }
    }

    private void FinishStep()
    {
        Length = TimeAfter(Steps + 1) - Time;
        aside.StepFrom(Now, Length, Time, probe, Steps + 1);
        Shift();
        probe.CopyTo(Now, 0);
        (Steps, Time, probed, isBetweenSteps) = (Steps + 1, TimeAfter(Steps + 1), double.NaN, false);
        Resume();
    }

    private void Resume()
    {
        runner.Load(0, Now);
        runner.Start(schedule.StepSize, schedule.Start, Steps);
        check.Begin(Plan.Parameters, Now, schedule, Steps);
        lastChecked = Steps;
    }
}
