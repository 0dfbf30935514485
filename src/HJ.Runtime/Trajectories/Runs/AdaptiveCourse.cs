using System.Runtime.CompilerServices;
using HJ.Lanes;
using HJ.Numerics;
using HJ.Running;
using HJ.Schemes;

namespace HJ.Trajectories;

/// <summary>A run whose steps follow the motion.</summary>
internal sealed class AdaptiveCourse : Course
{
    private readonly AdaptiveRunner runner, aside;
    private readonly StepSketch sketch;
    private readonly double[] probe, rough;
    private Instant start, probed;
    private bool isSketched, isProbed;
    private long rejectedEarlier;

    public AdaptiveCourse(RunPlan plan)
        : base(plan)
    {
        (runner, aside) = (AdaptiveRunner.Create(plan.Engine, RunnerKind.Single), AdaptiveRunner.Create(plan.Engine, RunnerKind.Single));
        (sketch, probe, rough) = (new(plan.Start.Length), [.. plan.Start], [.. plan.Start]);
        runner.Bind(plan.Parameters);
        aside.Bind(plan.Parameters);
        start = new(plan.From);
        Resume(start);
    }

    public override bool IsOver => runner.Control.HasArrived;

    public override bool EndsCountedStep => !runner.Control.Aim.IsActive;

    public override bool HasSketch => true;

    public override double NearSurface => 1e-14;

    [MethodImpl(Hot.Method)]
    public override void Step()
    {
        Instant now = runner.Control.Now;
        bool hasMoved = runner.Advance(1);
        RejectedSteps = rejectedEarlier + runner.Control.Redone;
        if (!hasMoved)
        {
            throw (runner.Failures[0]! with { StepNumber = Steps + 1 }).ToException(Plan.Engine.Info);
        }

        Shift();
        runner.Read(0, Now);
        (start, Time, Length) = (now, runner.Control.Now.Rounded, runner.Control.LastStep);
        (isSketched, isProbed) = (false, false);
        Steps += EndsCountedStep ? 1 : 0;
    }

    /// <summary>The first trial is a few times the step that was cut short. The whole span would have to be searched for the next event.</summary>
    public override void Restart(double fraction, ReadOnlySpan<double> x)
    {
        Instant time = fraction == 1 ? runner.Control.Now : start + fraction * Length;
        double natural = Math.Min(runner.Control.Natural, 2 * Math.Abs(Length));
        x.CopyTo(Now);
        (Time, rejectedEarlier) = (time.Rounded, RejectedSteps);
        Resume(time);
        runner.Control.Natural = natural;
    }

    public override double TimeAt(double fraction) => fraction == 1 ? Time : (start + fraction * Length).Rounded;

    public override double[] AtTime(double time) => time == Time && runner.Control.Now.Rest == 0 ? Now : Reach(new(time));

    public override double[] Roughly(double fraction)
    {
        if (!isSketched)
        {
            runner.Sketch(Before, sketch);
            isSketched = true;
        }

        sketch.Evaluate(fraction, rough);
        return rough;
    }

    protected override double[] After(double span) => Reach(start + span);

    private double[] Reach(Instant time)
    {
        if (!isProbed || time != probed)
        {
            aside.Cover(Before, start, time, Plan.Tolerance, probe);
            aside.ThrowIfFailed();
            (probed, isProbed) = (time, true);
        }

        return probe;
    }

    private void Resume(Instant time)
    {
        runner.Load(0, Now);
        runner.Begin(0, time, new(Plan.To), Plan.Tolerance);
    }
}
