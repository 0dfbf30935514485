using System.Numerics;
using HJ.SourceGen.Algebra;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using static HJ.SourceGen.Reading.Interpretation.Refusals;

namespace HJ.SourceGen.Reading.Interpretation;

/// <summary>Conversions between types.</summary>
internal sealed class Conversions(Interpreter reader)
{
    public Value Convert(IConversionOperation conversion)
    {
        (ITypeSymbol? from, ITypeSymbol? to, SyntaxNode at) = (conversion.Operand.Type, conversion.Type, conversion.Syntax);
        Value value = reader.Evaluate(conversion.Operand);
        bool isFromFramework = conversion.OperatorMethod is null or { DeclaringSyntaxReferences.IsEmpty: true };
        bool isView = isFromFramework && (to.SpanElement() is not null || to.Is("System", "Index"));
        if (isView || to is null || conversion.Conversion.IsIdentity || (from is null && value is not Composite))
        {
            return value;
        }

        if (conversion.OperatorMethod is null && (to.Underlying() ?? from.Underlying()) is not null && value is not RunTime)
        {
            Value Content() => Coerce(reader.Nulls.Unwrap(value), to.Underlying() ?? to, at);
            Expr hasValue = reader.Nulls.IsNotNull(value, at);
            return to.Underlying() is null ? reader.Paths.Choose(hasValue, Content, () => throw reader.Paths.EndByThrow()) : reader.Nulls.Where(hasValue, Content, at);
        }

        if (conversion.OperatorMethod is { } method)
        {
            return Coerce(reader.Calls.Call(method, at, Coerce(value, method.Parameters[0].Type, at)), to, at);
        }

        if (to.IsNumber() && from.IsNumber())
        {
            return ConvertNumber(value, from!, to, at, conversion.IsChecked);
        }

        // A cast can change which member a name means, so the code keeps it.
        bool staysSequence = conversion.IsImplicit && (from.Element() is not null || (to.Name == "IEnumerable" && value is RunTime { Initial: Sequence } or RunTime { Unroll: not null }));
        if (value is RunTime other && !staysSequence)
        {
            return !conversion.IsTryCast && reader.Reads.CanName(to) ? Cast(other, to) : throw Unsupported(at);
        }

        bool takesTypeFromTarget = conversion.Operand is IObjectCreationOperation or ISwitchExpressionOperation or IConditionalOperation or IDefaultValueOperation;
        bool isReference = value is Sequence or Stretch or LocalList or RunTime or Function or Optional or Unusable;
        return to.IsTupleType || takesTypeFromTarget || isReference ? Coerce(value, to, at) : throw Unsupported(at, $"the conversion from {from} to {to}");
    }

    /// <summary>The conversions that C# makes without an operation of their own: in tuples, deconstructions and foreach.</summary>
    public Value Coerce(Value value, ITypeSymbol? type, SyntaxNode at)
    {
        switch (value)
        {
            case Whole or RunTime when type.IsDouble():
                return new Real(reader.Code.AsReal(value, at));
            case Whole whole when type.IsInteger():
                return Arithmetic.Wrap(whole.Number, type);
            case RunTime number when number.Type.IsNumber() && type.IsNumber() && !number.Type.Same(type):
                return ConvertNumber(value, number.Type, type!, at, isChecked: false);
            case Composite { Code: null } tuple when type is { IsTupleType: true } && type.Parts() is { } parts && parts.All(part => tuple.Fields.ContainsKey(part.Name)):
                return Composite.Tuple([.. parts.Select(part => Coerce(tuple.Fields[part.Name], part.Type, at))]);
            case Real { Expr.Node.IsWhole: true } when type.IsInteger():
                return value;
            case Whole or Real when !HoldsNumberAsItIs(type, at):
            case Composite or Instance when type.IsNumber():
                throw Unsupported(at, $"this conversion to {type}");
            default:
                return value;
        }
    }

    /// <summary>An integer type does, except in a foreach, where it may stand for a cast from double.</summary>
    private static bool HoldsNumberAsItIs(ITypeSymbol? type, SyntaxNode at) =>
        type is null or ITypeParameterSymbol || type.IsDouble() || type.IsBool() || (type.IsInteger() && at is not ForEachStatementSyntax);

    private Value Cast(RunTime value, ITypeSymbol to)
    {
        Value cast = reader.Code.ToValue($"(({to.Code()}){value.Code})", to);
        return cast is RunTime other ? other with { CopiedAt = value.CopiedAt } : cast;
    }

    private Value ConvertNumber(Value value, ITypeSymbol from, ITypeSymbol to, SyntaxNode at, bool isChecked)
    {
        if (to.IsDouble())
        {
            string? whole = value is Whole ? null : reader.Code.Of(value, from);
            bool hasCode = whole is not null && (reader.Reads.IsSketching || reader.Reads.IsPerCall(whole));
            return RunTimeCode.WithCode(new Real(reader.Code.AsReal(value, at)), hasCode ? $"((double){whole})" : null);
        }

        if (to.Range() is var (min, max))
        {
            if (value is Whole whole)
            {
                return reader.Operators.Fit(whole.Number, to, isChecked);
            }

            // Beyond the range, real C# is left to saturate.
            if (value is Real { Expr: { IsConstant: true, Factor: var number } } && number >= min && number < max)
            {
                return Arithmetic.Wrap(new BigInteger(number), to);
            }
        }

        if (to.SpecialType == SpecialType.System_Int32 && value is Real && reader.Code.AsWhole(value) is { } index)
        {
            return new Real(index);
        }

        if (reader.Code.Of(value, from) is { } code && reader.Reads.CanName(to))
        {
            return reader.Code.ToValue($"{(isChecked ? "checked" : "unchecked")}(({to.Code()}){code})", to);
        }

        if (to.SpecialType is not (SpecialType.System_Int32 or SpecialType.System_Int64))
        {
            throw Unsupported(at, $"a conversion to {to} of a value that depends on the state");
        }

        Expr real = reader.Code.AsReal(value, at);
        return new Real(from.IsInteger() ? real : reader.Kinks.Note(MathFunctions.Truncate(real), at));
    }
}
