using System.Runtime.CompilerServices;

[module: SkipLocalsInit]

namespace HJ.Lanes;

/// <summary>How the step loop is compiled.</summary>
internal static class Hot
{
    /// <summary>Where the JIT's budget for inlining runs out, the method is at least optimised at once.</summary>
    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining | MethodImplOptions.AggressiveOptimization;

    /// <summary>Optimised from the first call: a long run may be a single call.</summary>
    public const MethodImplOptions Method = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;
}
