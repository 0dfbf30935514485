using HJ.SourceGen.Algebra;
using static HJ.SourceGen.Algebra.Functions;

namespace HJ.SourceGen.Reading.Interpretation;

/// <summary>The functions of Math, double and int, by name and number of arguments.</summary>
internal static class MathFunctions
{
    private static readonly Op[] Direct = [Op.Tan, Op.Asin, Op.Acos, Op.Atan, Op.Sinh, Op.Cosh, Op.Tanh, Op.Asinh, Op.Acosh, Op.Atanh, Op.Exp, Op.Log, Op.Cbrt, Op.Floor, Op.Round];

    /// <summary>The results of a call, or null for a function that is not known.</summary>
    public static Expr[]? Evaluate(string name, Expr[] arguments) => (name, arguments.Length) switch
    {
        ("SinCos", 1) => [Sin(arguments[0]), Cos(arguments[0])],
        ("SinCosPi", 1) => Evaluate("SinCos", [Math.PI * arguments[0]]),
        (_, 1) when OfOne(name, arguments[0]) is { } value => [value],
        (_, 2) when OfTwo(name, arguments[0], arguments[1]) is { } value => [value],
        (_, 3) when OfThree(name, arguments[0], arguments[1], arguments[2]) is { } value => [value],
        _ => null,
    };

    /// <summary>Whether a function jumps, has a kink, or has a domain that ends at 1.</summary>
    public static bool HasEdge(string name) => name.StartsWith("Is", StringComparison.Ordinal) || name.StartsWith("Min", StringComparison.Ordinal)
        || name.StartsWith("Max", StringComparison.Ordinal)
        || name is "Abs" or "Sign" or "CopySign" or "Clamp" or "Floor" or "Ceiling" or "Round" or "Truncate" or "Asin" or "Acos" or "AsinPi" or "AcosPi" or "Acosh" or "Atanh";

    /// <summary>Whether the last bit of an argument can make a function jump or leave its domain. A kink alone does neither.</summary>
    public static bool NeedsExactArgument(string name) => HasEdge(name) && name is not ("Abs" or "Min" or "Max" or "Clamp");

    public static Expr Truncate(Expr x) => Select(Less(x, 0), -Call(Op.Floor, -x), Call(Op.Floor, x));

    public static Expr Sign(Expr x) => Less(0, x) - Less(x, 0);

    private static Expr Abs(Expr x) => Signs.IsNonNegative(x) ? x : Select(Less(x, 0), -x, x);

    private static Expr? OfOne(string name, Expr x) => name switch
    {
        "Sqrt" => Sqrt(x),
        "Sin" => Sin(x),
        "Cos" => Cos(x),
        "Log2" when x.IsConstant && Math.Round(Math.Log(x.Factor, 2)) is var whole && Math.Pow(2, whole) == x.Factor => whole,
        "Log10" when x.IsConstant => Math.Log10(x.Factor),
        "Exp2" or "Exp10" when x.IsConstant => Math.Pow(name == "Exp2" ? 2 : 10, x.Factor),
        "IsNaN" => Not(Equal(x, x)),
        "IsPositiveInfinity" or "IsNegativeInfinity" => Equal(x, name[2] == 'P' ? double.PositiveInfinity : double.NegativeInfinity),
        "IsInfinity" => Or(Equal(x, double.PositiveInfinity), Equal(x, double.NegativeInfinity)),
        "IsFinite" => And(Less(x, double.PositiveInfinity), Less(double.NegativeInfinity, x)),
        "Log2" => Log(x) / Math.Log(2),
        "Log10" => Log(x) / Math.Log(10),
        "Exp2" => Exp(Math.Log(2) * x),
        "Exp10" => Exp(Math.Log(10) * x),
        "ExpM1" or "Exp2M1" or "Exp10M1" => OfOne(name.Replace("M1", ""), x) - 1,
        "LogP1" or "Log2P1" or "Log10P1" => OfOne(name.Replace("P1", ""), x + 1),
        "SinPi" or "CosPi" or "TanPi" => OfOne(name.Replace("Pi", ""), Math.PI * x),
        "AsinPi" or "AcosPi" or "AtanPi" => OfOne(name.Replace("Pi", ""), x) / Math.PI,
        "DegreesToRadians" => x * Math.PI / 180,
        "RadiansToDegrees" => x * 180 / Math.PI,
        "Abs" => Abs(x),
        "Sign" => Sign(x),
        "Ceiling" => -Call(Op.Floor, -x),
        "Truncate" => Truncate(x),
        _ => Direct.Where(op => op.ToString() == name).Select(op => (Expr?)Call(op, x)).FirstOrDefault(),
    };

    private static Expr? OfTwo(string name, Expr x, Expr y) => name switch
    {
        "Pow" => Pow(x, y),
        "Atan2" => Call(Op.Atan2, x, y),
        "Atan2Pi" => Call(Op.Atan2, x, y) / Math.PI,
        "Log" => Log(x) / Log(y),
        "Hypot" => Sqrt(x * x + y * y),
        "ScaleB" => x * Pow(2, y),
        "RootN" when y.IsConstant => y == 3 ? Call(Op.Cbrt, x) : y.Factor % 2 == 0 ? Pow(x, 1 / y) : Select(Less(x, 0), -Pow(-x, 1 / y), Pow(x, 1 / y)),
        "Min" or "MinNumber" or "MinNative" => Select(Less(x, y), x, y),
        "Max" or "MaxNumber" or "MaxNative" => Select(Less(y, x), x, y),
        "CopySign" when y != 0 => Select(Less(y, 0), -Abs(x), Abs(x)),
        "IEEERemainder" or "Ieee754Remainder" when x.IsConstant && y.IsConstant => Math.IEEERemainder(x.Factor, y.Factor),
        "IEEERemainder" or "Ieee754Remainder" => x - y * Call(Op.Round, x / y),
        _ => default(Expr?),
    };

    private static Expr? OfThree(string name, Expr x, Expr y, Expr z) => name switch
    {
        "FusedMultiplyAdd" or "MultiplyAddEstimate" => x * y + z,
        "Lerp" => x * (1 - z) + y * z,
        "Clamp" => Select(Less(x, y), y, Select(Less(z, x), z, x)),
        _ => default(Expr?),
    };
}
