using System.Runtime.CompilerServices;
using HJ.CompilerServices;
using HJ.Lanes;
using HJ.Memory;

namespace HJ.Schemes;

/// <summary>The collocation polynomial as a power series about the end of its step. It measures that step, and foretells the next at any length.</summary>
internal sealed unsafe class StepPolynomial<K, T, L, S>(StageMemory<K, T, L> memory, Arena<T> arena)
    where K : struct, IAdaptiveKernel
    where T : unmanaged
    where L : struct, IRunLanes<T>
    where S : struct, IStages<K, T, L>
{
    // Keeps the reciprocal of slopes that have underflowed finite.
    private const double Tiniest = 1e-300;

    // 1/b_j of the outermost and the innermost stages.
    private const double OuterSlope = 19.76, InnerSlope = 5.51;

    private readonly double* matrix = K.IsNewtonian ? SlopeSeries.OnwardTwice : SlopeSeries.Onward;

    // In blocks, with u_k in the place of stage k: of the step on trial, and of the last one that was taken.
    private Part<T> trial = arena.Take(S.Blocks * memory.SlopeStride, nameof(trial));
    private Part<T> taken = arena.Take(S.Blocks * memory.SlopeStride, nameof(taken));

    /// <summary>Sets the stages of a step that is <paramref name="ratio"/> times as long as the last. A ratio of 0 leaves the forces out.</summary>
    [MethodImpl(Hot.Inline)]
    public void Foretell(T ratio)
    {
        StageMemory<K, T, L> m = memory;
        Part<T> u = taken, y = m.Start;
        nint apart = m.SlopeStride;
        for (int block = 0; block < S.Blocks; block++)
        {
            Part<T> stages = m.ValuesOf(block);
            T s = L.Mul(ratio, S.Column(m.Tableau + GaussTableau.Nodes, block)), s2 = L.Mul(s, s), s4 = L.Mul(s2, s2);
            T node = S.Column(m.Tableau + GaussTableau.ExactNodes, block);
            for (nint i = 0; i < m.Unknowns; i++)
            {
                T low = L.Fma(s2, Pair(u, apart, i, 2, s), Pair(u, apart, i, 0, s));
                T high = L.Fma(s2, Pair(u, apart, i, 6, s), Pair(u, apart, i, 4, s));
                T series = L.Fma(s4, high, low);
                stages[i] = K.IsNewtonian ? L.Fma(L.Mul(m.Factors[i], node), L.Fma(s, series, m.Momenta[i]), y[i]) : L.Fma(s, series, y[i]);
            }
        }
    }

    /// <summary>Expands the solved slopes.</summary>
    [MethodImpl(Hot.Inline)]
    public void Expand() => S.Transform(memory, matrix, trial);

    /// <summary>The largest <see cref="Roughness"/> among the unknowns, lane by lane.</summary>
    /// <param name="noise">What rounding alone may put into each tail.</param>
    /// <param name="floors">The least size that each unknown counts as having.</param>
    [MethodImpl(Hot.Inline)]
    public T Estimate(Part<T> noise, Part<T> floors)
    {
        StageMemory<K, T, L> m = memory;
        Part<T> u = trial, slopes = m.Solved, start = K.IsNewtonian ? m.Momenta : m.Start;
        nint apart = m.SlopeStride;

        // G has the Taylor coefficients g_7 = 3432·a_7 and g_6 = 924·a_6 + 12012·a_7, and the u_k are those over 7, 8 or 56, 72.
        double toSixth = K.IsNewtonian ? 56 : 7, toSeventh = K.IsNewtonian ? 72 : 8;
        T largest = default;
        for (nint i = 0; i < m.Unknowns; i++)
        {
            T seventh = L.Mul(S.At(u, apart, i, 7), L.Constant(toSeventh / 3432));
            T sixth = L.Fms(S.At(u, apart, i, 6), L.Constant(Roughness.WeightOfSixth * toSixth / 924), L.Mul(seventh, L.Constant(Roughness.WeightOfSixth * 13)));
            T tail = L.Sub(L.Larger(noise[i], L.Add(L.Larger(sixth, sixth), L.Larger(seventh, seventh))), noise[i]);

            T outer = L.Mul(L.Larger(S.At(slopes, apart, i, 0), S.At(slopes, apart, i, 7)), L.Constant(OuterSlope));
            T sampled = L.Larger(L.Larger(L.Constant(Tiniest), outer), L.Mul(S.At(slopes, apart, i, 3), L.Constant(InnerSlope)));

            // Slopes that are all rounding may be 0 at the three stages that were sampled.
            T size = L.Larger(sampled, tail);
            T scale = L.Larger(L.Larger(floors[i], start[i]), size);
            largest = L.Larger(largest, L.ProductByLane(L.Ratio(tail, size), L.Ratio(tail, scale)));
        }

        return largest;
    }

    /// <summary>Keeps the polynomial of the members whose step was taken.</summary>
    [MethodImpl(Hot.Inline)]
    public void Keep(MemberSet members)
    {
        if (S.IsJoint || L.IsSingle)
        {
            (trial, taken) = (taken, trial);
        }
        else
        {
            trial.CopyTo<L>(taken, S.Blocks * memory.SlopeStride, members);
        }
    }

    /// <summary>Clears a member's polynomial, which may not be finite.</summary>
    public void Forget(MemberSet members)
    {
        for (int i = 0; i < S.Blocks * memory.SlopeStride; i++)
        {
            taken[i] = L.Blend(members, default, taken[i]);
        }
    }

    [MethodImpl(Hot.Inline)]
    private static T Pair(Part<T> u, nint apart, nint i, int k, T s) => L.Fma(s, S.At(u, apart, i, k + 1), S.At(u, apart, i, k));
}
