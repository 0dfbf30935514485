using HJ.SourceGen.Algebra;
using static HJ.SourceGen.Algebra.Functions;

namespace HJ.SourceGen.Geometry.Groups;

/// <summary>Rotations of the plane. The paper's coordinate is the angle; collocation moves them as complex numbers.</summary>
internal sealed class SO2 : Group
{
    public override int Dimension => 1;

    public override int VectorSize => 2;

    public override Expr[] One => [1, 0];

    public override Chart TypeII => Chart.Symmetric((_, _) => [0]);

    public override Expr[] Bracket(Expr[] m, Expr[] omega) => [0];

    public override Expr[] Act(Expr[] omega, Expr[] vector) => [-omega[0] * vector[1], omega[0] * vector[0]];

    public override Expr[] Cayley(Expr[] z, Expr[] xi) => [xi[0] * xi[0] * z[0] / 4];

    public override Expr[] CarryTypeII(Expr[] xi, Expr[] vector) => Act([Cos(xi[0] / 2)], vector).Minus(vector.Times(Sin(xi[0] / 2))).Times(2 * Sin(xi[0] / 2));

    public override Expr[] Move(Expr[] g, Expr[] omega) => Act(omega, g);

    public override Expr[] Carry(Expr[] g, Expr[] vector) => vector.Times(g[0]).Minus(Act([g[1]], vector));

    public override Expr[] Force(Expr[] g, Expr[] vector, Expr[] f) => Vectors.Build(2, j => -f.Dot(Carry(Vectors.Unit(2, j), vector)));

    public override IEnumerable<(string Name, Expr Value)> Casimirs(Named m, Named[] vectors) => Products(vectors);
}
