using HJ.SourceGen.Algebra;
using HJ.SourceGen.Model;

namespace HJ.SourceGen.Kernels.Looped;

/// <summary>What all the kernels of a class share, where its loops are kept.</summary>
/// <param name="Parameters">The symbols of the numbers that start each frame. The tables follow them.</param>
/// <param name="StepSize">The symbol that follows the tables.</param>
/// <param name="Time">The symbol after that.</param>
/// <param name="Ports">The symbol of the array of each <see cref="Port"/>.</param>
/// <param name="Dimension">The length of a state.</param>
/// <param name="ParameterCount">The length of the numbers and the tables.</param>
internal sealed record LoopBasis(Section Parameters, Expr StepSize, Expr Time, Expr[] Ports, Expr Dimension, Expr ParameterCount)
{
    public bool HasTime { get; init; }

    public bool HasDomain { get; init; }

    public Graph Graph => Time.Node!.Graph;

    public Expr this[Port port] => Ports[(int)port];

    /// <summary>The address of a single number in a port.</summary>
    public Node Slot(Expr index) => new Stripe(Graph, index, 1, 1, Total: 0).Address(0);
}

/// <summary>Loops that compute one array: one method of a kernel's interface in the runtime.</summary>
/// <param name="Name">The name of that method.</param>
/// <param name="Summary">What it computes, for the comment above it.</param>
/// <param name="Ports">The method's parameters.</param>
internal sealed record LoopRoutine(string Name, string Summary, Port[] Ports)
{
    /// <summary>The array that goes to the last port.</summary>
    public Expr Result { get; init; }

    /// <summary>Where the part of that port starts which the result replaces. To the rest it is added.</summary>
    public Expr Start { get; init; }

    /// <summary>The length of that part.</summary>
    public Expr Length { get; init; }

    /// <summary>Its place in a series of routines with one name, among which the method's first argument chooses.</summary>
    public int? Number { get; init; }

    /// <summary>The port that it writes, if that is not the last.</summary>
    public Port? Target { get; init; }
}

/// <param name="Basis">What all the kernels of the class share.</param>
/// <param name="Contract">Which of the runtime's interfaces it implements, with that interface's constants.</param>
/// <param name="OwnSize">The number of values that a scheme keeps, or the longest port of the system's kernel.</param>
/// <param name="Routines">The methods of that interface.</param>
internal sealed record LoopKernel(LoopBasis Basis, Contract Contract, Expr OwnSize, IReadOnlyList<LoopRoutine> Routines);

/// <summary>What follows from a layout, beside the kernels.</summary>
/// <param name="Coordinates">The names of the coordinates.</param>
/// <param name="Casimirs">The names of the Casimirs.</param>
/// <param name="Copies">The number of copies of the group.</param>
/// <param name="Checks">Sums of tests, in the order in which they must run.</param>
/// <param name="Tests">What each of those stands for.</param>
internal sealed record LayoutFacts(NameRun[] Coordinates, NameRun[] Casimirs, Expr Copies, Expr[] Checks, Test[] Tests);

/// <summary>All that is emitted for a class whose loops are kept, beside its members.</summary>
internal sealed record LoopedSystem(SystemFacts Facts, LayoutFacts Layout, Settings Settings, LoopKernel System, LoopKernel FixedStep, LoopKernel Adaptive);
