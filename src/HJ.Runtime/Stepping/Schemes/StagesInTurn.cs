using System.Runtime.CompilerServices;
using HJ.CompilerServices;
using HJ.Lanes;

namespace HJ.Stepping.Schemes;

/// <summary>A block for each stage, which leaves the lanes to the members of an ensemble or to derivatives.</summary>
internal readonly unsafe struct StagesInTurn<K, T, L> : IStages<T>
    where K : struct, IKernel
    where T : unmanaged
    where L : struct, IRunLanes<T>
{
    public static bool IsJoint => false;

    public static int Blocks => K.Stages;

    [MethodImpl(Hot.Inline)]
    public static T Column(double* column, int block) => L.Constant(column[block]);

    /// <summary>Gauss's nodes are symmetric, so sums and differences of mirrored slopes give two stages for the work of one.</summary>
    [MethodImpl(Hot.Method)]
    public static T Mix(double* table, T* blocks, T* y, T* offset, T* correction, int from, int to, T error)
    {
        for (nint i = from; i < to; i++)
        {
            T* stage = blocks + i, slope = stage + Block<K>.Slopes;
            T p0 = Sum(slope, 0), p1 = Sum(slope, 1), p2 = Sum(slope, 2), p3 = Sum(slope, 3);
            T m0 = Difference(slope, 0), m1 = Difference(slope, 1), m2 = Difference(slope, 2), m3 = Difference(slope, 3);
            T start = y[i], middle = L.Fma(L.Add(L.Add(p0, p1), L.Add(p2, p3)), L.Constant(0.5), offset[i]);
            T oldLast = stage[(K.Stages - 1) * Block<K>.Size], oldInner = stage[(K.Stages - 1) / 2 * Block<K>.Size];
            for (int row = 0; row < (K.Stages + 1) / 2; row++)
            {
                double* even = table + GaussTableau.Even + 4 * row, odd = table + GaussTableau.Even + row;
                T e = L.Mul(L.Constant(even[0]), p0), o = L.Fnma(L.Constant(odd[0]), m0, middle);
                if (K.Stages > 2)
                {
                    (e, o) = (L.Fma(L.Constant(even[1]), p1, e), L.Fnma(L.Constant(odd[4]), m1, o));
                }

                if (K.Stages > 4)
                {
                    (e, o) = (L.Fma(L.Constant(even[2]), p2, e), L.Fnma(L.Constant(odd[8]), m2, o));
                }

                if (K.Stages > 6)
                {
                    (e, o) = (L.Fma(L.Constant(even[3]), p3, e), L.Fnma(L.Constant(odd[12]), m3, o));
                }

                stage[row * Block<K>.Size] = L.Add(start, L.Add(o, e));
                stage[(K.Stages - 1 - row) * Block<K>.Size] = L.Add(start, L.Sub(o, e));
            }

            // Errors grow along the step, so the last stage and an inner one speak for all.
            T last = stage[(K.Stages - 1) * Block<K>.Size], inner = stage[(K.Stages - 1) / 2 * Block<K>.Size];
            T change = correction[i] = L.Larger(L.Sub(last, oldLast), L.Sub(inner, oldInner));
            error = L.Larger(error, L.Ratio(change, L.Larger(L.Larger(start, last), inner)));
        }

        return error;
    }

    [MethodImpl(Hot.Method)]
    public static void Continue(double* table, T* blocks, T* y)
    {
        for (int row = 0; row < K.Stages; row++)
        {
            double* entries = table + GaussTableau.Continuation + row;
            for (nint i = 0; i < K.Lifted; i++)
            {
                T* slope = blocks + Block<K>.Settled + i;
                T sum = Term(entries, slope, 3, Term(entries, slope, 2, Term(entries, slope, 1, Term(entries, slope, 0, y[i]))));
                blocks[row * Block<K>.Size + i] = Term(entries, slope, 7, Term(entries, slope, 6, Term(entries, slope, 5, Term(entries, slope, 4, sum))));
            }
        }
    }

    [MethodImpl(Hot.Inline)]
    public static T Total(T* slope) => L.Add(L.Add(Sum(slope, 0), Sum(slope, 1)), L.Add(Sum(slope, 2), Sum(slope, 3)));

    [MethodImpl(Hot.Inline)]
    private static T Term(double* entries, T* slope, int j, T sum) => j < K.Stages ? L.Fma(L.Constant(entries[8 * j]), slope[j * Block<K>.Size], sum) : sum;

    [MethodImpl(Hot.Inline)]
    private static T Sum(T* slope, int j) =>
        2 * j + 1 < K.Stages ? L.Add(slope[j * Block<K>.Size], slope[(K.Stages - 1 - j) * Block<K>.Size]) : 2 * j < K.Stages ? slope[j * Block<K>.Size] : default;

    [MethodImpl(Hot.Inline)]
    private static T Difference(T* slope, int j) => 2 * j + 1 < K.Stages ? L.Sub(slope[j * Block<K>.Size], slope[(K.Stages - 1 - j) * Block<K>.Size]) : default;
}
