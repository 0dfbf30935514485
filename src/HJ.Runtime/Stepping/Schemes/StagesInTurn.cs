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
        double* e = table + GaussTableau.Even;
        T e00 = L.Broadcast(in e[0]), e01 = L.Broadcast(in e[1]), e02 = L.Broadcast(in e[2]), e03 = L.Broadcast(in e[3]);
        T e10 = L.Broadcast(in e[4]), e11 = L.Broadcast(in e[5]), e12 = L.Broadcast(in e[6]), e13 = L.Broadcast(in e[7]);
        T e20 = L.Broadcast(in e[8]), e21 = L.Broadcast(in e[9]), e22 = L.Broadcast(in e[10]), e23 = L.Broadcast(in e[11]);
        T e30 = L.Broadcast(in e[12]), e31 = L.Broadcast(in e[13]), e32 = L.Broadcast(in e[14]), e33 = L.Broadcast(in e[15]);
        for (nint i = from; i < to; i++)
        {
            T* stage = blocks + i, slope = stage + Block<K>.Slopes;
            T p0 = Sum(slope, 0), m0 = Difference(slope, 0), p1 = Sum(slope, 1), m1 = Difference(slope, 1);
            T p2 = Sum(slope, 2), m2 = Difference(slope, 2), p3 = Sum(slope, 3), m3 = Difference(slope, 3);
            T start = y[i], middle = L.Fma(Add(p0, p1, p2, p3), L.Constant(0.5), offset[i]);
            T oldLast = stage[(K.Stages - 1) * Block<K>.Size], oldInner = stage[(K.Stages - 1) / 2 * Block<K>.Size];
            Store(stage, 0, start, Dot(e00, p0, e01, p1, e02, p2, e03, p3), Less(middle, e00, m0, e10, m1, e20, m2, e30, m3));
            Store(stage, 1, start, Dot(e10, p0, e11, p1, e12, p2, e13, p3), Less(middle, e01, m0, e11, m1, e21, m2, e31, m3));
            Store(stage, 2, start, Dot(e20, p0, e21, p1, e22, p2, e23, p3), Less(middle, e02, m0, e12, m1, e22, m2, e32, m3));
            Store(stage, 3, start, Dot(e30, p0, e31, p1, e32, p2, e33, p3), Less(middle, e03, m0, e13, m1, e23, m2, e33, m3));

            // Errors grow along the step, so the last stage and an inner one speak for all.
            T last = stage[(K.Stages - 1) * Block<K>.Size], inner = stage[(K.Stages - 1) / 2 * Block<K>.Size];
            T change = L.Larger(L.Sub(last, oldLast), L.Sub(inner, oldInner));
            if (correction != null)
            {
                correction[i] = change;
            }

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
    public static T Total(T* slope) => Add(Sum(slope, 0), Sum(slope, 1), Sum(slope, 2), Sum(slope, 3));

    [MethodImpl(Hot.Inline)]
    private static T Add(T a, T b, T c, T d) => K.Stages > 6 ? L.Add(L.Add(a, b), L.Add(c, d)) : K.Stages > 4 ? L.Add(L.Add(a, b), c) : K.Stages > 2 ? L.Add(a, b) : a;

    [MethodImpl(Hot.Inline)]
    private static T Dot(T a0, T b0, T a1, T b1, T a2, T b2, T a3, T b3)
    {
        T sum = L.Mul(a0, b0);
        sum = K.Stages > 2 ? L.Fma(a1, b1, sum) : sum;
        sum = K.Stages > 4 ? L.Fma(a2, b2, sum) : sum;
        return K.Stages > 6 ? L.Fma(a3, b3, sum) : sum;
    }

    /// <summary>sum − Σ a_j b_j.</summary>
    [MethodImpl(Hot.Inline)]
    private static T Less(T sum, T a0, T b0, T a1, T b1, T a2, T b2, T a3, T b3)
    {
        sum = L.Fnma(a0, b0, sum);
        sum = K.Stages > 2 ? L.Fnma(a1, b1, sum) : sum;
        sum = K.Stages > 4 ? L.Fnma(a2, b2, sum) : sum;
        return K.Stages > 6 ? L.Fnma(a3, b3, sum) : sum;
    }

    [MethodImpl(Hot.Inline)]
    private static void Store(T* stage, int row, T start, T even, T centre)
    {
        if (2 * row < K.Stages)
        {
            stage[row * Block<K>.Size] = L.Add(start, L.Add(centre, even));
            stage[(K.Stages - 1 - row) * Block<K>.Size] = L.Add(start, L.Sub(centre, even));
        }
    }

    [MethodImpl(Hot.Inline)]
    private static T Term(double* entries, T* slope, int j, T sum) => j < K.Stages ? L.Fma(L.Broadcast(in entries[8 * j]), slope[j * Block<K>.Size], sum) : sum;

    [MethodImpl(Hot.Inline)]
    private static T Sum(T* slope, int j) =>
        2 * j + 1 < K.Stages ? L.Add(slope[j * Block<K>.Size], slope[(K.Stages - 1 - j) * Block<K>.Size]) : 2 * j < K.Stages ? slope[j * Block<K>.Size] : default;

    [MethodImpl(Hot.Inline)]
    private static T Difference(T* slope, int j) => 2 * j + 1 < K.Stages ? L.Sub(slope[j * Block<K>.Size], slope[(K.Stages - 1 - j) * Block<K>.Size]) : default;
}
