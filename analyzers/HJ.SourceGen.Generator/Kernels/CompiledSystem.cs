using HJ.SourceGen.Model;

namespace HJ.SourceGen.Kernels;

/// <summary>All that is emitted for a class beside its members.</summary>
/// <param name="System">The kernel of its energy and geometry.</param>
/// <param name="Facts">What deriving found out about it.</param>
/// <param name="FixedStep">The scheme of the calls that take h, or null for a generating function.</param>
/// <param name="Adaptive">The scheme of the calls that take none, or null likewise.</param>
internal sealed record CompiledSystem(CompiledKernel System, SystemFacts Facts, CompiledScheme? FixedStep, CompiledKernel? Adaptive);

/// <param name="Casimirs">The names of the Casimirs.</param>
/// <param name="Requirements">The message for each requirement on the parameters.</param>
/// <param name="Chart">The chart that Auto came to for the group.</param>
internal sealed record SystemFacts(string[] Casimirs, string[] Requirements, ChartKind Chart)
{
    /// <summary>Whether the kernel's energy is not the class's method as it was read.</summary>
    public bool HasWrittenForm { get; init; }

    /// <summary>The coordinates whose bracket has no known form, if there are any.</summary>
    public string? GeneralBracket { get; init; }
}

internal sealed record CompiledScheme(CompiledKernel? Kernel, Scheme Scheme, int Order, bool IsSymmetric);
