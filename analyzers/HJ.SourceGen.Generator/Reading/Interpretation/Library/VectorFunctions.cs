using HJ.SourceGen.Algebra;

namespace HJ.SourceGen.Reading.Interpretation;

/// <summary>The members of Vec2, Vec3 and Mat3, on their components. A receiver counts as the first argument; a matrix is row-major.</summary>
internal static class VectorFunctions
{
    /// <summary>The components of the result, or null for a member that is not known. The result has <paramref name="length"/> of them.</summary>
    public static Expr[]? Evaluate(string name, Expr[][] a, int length) => name switch
    {
        ".ctor" => a.Length == 0 ? new Expr[length] : [.. a.SelectMany(part => part)],
        "get_Zero" => new Expr[length],
        "get_UnitX" or "get_UnitY" or "get_UnitZ" => Vectors.Unit(length, name[name.Length - 1] - 'X'),
        "get_Identity" => [1, 0, 0, 0, 1, 0, 0, 0, 1],
        "Diagonal" => [a[0][0], 0, 0, 0, a[1][0], 0, 0, 0, a[2][0]],
        "op_Addition" => a[0].Plus(a[1]),
        "op_Subtraction" => a[0].Minus(a[1]),
        "op_UnaryNegation" => a[0].Times(-1),
        "op_Division" => [.. a[0].Select(component => component / a[1][0])],
        "op_Multiply" when a[0].Length == 1 => a[1].Times(a[0][0]),
        "op_Multiply" when a[1].Length == 1 => a[0].Times(a[1][0]),
        "op_Multiply" => [.. a[0].Split(3).SelectMany(row => (a[1].Length == 3 ? a[1] : Transpose(a[1])).Split(3).Select(row.Dot))],
        "Dot" => [a[0].Dot(a[1])],
        "Cross" => length == 3 ? a[0].Cross(a[1]) : [a[0][0] * a[1][1] - a[0][1] * a[1][0]],
        "LengthSquared" => [a[0].Dot(a[0])],
        "Length" => [Length(a[0])],
        "Distance" => [Length(a[0].Minus(a[1]))],
        "Normalize" => a[0].Times(1 / Length(a[0])),
        "Transpose" => Transpose(a[0]),
        "Determinant" => [Determinant(a[0])],
        "Inverse" => Transpose(Cofactors(a[0])).Times(1 / Determinant(a[0])),
        _ => null,
    };

    private static Expr Length(Expr[] v) => Functions.Sqrt(v.Dot(v));

    private static Expr[] Transpose(Expr[] m) => Vectors.Build(9, i => m[i % 3 * 3 + i / 3]);

    private static Expr[] Cofactors(Expr[] m) => m.Split(3) is var rows ? [.. rows[1].Cross(rows[2]), .. rows[2].Cross(rows[0]), .. rows[0].Cross(rows[1])] : [];

    private static Expr Determinant(Expr[] m) => m.Slice(0, 3).Dot(Cofactors(m).Slice(0, 3));
}
