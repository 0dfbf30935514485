using HJ.SourceGen.Algebra;
using HJ.SourceGen.Model;

namespace HJ.SourceGen.Geometry.Custom;

/// <summary>A bracket of no known form. Collocation moves the state itself, which is a Poisson map only to the method's order.</summary>
/// <param name="entries">The bracket.</param>
/// <param name="symbols">The symbols that it is written in.</param>
internal sealed class GeneralBracket(BracketEntry[] entries, Expr[] symbols) : Structure
{
    public IEnumerable<Expr> Values => entries.Select(entry => entry.Value);

    public override Role[] Roles => [.. symbols.Select(_ => Role.Other)];

    public override ChartKind Preferred => ChartKind.Auto;

    public override int CasimirDegree => symbols.Length == 2 ? 1 : UnknownDegree;

    public override Expr[] Apply(Expr[] x, Expr[] v) => BracketEntry.Apply(BracketEntry.Substitute(entries, symbols, x), v);

    /// <summary>Only the first order of a chart is known, and the runtime refuses to use it.</summary>
    public override Chart? ChartOf(ChartKind kind) => kind == Preferred ? Chart.Symmetric((z, xi) => Apply(z, xi).Times(0.5)) : null;
}
