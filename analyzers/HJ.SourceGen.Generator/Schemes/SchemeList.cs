using HJ.SourceGen.Derivation;
using HJ.SourceGen.Kernels;
using HJ.SourceGen.Model;

namespace HJ.SourceGen.Schemes;

/// <summary>The schemes. Each adds its routines and facts to a kernel.</summary>
internal static class SchemeList
{
    public static Action<Problem, Kernel> Of(Scheme scheme) => Describe(scheme).Build;

    public static int[] Orders(Scheme scheme) => Describe(scheme).Orders;

    private static (Action<Problem, Kernel> Build, int[] Orders) Describe(Scheme scheme) => scheme switch
    {
        Scheme.Taylor => (Taylor.Build, [.. Enumerable.Range(1, 12)]),
        Scheme.Collocation => (Collocation.Build, [2, 4, 6, 8, 10, 12, 14, 16]),
        Scheme.Splitting => (Splitting.Build, [2, 4, 6, 8]),
        _ => throw new ArgumentOutOfRangeException(nameof(scheme)),
    };
}
