using System.Numerics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using HJ.CompilerServices;
using HJ.Lanes;
using HJ.Stepping.Schemes;

namespace HJ.Stepping;

/// <summary>Chooses the lanes and the scheme's driver for a kernel.</summary>
internal sealed class KernelEngine<K> : Engine
    where K : struct, IKernel
{
    [ThreadStatic]
    private static Spares? spares;

    public KernelEngine(Description description)
        : base(description)
    {
        Dimension = K.Dimension;
        Sizes = (K.ParameterCount, K.FrameSize, K.KeptSize, K.PortSize);
    }

    internal override Spares Spares => spares ??= new();

    private static bool IsWide => Avx512DQ.IsSupported && (Vector512.IsHardwareAccelerated || Vector<double>.Count > 4);

    private static bool IsNarrow => Vector.IsHardwareAccelerated && Vector<double>.Count <= 4;

    internal override Runner CreateRunner(RunnerKind kind) => kind switch
    {
        RunnerKind.Tangent => OfMembers<Vector512<double>, DualLanes>(kind),
        RunnerKind.Ensemble when IsWide => OfMembers<Vector512<double>, WideLanes>(kind),
        RunnerKind.Ensemble when IsNarrow => OfMembers<Vector<double>, NarrowLanes>(kind),
        RunnerKind.Single when K.Lifted > 0 && IsWide && K.Stages > 4 => OfStages<Vector512<double>, WideLanes, StagesInLanes<K, Vector512<double>, WideLanes>>(kind),
        RunnerKind.Single when K.Lifted > 0 && IsNarrow && K.Stages > 1 => OfStages<Vector<double>, NarrowLanes, StagesInLanes<K, Vector<double>, NarrowLanes>>(kind),
        _ => OfMembers<double, ScalarLanes>(kind),
    };

    internal override void Run(Routine routine, double[] frame, double[] kept, double[] input, double[] output) =>
        K.Run<double, ScalarLanes>(routine, ref First(frame), ref First(kept), ref First(input), ref First(output));

    internal override void Run(Routine routine, Vector512<double>[] frame, Vector512<double>[] input, Vector512<double>[] output) =>
        K.Run<Vector512<double>, DualLanes>(routine, ref First(frame), ref First(frame), ref First(input), ref First(output));

    private static ref T First<T>(T[] array) => ref MemoryMarshal.GetArrayDataReference(array);

    private Runner OfMembers<T, L>(RunnerKind kind)
        where T : unmanaged
        where L : struct, IRunLanes<T> =>
        K.Lifted > 0 ? OfStages<T, L, StagesInTurn<K, T, L>>(kind)
        : K.Stages > 0 ? new KernelRunner<K, T, L, SplittingScheme<K, T, L>>(this, kind)
        : new KernelRunner<K, T, L, TaylorScheme<K, T, L>>(this, kind);

    private Runner OfStages<T, L, S>(RunnerKind kind)
        where T : unmanaged
        where L : struct, IRunLanes<T>
        where S : struct, IStages<T> =>
        K.IsInChart ? new KernelRunner<K, T, L, ChartCollocationScheme<K, T, L, S>>(this, kind)
        : new KernelRunner<K, T, L, CollocationScheme<K, T, L, S>>(this, kind);
}
