using System.Runtime.CompilerServices;
using HJ.CompilerServices;
using HJ.Lanes;
using HJ.Memory;

namespace HJ.Schemes;

/// <summary>
/// Solves Y_i = y + Σ μ_ij L_j, L_j = h·b_j·F(Y_j) by fixed-point iteration, momenta before positions.
/// </summary>
/// <remarks>
/// An iteration tends to end one last bit short, on the side from which it came. That is the same side step after
/// step, and the energy would drift. So it aims two ulp off, up or down in Thue–Morse order, and one closing sweep
/// with the true offset rounds the stages afresh.
/// </remarks>
internal sealed class StageSolver<K, T, L, S>(StageMemory<K, T, L> memory, Part<T> carry, Patience patience, Arena<T> arena)
    where K : struct, IStageKernel
    where T : unmanaged
    where L : struct, IRunLanes<T>
    where S : struct, IStages<K, T, L>
{
    private const double Dither = 2 * Thresholds.Ulp;

    // One trajectory judges only the last so many of the sweeps that its last step took.
    private const int JudgedSweeps = 5;

    // One trajectory waits for each colour in turn, which pays only where the first two fill so many vectors.
    private const int LeastBeforeThirdPart = 8;

    private readonly FamilyJudge<T, L> families = new(memory.Kernel.Families.ToArray(), S.IsJoint, arena);
    private int lastSweeps;

    /// <summary>By member, an error at which the iteration may end before round-off. Only a varying step has one.</summary>
    public T Enough;

    private static bool MovesAtOnce { [MethodImpl(Hot.Inline)] get => S.IsJoint && K.ThirdPart > 0 && K.ThirdPart * S.Blocks < LeastBeforeThirdPart; }

    /// <summary>Iterates from the stages in memory until some members converge, and returns those that do not.</summary>
    /// <param name="members">The members to solve for.</param>
    /// <param name="foretold">Those whose stages come from the last step's polynomial.</param>
    /// <param name="side">1 or −1, the side to which to aim, or 0.</param>
    /// <param name="followsLast">Whether the last solve was of the step before, and so tells about how many sweeps this one takes.</param>
    [MethodImpl(Hot.Method)]
    public MemberSet Solve(MemberSet members, MemberSet foretold, T side, bool followsLast)
    {
        StageMemory<K, T, L> m = memory;
        var progress = new SolveProgress(members);
        var convergence = new Convergence<T, L>();
        MemberSet damped = default;
        int unjudged = S.IsJoint && followsLast ? Math.Min(lastSweeps - JudgedSweeps, Patience.WithForetold) : 0;
        T error = default;
        bool isJudged = false;
        families.Reset();
        AimAside(m, side);
        for (int sweep = 0; ; sweep++)
        {
            Sweeps<K, T, L, S>.Field(m, 0, sweep);
            if (MovesAtOnce)
            {
                Sweeps<K, T, L, S>.Field(m, 1, sweep);
                Sweeps<K, T, L, S>.Field(m, 2, sweep);
            }

            // The last sweep is judged only now. The slopes do not depend on the verdict, so a wrong guess of it does not cost them.
            if (isJudged)
            {
                MemberSet converged = Judge(m, ref convergence, Convergence<T, L>.PerMember(error, S.IsJoint), progress.Open, ref damped);
                if (converged.Any)
                {
                    carry.CopyTo<L>(m.Offset, m.Unknowns, converged);
                    progress.Close(converged);
                }

                if (patience.EndsAt(sweep - 1))
                {
                    progress.GiveUp(patience.Hopeless(sweep - 1, foretold, convergence.Astray, L.All));
                }
            }

            if (!S.IsJoint && progress.Closed.Any)
            {
                KeepSlopes(m, progress.Closed);
            }

            if (progress.IsOver)
            {
                lastSweeps = sweep;
                return progress.Failed;
            }

            isJudged = !S.IsJoint || (sweep >= unjudged && progress.Open.Any);
            Measure measure = !isJudged ? Measure.Nothing : convergence.MayStick(progress.Open) ? Measure.ErrorAndCorrections : Measure.Error;
            error = MoveStages(m, sweep, measure, damped);
            progress.EndSweep();
        }
    }

    /// <summary>The side for a step. A lone step has none, since its side would never change.</summary>
    [MethodImpl(Hot.Inline)]
    public static double SideOf(long number) => number == 0 ? 0 : 1 - 2 * (long.PopCount(number) & 1);

    /// <summary>What is at rest is not dithered, so that an exact equilibrium stays one.</summary>
    [MethodImpl(Hot.Inline)]
    private static void AimAside(StageMemory<K, T, L> m, T side)
    {
        Part<T> last = m.ValuesOf(S.Blocks - 1), y = m.Start, offset = m.Offset;
        T dither = L.Mul(side, L.Constant(Dither));
        for (nint i = 0; i < m.Unknowns; i++)
        {
            offset[i] = L.Choose(L.Sub(last[i], y[i]), L.Mul(dither, last[i]), default);
        }
    }

    /// <summary>The rest of a sweep: the first part of the stages, then the slopes and stages of the others. Returns the error.</summary>
    [MethodImpl(Hot.Inline)]
    private static T MoveStages(StageMemory<K, T, L> m, int sweep, Measure measure, MemberSet damped)
    {
        int second = MovesAtOnce ? m.Unknowns : m.Kernel.FirstPart, third = MovesAtOnce || K.ThirdPart == 0 ? m.Unknowns : K.ThirdPart;
        T error = Sweeps<K, T, L, S>.Mix(m, 0, second, default, measure, damped);
        if (!K.IsNewtonian && !MovesAtOnce && second < third)
        {
            Sweeps<K, T, L, S>.Field(m, 1, sweep);
            error = Sweeps<K, T, L, S>.Mix(m, second, third, error, measure, damped);
        }

        if (K.ThirdPart > 0 && !MovesAtOnce && third < m.Unknowns)
        {
            Sweeps<K, T, L, S>.Field(m, 2, sweep);
            error = Sweeps<K, T, L, S>.Mix(m, third, m.Unknowns, error, measure, damped);
        }

        return error;
    }

    /// <summary>Members keep the slopes at which they closed, however long their neighbours take.</summary>
    [MethodImpl(Hot.Method)]
    private static void KeepSlopes(StageMemory<K, T, L> m, MemberSet members)
    {
        for (int block = 0; block < S.Blocks; block++)
        {
            m.BlockOf(m.Slopes, block).CopyTo<L>(m.BlockOf(m.Solved, block), m.Unknowns, members);
        }
    }

    /// <summary>The open members that are ready for the closing sweep.</summary>
    [MethodImpl(Hot.Inline)]
    private MemberSet Judge(StageMemory<K, T, L> m, ref Convergence<T, L> convergence, T error, MemberSet open, ref MemberSet damped)
    {
        MemberSet converged = open & convergence.OneSweepFromDone(error, m.Kernel.Variables);

        // The test of the type lets the JIT drop this from a fixed step.
        if (m.Kernel is IAdaptiveKernel)
        {
            converged |= open & convergence.OneSweepFrom(Enough, error);
        }

        converged |= convergence.Judge(error, open - converged, m.Kernel.Variables, out MemberSet stuck);
        if (stuck.Any)
        {
            (MemberSet done, damped) = Sweeps<K, T, L, S>.JudgeStuck(m, families, stuck, damped);
            converged |= done;
        }

        return converged;
    }
}
