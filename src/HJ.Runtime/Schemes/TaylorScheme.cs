using System.Runtime.CompilerServices;
using HJ.CompilerServices;
using HJ.Lanes;
using HJ.Memory;

namespace HJ.Schemes;

/// <summary>
/// The paper's step: solve α(z, ∇S(z)) = x for z, and add β − α to x. Newton's method, with a matrix of low order,
/// works on d = z − x, which keeps the digits that z would lose.
/// </summary>
internal sealed class TaylorScheme<K, T, L> : FixedStepScheme<K, T, L>
    where K : struct, ITaylorKernel
    where T : unmanaged
    where L : struct, IRunLanes<T>
{
    // The error that is left after the last correction has one sign step after step, so it must lie far below round-off.
    private const double Negligible = 0.125 / (1L << 62);

    // Below this the last correction acts on β − α as a linear one, to round-off.
    private const double NearlyLinear = 1.0 / (1L << 34);

    // A first error below this shows that the predictor's miss is small enough to be smooth along the orbit.
    private const double SmoothMiss = 1e-3;

    // The matrix is factored anew if the error shrinks by less than the first of these while it is above the second.
    private const double SlowRate = 1.0 / 16, WorthFactoring = 1e-6;

    private readonly CompensatedSum<T, L> x;
    private readonly FamilyJudge<T, L> families;
    private readonly MissHistory<T, L> misses;
    private readonly Part<T> kept, guess, d, maps, residual, rounding, delta;

    // Each with its held copy: z, and the point at which Newton's matrix was taken.
    private readonly Part<T> z, pivot;

    public TaylorScheme(K kernel)
        : base(kernel)
    {
        int n = kernel.Dimension;
        x = new(State, Scratch, n, Arena);
        guess = Arena.Take(n, nameof(guess));
        d = Arena.Take(n, nameof(d));
        z = Arena.Take(PointSize, nameof(z));
        pivot = Arena.Take(PointSize, nameof(pivot));
        maps = Arena.Take(kernel.EvaluationSize, nameof(maps));
        residual = Arena.Take(n, nameof(residual));
        rounding = Arena.Take(n, nameof(rounding));
        delta = Arena.Take(n, nameof(delta));
        kept = Arena.Take(kernel.KeptSize, nameof(kept));
        misses = new(n, Arena);
        families = new(kernel.Families.ToArray(), isJoint: false, Arena);
    }

    private int N { [MethodImpl(Hot.Inline)] get => Kernel.Dimension; }

    private int PointSize { [MethodImpl(Hot.Inline)] get => K.HoldsConditions ? 2 * N : N; }

    private Part<T> SourceLessZ { [MethodImpl(Hot.Inline)] get => maps.Slice(0, N); }

    private Part<T> TargetLessSource { [MethodImpl(Hot.Inline)] get => maps.Slice(N, N); }

    private Part<T> Xi => maps.Slice(2 * N, N);

    private MemberSet BeyondChart { [MethodImpl(Hot.Inline)] get => L.All - L.AtMost(maps[3 * N], default); }

    [MethodImpl(Hot.Method)]
    public override Faults Step(long number, MemberSet alive, ITurnObserver? turns)
    {
        if (number == Fresh)
        {
            x.Carry.Clear(N);
            misses.Forget(N);
        }

        Predict();
        Faults faults = Solve(alive, out MemberSet smooth);
        misses.Remember(N, smooth, isFirst: number == Fresh);
        if (turns is not null)
        {
            ReportTurn(turns);
        }

        return Finish(x, alive, faults);
    }

    /// <summary>d = the kernel's guess + what that has lately been missing by.</summary>
    [MethodImpl(Hot.Inline)]
    private void Predict()
    {
        Kernel.Clock<T, L>(ref Frame.First, ref kept.First);
        Kernel.Predict<T, L>(ref Frame.First, ref kept.First, ref State.First, ref guess.First);
        for (nint i = 0; i < N; i++)
        {
            T start = d[i] = L.Add(guess[i], misses.Foretell(i));
            z[i] = L.Add(State[i], L.Add(start, x.Carry[i]));
        }
    }

    /// <summary>Iterates until each member has its increment. <paramref name="smooth"/> are those that were well predicted.</summary>
    [MethodImpl(Hot.Inline)]
    private Faults Solve(MemberSet open, out MemberSet smooth)
    {
        var convergence = new Convergence<T, L>();
        families.Reset();
        MemberSet slow = L.All, damped = default, beyond = default;
        T previous = default;
        smooth = default;
        for (int iteration = 0; open.Any && iteration < Thresholds.MostIterations; iteration++)
        {
            Evaluate(iteration, slow);
            T error = NewtonStep(damped);
            MemberSet done = convergence.Judge(error, open, unknowns: 0, out MemberSet stuck);
            done |= open & LeavesNothingAfterCorrection(error, previous);
            if (stuck.Any)
            {
                done |= families.Judge(stuck, delta, State, d, isChange: true);
                damped |= families.Flickering;
            }

            if (done.Any)
            {
                FormIncrement(done);
                beyond |= done & BeyondChart;
                open -= done;
            }

            smooth = iteration == 0 ? L.AtMost(error, L.Constant(SmoothMiss)) : smooth;
            slow = iteration == 0 ? MemberSet.None : open & ConvergesSlowly(error, previous);
            previous = L.Blend(L.AtMost(error, L.Constant(1)), error, L.Constant(1));
        }

        return Faults.None.With(Fault.Unsolved, open).With(Fault.BeyondChart, beyond);
    }

    [MethodImpl(Hot.Inline)]
    private static MemberSet LeavesNothingAfterCorrection(T error, T previous) =>
        L.AtMost(error, L.Constant(NearlyLinear)) & L.AtMost(L.Mul(error, error), L.Mul(previous, L.Constant(Negligible)));

    [MethodImpl(Hot.Inline)]
    private static MemberSet ConvergesSlowly(T error, T previous) =>
        L.AtMost(L.Mul(previous, L.Constant(SlowRate)), error) & L.AtMost(L.Constant(WorthFactoring), error);

    /// <summary>The maps at z. Only the slow members move the point at which Newton's matrix is taken.</summary>
    [MethodImpl(Hot.Inline)]
    private void Evaluate(int iteration, MemberSet slow)
    {
        if (K.HoldsConditions && iteration < Thresholds.HoldConditionsAt)
        {
            z.CopyTo(z.Slice(N, N), N);
        }

        if (slow.Any)
        {
            if (!L.IsSingle)
            {
                z.CopyTo<L>(pivot, PointSize, slow);
            }

            Kernel.Factor<T, L>(ref Frame.First, ref kept.First, ref L.IsSingle ? ref z.First : ref pivot.First);
        }

        Kernel.Evaluate<T, L>(ref Frame.First, ref kept.First, ref z.First, ref maps.First);
    }

    /// <summary>d −= (∂α/∂z)⁻¹(α − x). Returns the error.</summary>
    [MethodImpl(Hot.Inline)]
    private T NewtonStep(MemberSet damped)
    {
        for (nint i = 0; i < N; i++)
        {
            residual[i] = L.Add(d[i], SourceLessZ[i]);
            rounding[i] = L.Sub(L.Sub(z[i], State[i]), L.Add(d[i], x.Carry[i]));
        }

        Kernel.Solve<T, L>(ref Frame.First, ref kept.First, ref residual.First, ref delta.First);
        T error = default;
        for (nint i = 0; i < N; i++)
        {
            T change = delta[i], moved = d[i] = L.Sub(d[i], change);
            T point = L.Add(State[i], L.Add(moved, x.Carry[i]));
            z[i] = damped.IsEmpty ? point : FamilyJudge<T, L>.Damp(damped, z[i], point);
            error = L.Larger(error, L.Ratio(change, L.Larger(State[i], moved)));
        }

        return Convergence<T, L>.PerMember(error, isJoint: false);
    }

    /// <summary>β − α, with the last correction applied to it as a linear one.</summary>
    [MethodImpl(Hot.Inline)]
    private void FormIncrement(MemberSet done)
    {
        // Undoing z's rounding too makes the correction large enough to count. Alone it would be rounded away, step after step.
        for (nint i = 0; i < N; i++)
        {
            delta[i] = L.Add(delta[i], rounding[i]);
        }

        Kernel.Correct<T, L>(ref Frame.First, ref kept.First, ref delta.First, ref Scratch.First);
        for (nint i = 0; i < N; i++)
        {
            T increment = L.Add(TargetLessSource[i], L.Sub(x.Carry[i], Scratch[i])), miss = L.Sub(d[i], guess[i]);
            x.Increment[i] = L.IsSingle ? increment : L.Blend(done, increment, x.Increment[i]);
            misses.Newest[i] = L.IsSingle ? miss : L.Blend(done, miss, misses.Newest[i]);
        }
    }

    private void ReportTurn(ITurnObserver turns)
    {
        Kernel.Evaluate<T, L>(ref Frame.First, ref kept.First, ref z.First, ref maps.First);
        turns.TurnInChart(Xi.ReadLane(0, turns.Buffer[..N]));
    }
}
