using System.Runtime.CompilerServices;
using HJ.Lanes;
using HJ.Memory;
using static HJ.Schemes.Thresholds;

namespace HJ.Schemes;

/// <summary>
/// The second opinion on an iteration that is stuck, as it is on an unknown that is nothing but rounding noise. It
/// measures each correction against the largest unknown of its family.
/// </summary>
internal sealed class FamilyJudge<T, L>(int[] families, bool isJoint, Arena<T> arena)
    where T : unmanaged
    where L : struct, IRunLanes<T>
{
    private readonly Part<T> scales = arena.Take(families.Length, nameof(scales));
    private T best, stalls;
    private bool hasJudged;

    /// <summary>The members whose last bits are to be held still.</summary>
    public MemberSet Flickering => L.AtMost(L.Constant(StallsBeforeDamping), stalls);

    /// <summary>
    /// The old value where a damped member's new one differs by a flicker. A last bit that flickers, as that of a large
    /// angle may, would keep the unknowns that depend on it circling far above their own last bits.
    /// </summary>
    [MethodImpl(Hot.Inline)]
    public static T Damp(MemberSet damped, T old, T now)
    {
        T change = Convergence<T, L>.PerMember(L.Larger(default, L.Ratio(L.Sub(now, old), now)), isJoint: false);
        return L.Blend(damped & L.AtMost(change, L.Constant(Flicker)), old, now);
    }

    /// <summary>Forgets the last solve.</summary>
    [MethodImpl(Hot.Inline)]
    public void Reset() => hasJudged = false;

    /// <summary>The stuck members that have converged. Each unknown has a value at the start, and now either a value or a change.</summary>
    [MethodImpl(Hot.Method)]
    public MemberSet Judge(MemberSet stuck, Part<T> corrections, Part<T> start, Part<T> now, bool isChange)
    {
        if (!hasJudged)
        {
            (best, stalls, hasJudged) = (L.Constant(NoErrorYet), default, true);
        }

        T error = Error(corrections, start, now);
        MemberSet shrank = L.AtMost(error, L.Mul(best, L.Constant(Progress)));
        best = L.Blend(stuck & shrank, error, best);
        stalls = L.Blend(stuck, L.Blend(shrank, default, L.Add(stalls, L.Constant(1))), stalls);

        MemberSet atRounding = L.AtMost(error, L.Constant(LastBit)) | (L.AtMost(error, L.Constant(FamilyRounding)) - shrank);
        MemberSet circling = L.AtMost(L.Constant(StallsOfACircle), stalls)
            & L.AtMost(error, L.Constant(HighestCircle))
            & L.AtMost(error, L.Mul(best, L.Constant(WidthOfACircle)));
        if ((stuck & circling).Any)
        {
            circling &= L.AtMost(ErrorBesideMotion(corrections, start, now, isChange), L.Constant(CircleBesideMotion));
        }

        return stuck & (atRounding | circling);
    }

    [MethodImpl(Hot.Inline)]
    private T Error(Part<T> corrections, Part<T> start, Part<T> now)
    {
        scales.Clear(families.Length);
        for (int i = 0; i < families.Length; i++)
        {
            scales[families[i]] = L.Larger(L.Larger(scales[families[i]], start[i]), now[i]);
        }

        return Largest(corrections);
    }

    /// <summary>Far from the origin, an error that is small beside the coordinates may still be as large as the whole motion.</summary>
    private T ErrorBesideMotion(Part<T> corrections, Part<T> start, Part<T> now, bool isChange)
    {
        scales.Clear(families.Length);
        for (int i = 0; i < families.Length; i++)
        {
            scales[families[i]] = L.Larger(scales[families[i]], isChange ? now[i] : L.Sub(now[i], start[i]));
        }

        return Largest(corrections);
    }

    [MethodImpl(Hot.Inline)]
    private T Largest(Part<T> corrections)
    {
        T error = default;
        for (int i = 0; i < families.Length; i++)
        {
            error = L.Larger(error, L.Ratio(corrections[i], scales[families[i]]));
        }

        return Convergence<T, L>.PerMember(error, isJoint);
    }
}
