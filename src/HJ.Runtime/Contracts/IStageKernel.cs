using System.ComponentModel;

namespace HJ.CompilerServices;

/// <summary>The vector field of some variables y, as Gauss collocation needs it at each stage i.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface IStageKernel : ISchemeKernel
{
    /// <summary>The number of stages, which is half the order.</summary>
    static abstract int Stages { get; }

    /// <summary>Whether q̇ = p/m for each coordinate. Then y is q and p, and the field takes q and gives ṗ.</summary>
    static abstract bool IsNewtonian { get; }

    /// <summary>Where <see cref="ThirdField"/> starts, if the parts are colours and not momenta and positions; else 0.</summary>
    static virtual int ThirdPart => 0;

    /// <summary>The length of y.</summary>
    int Variables { get; }

    /// <summary>How many components of the field <see cref="FirstField"/> covers.</summary>
    int FirstPart { get; }

    /// <summary>For each component of the field, its family: those that are coupled and likely to share units.</summary>
    ReadOnlySpan<int> Families { get; }

    /// <summary>Keeps what is fixed at a stage. The input is c_i, b_i, and any constants of the variables.</summary>
    void Clock<T, L>(ref T frame, ref T kept, ref T node)
        where T : unmanaged
        where L : struct, ILanes<T>;

    /// <summary>Writes the first part of the slopes h·b_i·ẏ.</summary>
    void FirstField<T, L>(ref T frame, ref T kept, ref T yAndHeld, ref T slopes)
        where T : unmanaged
        where L : struct, ILanes<T>;

    /// <summary>Writes the next part, after the first part of y has moved.</summary>
    void SecondField<T, L>(ref T frame, ref T kept, ref T yAndHeld, ref T slopes)
        where T : unmanaged
        where L : struct, ILanes<T>;

    /// <summary>Writes the last part, after the second has moved too.</summary>
    void ThirdField<T, L>(ref T frame, ref T kept, ref T yAndHeld, ref T slopes)
        where T : unmanaged where L : struct, ILanes<T> => throw new NotSupportedException();
}
