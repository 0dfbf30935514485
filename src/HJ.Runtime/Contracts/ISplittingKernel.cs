using System.ComponentModel;

namespace HJ.CompilerServices;

/// <summary>
/// The exact flows of the parts of an energy. A flow reads its length τ and its time from the first two kept values,
/// and starts at x + d.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface ISplittingKernel : IFixedStepKernel
{
    /// <summary>The number of parts.</summary>
    static abstract int Parts { get; }

    /// <summary>The part during which time passes.</summary>
    static abstract int ClockPart { get; }

    /// <summary>Whether there are just two parts, a V(q) and then a T(p) that is quadratic.</summary>
    static abstract bool HasQuadraticKinetic { get; }

    /// <summary>Adds to d the change that the flow of a part makes.</summary>
    void Flow<T, L>(int part, ref T frame, ref T kept, ref T x, ref T d)
        where T : unmanaged
        where L : struct, ILanes<T>;

    /// <summary>Replaces d by τ times the gradient of a part. Only for a system with a group.</summary>
    void Turn<T, L>(int part, ref T frame, ref T kept, ref T x, ref T d)
        where T : unmanaged
        where L : struct, ILanes<T>;
}
