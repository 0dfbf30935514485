using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using HJ.CompilerServices;
using HJ.Lanes;

namespace HJ.Compatibility;

/// <summary>
/// A kernel of release 0.1.0 under today's contracts. It is one set of routines for the system and its scheme, chosen
/// by an enum; a port that a routine does not use is given the frame.
/// </summary>
[SuppressMessage("Naming", "CA1725", Justification = "One routine serves several contracts.")]
internal readonly struct ReleasedKernel<K> : ISystemKernel, ITaylorKernel, ICollocationKernel, IChartCollocationKernel, ISplittingKernel
    where K : struct, IKernel
{
    public static bool HasTime => K.HasTime;

    public static bool HasDomain => K.HasDomain;

    public static bool HoldsConditions => K.HasKinks;

    public static int Stages => K.Stages;

    public static bool IsNewtonian => K.IsNewtonian;

    public static int LiftPeriod => K.LiftPeriod;

    public static int Parts => K.Stages;

    public static int ClockPart => K.ClockPart;

    public static bool HasQuadraticKinetic => K.IsNewtonian;

    public int Dimension => K.Dimension;

    public int ParameterCount => K.ParameterCount;

    public int FrameSize => K.FrameSize;

    public int KeptSize => K.KeptSize;

    public int PortSize => K.PortSize;

    public int EvaluationSize => K.PortSize;

    public int Variables => K.Lifted;

    public int FirstPart => K.FirstPart;

    public int LiftConstants => K.LiftConstants;

    public ReadOnlySpan<int> Families => K.Families;

    [MethodImpl(Hot.Inline)]
    public void Domain<T, L>(ref T frame, ref T input, ref T output)
        where T : unmanaged
        where L : struct, ILanes<T> => K.Run<T, L>(Routine.Domain, ref frame, ref frame, ref input, ref output);

    [MethodImpl(Hot.Inline)]
    public void Gradient<T, L>(ref T frame, ref T input, ref T output)
        where T : unmanaged
        where L : struct, ILanes<T> => K.Run<T, L>(Routine.Gradient, ref frame, ref frame, ref input, ref output);

    [MethodImpl(Hot.Inline)]
    public void Bracket<T, L>(ref T frame, ref T input, ref T output)
        where T : unmanaged
        where L : struct, ILanes<T> => K.Run<T, L>(Routine.Bracket, ref frame, ref frame, ref input, ref output);

    [MethodImpl(Hot.Inline)]
    public void Casimirs<T, L>(ref T frame, ref T input, ref T output)
        where T : unmanaged
        where L : struct, ILanes<T> => K.Run<T, L>(Routine.Casimirs, ref frame, ref frame, ref input, ref output);

    [MethodImpl(Hot.Inline)]
    public void Chart<T, L>(ref T frame, ref T input, ref T output)
        where T : unmanaged
        where L : struct, ILanes<T> => K.Run<T, L>(Routine.Chart, ref frame, ref frame, ref input, ref output);

    [MethodImpl(Hot.Inline)]
    public void Momenta<T, L>(ref T frame, ref T input, ref T output)
        where T : unmanaged
        where L : struct, ILanes<T> => K.Run<T, L>(Routine.Momenta, ref frame, ref frame, ref input, ref output);

    [MethodImpl(Hot.Inline)]
    public void Shift<T, L>(ref T frame, ref T input, ref T output)
        where T : unmanaged
        where L : struct, ILanes<T> => K.Run<T, L>(Routine.Shift, ref frame, ref frame, ref input, ref output);

    [MethodImpl(Hot.Inline)]
    public void Terms<T, L>(ref T frame, ref T input, ref T output)
        where T : unmanaged
        where L : struct, ILanes<T> => K.Run<T, L>(Routine.Terms, ref frame, ref frame, ref input, ref output);

    [MethodImpl(Hot.Inline)]
    public void Lift<T, L>(ref T frame, ref T input, ref T output)
        where T : unmanaged
        where L : struct, ILanes<T> => K.Run<T, L>(Routine.Lift, ref frame, ref frame, ref input, ref output);

    [MethodImpl(Hot.Inline)]
    public void Project<T, L>(ref T frame, ref T input, ref T output)
        where T : unmanaged
        where L : struct, ILanes<T> => K.Run<T, L>(Routine.Project, ref frame, ref frame, ref input, ref output);

    [MethodImpl(Hot.Inline)]
    public void Requirements<T, L>(ref T frame, ref T output)
        where T : unmanaged
        where L : struct, ILanes<T> => K.Run<T, L>(Routine.Requirements, ref frame, ref frame, ref frame, ref output);

    [MethodImpl(Hot.Inline)]
    public void Prepare<T, L>(ref T frame)
        where T : unmanaged
        where L : struct, ILanes<T> => K.Run<T, L>(Routine.Prepare, ref frame, ref frame, ref frame, ref frame);

    [MethodImpl(Hot.Inline)]
    public void Clock<T, L>(ref T frame, ref T kept)
        where T : unmanaged
        where L : struct, ILanes<T> => K.Run<T, L>(Routine.Clock, ref frame, ref kept, ref frame, ref frame);

    [MethodImpl(Hot.Inline)]
    public void Clock<T, L>(ref T frame, ref T kept, ref T input)
        where T : unmanaged
        where L : struct, ILanes<T> => K.Run<T, L>(Routine.Clock, ref frame, ref kept, ref input, ref frame);

    [MethodImpl(Hot.Inline)]
    public void Factor<T, L>(ref T frame, ref T kept, ref T input)
        where T : unmanaged
        where L : struct, ILanes<T> => K.Run<T, L>(Routine.Factor, ref frame, ref kept, ref input, ref frame);

    [MethodImpl(Hot.Inline)]
    public void Predict<T, L>(ref T frame, ref T kept, ref T input, ref T output)
        where T : unmanaged
        where L : struct, ILanes<T> => K.Run<T, L>(Routine.Predict, ref frame, ref kept, ref input, ref output);

    [MethodImpl(Hot.Inline)]
    public void Evaluate<T, L>(ref T frame, ref T kept, ref T input, ref T output)
        where T : unmanaged
        where L : struct, ILanes<T> => K.Run<T, L>(Routine.Evaluate, ref frame, ref kept, ref input, ref output);

    [MethodImpl(Hot.Inline)]
    public void Solve<T, L>(ref T frame, ref T kept, ref T input, ref T output)
        where T : unmanaged
        where L : struct, ILanes<T> => K.Run<T, L>(Routine.Solve, ref frame, ref kept, ref input, ref output);

    [MethodImpl(Hot.Inline)]
    public void Correct<T, L>(ref T frame, ref T kept, ref T input, ref T output)
        where T : unmanaged
        where L : struct, ILanes<T> => K.Run<T, L>(Routine.Correct, ref frame, ref kept, ref input, ref output);

    [MethodImpl(Hot.Inline)]
    public void FirstField<T, L>(ref T frame, ref T kept, ref T input, ref T output)
        where T : unmanaged
        where L : struct, ILanes<T> => K.Run<T, L>(Routine.FirstField, ref frame, ref kept, ref input, ref output);

    [MethodImpl(Hot.Inline)]
    public void SecondField<T, L>(ref T frame, ref T kept, ref T input, ref T output)
        where T : unmanaged
        where L : struct, ILanes<T> => K.Run<T, L>(Routine.SecondField, ref frame, ref kept, ref input, ref output);

    [MethodImpl(Hot.Inline)]
    public void Flow<T, L>(int part, ref T frame, ref T kept, ref T input, ref T output)
        where T : unmanaged
        where L : struct, ILanes<T> => K.Run<T, L>(Routine.Flow + 2 * part, ref frame, ref kept, ref input, ref output);

    [MethodImpl(Hot.Inline)]
    public void Turn<T, L>(int part, ref T frame, ref T kept, ref T input, ref T output)
        where T : unmanaged
        where L : struct, ILanes<T> => K.Run<T, L>(Routine.Flow + 2 * part + 1, ref frame, ref kept, ref input, ref output);
}
