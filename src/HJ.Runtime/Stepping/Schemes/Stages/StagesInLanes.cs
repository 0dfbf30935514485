using System.Runtime.CompilerServices;
using HJ.CompilerServices;
using HJ.Lanes;

namespace HJ.Stepping.Schemes;

/// <summary>One trajectory with its stages side by side in the lanes. Every lane has a copy of the state.</summary>
internal readonly unsafe struct StagesInLanes<K, T, L> : IStages<T>
    where K : struct, IKernel
    where T : unmanaged
    where L : struct, IRunLanes<T>
{
    public static bool IsJoint => true;

    public static int Blocks { [MethodImpl(Hot.Inline)] get => (K.Stages + Width - 1) / Width; }

    private static int Width { [MethodImpl(Hot.Inline)] get => sizeof(T) / sizeof(double); }

    /// <summary>From one column of the tableau to the next.</summary>
    private static int Stride { [MethodImpl(Hot.Inline)] get => 8 / Width; }

    [MethodImpl(Hot.Inline)]
    public static T Column(double* column, int block) => ((T*)column)[block];

    [MethodImpl(Hot.Inline)]
    public static T Mix(double* table, T* blocks, T* y, T* offset, T* correction, int from, int to, T error, bool isJudged = true)
    {
        for (int block = 0; block < Blocks; block++)
        {
            T* stages = blocks + block * Block<K>.Size;
            T* c = (T*)(table + (K.IsNewtonian ? GaussTableau.MixingTwice : GaussTableau.Mixing)) + block;
            T c0 = c[0], c1 = c[Stride], c2 = c[2 * Stride], c3 = c[3 * Stride], c4 = c[4 * Stride], c5 = c[5 * Stride], c6 = c[6 * Stride], c7 = c[7 * Stride];
            for (nint i = from; i < to; i++)
            {
                T start = y[i], lead = K.IsNewtonian ? Flight(table, block, y + i) : offset[i];
                T sum = Combine(blocks + Block<K>.Slopes + i, lead, c0, c1, c2, c3, c4, c5, c6, c7);
                T stage = L.Add(start, K.IsNewtonian ? L.Fma(y[i + Newtonian<K>.Factor], sum, offset[i]) : sum);
                if (isJudged)
                {
                    T change = L.Sub(stage, stages[i]);
                    error = L.Larger(error, L.Ratio(change, L.Larger(start, stage)));
                    if (correction != null)
                    {
                        correction[i] = block == 0 ? change : L.Larger(correction[i], change);
                    }
                }

                stages[i] = stage;
            }
        }

        return error;
    }

    [MethodImpl(Hot.Inline)]
    public static void Continue(double* table, T* blocks, T* y)
    {
        for (int block = 0; block < Blocks; block++)
        {
            T* c = (T*)(table + (K.IsNewtonian ? GaussTableau.ContinuationTwice : GaussTableau.Continuation)) + block;
            for (nint i = 0; i < Block<K>.Unknowns; i++)
            {
                T lead = K.IsNewtonian ? Flight(table, block, y + i) : y[i];
                T sum = Combine(blocks + Block<K>.Slopes + i, lead, c[0], c[Stride], c[2 * Stride], c[3 * Stride], c[4 * Stride], c[5 * Stride], c[6 * Stride], c[7 * Stride]);
                blocks[block * Block<K>.Size + i] = K.IsNewtonian ? L.Fma(y[i + Newtonian<K>.Factor], sum, y[i]) : sum;
            }
        }
    }

    [MethodImpl(Hot.Inline)]
    public static T Total(T* slope) => L.Constant(
        Slope(slope, 0) + Slope(slope, 7) + (Slope(slope, 1) + Slope(slope, 6)) + (Slope(slope, 2) + Slope(slope, 5) + (Slope(slope, 3) + Slope(slope, 4))));

    [MethodImpl(Hot.Inline)]
    public static T Moment(double* table, T* slope) =>
        L.Constant(Lever(table, slope, 0) + Lever(table, slope, 1) + (Lever(table, slope, 2) + Lever(table, slope, 3)));

    [MethodImpl(Hot.Inline)]
    private static double Lever(double* table, T* slope, int j) =>
        2 * j + 1 < K.Stages ? table[GaussTableau.Centred + j] * (Slope(slope, j) - Slope(slope, K.Stages - 1 - j)) : 0;

    /// <summary>c_i·p for the position at <paramref name="q"/>.</summary>
    [MethodImpl(Hot.Inline)]
    private static T Flight(double* table, int block, T* q) => L.Mul(Column(table + GaussTableau.ExactNodes, block), q[Newtonian<K>.P]);

    /// <summary>offset + Σ_j column_j · L_j, in short chains that overlap in the pipeline.</summary>
    [MethodImpl(Hot.Inline)]
    private static T Combine(T* slope, T offset, T c0, T c1, T c2, T c3, T c4, T c5, T c6, T c7)
    {
        T sum = Term(slope, 1, c1, Term(slope, 0, c0, offset));
        sum = K.Stages > 2 ? L.Add(sum, Pair(slope, 2, c2, c3)) : sum;
        return K.Stages > 6 ? L.Add(sum, L.Add(Pair(slope, 4, c4, c5), Pair(slope, 6, c6, c7))) : K.Stages > 4 ? L.Add(sum, Pair(slope, 4, c4, c5)) : sum;
    }

    [MethodImpl(Hot.Inline)]
    private static T Pair(T* slope, int j, T column, T next) => Term(slope, j + 1, next, L.Mul(L.Broadcast(in *Address(slope, j)), column));

    [MethodImpl(Hot.Inline)]
    private static T Term(T* slope, int j, T column, T sum) => j < K.Stages ? L.Fma(L.Broadcast(in *Address(slope, j)), column, sum) : sum;

    [MethodImpl(Hot.Inline)]
    private static double Slope(T* slope, int j) => j < K.Stages ? *Address(slope, j) : 0;

    [MethodImpl(Hot.Inline)]
    private static double* Address(T* slope, int j) => (double*)(slope + j / Width * Block<K>.Size) + j % Width;
}
