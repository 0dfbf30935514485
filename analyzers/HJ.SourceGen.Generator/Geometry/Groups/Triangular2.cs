using HJ.SourceGen.Algebra;

namespace HJ.SourceGen.Geometry.Groups;

/// <summary>Upper triangular 2×2 matrices, in the basis E11, E12, E22. The paper's coordinates are the entries.</summary>
internal sealed class Triangular2 : Group
{
    public override int Dimension => 3;

    public override int VectorSize => 2;

    public override Expr[] One => [1, 0, 1];

    /// <summary>The group is not compact: its elements grow exponentially.</summary>
    public override int LiftPeriod => 1;

    public override Chart TypeII => new(
        (z, xi) => [-z[0] * xi[0] - z[1] * xi[1], -z[1] * xi[2], -z[2] * xi[2]],
        (z, xi) => [-z[0] * xi[0], -z[1] * xi[0], -z[1] * xi[1] - z[2] * xi[2]]);

    public override Expr[] Bracket(Expr[] m, Expr[] omega) => [-m[1] * omega[1], m[1] * (omega[0] - omega[2]), m[1] * omega[1]];

    public override Expr[] Act(Expr[] omega, Expr[] vector) => [omega[0] * vector[0] + omega[1] * vector[1], omega[2] * vector[1]];

    public override Expr[] Cayley(Expr[] z, Expr[] xi) =>
        Bracket(z, xi).Times(0.5).Minus(Vectors.Build(3, i => z.Dot(Move(Move(xi, Vectors.Unit(3, i)), xi)) / 4));

    public override Expr[] CarryTypeII(Expr[] xi, Expr[] vector) => Carry(One.Minus(xi), Act(xi, vector));

    public override Expr[] Move(Expr[] g, Expr[] omega) => [g[0] * omega[0], g[0] * omega[1] + g[1] * omega[2], g[2] * omega[2]];

    public override Expr[] Carry(Expr[] g, Expr[] vector) => [(vector[0] - g[1] * (vector[1] / g[2])) / g[0], vector[1] / g[2]];

    public override Expr[] Force(Expr[] g, Expr[] vector, Expr[] f) => Vectors.Build(3, j => f.Dot(Carry(g, Act(Vectors.Unit(3, j), Carry(g, vector)))));

    /// <summary>With vectors the Casimirs are rational, and a singular value would spoil a report; a class may declare them.</summary>
    public override IEnumerable<(string Name, Expr Value)> Casimirs(Named m, Named[] vectors) =>
        vectors.Length == 0 ? [($"{m.Parts[0]}+{m.Parts[2]}", m.Value[0] + m.Value[2])] : [];
}
