using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using HJ.Lanes;

namespace HJ.Running;

internal enum RunnerKind
{
    /// <summary>One trajectory, as fast as it goes.</summary>
    Single,

    /// <summary>A member in each lane.</summary>
    Ensemble,

    /// <summary>One trajectory in lane 0, and its derivatives in the other lanes.</summary>
    Tangent,
}

internal enum LaneKind
{
    Scalar,
    Narrow,
    Wide,
    Dual,
    Rounding,
}

/// <summary>The best lanes that this machine has for a run.</summary>
internal static class LaneChoice
{
    public static int MembersOfEnsemble => HasWide ? Vector512<double>.Count : HasNarrow ? Vector<double>.Count : 1;

    private static bool HasWide => Avx512DQ.IsSupported && (Vector512.IsHardwareAccelerated || Vector<double>.Count > 4);

    private static bool HasNarrow => Vector.IsHardwareAccelerated && Vector<double>.Count <= 4;

    [MethodImpl(Hot.Inline)]
    public static LaneKind KindOf<L>() => typeof(L) == typeof(WideLanes) ? LaneKind.Wide
        : typeof(L) == typeof(NarrowLanes) ? LaneKind.Narrow
        : typeof(L) == typeof(DualLanes) ? LaneKind.Dual
        : typeof(L) == typeof(ScalarLanes) ? LaneKind.Scalar
        : typeof(L) == typeof(RoundingLanes) ? LaneKind.Rounding
        : throw new NotSupportedException();

    /// <summary>One trajectory has a use for lanes only if its scheme has stages to put in them.</summary>
    public static LaneKind For(RunnerKind kind, int stages) => kind switch
    {
        RunnerKind.Tangent => LaneKind.Dual,
        _ when HasWide && (kind == RunnerKind.Ensemble || stages > 4) => LaneKind.Wide,
        _ when HasNarrow && (kind == RunnerKind.Ensemble || stages > 1) => LaneKind.Narrow,
        _ => LaneKind.Scalar,
    };
}
