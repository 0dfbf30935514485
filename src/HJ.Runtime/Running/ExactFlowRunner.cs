using HJ.CompilerServices;
using HJ.Lanes;
using HJ.Numerics;
using HJ.Schemes;

namespace HJ.Running;

/// <summary>Covers each fixed step with varying ones that are right to round-off. Its map is the exact flow, and so a Poisson map for any bracket.</summary>
internal sealed class ExactFlowRunner : FixedStepRunner
{
    private readonly AdaptiveRunner flow;

    // By member: its state after the last whole step, which is what a failure leaves.
    private readonly double[][] lastGood;
    private MemberSet alive;
    private Instant clock;
    private bool variesStep;

    public ExactFlowRunner(Engine engine, RunnerKind kind, AdaptiveRunner flow)
        : base(engine, kind, kind == RunnerKind.Tangent ? DualLanes.Directions + 1 : flow.Width)
    {
        this.flow = flow;
        lastGood = [.. Failures.Select(_ => new double[engine.Dimension])];
    }

    /// <summary>The lanes of a tangent run are all one member.</summary>
    private int Members => flow.Width;

    public override void LoadParameters(int lane, ReadOnlySpan<double> values) => flow.LoadParameters(lane, values);

    public override void Load(int lane, ReadOnlySpan<double> x)
    {
        x.CopyTo(lastGood[lane]);
        flow.Load(lane, x);
    }

    public override void Start(double h, double t, long steps = 0, bool varyStep = false)
    {
        (StepSize, StartTime, Steps, variesStep, alive) = (h, t, steps, varyStep, MemberSet.None);
        clock = new(Time);
        Failures.AsSpan().Clear();
        for (int member = 0; member < Members; member++)
        {
            flow.Begin(member, clock, clock, tolerance: 0);
            alive |= MemberSet.Only(member);
        }
    }

    public override bool Advance(long steps, ITurnObserver? turns = null)
    {
        for (; steps > 0 && alive.Any; steps--)
        {
            clock += StepSize;
            for (int member = 0; member < Members; member++)
            {
                flow.ControlOf(member).Target = clock;
            }

            for (MemberSet moving = StillMoving(alive); moving.Any; moving = StillMoving(moving))
            {
                flow.Attempt(moving, turns);
            }

            for (int lane = 0; lane < Width; lane++)
            {
                if (alive.Contains(Math.Min(lane, Members - 1)))
                {
                    flow.Read(lane, lastGood[lane]);
                }
            }

            Steps += alive.Any ? 1 : 0;
        }

        return alive.Any;
    }

    public override void Read(int lane, Span<double> x)
    {
        lastGood[lane].CopyTo(x);
        if (variesStep && lane == 1)
        {
            // The derivative of the flow by its span is the field at its end.
            using Evaluator evaluator = Evaluator.With(Engine, Parameters.Values);
            x.Plus(1, evaluator.Field(lastGood[0], Time)).CopyTo(x);
        }
    }

    protected override void Drop(int lane) => alive -= MemberSet.Only(lane);

    private MemberSet StillMoving(MemberSet members)
    {
        for (int member = 0; member < Members; member++)
        {
            if (members.Contains(member) && !flow.IsMoving(member))
            {
                members -= MemberSet.Only(member);
                if (flow.Failures[member] is { } failure)
                {
                    Failures[member] = failure with { StepNumber = Steps + 1, Time = Time, StepSize = StepSize };
                    Drop(member);
                }
            }
        }

        return members;
    }
}
