using System.Numerics;
using HJ.SourceGen.Algebra;
using Microsoft.CodeAnalysis;
using static HJ.SourceGen.Algebra.Functions;
using Kind = Microsoft.CodeAnalysis.Operations.BinaryOperatorKind;

namespace HJ.SourceGen.Reading.Interpretation;

/// <summary>What C#'s built-in operators do to known integers and to symbols.</summary>
internal static class Arithmetic
{
    public static string? Token(Kind kind) => kind switch
    {
        Kind.Add => "+",
        Kind.Subtract => "-",
        Kind.Multiply => "*",
        Kind.Divide => "/",
        Kind.Remainder => "%",
        Kind.LeftShift => "<<",
        Kind.RightShift => ">>",
        Kind.And => "&",
        Kind.Or => "|",
        Kind.ExclusiveOr => "^",
        Kind.Equals => "==",
        Kind.NotEquals => "!=",
        Kind.LessThan => "<",
        Kind.LessThanOrEqual => "<=",
        Kind.GreaterThan => ">",
        Kind.GreaterThanOrEqual => ">=",
        _ => null,
    };

    /// <summary>The operator that a method of this name defines.</summary>
    public static Kind? KindOf(string method) => method.Replace("op_Checked", "op_") switch
    {
        "op_Addition" => Kind.Add,
        "op_Subtraction" or "op_UnaryNegation" => Kind.Subtract,
        "op_Multiply" => Kind.Multiply,
        "op_Division" => Kind.Divide,
        "op_Modulus" => Kind.Remainder,
        "op_Equality" => Kind.Equals,
        "op_Inequality" => Kind.NotEquals,
        "op_LessThan" => Kind.LessThan,
        "op_LessThanOrEqual" => Kind.LessThanOrEqual,
        "op_GreaterThan" => Kind.GreaterThan,
        "op_GreaterThanOrEqual" => Kind.GreaterThanOrEqual,
        _ => null,
    };

    public static string? Token(string method) => KindOf(method) is { } kind ? Token(kind) : null;

    /// <summary>An integer as unchecked C# stores it in a type.</summary>
    public static Whole Wrap(BigInteger value, ITypeSymbol? type)
    {
        (long min, long max) = type.Range()!.Value;
        BigInteger size = (BigInteger)max - min + 1;
        return new(value >= min && value <= max ? (long)value : (long)(((value - min) % size + size) % size + min));
    }

    /// <summary>The result before it is wrapped, or null for an operator that gives no integer.</summary>
    public static BigInteger? OnIntegers(Kind kind, long a, long b, ITypeSymbol? type)
    {
        int shift = (int)b & (type?.SpecialType == SpecialType.System_Int64 ? 63 : 31);
        return kind switch
        {
            Kind.Add => (BigInteger)a + b,
            Kind.Subtract => (BigInteger)a - b,
            Kind.Multiply => (BigInteger)a * b,
            Kind.Divide => (BigInteger)a / b,
            Kind.Remainder => (BigInteger)a % b,
            Kind.LeftShift => a << shift,
            Kind.RightShift => a >> shift,
            Kind.And => a & b,
            Kind.Or => a | b,
            Kind.ExclusiveOr => a ^ b,
            _ => null,
        };
    }

    public static Expr? Relation(Kind kind, Expr x, Expr y) => kind switch
    {
        Kind.Equals => Equal(x, y),
        Kind.NotEquals => Not(Equal(x, y)),
        Kind.LessThan => Less(x, y),
        Kind.GreaterThan => Less(y, x),

        // Arithmetic on parameters may give NaN, which is in no order with anything.
        Kind.LessThanOrEqual when x.Rate == Rate.PerCall && y.Rate == Rate.PerCall => Or(Less(x, y), Equal(x, y)),
        Kind.LessThanOrEqual => Not(Less(y, x)),
        Kind.GreaterThanOrEqual => Relation(Kind.LessThanOrEqual, y, x),
        _ => default(Expr?),
    };

    public static Expr? OnSymbols(Kind kind, Expr x, Expr y, ITypeSymbol? type) => kind switch
    {
        Kind.Add => x + y,
        Kind.Subtract => x - y,
        Kind.Multiply => x * y,
        Kind.Divide => Quotient(x, y, type),
        Kind.Remainder when x.IsConstant && y.IsConstant => x.Factor % y.Factor,
        Kind.Remainder => x - y * MathFunctions.Truncate(Quotient(x, y, type)),
        Kind.And when type.IsBool() => And(x, y),
        Kind.Or when type.IsBool() => Or(x, y),
        Kind.ExclusiveOr when type.IsBool() => Not(Equal(x, y)),
        _ => Relation(kind, x, y),
    };

    // The half keeps a whole quotient from rounding to just under itself.
    private static Expr Quotient(Expr x, Expr y, ITypeSymbol? type) => type.IsDouble() ? x / y : MathFunctions.Truncate((x + MathFunctions.Sign(x) / 2) / y);
}
