using HJ.SourceGen.Algebra;

namespace HJ.SourceGen.Kernels;

/// <summary>The memory that a routine is given.</summary>
internal enum Port { Frame, Kept, Input, Output }

internal readonly record struct Slot(Port Port, int Index);

/// <summary>Straight-line code from symbols to expressions. The runtime's enum of the same name says what each routine does.</summary>
/// <param name="Name">Its member of that enum.</param>
/// <param name="Inputs">The symbols in the input, in order.</param>
/// <param name="Outputs">The values in the output, from <see cref="OutputStart"/>.</param>
/// <param name="From">What changes more slowly than this is computed by the host of its rate, and kept.</param>
internal sealed record Routine(string Name, Expr[] Inputs, Expr[] Outputs, Rate From = Rate.PerCall)
{
    /// <summary>Whether it computes the values of rate <see cref="From"/> for other routines.</summary>
    public bool IsHost { get; init; }

    /// <summary>Added to the enum's member, for a routine that comes in a series.</summary>
    public int Number { get; init; }

    public int OutputStart { get; init; }

    /// <summary>Symbols that are in the kept values or the output when it starts.</summary>
    public (Expr Symbol, Slot Slot)[] Extras { get; init; } = [];

    /// <summary>Roughly the operations that it takes to compute these from what is slower than a rate.</summary>
    public static int Cost(IEnumerable<Expr> outputs, Rate from = Rate.PerSweep) => Node.Reachable(outputs, node => node.Rate >= from && node.Op != Op.Symbol).Count;
}
