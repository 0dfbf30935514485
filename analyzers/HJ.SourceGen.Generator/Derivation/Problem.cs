using HJ.SourceGen.Algebra;
using HJ.SourceGen.Geometry;
using HJ.SourceGen.Kernels;
using HJ.SourceGen.Model;

namespace HJ.SourceGen.Derivation;

/// <summary>What a scheme is given: an energy in the symbols X and Time, on a phase space with a chart.</summary>
/// <param name="Basis">The graph and the symbols of the frame.</param>
/// <param name="Settings">The class's attributes.</param>
/// <param name="Space">The bracket.</param>
/// <param name="Chart">The chart that the settings ask for.</param>
/// <param name="State">The symbols and names of the coordinates.</param>
/// <param name="Energy">H.</param>
/// <param name="Outside">Not 0 outside the domain of H.</param>
internal sealed record Problem(Basis Basis, Settings Settings, PhaseSpace Space, Chart Chart, Section State, Expr Energy, Expr Outside)
{
    /// <summary>What is added to the rate of each coordinate.</summary>
    public Expr[] Forces { get; init; } = [];

    /// <summary>The formulas of the field with the user's own arguments in their functions, for a varying step to watch.</summary>
    public Expr[] Formulas { get; init; } = [];

    public Expr[] DeclaredCasimirs { get; init; } = [];

    public IReadOnlyList<OutsideFunction> Functions { get; init; } = [];

    /// <summary>Whether the motion has no Poisson map that a scheme could follow.</summary>
    public bool IsPlainField => Forces.Any(force => !force.IsZero) || Space.Blocks.Any(block => block.Structure is Geometry.Custom.GeneralBracket);

    public Graph Graph => Basis.Graph;

    public Expr[] X => State.Values;

    public string[] Names => State.Parts!;

    public Expr Time => Basis.Time;

    public Expr StepSize => Basis.StepSize;

    public int Dimension => X.Length;

    /// <summary>The part of a step that lies before <see cref="Centre"/>.</summary>
    public double Theta => Chart.IsSymmetric ? 0.5 : 0;

    /// <summary>The time about which the series expands the energy.</summary>
    public Expr Centre => Time + Theta * StepSize;

    public bool HasTime => Node.Reachable([Energy]).Contains(Time.Node!);

    public bool HasKinks => Node.Reachable([Energy, .. Forces]).Any(node => node.IsJump && node.Rate == Rate.PerEvaluation);

    public Printer Printer => SymbolNames.PrinterFor(Basis.Frame.Select(placed => placed.Section).Append(State));

    /// <summary>Expressions in X and Time, at another state and time.</summary>
    public Expr[] At(Expr[] expressions, Expr[] x, Expr time) => expressions.Substitute([.. X, Time], [.. x, time]);

    public Expr EnergyAt(Expr[] x, Expr time) => At([Energy], x, time)[0];

    /// <summary>A section with one value for each coordinate.</summary>
    public Section ByCoordinate(string name, Expr[] values) => new(name, values, values.Length == 0 ? null : Names);

    public Routine DomainRoutine() => new("Domain", "Whether the state is outside the energy's domain.")
    {
        Reads = [State],
        Writes = [new("not 0 outside", Outside.IsZero ? [] : [Outside])],
    };

    public Routine ChartRoutine(Expr[] xi) => new("Chart", "The chart's source α and target β.")
    {
        Reads = [ByCoordinate("z", X), ByCoordinate("ξ", xi)],
        Writes =
        [
            ByCoordinate("α − z", Chart.Source(X, xi)),
            ByCoordinate("β − z", Chart.Target(X, xi)),
            Section.One("not 0 beyond the chart", Chart.IsBeyond(X, xi)),
        ],
    };

    /// <summary>The kernel of a scheme: its own routines, and the two that every scheme has.</summary>
    public Kernel SchemeKernel(SchemeContract contract, IEnumerable<Routine> routines) => new(
        Basis,
        contract,
        [new("Prepare", "What depends on the parameters and h alone. It runs when those change.") { IsHost = true }, DomainRoutine(), .. routines]);
}
