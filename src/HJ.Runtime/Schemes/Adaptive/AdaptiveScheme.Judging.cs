using System.Runtime.CompilerServices;
using HJ.Lanes;

namespace HJ.Schemes;

// Judges a solved trial: it is taken, or tried again shorter, or the member stops for a named cause.
internal sealed partial class AdaptiveScheme<K, T, L, S>
{
    // Noise that only slows a run down causes no rejections, so it is also looked for every so many steps.
    private const int StepsBetweenGauging = 1024;

    // A first step starts from the whole span, and may be rejected so often without any noise.
    private const int TrialsOfFirstStep = 8;

    // Noise matters if it explains this much excess. It comes and goes, so it is then measured for so many steps.
    private const double NoticeableNoise = 0.05;
    private const int StepsAfterNoise = 16;

    // At a pole, noise excuses no more excess than this.
    private const double MostExcusedAtPole = 1;

    // A coordinate that has grown by this factor when the steps run out has blown up.
    private const double Exploded = 1e3;

    [MethodImpl(Hot.Method)]
    private void MeasureTrial(MemberSet sound)
    {
        if (Members > 1)
        {
            // A member's stages have gone on moving while its neighbours converged. Its steps must not depend on that.
            stages.Solved.CopyTo(stages.Slopes, S.Blocks * stages.SlopeStride);
            S.Mix(stages, 0, stages.Unknowns, default, Measure.Nothing);
        }

        polynomial.Expand();
        for (int member = 0; (allowances.WithDormant & sound).Any && member < Members; member++)
        {
            if ((allowances.WithDormant & sound).Contains(member))
            {
                allowances.RaiseFloors(member, Change);
            }
        }

        if (HasTangents)
        {
            allowances.FloorTangents(TangentScales, places);
        }

        if (IsOpaque)
        {
            defects.Evaluate(y.Proposed);
        }

        estimates = Estimate();
        reaches = lookout.ReachSquared();
        if (kernel.Switches > 0)
        {
            switches.Evaluate(y.Proposed);
        }
    }

    [MethodImpl(Hot.Inline)]
    private T Estimate()
    {
        T estimate = polynomial.Estimate(allowances.Noise, allowances.Floors);
        if (IsOpaque)
        {
            T share = L.Mul(defects.Largest(allowances.Noise, allowances.Floors), L.Constant(1 / Roughness.LargestDefect(goal.Tolerance)));
            estimate = L.Larger(estimate, L.Mul(L.ProductByLane(share, share), L.Constant(goal.Value)));
        }

        return HasTangents ? L.Largest(estimate) : estimate;
    }

    /// <summary>Whether a member takes its trial. If not, its control knows what to try next.</summary>
    [MethodImpl(Hot.Inline)]
    private bool Decide(int member, Fault? fault, ITurnObserver? turns)
    {
        StepControl control = Controls[member];
        if (fault is Fault.Unsolved or Fault.NotFinite)
        {
            control.RejectFailed(fault == Fault.Unsolved);
            return false;
        }

        bool isTiny = kernel.Switches > 0 && control.Aim.IsFinal;
        KinkVerdict kink = kernel.Switches > 0 ? control.Judge(switches.Sight(member, control.Aim)) : KinkVerdict.Clear;
        if (kink == KinkVerdict.Redo)
        {
            return false;
        }

        if (fault is not null)
        {
            control.RejectFailed(isUnsolved: false);
            return false;
        }

        double excess = isTiny || kink == KinkVerdict.Crosses ? double.MinValue : Excess(member, control);
        if (turns is not null && excess <= StepControl.MostExcess)
        {
            excess = Math.Max(excess, ExcessOfTurn(control, turns));
        }

        if (excess > StepControl.MostExcess)
        {
            control.Reject(excess);
            return false;
        }

        if (allowances.WithDormant.Contains(member) && !control.IsCutShort)
        {
            allowances.Wake(member, Change);
        }

        control.Accept(excess, kink);
        return true;
    }

    [MethodImpl(Hot.Inline)]
    private double Excess(int member, StepControl control)
    {
        double excess = control.ExcessOfError(LaneByLane.Lane(ref estimates, member));
        bool failsAgain = excess > StepControl.MostExcess && control.Rejections > (control.Steps > 0 ? 0 : TrialsOfFirstStep);
        if (failsAgain || control.Steps < control.NoisyUntil || control.IsAtLookoutFloor || (control.Steps + 1) % StepsBetweenGauging == 0)
        {
            excess = ExcessBeyondNoise(member, control, excess);
        }

        excess = IsOpaque && defects.IsQuiet(member) ? Math.Max(excess, control.ExcessOverShareOfSpan()) : excess;
        double reach = LaneByLane.Lane(ref reaches, member);
        reach = control.Ratio == 0 && reach < 4 && lookout.JumpsBetweenStages(member) ? 4 : reach;
        return double.MaxNative(excess, control.ExcessOfReach(reach));
    }

    /// <summary>Where the orbit is at a pole, noise is no excuse for a large error: the digits that tell a collision from a near miss are gone.</summary>
    [MethodImpl(Hot.Method)]
    private double ExcessBeyondNoise(int member, StepControl control, double excess)
    {
        if (control.IsAtLookoutFloor && excess > MostExcusedAtPole)
        {
            return excess;
        }

        allowances.MeasureNoise(member);
        T quiet = Estimate();
        double beyondNoise = Math.Max(control.ExcessOfError(LaneByLane.Lane(ref quiet, member)), Math.Min(excess, allowances.ExcessOfBend(member)));
        allowances.ForgetNoise(member);
        if (excess - beyondNoise > NoticeableNoise && excess > -1)
        {
            control.NoisyUntil = control.Steps + StepsAfterNoise;
        }

        return beyondNoise;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private double ExcessOfTurn(StepControl control, ITurnObserver turns)
    {
        turns.Begin(control.Now.Rounded, control.Step);
        Span<double> x = turns.Buffer[..places.Length], noShift = turns.Buffer[places.Length..];
        noShift.Clear();
        for (int stage = 0; stage < K.Stages; stage++)
        {
            for (int i = 0; i < places.Length; i++)
            {
                T value = S.At(stages.Values, stages.ValueStride, i, stage);
                x[places[i]] = LaneByLane.Lane(ref value, 0);
            }

            turns.SetStage(stage, x, noShift);
        }

        bool isSolved = turns.TurnThroughStages(K.Stages);
        return Math.Max(control.ExcessOfError(turns.TurnRoughness), isSolved ? double.MinValue : 1);
    }

    /// <summary>Why a member has no step left to try.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private FailureCause Diagnose(int member, Fault? fault)
    {
        StepControl control = Controls[member];

        // A coordinate that began at 0 has no scale, and counts only if none has.
        bool beganAtZero = Enumerable.Range(0, places.Length).All(i => atBeginning.Lane(i, member) == 0);
        bool HasExploded(int i) => (beganAtZero || atBeginning.Lane(i, member) != 0) && Math.Abs(y.Value.Lane(i, member)) > Exploded * Math.Abs(atBeginning.Lane(i, member));
        return control.IsChattering ? FailureCause.PileUp
            : fault == Fault.OutsideDomain ? FailureCause.OutsideDomain
            : lookout.IsAtPole(member) ? FailureCause.Collision
            : control.Steps > 0 && Enumerable.Range(0, places.Length).Any(HasExploded) ? FailureCause.BlowUp
            : fault == Fault.NotFinite ? FailureCause.NotFinite
            : switches.StartsOnKink(member) ? FailureCause.PileUp
            : FailureCause.NotConverged;
    }
}
