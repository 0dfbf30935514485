using System.Runtime.CompilerServices;
using HJ.CompilerServices;
using HJ.Lanes;
using HJ.Memory;
using HJ.Numerics;

namespace HJ.Schemes;

/// <summary>The scheme, compiled for one kernel, one kind of lanes and one arrangement of the stages.</summary>
internal sealed partial class AdaptiveScheme<K, T, L, S> : AdaptiveScheme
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
    private readonly bool hidesKinks;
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
        (this.kernel, hidesKinks) = (kernel, kernel.HidesKinks);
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

    private bool IsOpaque { [MethodImpl(Hot.Inline)] get => K.IsOpaque && hidesKinks; }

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
                Fault? fault = faults.Members.Contains(member) ? faults.Of(member) : IsOpaque && !defects.IsDefined(member) ? Fault.NotFinite : null;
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
        MemberSet notFinite = y.Propose(kernel.Variables, keep: K.HasDomain || IsOpaque || kernel.Switches > 0);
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
}
