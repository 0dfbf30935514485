using System.ComponentModel;

namespace HJ.CompilerServices;

/// <summary>
/// Collocation in a realisation: variables y with a constant bracket, of which the state is a Poisson function.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface ICollocationKernel : IStageKernel, IFixedStepKernel
{
    /// <summary>The steps between fresh lifts, a power of two, or 0 for never.</summary>
    static abstract int LiftPeriod { get; }

    /// <summary>The number of the lift's constants. Those of a Newtonian system are each h/m, then each m/h.</summary>
    int LiftConstants { get; }

    /// <summary>Writes y, then the lift's constants.</summary>
    void Lift<T, L>(ref T frame, ref T x, ref T lifted)
        where T : unmanaged
        where L : struct, ILanes<T>;

    /// <summary>Writes the state, from y and the lift's constants.</summary>
    void Project<T, L>(ref T frame, ref T lifted, ref T x)
        where T : unmanaged
        where L : struct, ILanes<T>;
}
