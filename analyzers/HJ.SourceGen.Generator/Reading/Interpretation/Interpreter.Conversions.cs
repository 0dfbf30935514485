using System.Numerics;
using HJ.SourceGen.Algebra;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace HJ.SourceGen.Reading.Interpretation;

/// <summary>Conversions between types, and between values and the code that computes them at run time.</summary>
internal sealed partial class Interpreter
{
    private const int LongestCode = 1000;

    private static Value Default(ITypeSymbol? type) =>
        type.IsDouble() || type.IsBool() ? new Real(0)
        : type.IsInteger() ? new Whole(0)
        : type.Parts() is { } parts ? Composite.Of(parts.Select(part => part.Name), parts.Select(part => Default(part.Type)))
        : type is { TypeKind: TypeKind.Struct, DeclaringSyntaxReferences.IsEmpty: false } ? Blank(type)
        : Unusable.Nothing;

    private static Composite Blank(ITypeSymbol type)
    {
        IFieldSymbol[] fields = [.. type.GetMembers().OfType<IFieldSymbol>().Where(field => !field.IsStatic)];
        return Composite.Of(fields.Select(field => (field.AssociatedSymbol ?? field).Name), fields.Select(field => field.Type.Same(type) ? Unusable.Nothing : Default(field.Type)));
    }

    /// <summary>The code of each value, or null if one depends on the state.</summary>
    private string[]? Codes(IReadOnlyCollection<(Value Value, ITypeSymbol? Type)> values)
    {
        if (!values.All(pair => pair.Value is Real { Expr.IsConstant: true } or { Code.Length: < LongestCode }
            || (pair.Value is Whole && pair.Type is not null && reads.CanName(pair.Type))))
        {
            return null;
        }

        return [.. values.Select(pair => pair.Value switch
        {
            Whole whole => pair.Type!.SpecialType == SpecialType.System_Int32 && whole.Number >= 0
                ? Literals.Of(whole.Number) : $"(({pair.Type.Code()})({Literals.Of(whole.Number)}))",
            Real { Expr.IsConstant: true } real when pair.Type.IsBool() => real.Expr.IsZero ? "false" : "true",
            Real { Expr.IsConstant: true } real => pair.Type is null || pair.Type.IsDouble()
                ? $"({Literals.Of(real.Expr.Factor)})" : $"(({pair.Type.Code()})({Literals.Of(real.Expr.Factor)}))",
            var other => other.Code!,
        })];
    }

    private Value FromCode(string code, ITypeSymbol type, Value? initial = null, bool isFixed = false)
    {
        Whole? known = isFixed && reads.CanName(type) ? initial as Whole : null;
        if (known is not null)
        {
            reads.Expect(code, $" == {Codes([(known, type)])![0]}", $"stay {Literals.Of(known.Number)}, the value that the code was generated for");
        }

        Value value = type.IsDouble() ? new Real(reads.Number(code, code))
            : type.IsBool() ? new Real(Functions.Less(0.5, reads.Number($"({code} ? 1 : 0)", code)))
            : type.Parts() is { } parts
                ? Composite.Of(parts.Select(part => part.Name),
                parts.Select(part => FromCode($"{code}.{part.Name}", part.Type, (initial as Composite)?.Fields[part.Name], isFixed)))
            : new RunTime(type, initial, isFixed);
        value = known ?? value with { Code = code };
        return value;
    }

    private Value Convert(IConversionOperation conversion)
    {
        (Value value, ITypeSymbol? from, ITypeSymbol? to) = (Evaluate(conversion.Operand), conversion.Operand.Type, conversion.Type);
        bool isFrameworkView = conversion.OperatorMethod is null or { DeclaringSyntaxReferences.IsEmpty: true } && (to.SpanElement() is not null || to.Is("System", "Index"));
        if (isFrameworkView || to is null || conversion.Conversion.IsIdentity || (from is null && value is not Composite))
        {
            return value;
        }

        if (conversion.OperatorMethod is { } method)
        {
            return Coerce(Call(method, conversion.Syntax, Coerce(value, method.Parameters[0].Type, conversion.Syntax)), to, conversion.Syntax);
        }

        if (to.IsNumber() && from.IsNumber())
        {
            return ConvertNumber(value, from!, to, conversion.Syntax);
        }

        // A cast can change which member a name means, so the code keeps it.
        return value is RunTime other && (from.Element() is null || !conversion.IsImplicit)
            ? conversion.IsTryCast || !reads.CanName(to) ? throw Unsupported(conversion.Syntax) : FromCode($"(({to.Code()}){other.Code})", to)
            : to.IsTupleType || conversion.Operand is IObjectCreationOperation or ISwitchExpressionOperation or IConditionalOperation or IDefaultValueOperation
                || value is Sequence or RunTime or Function or Unusable
                ? Coerce(value, to, conversion.Syntax)
            : throw Unsupported(conversion.Syntax, $"the conversion from {from} to {to}");
    }

    private Value ConvertNumber(Value value, ITypeSymbol from, ITypeSymbol to, SyntaxNode at)
    {
        if (to.IsDouble())
        {
            return new Real(AsReal(value, at)) { Code = value.Code is { } code ? $"((double){code})" : null };
        }

        if (to.Range() is var (min, max))
        {
            if (value is Whole whole)
            {
                return Wrap(whole.Number, to);
            }

            // Within the range; beyond it, real C# is left to saturate.
            if (value is Real { Expr: { IsConstant: true, Factor: var number } } && number >= min && number < max)
            {
                return Wrap(new BigInteger(number), to);
            }
        }

        return Codes([(value, from)]) is { } codes && reads.CanName(to) ? FromCode($"unchecked(({to.Code()}){codes[0]})", to)
            : to.SpecialType is SpecialType.System_Int32 or SpecialType.System_Int64
                ? new Real(from.IsInteger() ? AsReal(value, at) : Noted(MathFunctions.Truncate(AsReal(value, at)), at))
            : throw Unsupported(at, $"a conversion to {to} of a value that depends on the state");
    }

    /// <summary>The conversions that C# makes without an operation of their own: in tuples, deconstructions and foreach.</summary>
    private Value Coerce(Value value, ITypeSymbol? type, SyntaxNode at) => value switch
    {
        Whole or RunTime when type.IsDouble() => new Real(AsReal(value, at)),
        Whole whole when type.IsInteger() => Wrap(whole.Number, type),
        Composite { Code: null } tuple when type is { IsTupleType: true } && type.Parts() is { } parts && parts.All(part => tuple.Fields.ContainsKey(part.Name)) =>
            Composite.Tuple([.. parts.Select(part => Coerce(tuple.Fields[part.Name], part.Type, at))]),
        Whole or Real when type is not (null or ITypeParameterSymbol) && !type.IsDouble() && !type.IsBool()
            && !(type.IsInteger() && at is not Microsoft.CodeAnalysis.CSharp.Syntax.ForEachStatementSyntax) =>
            throw Unsupported(at, $"this conversion to {type}"),
        Composite or Instance when type.IsNumber() => throw Unsupported(at, $"this conversion to {type}"),
        _ => value,
    };
}
