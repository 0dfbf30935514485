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

    [MethodImpl(Hot.Inline)]
    public static T Column(double* column, int block) => ((T*)column)[block];

    [MethodImpl(Hot.Inline)]
    public static T Mix(double* table, T* blocks, T* y, T* offset, T* correction, int from, int to, T error)
    {
        for (int block = 0; block < Blocks; block++)
        {
            T* stages = blocks + block * Block<K>.Size;
            for (nint i = from; i < to; i++)
            {
                T start = y[i], stage = L.Add(start, Combine(table + GaussTableau.Mixing + block * Width, blocks + Block<K>.Slopes + i, offset[i]));
                T change = L.Sub(stage, stages[i]);
                stages[i] = stage;
                correction[i] = block == 0 ? change : L.Larger(correction[i], change);
                error = L.Larger(error, L.Ratio(change, L.Larger(start, stage)));
            }
        }

        return error;
    }

    [MethodImpl(Hot.Inline)]
    public static void Continue(double* table, T* blocks, T* y)
    {
        for (int block = 0; block < Blocks; block++)
        {
            for (nint i = 0; i < K.Lifted; i++)
            {
                blocks[block * Block<K>.Size + i] = Combine(table + GaussTableau.Continuation + block * Width, blocks + Block<K>.Slopes + i, y[i]);
            }
        }
    }

    [MethodImpl(Hot.Inline)]
    public static T Total(T* slope) => L.Constant(
        Slope(slope, 0) + Slope(slope, 7) + (Slope(slope, 1) + Slope(slope, 6)) + (Slope(slope, 2) + Slope(slope, 5) + (Slope(slope, 3) + Slope(slope, 4))));

    /// <summary>offset + Σ_j column_j · L_j, in two chains that overlap in the pipeline.</summary>
    [MethodImpl(Hot.Inline)]
    private static T Combine(double* columns, T* slope, T offset)
    {
        T even = Term(columns, slope, 0, offset), odd = L.Mul(*(T*)(columns + 8), L.Constant(Slope(slope, 1)));
        even = Term(columns, slope, 6, Term(columns, slope, 4, Term(columns, slope, 2, even)));
        odd = Term(columns, slope, 7, Term(columns, slope, 5, Term(columns, slope, 3, odd)));
        return L.Add(even, odd);
    }

    [MethodImpl(Hot.Inline)]
    private static T Term(double* columns, T* slope, int j, T sum) => j < K.Stages ? L.Fma(*(T*)(columns + 8 * j), L.Constant(Slope(slope, j)), sum) : sum;

    [MethodImpl(Hot.Inline)]
    private static double Slope(T* slope, int j) => j < K.Stages ? ((double*)(slope + j / Width * Block<K>.Size))[j % Width] : 0;
}
