using System.Runtime.CompilerServices;
using HJ.CompilerServices;
using HJ.Lanes;

namespace HJ.Stepping.Schemes;

/// <summary>
/// Decides when an iteration has reached round-off. The error is the largest correction, each on its own unknown's
/// scale. Where that stops shrinking, as for an unknown that is nothing but rounding noise, each correction is
/// judged against the largest unknown of its family. A member's verdict never depends on another member.
/// </summary>
internal unsafe struct Convergence<K, T, L>()
    where K : struct, IKernel
    where T : unmanaged
    where L : struct, IRunLanes<T>
{
    public const int MostIterations = 128;

    /// <summary>From here on the energy's conditions keep their values: at a kink the equations may have no solution.</summary>
    public const int HoldConditionsAt = 40;

    private const double Ulp = 1.0 / (1L << 52);

    private T best = L.Constant(1e300);
    private int stalledBefore, isNearlyDone;

    /// <summary>The members that have not yet had two digits.</summary>
    public readonly int Astray => L.AtMost(L.Constant(0.01), best);

    /// <summary>
    /// The members that one more sweep takes far below the last bit: the error is a few ulp, or the rate so far says so.
    /// Among many unknowns the largest error is that of one which is passing through 0, so it counts for less.
    /// </summary>
    [MethodImpl(Hot.Inline)]
    public readonly int IsClose(T error)
    {
        T rate = L.Ratio(error, best), next = L.Mul(error, rate);
        double crowd = Math.Max(1, K.Lifted / 64);
        int isFast = L.AtMost(next, L.Constant(Ulp / 4)) | L.AtMost(L.Mul(next, rate), L.Constant(crowd * Ulp / 1024));
        return L.AtMost(error, L.Constant(6 * Ulp)) | (isFast & L.AtMost(error, L.Constant(crowd * 1e-12)) & L.AtMost(best, L.Constant(1)));
    }

    /// <summary>Whether the next verdict may need the corrections.</summary>
    public readonly bool MayStick(int open) => (stalledBefore & open) != 0;

    /// <summary>The members of <paramref name="open"/> that have converged. Those that need <see cref="JudgeByFamily"/> go to <paramref name="stuck"/>.</summary>
    [MethodImpl(Hot.Inline)]
    public int Judge(T error, int open, out int stuck)
    {
        int shrank = L.AtMost(error, L.Mul(best, L.Constant(0.9)));

        // Not even a last bit may still be moving: it moves the same way step after step, and the energy would drift.
        int done = open & (L.AtMost(error, L.Constant(Ulp / 2)) | (~shrank & L.AtMost(error, L.Constant(8 * Ulp))));
        if (K.Lifted > 64)
        {
            // Among many unknowns some are tiny, and feel a neighbour's last bit many times over. That is all that is
            // left where the rate so far puts the true correction well below one bit.
            done |= open & isNearlyDone & L.AtMost(error, L.Constant(Ulp * K.Lifted / 32));
            isNearlyDone = L.AtMost(best, L.Constant(1)) & L.AtMost(L.Mul(error, error), L.Mul(best, L.Constant(Ulp / 2)));
        }

        best = L.Blend(shrank, error, best);
        stuck = open & ~done & ~shrank & stalledBefore;
        stalledBefore = ~shrank;
        return done;
    }

    /// <summary>Forgets the last solve. <paramref name="memory"/> has two values, then one for each family.</summary>
    [MethodImpl(Hot.Inline)]
    public static void Reset(T* memory)
    {
        memory[0] = L.Constant(1e300);
        memory[1] = default;
    }

    /// <summary>The stuck members whose corrections are at the round-off of their families. An unknown's scale is the larger of its two given values.</summary>
    [MethodImpl(Hot.Method)]
    public static int JudgeByFamily(int stuck, T* correction, T* start, T* now, T* memory, bool isJoint)
    {
        ReadOnlySpan<int> families = K.Families;
        T* scales = memory + 2;
        Workspace<K, T, L>.Clear(scales, families.Length);
        for (int i = 0; i < families.Length; i++)
        {
            scales[families[i]] = L.Larger(L.Larger(scales[families[i]], start[i]), now[i]);
        }

        T error = default;
        for (int i = 0; i < families.Length; i++)
        {
            error = L.Larger(error, L.Ratio(correction[i], scales[families[i]]));
        }

        error = Reduce(error, isJoint);
        int shrank = L.AtMost(error, L.Mul(memory[0], L.Constant(0.9)));
        memory[0] = L.Blend(stuck & shrank, error, memory[0]);
        memory[1] = L.Blend(stuck, L.Blend(shrank, default, L.Add(memory[1], L.Constant(1))), memory[1]);

        // Cancellation inside the energy can keep a whole family circling well above its own last bit.
        int circling = L.AtMost(L.Constant(12), memory[1]) & L.AtMost(error, L.Constant(1e-8)) & L.AtMost(error, L.Mul(memory[0], L.Constant(16)));
        return stuck & (L.AtMost(error, L.Constant(Ulp / 2)) | (~shrank & L.AtMost(error, L.Constant(256 * Ulp))) | circling);
    }

    /// <summary>The members whose error by family has twice failed to shrink.</summary>
    [MethodImpl(Hot.Inline)]
    public static int Circling(T* memory) => L.AtMost(L.Constant(2), memory[1]);

    /// <summary>
    /// The old value where a stuck member's new one is within two ulp of it. A last bit that flickers, as that of a
    /// large angle may, would keep the unknowns that depend on it circling far above their own last bits.
    /// </summary>
    [MethodImpl(Hot.Inline)]
    public static T Damp(int stuck, T old, T now) =>
        L.Blend(stuck & L.AtMost(Reduce(L.Larger(default, L.Ratio(L.Sub(now, old), now)), isJoint: false), L.Constant(2 * Ulp)), old, now);

    /// <summary>One error for each member, where a member has many lanes.</summary>
    [MethodImpl(Hot.Inline)]
    public static T Reduce(T error, bool isJoint) => isJoint || L.All == 1 ? L.Largest(error) : error;
}
