using HJ.SourceGen.Algebra;
using HJ.SourceGen.Geometry.Looped;
using HJ.SourceGen.Kernels;
using HJ.SourceGen.Kernels.Looped;
using HJ.SourceGen.Model;

namespace HJ.SourceGen.Derivation.Looped;

/// <summary>What a scheme is given where loops are kept: an energy that reads the state from a routine's input.</summary>
/// <param name="Basis">The graph and the symbols of the ports.</param>
/// <param name="Settings">The class's attributes.</param>
/// <param name="Space">The bracket.</param>
/// <param name="Energy">H.</param>
/// <param name="Outside">Not 0 outside the domain of H.</param>
/// <param name="Forces">The array of what is added to the rates.</param>
internal sealed record LoopedProblem(LoopBasis Basis, Settings Settings, LoopedSpace Space, Expr Energy, Expr Outside, Expr Forces)
{
    /// <summary>The energy and the forces as the user wrote them, for a varying step to watch.</summary>
    public Expr[] Formulas { get; init; } = [];

    public IReadOnlyList<OutsideFunction> Functions { get; init; } = [];

    public Expr X => Basis[Port.Input];

    public Expr Dimension => Space.Dimension;

    public bool HasKinks => Node.Reachable([Energy, Forces]).Any(node => node.IsJump && node.Rate == Rate.PerEvaluation);

    public static Reader ReaderOf(Expr array) => address => Arrays.Get(array, address);

    /// <summary>The address that lies so much further on.</summary>
    public static Node Shifted(Node address, Expr by) => Arrays.Moved(address, Wholes.Add(Arrays.StartOf(address), by), address.B);

    public static Expr Shifted(Expr array, Expr by) => Arrays.Map(array, (address, value) => Arrays.Put(Shifted(address, by), value));

    /// <summary>Reads a port, from some place on.</summary>
    public Reader ReaderOf(Port port, Expr start = default) => address => Arrays.Get(Basis[port], Shifted(address, start));

    public Expr GradientOf(Expr f) => Derivatives.Gradient(f, [X])[0];

    /// <summary>The addresses of the coordinates that some expressions read.</summary>
    public IEnumerable<Node> ReadBy(params Expr[] expressions) => Node.Reachable(expressions).Where(IsCoordinate).Select(node => node.B!);

    public bool IsCoordinate(Node node) => node.Op == Op.Get && node.A == X.Node;

    /// <summary>An expression at another state, and perhaps another time.</summary>
    public Expr At(Expr expression, Reader x, Expr? time = null) =>
        expression.Rewrite((node, _, address, _) => IsCoordinate(node) ? x(address.Node!) : node == Basis.Time.Node ? time : null);

    /// <summary>A routine from the input to the output.</summary>
    public static LoopRoutine Routine(string name, string summary, Expr result, Expr length) =>
        new(name, summary, [Port.Frame, Port.Input, Port.Output]) { Result = result, Length = length };

    public LoopRoutine DomainRoutine() =>
        Routine("Domain", "Whether the state is outside the energy's domain.", Outside.IsZero ? 0 : Arrays.Set(Basis.Slot(0), Outside), 0);

    /// <summary>The kernel of a scheme: its own routines, and the two that every scheme has.</summary>
    public LoopKernel SchemeKernel(SchemeContract contract, Expr keptSize, IEnumerable<LoopRoutine> routines) =>
        new(Basis, contract, keptSize, [new("Prepare", "Nothing is kept from one call to the next.", [Port.Frame]), DomainRoutine(), .. routines]);
}
