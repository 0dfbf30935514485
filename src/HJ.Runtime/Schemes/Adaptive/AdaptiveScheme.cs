using System.Runtime.CompilerServices;
using HJ.CompilerServices;
using HJ.Lanes;
using HJ.Memory;
using HJ.Numerics;

namespace HJ.Schemes;

/// <summary>Gauss collocation of order 16 with a step that follows the motion. Each member has its own clock.</summary>
internal abstract class AdaptiveScheme(int members)
{
    public StepControl[] Controls { get; } = [.. Enumerable.Range(0, members).Select(_ => new StepControl())];

    /// <summary>Why each member has stopped, if it has.</summary>
    public FailureCause?[] Causes { get; } = new FailureCause?[members];

    /// <summary>On dual numbers, the scale of each coordinate, if that is known. A tangent's components are compared in those.</summary>
    public double[]? TangentScales { get; set; }

    public abstract void LoadParameters(int lane, ReadOnlySpan<double> values);

    public abstract void Load(int lane, ReadOnlySpan<double> x);

    public abstract void Read(int lane, Span<double> x);

    /// <summary>Starts a member from its loaded state, with no history.</summary>
    public abstract void Begin(int member, Instant time, double tolerance);

    /// <summary>Tries a step for some members, and returns those that took it. None may have arrived or stopped.</summary>
    public abstract MemberSet Attempt(MemberSet members, ITurnObserver? turns = null);

    /// <summary>The slopes L_j of the one trajectory's last step, by stage and then by coordinate. A position of a Newtonian system has none.</summary>
    public abstract void Sketch(StepSketch sketch);

    /// <summary>On dual numbers, just beyond a kink: how much later the orbit along the tangent in a lane meets it. The field is that before the kink.</summary>
    public abstract double KinkDelay(int lane, ReadOnlySpan<double> field);
}

/// <summary>The scheme, compiled for one kernel, one kind of lanes and one arrangement of the stages.</summary>
internal sealed class AdaptiveScheme<K, T, L, S> : AdaptiveScheme
    where K : struct, IAdaptiveKernel
    where T : unmanaged
    where L : struct, IRunLanes<T>
    where S : struct, IStages<K, T, L>
{
    // Steps that follow the motion drift by the tolerance anyway, so their solve may end once its last correction is this many
    // times that; what is left is far smaller. The errors of held steps cancel, so their solve must leave far less.
    private const double EnoughWhileFollowing = 10, EnoughWhileHolding = 1e-2;

    // Below this tolerance a held step is solved to round-off.
    private const double TightestEarlyStop = 1e-14;

    // After a step with a larger estimate, its polynomial foretells worse than nothing.
    private const double RoughestForetold = 1e-6;

    // The run itself is put back on its Casimirs after so many steps.
    private const int StepsBetweenRestoring = 1024;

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

    private readonly Arena<T> arena = new();
    private readonly StageMemory<K, T, L> stages;
    private readonly StageSolver<K, T, L, S> solver;
    private readonly CompensatedSum<T, L> y;
    private readonly StepPolynomial<K, T, L, S> polynomial;
    private readonly Allowances<K, T, L, S> allowances;
    private readonly Lookout<K, T, L, S> lookout;
    private readonly Switches<K, T, L, S> switches;
    private readonly EndDefects<K, T, L, S> defects;
    private readonly LeafKeeper<K, T, L, S> leaves;
    private readonly Part<T> inverseMasses, masses, atBeginning;
    private readonly int[] places;
    private K kernel;
    private bool isPrepared;
    private (double Tolerance, double Value) goal = (double.NaN, 0);

    // By member, the tolerance that its solves go by, or 0 for round-off.
    private T solveTolerances;

    // The arguments and the measures of the trial, by member.
    private T ratios, sides, estimates, reaches;

    public AdaptiveScheme(K kernel)
        : base(Members)
    {
        this.kernel = kernel;
        int n = kernel.Variables, positions = K.IsNewtonian ? n / 2 : 0;
        stages = Sweeps<K, T, L, S>.NewMemory(kernel, new(kernel, arena), constants: 2 * positions, arena);
        y = new(stages.Start, arena.Take(n, "proposed y"), n, arena);
        solver = new(stages, y.Carry, Patience.Varying, arena);
        polynomial = new(stages, arena);
        allowances = new(stages, arena);
        lookout = new(stages, arena);
        switches = new(stages, arena);
        defects = new(stages, arena);
        leaves = new(stages, arena);
        inverseMasses = arena.Take(positions, nameof(inverseMasses));
        masses = arena.Take(positions, nameof(masses));
        atBeginning = arena.Take(n, nameof(atBeginning));
        places = kernel.Places.ToArray();
    }

    private static int Members { [MethodImpl(Hot.Inline)] get => S.IsJoint || L.IsSingle ? 1 : LaneByLane.Width<T>(); }

    private static bool HasTangents { [MethodImpl(Hot.Inline)] get => typeof(L) == typeof(DualLanes); }

    /// <summary>The increments of the unknowns whose slopes are known.</summary>
    private Part<T> Change => y.Increment.Slice(K.IsNewtonian ? stages.Unknowns : 0, stages.Unknowns);

    public override void LoadParameters(int lane, ReadOnlySpan<double> values)
    {
        stages.Frame.Values.WriteLane<L>(lane, values, S.IsJoint);
        isPrepared = false;
    }

    public override void Load(int lane, ReadOnlySpan<double> x)
    {
        for (int i = 0; i < places.Length; i++)
        {
            y.Value.Slice(i, 1).WriteLane<L>(lane, x.Slice(places[i], 1), S.IsJoint);
            y.Carry.Slice(i, 1).WriteLane<L>(lane, [0], S.IsJoint);
        }
    }

    [MethodImpl(Hot.Method)]
    public override void Read(int lane, Span<double> x)
    {
        Part<T> values = K.KnowsLeaves && leaves.Kept.Contains(lane) ? leaves.Restored(lane) : y.Value;
        for (int i = 0; i < places.Length; i++)
        {
            x[places[i]] = values.Lane(i, lane);
        }

        GC.KeepAlive(this);
    }

    [MethodImpl(Hot.Method)]
    public override void Begin(int member, Instant time, double tolerance)
    {
        Prepare();
        if (tolerance != goal.Tolerance)
        {
            goal = (tolerance, Roughness.Goal(tolerance));
        }

        // Any sweep keeps a linear Casimir, and a converged step a quadratic one. Others need steps that are right to round-off, unless they are put back.
        leaves.Begin(member, LanesOf(MemberSet.Only(member)), isWanted: K.KnowsLeaves && !HasTangents && tolerance > Thresholds.Ulp);
        int degree = leaves.Kept.Contains(member) ? 1 : K.CasimirDegree;
        Set(ref solveTolerances, member, degree == 1 ? Math.Min(tolerance, Roughness.Loosest) : 0);
        Controls[member].Begin(time, degree <= 2 ? goal.Value : Roughness.GoalAtRoundOff);
        Set(ref stages.Frame.Time, member, time.Rounded);
        y.Value.CopyTo<L>(atBeginning, kernel.Variables, LanesOf(MemberSet.Only(member)));
        polynomial.Forget(LanesOf(MemberSet.Only(member)));
        allowances.Begin(member);
        lookout.Begin(member);
        Causes[member] = K.HasDomain && stages.Frame.Outside(y.Value).Contains(member) ? FailureCause.OutsideDomain : null;
    }

    [MethodImpl(Hot.Method)]
    public override MemberSet Attempt(MemberSet members, ITurnObserver? turns = null)
    {
        MemberSet foretold = ChooseSteps(members);
        Faults faults = Solve(LanesOf(members), LanesOf(foretold));
        MeasureTrial(members - faults.Members);

        MemberSet taken = default;
        for (int member = 0; member < Members; member++)
        {
            if (members.Contains(member))
            {
                Fault? fault = faults.Members.Contains(member) ? faults.Of(member) : K.IsOpaque && !defects.IsDefined(member) ? Fault.NotFinite : null;
                taken |= Decide(member, fault, turns) ? MemberSet.Only(member) : MemberSet.None;
                if (Controls[member].IsStuck)
                {
                    Causes[member] = Diagnose(member, fault);
                }
            }
        }

        if (taken.Any)
        {
            y.Commit(kernel.Variables, LanesOf(taken));
            polynomial.Keep(taken);
            turns?.Commit();
            if (K.KnowsLeaves && leaves.Kept.Any)
            {
                KeepLeaves(taken & leaves.Kept);
            }
        }

        arena.CheckGuardsIfChecked();
        return taken;
    }

    public override void Sketch(StepSketch sketch)
    {
        int first = K.IsNewtonian ? stages.Unknowns : 0;
        Span<double> slopes = stackalloc double[K.Stages];
        for (int i = 0; i < stages.Unknowns; i++)
        {
            for (int stage = 0; stage < K.Stages; stage++)
            {
                T slope = S.At(stages.Solved, stages.SlopeStride, i, stage);
                slopes[stage] = LaneByLane.Lane(ref slope, 0);
            }

            sketch.SetSlopes(places[first + i], slopes);
            if (K.IsNewtonian)
            {
                sketch.SetPosition(places[i], places[first + i], stages.Factors.Lane(i, 0) * GaussTableau.Gamma);
            }
        }
    }

    public override double KinkDelay(int lane, ReadOnlySpan<double> field)
    {
        T time = L.Constant(Controls[0].Now.Rounded);
        double alongTangent = switches.SlopeOfTarget(y.Value, time, lane);
        y.Value.CopyTo(y.Proposed, places.Length);
        for (int i = 0; i < places.Length; i++)
        {
            y.Proposed.Lane(i, lane) = field[places[i]];
        }

        LaneByLane.Lane(ref time, lane) = 1;
        return -alongTangent / switches.SlopeOfTarget(y.Proposed, time, lane);
    }

    /// <summary>One trajectory has all the lanes.</summary>
    [MethodImpl(Hot.Inline)]
    private static MemberSet LanesOf(MemberSet members) => S.IsJoint && members.Any ? L.All : members;

    [MethodImpl(Hot.Inline)]
    private static void Set(ref T lanes, int member, double value)
    {
        if (Members == 1)
        {
            lanes = L.Constant(value);
        }
        else
        {
            LaneByLane.Lane(ref lanes, member) = value;
        }
    }

    [MethodImpl(Hot.Inline)]
    private void KeepLeaves(MemberSet members)
    {
        leaves.NoteSizes();
        for (int member = 0; member < Members; member++)
        {
            // A correction could take an orbit back across a kink.
            if (Controls[member] is { IsOnKink: false, Aim.IsActive: false } control && control.Steps % StepsBetweenRestoring == 0 && members.Contains(member))
            {
                leaves.Restore(member, LanesOf(MemberSet.Only(member)));
            }
        }
    }

    private void Prepare()
    {
        if (!isPrepared)
        {
            stages.Frame.Prepare();
            kernel.InverseMasses<T, L>(ref stages.Frame.First, ref inverseMasses.First);
            for (int i = 0; K.IsNewtonian && i < stages.Unknowns; i++)
            {
                masses[i] = L.Choose(inverseMasses[i], L.Div(L.Constant(1), inverseMasses[i]), default);
            }

            isPrepared = true;
        }
    }

    /// <summary>Puts each member's step and time into its lanes, and returns the members whose last step can foretell it.</summary>
    [MethodImpl(Hot.Inline)]
    private MemberSet ChooseSteps(MemberSet members)
    {
        MemberSet foretold = default;
        for (int member = 0; member < Members; member++)
        {
            if (members.Contains(member))
            {
                StepControl control = Controls[member];
                control.Choose();
                Set(ref stages.Frame.StepSize, member, control.Step);
                Set(ref stages.Frame.Time, member, control.Now.Rounded);
                Set(ref ratios, member, LaneByLane.Lane(ref estimates, member) > RoughestForetold && control.Rejections == 0 ? 0 : control.Ratio);
                Set(ref sides, member, StageSolver<K, T, L, S>.SideOf(control.Steps));
                double tolerance = LaneByLane.Lane(ref solveTolerances, member);
                Set(ref solver.Enough, member, tolerance * (!control.IsHolding ? EnoughWhileFollowing : tolerance >= TightestEarlyStop ? EnoughWhileHolding : 0));
                foretold |= control.Ratio > 0 ? MemberSet.Only(member) : MemberSet.None;
            }
        }

        return foretold;
    }

    [MethodImpl(Hot.Inline)]
    private Faults Solve(MemberSet lanes, MemberSet foretold)
    {
        StageMemory<K, T, L> m = stages;
        Sweeps<K, T, L, S>.Clock(m);
        if (K.IsNewtonian)
        {
            T factor = L.Mul(m.Frame.StepSize, L.Constant(1 / GaussTableau.Gamma)), inverse = S.IsJoint ? default : L.Div(L.Constant(1), factor);
            for (nint i = 0; i < m.Unknowns; i++)
            {
                m.Factors[i] = L.Mul(factor, inverseMasses[i]);
                m.InverseFactors[i] = S.IsJoint ? default : L.Mul(inverse, masses[i]);
            }
        }

        polynomial.Foretell(ratios);
        MemberSet unsolved = solver.Solve(lanes, foretold, sides, followsLast: foretold.Any);
        Sweeps<K, T, L, S>.FormIncrement(m, y);
        MemberSet notFinite = y.Propose(kernel.Variables, keep: K.HasDomain || K.IsOpaque || kernel.Switches > 0);
        return Faults.None.With(Fault.Unsolved, unsolved).With(Fault.NotFinite, notFinite).With(Fault.OutsideDomain, EndsOutside());
    }

    [MethodImpl(Hot.Inline)]
    private MemberSet EndsOutside()
    {
        if (!K.HasDomain)
        {
            return MemberSet.None;
        }

        T start = stages.Frame.Time;
        stages.Frame.Time = L.Add(start, stages.Frame.StepSize);
        MemberSet outside = stages.Frame.Outside(y.Proposed);
        stages.Frame.Time = start;
        return outside;
    }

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

        if (K.IsOpaque)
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
        if (K.IsOpaque)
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

        excess = K.IsOpaque && defects.IsQuiet(member) ? Math.Max(excess, control.ExcessOverShareOfSpan()) : excess;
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
