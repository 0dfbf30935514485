using HJ.SourceGen.Algebra;
using HJ.SourceGen.Geometry;
using HJ.SourceGen.Kernels;
using HJ.SourceGen.Model;

namespace HJ.SourceGen.Derivation;

/// <summary>What a scheme is given: an energy in the coordinates X and the Time, on a phase space with a chart.</summary>
/// <param name="Basis">The graph and the symbols of the frame.</param>
/// <param name="Settings">The class's attributes.</param>
/// <param name="Space">The bracket.</param>
/// <param name="Chart">The chart that the settings ask for.</param>
/// <param name="Coordinates">The coordinates.</param>
/// <param name="Energy">H.</param>
/// <param name="Outside">Not 0 outside the domain of H.</param>
internal sealed record Problem(Basis Basis, Settings Settings, PhaseSpace Space, Chart Chart, Coordinates Coordinates, Expr Energy, Expr Outside)
{
    /// <summary>What is added to the rate of each coordinate.</summary>
    public Expr[] Forces { get; init; } = [];

    /// <summary>The formulas of the field with the user's own arguments in their functions, for a varying step to watch.</summary>
    public Expr[] Formulas { get; init; } = [];

    public Expr[] DeclaredCasimirs { get; init; } = [];

    public Iterations Iterations { get; init; } = new([]);

    public IReadOnlyList<OutsideFunction> Functions { get; init; } = [];

    /// <summary>Whether the motion has no Poisson map that a scheme could follow.</summary>
    public bool IsPlainField => Forces.Any(force => !force.IsZero) || Space.Blocks.Any(block => block.Structure is Geometry.Custom.GeneralBracket);

    public Graph Graph => Basis.Graph;

    public Section State => Coordinates.Section;

    public Shape Shape => Coordinates.Shape;

    public Expr[] X => Coordinates.X;

    public string[] Names => Coordinates.Names;

    public Expr Time => Basis.Time;

    public Expr StepSize => Basis.StepSize;

    /// <summary>The number of coordinates, without their repetitions.</summary>
    public int Dimension => X.Length;

    /// <summary>The part of a step that lies before <see cref="Centre"/>.</summary>
    public double Theta => Chart.IsSymmetric ? 0.5 : 0;

    /// <summary>The time about which the series expands the energy.</summary>
    public Expr Centre => Time + Theta * StepSize;

    public bool HasTime => Node.Reachable([Energy]).Contains(Time.Node!);

    public bool HasKinks => Node.Reachable([Energy, .. Forces]).Any(node => node.IsJump && node.Rate == Rate.PerEvaluation);

    public Printer Printer => SymbolNames.PrinterFor(Basis.Frame.Select(placed => placed.Section), Coordinates.NameOf);

    /// <summary>The coordinates that have a role.</summary>
    public int[] With(Role role) => Space.Roles.SelectMany((each, i) => each == role ? new[] { i } : []).ToArray();

    /// <summary>Expressions in X and Time, at another state and time.</summary>
    public Expr[] At(Expr[] expressions, Expr[] x, Expr time) => Coordinates.At(expressions, x, (Time, time));

    public Expr EnergyAt(Expr[] x, Expr time) => At([Energy], x, time)[0];

    /// <summary>A weight times ∇f, at another state and time.</summary>
    public Expr[] GradientAt(Expr f, Expr weight, Expr[] x, Expr time) => Coordinates.Gradient(f, weight, gradient => At(gradient, x, time));

    /// <summary>A new unknown for each coordinate.</summary>
    public Expr[] Symbols(Func<int, Rate>? rateOf = null) => Shape.Symbols(Graph, rateOf);

    /// <summary>A section with one value for each coordinate, or with none.</summary>
    public Section ByCoordinate(string name, Expr[] values) => values.Length == 0 ? new(name, []) : State.With(name, values);

    public Routine DomainRoutine() => DomainRoutine(State, Outside);

    public Routine ChartRoutine(Expr[] xi)
    {
        Expr isBeyond = Chart.IsBeyond(X, xi);
        return new("Chart", "The chart's source α and target β.")
        {
            Reads = [ByCoordinate("z", X), ByCoordinate("ξ", xi)],
            Writes =
            [
                ByCoordinate("α − z", Chart.Source(X, xi)),
                ByCoordinate("β − z", Chart.Target(X, xi)),
                Section.One("not 0 beyond the chart", Scopes.Close(isBeyond, isBeyond.Node?.Scope)),
            ],
        };
    }

    /// <summary>The routine for the domain, from the coordinates in any order.</summary>
    public static Routine DomainRoutine(Section state, Expr outside) => new("Domain", "Whether the state is outside the energy's domain.")
    {
        Reads = [state],
        Writes = [new("not 0 outside", outside.IsZero ? [] : [outside])],
    };

    /// <summary>The kernel of a scheme: its own routines, and the two that every scheme has.</summary>
    public Kernel SchemeKernel(SchemeContract contract, IEnumerable<Routine> routines, Routine? domain = null)
    {
        var prepare = new Routine("Prepare", "What depends on the parameters and h alone. It runs when those change.") { IsHost = true };
        return new(Basis, contract, [prepare, domain ?? DomainRoutine(), .. routines]);
    }
}
