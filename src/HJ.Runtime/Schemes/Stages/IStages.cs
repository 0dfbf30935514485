using HJ.CompilerServices;
using HJ.Lanes;
using HJ.Memory;

namespace HJ.Schemes;

/// <summary>How the stages of collocation share out the lanes and the blocks of a <see cref="StageMemory{K, T, L}"/>, and the sums over them.</summary>
internal unsafe interface IStages<K, T, L>
    where K : struct, IStageKernel
    where T : unmanaged
    where L : struct, IRunLanes<T>
{
    /// <summary>Whether all lanes serve one trajectory.</summary>
    static abstract bool IsJoint { get; }

    static abstract int Blocks { get; }

    /// <summary>A block's part of one column of the tableau.</summary>
    static abstract T Column(double* column, int block);

    /// <summary>
    /// Y_i = y + (offset + Σ μ_ij L_j) for the unknowns in a range, or for a Newtonian system
    /// Q_i = q + (offset + k·(c_i p + Σ η_ij L_j)). Returns the larger of the error so far and its own.
    /// </summary>
    static abstract T Mix(StageMemory<K, T, L> memory, int from, int to, T error, Measure measure);

    /// <summary>The stages as the polynomial of the last step, of the same size, foretells them.</summary>
    static abstract void Continue(StageMemory<K, T, L> memory);

    /// <summary>Σ_j L_j for one unknown.</summary>
    static abstract T Total(StageMemory<K, T, L> memory, Part<T> slopes, nint unknown);

    /// <summary>γ·Σ_j (c_j − 1/2)·L_j for one unknown.</summary>
    static abstract T Moment(StageMemory<K, T, L> memory, Part<T> slopes, nint unknown);

    /// <summary>What stage j has at an index, in blocks that lie so far apart.</summary>
    static abstract T At(Part<T> blocks, nint apart, nint index, int j);

    /// <summary>Multiplies the eight solved slopes of each unknown by a matrix, which is stored by columns. The result lies as they do.</summary>
    static abstract void Transform(StageMemory<K, T, L> memory, double* matrix, Part<T> result);
}

/// <summary>How much a sweep must find out about its own corrections.</summary>
internal enum Measure
{
    Nothing,
    Error,
    ErrorAndCorrections,
}
