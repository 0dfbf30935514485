using System.ComponentModel;

namespace HJ.CompilerServices;

/// <summary>What the kernel of every scheme has. Beside the frame, its routines keep values for each other.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface ISchemeKernel : IRoutineSet
{
    /// <summary>Whether the energy's conditions are judged at a second, held copy of a routine's point.</summary>
    static abstract bool HoldsConditions { get; }

    /// <summary>The number of kept values.</summary>
    int KeptSize { get; }

    /// <summary>Adds to the frame what depends on the parameters and h alone.</summary>
    void Prepare<T, L>(ref T frame)
        where T : unmanaged
        where L : struct, ILanes<T>;
}
