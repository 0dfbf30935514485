using HJ.SourceGen.Algebra;
using HJ.SourceGen.Model;

namespace HJ.SourceGen.Geometry;

/// <summary>{q, p} = 1.</summary>
internal sealed class CanonicalPair : Structure
{
    public override Role[] Roles => [Role.Position, Role.Momentum];

    public override Realisation Realisation => Realisation.Itself(this);

    public override int CasimirDegree => 1;

    public override Expr[] Apply(Expr[] x, Expr[] v) => [v[1], -v[0]];

    public override Chart ChartOf(ChartKind kind) =>
        kind == ChartKind.TypeII ? new((_, xi) => [xi[1], 0], (_, xi) => [0, xi[0]]) : Chart.Symmetric((z, xi) => Apply(z, xi).Times(0.5));
}
