using System.Runtime.CompilerServices;
using HJ.CompilerServices;
using HJ.Lanes;

namespace HJ.Stepping.Schemes;

/// <summary>
/// How the stages of collocation lie in memory: in blocks, each with its stage values, their held copy, its slopes L,
/// the settled slopes, the values before damping and its kept values.
/// </summary>
internal unsafe interface IStages<T>
    where T : unmanaged
{
    static abstract bool IsJoint { get; }

    static abstract int Blocks { get; }

    /// <summary>A block's part of one column of the tableau.</summary>
    static abstract T Column(double* column, int block);

    /// <summary>Y_i = y + (offset + Σ μ_ij L_j) for the unknowns in a range. Records their corrections unless that is null, and returns the error.</summary>
    static abstract T Mix(double* table, T* blocks, T* y, T* offset, T* correction, int from, int to, T error);

    /// <summary>The stages as the last step's polynomial foretells them.</summary>
    static abstract void Continue(double* table, T* blocks, T* y);

    /// <summary>Σ_j L_j for one unknown, whose slope in the first block is given.</summary>
    static abstract T Total(T* slope);
}

/// <summary>The offsets within a block.</summary>
internal static class Block<K>
    where K : struct, IKernel
{
    public static int Slopes { [MethodImpl(Hot.Inline)] get => K.HasKinks ? 2 * K.Lifted : K.Lifted; }

    public static int Settled { [MethodImpl(Hot.Inline)] get => Slopes + K.Lifted; }

    public static int Previous { [MethodImpl(Hot.Inline)] get => Settled + K.Lifted; }

    public static int Kept { [MethodImpl(Hot.Inline)] get => Previous + K.Lifted; }

    /// <summary>Odd, so that blocks do not fall on the same cache sets.</summary>
    public static int Size { [MethodImpl(Hot.Inline)] get => (Kept + K.KeptSize) | 1; }
}
