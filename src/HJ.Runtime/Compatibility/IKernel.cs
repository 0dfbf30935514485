using System.ComponentModel;

namespace HJ.CompilerServices;

/// <summary>The code and sizes that the generator of release 0.1.0 derived for one class. It is kept for libraries built with that.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface IKernel
{
    /// <summary>The length of a state.</summary>
    static abstract int Dimension { get; }

    /// <summary>The number of run-time parameters. The frame starts with them, then h and t.</summary>
    static virtual int ParameterCount => 0;

    /// <summary>The length of the frame.</summary>
    static virtual int FrameSize => 0;

    /// <summary>The number of values that routines keep for later ones.</summary>
    static virtual int KeptSize => 0;

    /// <summary>The length of the longest input or output of a routine.</summary>
    static virtual int PortSize => 0;

    /// <summary>Whether the energy depends on the time.</summary>
    static virtual bool HasTime => false;

    /// <summary>Whether <see cref="Routine.Domain"/> has anything to check.</summary>
    static virtual bool HasDomain => false;

    /// <summary>Whether the energy has conditions on the state.</summary>
    static virtual bool HasKinks => false;

    /// <summary>Collocation: the number of stages. Splitting: the number of parts.</summary>
    static virtual int Stages => 0;

    /// <summary>Collocation: the number of lifted variables.</summary>
    static virtual int Lifted => 0;

    /// <summary>Collocation: how many of them <see cref="Routine.FirstField"/> covers.</summary>
    static virtual int FirstPart => 0;

    /// <summary>Collocation: the number of the lift's constants.</summary>
    static virtual int LiftConstants => 0;

    /// <summary>Collocation: the steps between fresh lifts, a power of two, or 0 for never.</summary>
    static virtual int LiftPeriod => 0;

    /// <summary>Collocation: whether the lifted variables are a chart's z and ξ.</summary>
    static virtual bool IsInChart => false;

    /// <summary>Splitting: the part during which time passes.</summary>
    static virtual int ClockPart => 0;

    /// <summary>
    /// Splitting: whether there are just two parts, a V(q) and then a T(p) that is quadratic. Collocation: whether h·q̇ = k·p
    /// for each coordinate. Then y is q and p, the lift's constants are k and 1/k, and the field takes q and gives h·b_i·ṗ.
    /// </summary>
    static virtual bool IsNewtonian => false;

    /// <summary>For each unknown of a step, the number of its family: unknowns that are coupled and likely to share units.</summary>
    static virtual ReadOnlySpan<int> Families => [];

    /// <summary>Runs a routine. One that the kernel lacks does nothing.</summary>
    static abstract void Run<T, TLanes>(Routine routine, ref T frame, ref T kept, ref T input, ref T output)
        where T : unmanaged
        where TLanes : struct, ILanes<T>;
}
