using System.ComponentModel;

namespace HJ.CompilerServices;

/// <summary>
/// What every kernel has. A kernel is a struct of routines that share a frame: the parameters, h, t,
/// and then values of its own. Its sizes belong to the instance, so they need not be known at compile time; where
/// they are, the JIT folds them. What selects code is static.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface IRoutineSet
{
    /// <summary>Whether the energy depends on the time.</summary>
    static abstract bool HasTime { get; }

    /// <summary>Whether <see cref="Domain"/> has anything to check.</summary>
    static abstract bool HasDomain { get; }

    /// <summary>The length of a state.</summary>
    int Dimension { get; }

    /// <summary>The number of run-time parameters.</summary>
    int ParameterCount { get; }

    /// <summary>The length of the frame.</summary>
    int FrameSize { get; }

    /// <summary>Writes a flag that is not 0 outside the energy's domain.</summary>
    void Domain<T, L>(ref T frame, ref T x, ref T isOutside)
        where T : unmanaged
        where L : struct, ILanes<T>;
}
