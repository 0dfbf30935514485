using System.Runtime.CompilerServices;
using HJ.CompilerServices;
using HJ.Lanes;
using HJ.Memory;

namespace HJ.Schemes;

/// <summary>
/// Gauss collocation in a realisation: lift the state to variables y with a constant bracket, solve for the stages, and
/// add Σ L_j to y. A Newtonian system takes Nyström's form of it, in which only the positions have stages.
/// </summary>
internal sealed class CollocationScheme<K, T, L, S> : FixedStepScheme<K, T, L>
    where K : struct, ICollocationKernel
    where T : unmanaged
    where L : struct, IRunLanes<T>
    where S : struct, IStages<K, T, L>
{
    // A polynomial that has foretold too wildly is not asked again for so many steps.
    private const int StepsOfDoubt = 128;

    private readonly StageMemory<K, T, L> stages;
    private readonly StageSolver<K, T, L, S> solver;
    private readonly CompensatedSum<T, L> y;
    private readonly Part<T> shift;
    private T doubt;

    public CollocationScheme(K kernel)
        : base(kernel)
    {
        IsJoint = S.IsJoint;
        stages = Sweeps<K, T, L, S>.NewMemory(kernel, Frame, kernel.LiftConstants, Arena);
        y = new(stages.Start, Arena.Take(kernel.Variables + kernel.LiftConstants, "proposed y"), kernel.Variables, Arena);
        solver = new(stages, y.Carry, Patience.Fixed, Arena);
        shift = Arena.Take(kernel.Dimension, nameof(shift));
    }

    [MethodImpl(Hot.Method)]
    public override void Project() => Kernel.Project<T, L>(ref Frame.First, ref y.Value.First, ref State.First);

    [MethodImpl(Hot.Method)]
    public override Faults Step(long number, MemberSet alive, ITurnObserver? turns)
    {
        bool lifts = number == Fresh || (K.LiftPeriod > 0 && ((number - 1) & (K.LiftPeriod - 1)) == 0);
        if (lifts)
        {
            Lift(number);
        }

        if (lifts || K.HasTime)
        {
            Sweeps<K, T, L, S>.Clock(stages);
        }

        doubt = number == Fresh ? default : L.Sub(doubt, L.Constant(1));
        Faults faults = Solve(number, alive, foretold: lifts ? MemberSet.None : L.AtMost(doubt, default));
        if (K.HasDomain)
        {
            Kernel.Project<T, L>(ref Frame.First, ref y.Proposed.First, ref Scratch.First);
            faults = faults.With(Fault.OutsideDomain, alive & EndsOutside(Scratch));
        }

        if (turns is not null && !faults.Any && !ReportStages(turns))
        {
            faults = faults.With(Fault.Unsolved, alive);
        }

        y.Commit(Kernel.Variables, alive - faults.Members);
        return faults;
    }

    /// <summary>Finds the increment. A foretold member that fails gets a second try, from slopes of 0.</summary>
    [MethodImpl(Hot.Inline)]
    private Faults Solve(long number, MemberSet alive, MemberSet foretold)
    {
        T side = L.Constant(StageSolver<K, T, L, S>.SideOf(number));
        MemberSet open = alive, forgotten = L.All - foretold, unsolved = default;
        for (bool followsLast = number != Fresh; ; followsLast = false)
        {
            if (forgotten.Any)
            {
                ForgetSlopes(forgotten);
            }

            S.Continue(stages);
            unsolved = (unsolved - open) | solver.Solve(open, foretold, side, followsLast);
            Sweeps<K, T, L, S>.FormIncrement(stages, y);
            MemberSet notFinite = alive & y.Propose(Kernel.Variables, keep: K.HasDomain);
            MemberSet misled = (unsolved | notFinite) & foretold;
            if (misled.IsEmpty)
            {
                return Faults.None.With(Fault.Unsolved, unsolved).With(Fault.NotFinite, notFinite);
            }

            doubt = L.Blend(misled, L.Constant(StepsOfDoubt), doubt);
            (open, forgotten, foretold) = (misled, misled, MemberSet.None);
        }
    }

    [MethodImpl(Hot.Method)]
    private void Lift(long number)
    {
        if (number != Fresh)
        {
            Project();
        }

        Kernel.Lift<T, L>(ref Frame.First, ref State.First, ref y.Value.First);
        for (nint i = 0; K.IsNewtonian && i < stages.Unknowns; i++)
        {
            stages.Factors[i] = L.Div(stages.Factors[i], L.Constant(GaussTableau.Gamma));
            stages.InverseFactors[i] = L.Mul(stages.InverseFactors[i], L.Constant(GaussTableau.Gamma));
        }

        int count = Kernel.LiftConstants;
        Part<T> constants = y.Value.Slice(Kernel.Variables, count);
        constants.CopyTo(stages.Node.Slice(2, count), count);
        constants.CopyTo(y.Proposed.Slice(Kernel.Variables, count), count);
        y.Carry.Clear(Kernel.Variables);
    }

    [MethodImpl(Hot.Method)]
    private void ForgetSlopes(MemberSet members)
    {
        for (int block = 0; block < S.Blocks; block++)
        {
            Part<T> slopes = stages.BlockOf(stages.Solved, block);
            for (nint i = 0; i < stages.Unknowns; i++)
            {
                slopes[i] = L.Blend(members, default, slopes[i]);
            }
        }
    }

    /// <summary>Gives the observer the state at each stage. The proposed y has been used by now, and has the lift's constants after it.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private bool ReportStages(ITurnObserver turns)
    {
        int n = Kernel.Dimension, width = S.IsJoint ? LaneByLane.Width<T>() : 1;
        for (int stage = 0; stage < K.Stages; stage++)
        {
            (int block, int lane) = Math.DivRem(stage, width);
            if (lane == 0)
            {
                stages.ValuesOf(block).CopyTo(y.Proposed, stages.Unknowns);
                Kernel.Project<T, L>(ref Frame.First, ref y.Proposed.First, ref Scratch.First);
                Kernel.Shift<T, L>(ref Frame.First, ref Scratch.First, ref shift.First);
            }

            turns.SetStage(stage, Scratch.ReadLane(lane, turns.Buffer[..n]), shift.ReadLane(lane, turns.Buffer[n..]));
        }

        return turns.TurnThroughStages(K.Stages);
    }
}
