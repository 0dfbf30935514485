using HJ.SourceGen.Algebra;
using HJ.SourceGen.Geometry;
using HJ.SourceGen.Model;

namespace HJ.SourceGen.Derivation;

/// <summary>What a scheme is given: an energy in the symbols X and Time, on a phase space with a chart.</summary>
internal sealed record Problem(Graph Graph, Settings Settings, PhaseSpace Space, Chart Chart, Expr[] X, Expr Time, Expr StepSize, Expr Energy, Printer Printer)
{
    public int Dimension => X.Length;

    /// <summary>The part of a step that lies before <see cref="Centre"/>.</summary>
    public double Theta => Chart.IsSymmetric ? 0.5 : 0;

    /// <summary>The time about which the series expands the energy.</summary>
    public Expr Centre => Time + Theta * StepSize;

    public bool HasTime => Node.Reachable([Energy]).Contains(Time.Node!);

    public bool HasKinks => Node.Reachable([Energy]).Any(node => node.IsJump && node.Rate == Rate.PerEvaluation);

    /// <summary>Expressions in X and Time, at another state and time.</summary>
    public Expr[] At(Expr[] expressions, Expr[] x, Expr time) => expressions.Substitute([.. X, Time], [.. x, time]);

    public Expr EnergyAt(Expr[] x, Expr time) => At([Energy], x, time)[0];
}
