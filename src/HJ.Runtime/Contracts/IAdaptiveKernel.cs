using System.ComponentModel;

namespace HJ.CompilerServices;

/// <summary>
/// Collocation of the state itself, in eight stages, with a step that varies. Only the clock reads h. The kernel also
/// gives the arguments of the functions in H that could hide something between two stages. Each routine takes the
/// coordinates in the order of y.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface IAdaptiveKernel : IStageKernel
{
    /// <summary>1 if every Casimir is a function of linear ones, as where there is none; 2 if of quadratic ones; 3 if that is not known.</summary>
    static abstract int CasimirDegree { get; }

    /// <summary>Whether the field calls a function that may not be smooth.</summary>
    static virtual bool IsOpaque => false;

    /// <summary>Whether it has <see cref="Survey"/>, for the poles and angles that are in loops and so not listed.</summary>
    static virtual bool Surveys => false;

    /// <summary>Whether it has <see cref="Walls"/>.</summary>
    static virtual bool HasWalls => false;

    /// <summary>Whether it has <see cref="Leaf"/>, with all the Casimirs that are not linear.</summary>
    static virtual bool KnowsLeaves => false;

    /// <summary>The number of those, in a kernel of release 0.2.0.</summary>
    static virtual int Casimirs => 0;

    /// <summary>The number of those, in a later kernel.</summary>
    int CasimirCount => 0;

    /// <summary>Whether a kernel that <see cref="IsOpaque"/> is so with its present layout. It may only have too many kinks to list.</summary>
    bool HidesKinks => true;

    /// <summary>For each variable, its place in the state.</summary>
    ReadOnlySpan<int> Places { get; }

    /// <summary>The number of watched values at whose zeros, real or complex, H is singular or changes fast.</summary>
    int Poles { get; }

    /// <summary>How many of those, from the first, can be 0 on a real orbit.</summary>
    int RealPoles { get; }

    /// <summary>The number of watched angles, which follow the poles.</summary>
    int Angles { get; }

    /// <summary>The number of values that change their sign at the kinks of H.</summary>
    int Switches { get; }

    /// <summary>Writes each 1/m of a Newtonian system.</summary>
    void InverseMasses<T, L>(ref T frame, ref T inverseMasses)
        where T : unmanaged
        where L : struct, ILanes<T>;

    /// <summary>Writes the poles, then the angles.</summary>
    void Watch<T, L>(ref T frame, ref T time, ref T y, ref T values)
        where T : unmanaged
        where L : struct, ILanes<T>;

    /// <summary>
    /// Writes the largest change of a real pole, and that of the other watched values, each over what half a step allows. The
    /// other point is the time of y, then another time and the variables there.
    /// </summary>
    void Survey<T, L>(ref T frame, ref T otherPoint, ref T y, ref T changes)
        where T : unmanaged where L : struct, ILanes<T> => throw new NotSupportedException();

    /// <summary>Writes the number of real poles that are negative.</summary>
    void Walls<T, L>(ref T frame, ref T time, ref T y, ref T count)
        where T : unmanaged where L : struct, ILanes<T> => throw new NotSupportedException();

    /// <summary>From y, the size of each variable and targets for the Casimirs, writes a correction towards those, and then the Casimirs.</summary>
    void Leaf<T, L>(ref T frame, ref T ySizesAndTargets, ref T correctionAndCasimirs)
        where T : unmanaged where L : struct, ILanes<T> => throw new NotSupportedException();

    /// <summary>Writes the switches.</summary>
    void Kinks<T, L>(ref T frame, ref T time, ref T y, ref T values)
        where T : unmanaged
        where L : struct, ILanes<T>;
}
