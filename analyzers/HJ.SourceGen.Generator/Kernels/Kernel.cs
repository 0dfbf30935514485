using HJ.SourceGen.Algebra;

namespace HJ.SourceGen.Kernels;

/// <summary>Routines that share a frame, and what the runtime must know to run them.</summary>
/// <param name="Basis">What all the kernels of the class share.</param>
/// <param name="Contract">Which of the runtime's interfaces it implements, with that interface's constants.</param>
/// <param name="Routines">The methods of that interface.</param>
internal sealed record Kernel(Basis Basis, Contract Contract, IReadOnlyList<Routine> Routines);

/// <param name="Graph">The graph of the class's expressions.</param>
/// <param name="Parameters">The symbols of the run-time parameters, which start each frame.</param>
/// <param name="StepSize">The symbol that follows them.</param>
/// <param name="Time">The symbol after that.</param>
/// <param name="Dimension">The length of a state.</param>
/// <param name="HasTime">Whether the energy or its domain depends on the time.</param>
/// <param name="HasDomain">Whether the domain has an edge to check.</param>
internal sealed record Basis(Graph Graph, Section Parameters, Expr StepSize, Expr Time, int Dimension, bool HasTime, bool HasDomain)
{
    /// <summary>Whether the class calls outside functions.</summary>
    public bool HasCalls { get; init; }

    public IEnumerable<PlacedSection> Frame =>
        PlacedSection.InRow([Parameters, Section.One("h", StepSize), Section.One("t", Time)], Port.Frame);
}

/// <summary>A kernel as instructions, with the lengths of its memory.</summary>
internal sealed record CompiledKernel(Kernel Kernel, IReadOnlyList<CompiledRoutine> Routines, int FrameSize, int KeptSize, int PortSize);

/// <param name="Routine">The routine.</param>
/// <param name="Chunks">Its instructions, cut into methods.</param>
/// <param name="Hosted">The value in each slot that it fills for other routines.</param>
internal sealed record CompiledRoutine(Routine Routine, List<List<Instruction>> Chunks, IReadOnlyDictionary<Slot, Node> Hosted);
