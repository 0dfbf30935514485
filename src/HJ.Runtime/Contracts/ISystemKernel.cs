using System.ComponentModel;

namespace HJ.CompilerServices;

/// <summary>The energy and the geometry of a class, whatever its schemes. No routine depends on an earlier one.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface ISystemKernel : IRoutineSet
{
    /// <summary>The length of the longest input or output of a routine.</summary>
    int PortSize { get; }

    /// <summary>Writes ∇H, then H.</summary>
    void Gradient<T, L>(ref T frame, ref T x, ref T gradientAndEnergy)
        where T : unmanaged
        where L : struct, ILanes<T>;

    /// <summary>Writes Π(x) v.</summary>
    void Bracket<T, L>(ref T frame, ref T xAndV, ref T product)
        where T : unmanaged
        where L : struct, ILanes<T>;

    /// <summary>Writes the Casimirs.</summary>
    void Casimirs<T, L>(ref T frame, ref T x, ref T casimirs)
        where T : unmanaged
        where L : struct, ILanes<T>;

    /// <summary>Writes α − z, β − z, and whether ξ is beyond the chart.</summary>
    void Chart<T, L>(ref T frame, ref T zAndXi, ref T maps)
        where T : unmanaged
        where L : struct, ILanes<T>;

    /// <summary>Writes a flag for each requirement, which is not 0 if the parameters break it.</summary>
    void Requirements<T, L>(ref T frame, ref T isBroken)
        where T : unmanaged
        where L : struct, ILanes<T>;

    /// <summary>Writes the state with momenta in the place of its velocities. Only for a Lagrangian.</summary>
    void Momenta<T, L>(ref T frame, ref T velocities, ref T x)
        where T : unmanaged
        where L : struct, ILanes<T>;

    /// <summary>Writes what the forces add to the rates. Only for a class that has any.</summary>
    void Forces<T, L>(ref T frame, ref T x, ref T rates)
        where T : unmanaged
        where L : struct, ILanes<T> => throw new NotSupportedException();

    /// <summary>Writes the value of the class's method as it was read. Only for <see cref="Comparison.WithWritten"/>.</summary>
    void Written<T, L>(ref T frame, ref T x, ref T value)
        where T : unmanaged
        where L : struct, ILanes<T> => throw new NotSupportedException();

    /// <summary>Writes a value for each of <see cref="Description.Suspects"/>, which is not finite if that one is at fault.</summary>
    void Suspects<T, L>(ref T frame, ref T x, ref T values)
        where T : unmanaged
        where L : struct, ILanes<T> => throw new NotSupportedException();
}
