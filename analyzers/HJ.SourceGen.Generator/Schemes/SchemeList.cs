using HJ.SourceGen.Derivation;
using HJ.SourceGen.Kernels;
using HJ.SourceGen.Model;

namespace HJ.SourceGen.Schemes;

/// <summary>A kernel of a scheme with a fixed step, and the order and symmetry that its map came out with. The exact flow has no kernel of its own.</summary>
internal sealed record DerivedScheme(Kernel? Kernel, int Order, bool IsSymmetric);

internal static class SchemeList
{
    public static DerivedScheme Derive(Problem problem) => problem.Settings.Scheme switch
    {
        Scheme.Taylor => Taylor.Derive(problem),
        Scheme.Collocation => Collocation.Derive(problem),
        Scheme.Splitting => Splitting.Derive(problem),
        _ => throw new ArgumentOutOfRangeException(nameof(problem)),
    };
}
