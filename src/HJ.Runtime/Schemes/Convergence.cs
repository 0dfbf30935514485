using System.Runtime.CompilerServices;
using HJ.Lanes;
using static HJ.Schemes.Thresholds;

namespace HJ.Schemes;

/// <summary>
/// Decides when one iteration has reached round-off. Its error is the largest correction, each on its own unknown's
/// scale. A member's verdict never depends on another member.
/// </summary>
internal struct Convergence<T, L>()
    where T : unmanaged
    where L : struct, IRunLanes<T>
{
    private T best = L.Constant(NoErrorYet);
    private MemberSet stalled, nearlyDone;

    /// <summary>The members whose iteration has not begun to converge.</summary>
    public readonly MemberSet Astray { [MethodImpl(Hot.Inline)] get => L.AtMost(L.Constant(TwoDigits), best); }

    /// <summary>One error for each member, where a member has many lanes.</summary>
    [MethodImpl(Hot.Inline)]
    public static T PerMember(T error, bool isJoint) => isJoint || L.IsSingle ? L.Largest(error) : error;

    /// <summary>Whether the next verdict may find a member stuck, and so need each correction.</summary>
    [MethodImpl(Hot.Inline)]
    public readonly bool MayStick(MemberSet open) => (stalled & open).Any;

    /// <summary>The members that one more sweep takes far below the last bit: the error is a few ulp, or the rate so far says so.</summary>
    [MethodImpl(Hot.Inline)]
    public readonly MemberSet OneSweepFromDone(T error, int unknowns)
    {
        double crowd = Math.Max(1, unknowns / Crowd);
        T rate = L.Ratio(error, best), next = L.Mul(error, rate), afterNext = L.Mul(next, rate);
        MemberSet fast = L.AtMost(next, L.Constant(WellBelowLastBit)) | L.AtMost(afterNext, L.Constant(crowd * FarBelowLastBit));
        MemberSet steady = L.AtMost(error, L.Constant(crowd * RateIsReliable)) & L.AtMost(best, L.Constant(1));
        return L.AtMost(error, L.Constant(WithinDither)) | (fast & steady);
    }

    /// <summary>The members that one more sweep takes below an error that is enough for them.</summary>
    [MethodImpl(Hot.Inline)]
    public readonly MemberSet OneSweepFrom(T enough, T error)
    {
        T rate = L.Larger(L.Constant(FastestBelieved), L.Ratio(error, best));
        return L.AtMost(L.Mul(error, rate), enough) & L.AtMost(best, L.Constant(1));
    }

    /// <summary>The open members that have converged. Those whose error has twice failed to shrink are stuck, and go to a <see cref="FamilyJudge{T, L}"/>.</summary>
    /// <param name="error">The error of each member.</param>
    /// <param name="open">The members that are still iterating.</param>
    /// <param name="unknowns">Their number, or 0 to allow nothing for a crowd.</param>
    /// <param name="stuck">The members that are stuck.</param>
    [MethodImpl(Hot.Inline)]
    public MemberSet Judge(T error, MemberSet open, int unknowns, out MemberSet stuck)
    {
        MemberSet shrank = L.AtMost(error, L.Mul(best, L.Constant(Progress)));
        MemberSet done = L.AtMost(error, L.Constant(LastBit)) | (L.AtMost(error, L.Constant(OwnRounding)) - shrank);
        if (unknowns > Crowd)
        {
            // Among many unknowns some are tiny, and feel a neighbour's last bit many times over. That is all that is
            // left where the rate so far puts the true correction below the last bit.
            done |= nearlyDone & L.AtMost(error, L.Constant(RoundingPerNeighbour * unknowns));
            nearlyDone = L.AtMost(best, L.Constant(1)) & L.AtMost(L.Mul(error, error), L.Mul(best, L.Constant(LastBit)));
        }

        best = L.Blend(shrank, error, best);
        stuck = (open & stalled) - done - shrank;
        stalled = L.All - shrank;
        return open & done;
    }
}
