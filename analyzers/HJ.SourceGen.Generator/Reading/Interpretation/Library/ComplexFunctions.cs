using HJ.SourceGen.Algebra;
using static HJ.SourceGen.Algebra.Functions;

namespace HJ.SourceGen.Reading.Interpretation;

/// <summary>The members of System.Numerics.Complex, on real and imaginary parts. A receiver counts as the first argument.</summary>
internal static class ComplexFunctions
{
    private const int LargestUnrolledPower = 64;

    /// <summary>The components of the result, or null for a member that is not known. A real argument has one component.</summary>
    public static Expr[]? Evaluate(string name, Expr[][] arguments)
    {
        Expr[][] z = [.. arguments.Select(parts => parts.Length == 1 ? [parts[0], 0] : parts)];
        return (name, z.Length) switch
        {
            (".ctor", 2) => [z[0][0], z[1][0]],
            ("Zero", 0) => [0, 0],
            ("One", 0) => [1, 0],
            ("ImaginaryOne", 0) => [0, 1],
            ("op_Implicit" or "op_UnaryPlus", 1) => z[0],
            ("op_Addition" or "Add", 2) => z[0].Plus(z[1]),
            ("op_Subtraction" or "Subtract", 2) => z[0].Minus(z[1]),
            ("op_UnaryNegation" or "Negate", 1) => z[0].Times(-1),
            ("op_Multiply" or "Multiply", 2) => Product(z[0], z[1]),
            ("op_Division" or "Divide", 2) => Product(z[0], Reciprocal(z[1])),
            ("FromPolarCoordinates", 2) => Polar(z[0][0], z[1][0]),
            ("Pow", 2) => Power(z[0], z[1]),
            (_, 1) => OfOne(name, z[0][0], z[0][1]),
            _ => null,
        };
    }

    private static Expr[]? OfOne(string name, Expr x, Expr y) => name switch
    {
        "get_Magnitude" or "Abs" => [Sqrt(x * x + y * y)],
        "get_Phase" => [Call(Op.Atan2, y, x)],
        "Conjugate" => [x, -y],
        "Reciprocal" => Reciprocal([x, y]),
        "Exp" => Polar(Exp(x), y),
        "Log" => [Log(x * x + y * y) / 2, Call(Op.Atan2, y, x)],
        "Sqrt" => Power([x, y], [0.5, 0]),
        "Sin" => [Sin(x) * Call(Op.Cosh, y), Cos(x) * Call(Op.Sinh, y)],
        "Cos" => [Cos(x) * Call(Op.Cosh, y), -Sin(x) * Call(Op.Sinh, y)],
        "Sinh" => [Call(Op.Sinh, x) * Cos(y), Call(Op.Cosh, x) * Sin(y)],
        "Cosh" => [Call(Op.Cosh, x) * Cos(y), Call(Op.Sinh, x) * Sin(y)],
        "Tan" => Product(OfOne("Sin", x, y)!, Reciprocal(OfOne("Cos", x, y)!)),
        "Tanh" => Product(OfOne("Sinh", x, y)!, Reciprocal(OfOne("Cosh", x, y)!)),
        _ => null,
    };

    private static Expr[] Polar(Expr length, Expr angle) => [length * Cos(angle), length * Sin(angle)];

    private static Expr[] Product(Expr[] a, Expr[] b) => [a[0] * b[0] - a[1] * b[1], a[0] * b[1] + a[1] * b[0]];

    private static Expr[] Reciprocal(Expr[] z) => z[1].IsZero ? [1 / z[0], 0] : [z[0] / z.Dot(z), -z[1] / z.Dot(z)];

    /// <summary>A whole power is a product, which is smooth at 0.</summary>
    private static Expr[] Power(Expr[] z, Expr[] exponent)
    {
        double n = exponent[0].Factor;
        if (exponent[0].IsConstant && exponent[1].IsZero && n % 1 == 0 && Math.Abs(n) <= LargestUnrolledPower)
        {
            return Enumerable.Repeat(n < 0 ? Reciprocal(z) : z, (int)Math.Abs(n)).Aggregate((Expr[])[1, 0], Product);
        }

        Expr[] logarithm = Product(OfOne("Log", z[0], z[1])!, exponent);
        return Polar(Exp(logarithm[0]), logarithm[1]);
    }
}
