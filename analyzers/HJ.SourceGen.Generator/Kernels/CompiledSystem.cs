using HJ.SourceGen.Algebra;
using HJ.SourceGen.Model;

namespace HJ.SourceGen.Kernels;

/// <summary>All that is emitted for a class beside its members.</summary>
/// <param name="System">The kernel of its energy and geometry.</param>
/// <param name="Facts">What deriving found out about it.</param>
/// <param name="FixedStep">The scheme of the calls that take h, or null for a generating function.</param>
/// <param name="Adaptive">The scheme of the calls that take none, or null likewise.</param>
internal sealed record CompiledSystem(LinkedKernel System, SystemFacts Facts, CompiledScheme? FixedStep, LinkedKernel? Adaptive)
{
    public IEnumerable<LinkedKernel> Kernels => new[] { System, FixedStep?.Kernel, Adaptive }.OfType<LinkedKernel>();
}

/// <param name="Coordinates">The names of the coordinates.</param>
/// <param name="Casimirs">The names of the Casimirs.</param>
/// <param name="Requirements">The message for each requirement on the parameters.</param>
/// <param name="Chart">The chart that Auto came to for the group.</param>
internal sealed record SystemFacts(NameRun[] Coordinates, NameRun[] Casimirs, string[] Requirements, ChartKind Chart)
{
    /// <summary>The number of copies of the group.</summary>
    public Expr Copies { get; init; }

    /// <summary>What the sizes must meet at run time.</summary>
    public IReadOnlyList<(Expr Holds, string Demand)> Demands { get; init; } = [];

    /// <summary>Whether the kernel's energy or forces are not the class's methods as they were read.</summary>
    public bool HasWrittenForm { get; init; }

    /// <summary>The coordinates whose bracket has no known form, if there are any.</summary>
    public string? GeneralBracket { get; init; }
}

internal sealed record CompiledScheme(LinkedKernel? Kernel, Scheme Scheme, int Order, bool IsSymmetric);
