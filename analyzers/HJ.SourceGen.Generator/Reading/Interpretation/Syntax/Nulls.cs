using HJ.SourceGen.Algebra;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using static HJ.SourceGen.Reading.Interpretation.Refusals;

namespace HJ.SourceGen.Reading.Interpretation;

/// <summary>Values that may be null: ?., ??, and the operators of nullable numbers.</summary>
internal sealed class Nulls(Interpreter reader)
{
    public Expr IsNotNull(Value value, SyntaxNode at) => value switch
    {
        Unusable { Code: "null" } => 0,
        RunTime { Code: { } code } => reader.Code.Condition($"({code} is not null)"),
        Optional optional => optional.HasValue,
        Unusable => throw CannotUse(value, at),
        _ => 1,
    };

    /// <summary>The value where it is not null. It is to be used only there.</summary>
    public Value Unwrap(Value value) => value switch
    {
        Optional optional => optional.Content,
        RunTime { Code: { } code, Type: var type } when type.Underlying() is { } inner => reader.Code.ToValue($"{code}.GetValueOrDefault()", inner),
        _ => value,
    };

    public Value Coalesce(ICoalesceOperation fallback)
    {
        Value value = reader.Evaluate(fallback.Value);
        Value Own() => fallback.Type.Underlying() is null ? reader.Conversions.Coerce(Unwrap(value), fallback.Type, fallback.Syntax) : value;
        return reader.Paths.Choose(IsNotNull(value, fallback.Syntax), Own, () => reader.Evaluate(fallback.WhenNull));
    }

    public Value Access(IConditionalAccessOperation access)
    {
        Value holder = reader.Evaluate(access.Operation);
        return Where(IsNotNull(holder, access.Syntax), () =>
        {
            reader.Stack.Top.Accessed[access] = Unwrap(holder);
            return reader.Evaluate(access.WhenNotNull);
        }, access.Syntax);
    }

    public Value Accessed(IConditionalAccessInstanceOperation instance)
    {
        IOperation inner = instance;
        while (inner.Parent is not IConditionalAccessOperation access || access.WhenNotNull != inner)
        {
            inner = inner.Parent!;
        }

        return reader.Stack.Top.Accessed[inner.Parent];
    }

    /// <summary>Arithmetic on a null is null, and an ordering with one is false.</summary>
    public Value Lifted(IBinaryOperation binary, Value left, Value right)
    {
        SyntaxNode at = binary.Syntax;
        (Expr hasLeft, Expr hasRight) = (IsNotNull(left, at), IsNotNull(right, at));
        ITypeSymbol? operands = binary.LeftOperand.Type.Underlying();
        if (binary.OperatorMethod is not null || operands.IsBool())
        {
            throw Unsupported(at);
        }

        var op = new Operator(binary.OperatorKind, binary.Type.Underlying() ?? binary.Type!, at, binary.IsChecked);
        Value Operate() => reader.Operators.Operate(op, new(Unwrap(left), operands), new(Unwrap(right), binary.RightOperand.Type.Underlying()));
        Expr both = Functions.And(hasLeft, hasRight), either = Functions.Or(hasLeft, hasRight);
        Expr otherwise = binary.OperatorKind switch { BinaryOperatorKind.Equals => Functions.Not(either), BinaryOperatorKind.NotEquals => either, _ => 0 };
        return binary.Type.IsBool() ? reader.Paths.Choose(both, Operate, () => new Real(otherwise)) : Where(both, Operate, at);
    }

    /// <summary>A value that is null unless a condition holds.</summary>
    public Value Where(Expr condition, Func<Value> value, SyntaxNode at)
    {
        Optional result = new(0, Unusable.Nothing);
        reader.Paths.Branch(condition, () => Paths.UntilThrow(() =>
        {
            Value content = value();
            result = new(Functions.And(condition, IsNotNull(content, at)), Unwrap(content));
        }), () => { });
        return result.HasValue == 1 ? result.Content : result;
    }

    /// <summary>The members of Nullable, on a value that is not held by a parameter as it is.</summary>
    public Value? Member(string name, Value holder, Value[] arguments, ITypeSymbol type, SyntaxNode at)
    {
        Expr has = IsNotNull(holder, at);
        return name switch
        {
            "HasValue" => new Real(has),
            "Value" => reader.Paths.Choose(has, () => Unwrap(holder), () => throw reader.Paths.EndByThrow()),
            "GetValueOrDefault" => reader.Paths.Choose(has, () => Unwrap(holder), () => arguments.FirstOrDefault() ?? Defaults.Of(type)),
            _ => null,
        };
    }
}
