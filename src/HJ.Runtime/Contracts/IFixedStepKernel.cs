using System.ComponentModel;

namespace HJ.CompilerServices;

/// <summary>The kernel of a scheme that is a Poisson map for a given h.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface IFixedStepKernel : ISchemeKernel
{
    /// <summary>Writes the gradient of the Casimir that the scheme took from H. Only for a system with a group.</summary>
    void Shift<T, L>(ref T frame, ref T x, ref T gradient)
        where T : unmanaged
        where L : struct, ILanes<T>;
}
