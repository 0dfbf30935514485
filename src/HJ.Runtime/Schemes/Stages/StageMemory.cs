using System.Runtime.CompilerServices;
using HJ.CompilerServices;
using HJ.Lanes;
using HJ.Memory;

namespace HJ.Schemes;

/// <summary>
/// The memory of Gauss collocation. What belongs to the stages comes in blocks, each the argument of one call of the
/// kernel. A block's length is odd, so that the blocks do not fall on the same cache sets.
/// </summary>
internal sealed unsafe class StageMemory<K, T, L>
    where K : struct, IStageKernel
    where T : unmanaged
    where L : struct, IRunLanes<T>
{
    public readonly double* Tableau = GaussTableau.Of(K.Stages);

    /// <summary>y at the start of the step, then its constants. For a Newtonian system: q, p, k/γ and γ/k, where h·q̇ = k·p.</summary>
    public readonly Part<T> Start;

    /// <summary>What every stage adds to y beside the slopes, such as y's carry.</summary>
    public readonly Part<T> Offset;

    /// <summary>In blocks: the stages Y_i, then their held copy if the kernel has one.</summary>
    public readonly Part<T> Values;

    /// <summary>In blocks: L_i = h·b_i·F(Y_i) of the last sweep.</summary>
    public readonly Part<T> Slopes;

    /// <summary>In blocks: the slopes with which each member converged. For one trajectory they are <see cref="Slopes"/> itself.</summary>
    public readonly Part<T> Solved;

    /// <summary>In blocks: the stages of the sweep before, while they are damped.</summary>
    public readonly Part<T> Previous;

    /// <summary>In blocks: the kernel's kept values.</summary>
    public readonly Part<T> Kept;

    /// <summary>The largest change of each unknown in the last sweep, if that was measured.</summary>
    public readonly Part<T> Corrections;

    /// <summary>The input of the kernel's clock: c_i, b_i, then y's constants.</summary>
    public readonly Part<T> Node;

    public Frame<K, T, L> Frame;
    public K Kernel;

    public StageMemory(K kernel, Frame<K, T, L> frame, int constants, int blocks, bool isJoint, Arena<T> arena)
    {
        (Kernel, Frame) = (kernel, frame);
        Start = arena.Take(kernel.Variables + constants, nameof(Start));
        Offset = arena.Take(Unknowns, nameof(Offset));
        Values = arena.Take(blocks * ValueStride, nameof(Values));
        Slopes = arena.Take(blocks * SlopeStride, nameof(Slopes));
        Solved = isJoint ? Slopes : arena.Take(blocks * SlopeStride, nameof(Solved));
        Kept = arena.Take(blocks * KeptStride, nameof(Kept));
        Node = arena.Take(2 + constants, nameof(Node));
        Corrections = arena.Take(Unknowns, nameof(Corrections));
        Previous = arena.Take(blocks * SlopeStride, nameof(Previous));
    }

    /// <summary>The stages of a Newtonian system have no momenta.</summary>
    public int Unknowns { [MethodImpl(Hot.Inline)] get => K.IsNewtonian ? Kernel.Variables / 2 : Kernel.Variables; }

    public int ValueStride { [MethodImpl(Hot.Inline)] get => (K.HoldsConditions ? 2 * Unknowns : Unknowns) | 1; }

    public int SlopeStride { [MethodImpl(Hot.Inline)] get => Unknowns | 1; }

    public int KeptStride { [MethodImpl(Hot.Inline)] get => Kernel.KeptSize | 1; }

    public Part<T> Momenta { [MethodImpl(Hot.Inline)] get => Start.Slice(Unknowns, Unknowns); }

    /// <summary>k/γ, with the γ of <see cref="GaussTableau.Gamma"/>.</summary>
    public Part<T> Factors { [MethodImpl(Hot.Inline)] get => Start.Slice(2 * Unknowns, Unknowns); }

    /// <summary>γ/k, or 0 where k is 0.</summary>
    public Part<T> InverseFactors { [MethodImpl(Hot.Inline)] get => Start.Slice(3 * Unknowns, Unknowns); }

    [MethodImpl(Hot.Inline)]
    public Part<T> ValuesOf(int block) => Values.Slice(block * ValueStride, ValueStride);

    /// <summary>One block of <see cref="Slopes"/>, <see cref="Solved"/> or <see cref="Previous"/>.</summary>
    [MethodImpl(Hot.Inline)]
    public Part<T> BlockOf(Part<T> slopes, int block) => slopes.Slice(block * SlopeStride, Unknowns);

    [MethodImpl(Hot.Inline)]
    public Part<T> KeptOf(int block) => Kept.Slice(block * KeptStride, KeptStride);
}
