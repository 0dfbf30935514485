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

    /// <summary>
    /// Y_i = y + (offset + Σ μ_ij L_j) for the unknowns in a range, or for a Newtonian system Q_i = q + (offset + k·(c_i p + Σ η_ij L_j)).
    /// Records their corrections unless that is null, and returns the error. A sweep that is not judged may do neither.
    /// </summary>
    static abstract T Mix(double* table, T* blocks, T* y, T* offset, T* correction, int from, int to, T error, bool isJudged = true);

    /// <summary>The stages as the last step's polynomial foretells them.</summary>
    static abstract void Continue(double* table, T* blocks, T* y);

    /// <summary>Σ_j L_j for one unknown, whose slope in the first block is given.</summary>
    static abstract T Total(T* slope);

    /// <summary>γ·Σ_j (c_j − 1/2)·L_j for one unknown.</summary>
    static abstract T Moment(double* table, T* slope);
}

/// <summary>The offsets within a block.</summary>
internal static class Block<K>
    where K : struct, IKernel
{
    /// <summary>The stages of a Newtonian system have no momenta.</summary>
    public static int Unknowns { [MethodImpl(Hot.Inline)] get => K.IsNewtonian ? K.Lifted / 2 : K.Lifted; }

    public static int Slopes { [MethodImpl(Hot.Inline)] get => K.HasKinks ? 2 * Unknowns : Unknowns; }

    public static int Settled { [MethodImpl(Hot.Inline)] get => Slopes + Unknowns; }

    public static int Previous { [MethodImpl(Hot.Inline)] get => Settled + Unknowns; }

    public static int Kept { [MethodImpl(Hot.Inline)] get => Previous + Unknowns; }

    /// <summary>Odd, so that blocks do not fall on the same cache sets.</summary>
    public static int Size { [MethodImpl(Hot.Inline)] get => (Kept + K.KeptSize) | 1; }
}

/// <summary>The offsets from a position q in the lifted state of a Newtonian system, where h·q̇ = k·p and the slopes are those of p.</summary>
internal static class Newtonian<K>
    where K : struct, IKernel
{
    public static int P { [MethodImpl(Hot.Inline)] get => K.Lifted / 2; }

    /// <summary>k/γ, with the γ of <see cref="GaussTableau.Gamma"/>.</summary>
    public static int Factor { [MethodImpl(Hot.Inline)] get => K.Lifted; }

    /// <summary>γ/k, or 0 where k is 0.</summary>
    public static int InverseFactor { [MethodImpl(Hot.Inline)] get => K.Lifted + P; }
}
