using HJ.SourceGen.Algebra;

namespace HJ.SourceGen.Kernels;

/// <summary>Routines that share a frame, and what the runtime must know to run them.</summary>
/// <param name="Basis">What all the kernels of the class share.</param>
/// <param name="Contract">Which of the runtime's interfaces it implements, with that interface's constants.</param>
/// <param name="Routines">The methods of that interface.</param>
internal sealed record Kernel(Basis Basis, Contract Contract, IReadOnlyList<Routine> Routines)
{
    /// <summary>The length of the longest input or output.</summary>
    public Expr PortSize => Routines.SelectMany(routine => routine.Inputs.Concat(routine.Outputs))
        .Where(placed => placed.Port != Port.Kept).Select(placed => placed.End).Distinct().Aggregate(Wholes.Max);
}

/// <param name="Graph">The graph of the class's expressions.</param>
/// <param name="Parameters">The symbols of the run-time parameters, which start each frame. Any tables follow them.</param>
/// <param name="StepSize">The symbol that comes next.</param>
/// <param name="Time">The symbol after that.</param>
/// <param name="Dimension">The length of a state.</param>
/// <param name="HasTime">Whether the energy or its domain depends on the time.</param>
/// <param name="HasDomain">Whether the domain has an edge to check.</param>
internal sealed record Basis(Graph Graph, Section Parameters, Expr StepSize, Expr Time, Expr Dimension, bool HasTime, bool HasDomain)
{
    /// <summary>Whether the class calls outside functions.</summary>
    public bool HasCalls { get; init; }

    /// <summary>Where loops are kept, the symbol of the array of each <see cref="Port"/>; else null.</summary>
    public Expr[]? Ports { get; init; }

    /// <summary>The length of the parameters and the tables.</summary>
    public Expr ParameterCount { get; init; } = Parameters.Values.Length;

    public IEnumerable<PlacedSection> Frame =>
    [
        new(Port.Frame, 0, Parameters),
        .. PlacedSection.InRow([Section.One("h", StepSize), Section.One("t", Time)], Port.Frame, ParameterCount),
    ];

    public Expr this[Port port] => Ports![(int)port];
}

/// <summary>A kernel whose slow values have been given to their hosts.</summary>
/// <param name="Kernel">The kernel.</param>
/// <param name="Routines">Its routines.</param>
/// <param name="FrameSize">The length of its frame, without what a routine stores between its loops.</param>
/// <param name="KeptSize">The number of its kept values.</param>
internal sealed record LinkedKernel(Kernel Kernel, IReadOnlyList<LinkedRoutine> Routines, Expr FrameSize, Expr KeptSize);

internal abstract record LinkedRoutine(Routine Routine);

/// <param name="Routine">The routine.</param>
/// <param name="Chunks">Its instructions, cut into methods.</param>
/// <param name="Hosted">The value in each slot that it fills for other routines.</param>
internal sealed record StraightRoutine(Routine Routine, List<List<Instruction>> Chunks, IReadOnlyDictionary<Slot, Node> Hosted)
    : LinkedRoutine(Routine);

/// <param name="Routine">The routine.</param>
/// <param name="Results">The arrays that it writes to its ports, in terms of those.</param>
/// <param name="Cleared">The parts of the output that it adds to, and that must start as zeros.</param>
internal sealed record LoopRoutine(Routine Routine, (Port Port, Expr Array)[] Results, (Expr Start, Expr Length)[] Cleared)
    : LinkedRoutine(Routine);
