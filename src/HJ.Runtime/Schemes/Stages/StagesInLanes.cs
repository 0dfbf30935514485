using System.Runtime.CompilerServices;
using HJ.CompilerServices;
using HJ.Lanes;
using HJ.Memory;

namespace HJ.Schemes;

/// <summary>One trajectory with its stages side by side in the lanes. Every lane has a copy of the state.</summary>
internal readonly unsafe struct StagesInLanes<K, T, L> : IStages<K, T, L>
    where K : struct, IStageKernel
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
    public static T Mix(StageMemory<K, T, L> memory, int from, int to, T error, Measure measure)
    {
        Part<T> y = memory.Start, offset = memory.Offset, slopes = memory.Slopes, momenta = default, factors = default;
        if (K.IsNewtonian)
        {
            momenta = memory.Momenta;
            factors = memory.Factors;
        }

        for (int block = 0; block < Blocks; block++)
        {
            Part<T> stages = memory.ValuesOf(block);
            T* c = (T*)(memory.Tableau + (K.IsNewtonian ? GaussTableau.MixingTwice : GaussTableau.Mixing)) + block;
            T c0 = c[0], c1 = c[Stride], c2 = c[2 * Stride], c3 = c[3 * Stride];
            T c4 = c[4 * Stride], c5 = c[5 * Stride], c6 = c[6 * Stride], c7 = c[7 * Stride];
            T node = K.IsNewtonian ? Column(memory.Tableau + GaussTableau.ExactNodes, block) : default;
            for (nint i = from; i < to; i++)
            {
                T start = y[i], lead = K.IsNewtonian ? L.Mul(node, momenta[i]) : offset[i];
                T sum = Combine(slopes.Address + i, memory.SlopeStride, lead, c0, c1, c2, c3, c4, c5, c6, c7);
                T stage = L.Add(start, K.IsNewtonian ? L.Fma(factors[i], sum, offset[i]) : sum);
                if (measure != Measure.Nothing)
                {
                    T change = L.Sub(stage, stages[i]);
                    error = L.Larger(error, L.Ratio(change, L.Larger(start, stage)));
                    if (measure == Measure.ErrorAndCorrections)
                    {
                        memory.Corrections[i] = block == 0 ? change : L.Larger(memory.Corrections[i], change);
                    }
                }

                stages[i] = stage;
            }
        }

        return error;
    }

    [MethodImpl(Hot.Inline)]
    public static void Continue(StageMemory<K, T, L> memory)
    {
        Part<T> y = memory.Start, slopes = memory.Solved;
        for (int block = 0; block < Blocks; block++)
        {
            Part<T> stages = memory.ValuesOf(block);
            T* c = (T*)(memory.Tableau + (K.IsNewtonian ? GaussTableau.ContinuationTwice : GaussTableau.Continuation)) + block;
            T node = K.IsNewtonian ? Column(memory.Tableau + GaussTableau.ExactNodes, block) : default;
            for (nint i = 0; i < memory.Unknowns; i++)
            {
                T lead = K.IsNewtonian ? L.Mul(node, memory.Momenta[i]) : y[i];
                T sum = Combine(
                    slopes.Address + i, memory.SlopeStride, lead,
                    c[0], c[Stride], c[2 * Stride], c[3 * Stride], c[4 * Stride], c[5 * Stride], c[6 * Stride], c[7 * Stride]);
                stages[i] = K.IsNewtonian ? L.Fma(memory.Factors[i], sum, y[i]) : sum;
            }
        }
    }

    [MethodImpl(Hot.Inline)]
    public static T Total(StageMemory<K, T, L> memory, Part<T> slopes, nint unknown)
    {
        T* slope = slopes.Address + unknown;
        nint apart = memory.SlopeStride;
        double outer = Slope(slope, apart, 0) + Slope(slope, apart, 7) + (Slope(slope, apart, 1) + Slope(slope, apart, 6));
        double inner = Slope(slope, apart, 2) + Slope(slope, apart, 5) + (Slope(slope, apart, 3) + Slope(slope, apart, 4));
        return L.Constant(outer + inner);
    }

    [MethodImpl(Hot.Inline)]
    public static T Moment(StageMemory<K, T, L> memory, Part<T> slopes, nint unknown)
    {
        T* slope = slopes.Address + unknown;
        double* arms = memory.Tableau + GaussTableau.Centred;
        nint apart = memory.SlopeStride;
        return L.Constant(Lever(arms, slope, apart, 0) + Lever(arms, slope, apart, 1) + (Lever(arms, slope, apart, 2) + Lever(arms, slope, apart, 3)));
    }

    [MethodImpl(Hot.Inline)]
    public static T At(Part<T> blocks, nint apart, nint index, int j) => L.Broadcast(in *Address(blocks.Address + index, apart, j));

    [MethodImpl(Hot.Inline)]
    public static void Transform(StageMemory<K, T, L> memory, double* matrix, Part<T> result)
    {
        Part<T> slopes = memory.Solved;
        for (int block = 0; block < Blocks; block++)
        {
            Part<T> rows = memory.BlockOf(result, block);
            T* c = (T*)matrix + block;
            T c0 = c[0], c1 = c[Stride], c2 = c[2 * Stride], c3 = c[3 * Stride];
            T c4 = c[4 * Stride], c5 = c[5 * Stride], c6 = c[6 * Stride], c7 = c[7 * Stride];
            for (nint i = 0; i < memory.Unknowns; i++)
            {
                rows[i] = Combine(slopes.Address + i, memory.SlopeStride, default, c0, c1, c2, c3, c4, c5, c6, c7);
            }
        }
    }

    [MethodImpl(Hot.Inline)]
    private static double Lever(double* arms, T* slope, nint apart, int j) =>
        2 * j + 1 < K.Stages ? arms[j] * (Slope(slope, apart, j) - Slope(slope, apart, K.Stages - 1 - j)) : 0;

    /// <summary>lead + Σ_j column_j · L_j, in short chains that overlap in the pipeline.</summary>
    [MethodImpl(Hot.Inline)]
    private static T Combine(T* slope, nint apart, T lead, T c0, T c1, T c2, T c3, T c4, T c5, T c6, T c7)
    {
        T sum = Term(slope, apart, 1, c1, Term(slope, apart, 0, c0, lead));
        sum = K.Stages > 2 ? L.Add(sum, Pair(slope, apart, 2, c2, c3)) : sum;
        return K.Stages > 6 ? L.Add(sum, L.Add(Pair(slope, apart, 4, c4, c5), Pair(slope, apart, 6, c6, c7)))
            : K.Stages > 4 ? L.Add(sum, Pair(slope, apart, 4, c4, c5))
            : sum;
    }

    [MethodImpl(Hot.Inline)]
    private static T Pair(T* slope, nint apart, int j, T column, T next) =>
        Term(slope, apart, j + 1, next, L.Mul(L.Broadcast(in *Address(slope, apart, j)), column));

    [MethodImpl(Hot.Inline)]
    private static T Term(T* slope, nint apart, int j, T column, T sum) =>
        j < K.Stages ? L.Fma(L.Broadcast(in *Address(slope, apart, j)), column, sum) : sum;

    [MethodImpl(Hot.Inline)]
    private static double Slope(T* slope, nint apart, int j) => j < K.Stages ? *Address(slope, apart, j) : 0;

    /// <summary>Stage j of an unknown, whose blocks lie so far apart.</summary>
    [MethodImpl(Hot.Inline)]
    private static double* Address(T* slope, nint apart, int j) => (double*)(slope + j / Width * apart) + j % Width;
}
