using System.Numerics;
using HJ.SourceGen.Algebra;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using static HJ.SourceGen.Reading.Interpretation.Refusals;
using Kind = Microsoft.CodeAnalysis.Operations.BinaryOperatorKind;

namespace HJ.SourceGen.Reading.Interpretation;

/// <summary>One use of a built-in operator, with the type of its result.</summary>
internal sealed record Operator(Kind Kind, ITypeSymbol Type, SyntaxNode At, bool IsChecked = false);

/// <summary>Operators and assignments, with C#'s meaning for each type.</summary>
internal sealed class Operators(Interpreter reader)
{
    private static Unusable NotRead { get; } = new("the value of an assignment to an array of run-time length");

    /// <summary>Walks down the left of a long sum in a loop, where recursion would use up the stack.</summary>
    public Value Binary(IBinaryOperation root, Value? leftmost = null)
    {
        var chain = new Stack<IBinaryOperation>([root]);
        while (chain.Peek().LeftOperand is IBinaryOperation { ConstantValue.HasValue: false } left)
        {
            chain.Push(left);
        }

        return chain.Aggregate(leftmost ?? reader.Evaluate(chain.Peek().LeftOperand), WithRightOperand);
    }

    public Value Operate(Operator op, Typed a, Typed b)
    {
        if (a.Value is Whole left && b.Value is Whole right)
        {
            return OnIntegers(op, left.Number, right.Number);
        }

        if (OnIndices(op, a, b) is { } index)
        {
            return index;
        }

        string? code = Arithmetic.Token(op.Kind) is { } token && reader.Code.OfAll([a, b]) is { } codes ? $"({codes[0]} {token} {codes[1]})" : null;
        bool isReal = a.Type.IsDouble() || a.Type.IsBool();
        if (code is not null && (!isReal || IsDecidedOnce(op, a.Value, b.Value)))
        {
            bool needsCast = !op.Type.IsBool() && op.Type.SpecialType != SpecialType.System_Int32;
            code = needsCast ? $"(({op.Type.Code()}){code})" : code;
            return reader.Code.ToValue(op.IsChecked ? $"checked({code})" : code, op.Type);
        }

        if (op.Kind == Kind.Divide && isReal && code is null && reader.Reads.IsStatic(reader.Code.Of(b.Value, b.Type)))
        {
            // The dry run can take the reciprocal.
            return Operate(op with { Kind = Kind.Multiply }, a, new(Operate(op, new(new Real(1), a.Type), b), a.Type));
        }

        return OnSymbols(op, a, b, code);
    }

    public Value Unary(IUnaryOperation unary)
    {
        Value operand = reader.Evaluate(unary.Operand);
        Value FromLeft(Value left, Kind kind, bool isChecked) =>
            Operate(new(kind, unary.Type!, unary.Syntax, isChecked), new(left, unary.Type), new(operand, unary.Type));
        return unary switch
        {
            { OperatorKind: UnaryOperatorKind.Hat } when operand is not Whole && reader.Loops is not null => new FromEnd(operand),
            { OperatorKind: UnaryOperatorKind.Hat } => new Position(Known(operand, unary.Syntax, "An index"), IsFromEnd: true),
            { IsLifted: true } => throw Unsupported(unary.Syntax),
            { OperatorMethod: { } method } => reader.GenericMath.Call(method, unary.ConstrainedToType, unary.Syntax, operand),
            { OperatorKind: UnaryOperatorKind.Plus } => operand,
            { OperatorKind: UnaryOperatorKind.Minus } => FromLeft(unary.Type.IsDouble() ? new Real(-1) : new Whole(-1), Kind.Multiply, unary.IsChecked),
            { OperatorKind: UnaryOperatorKind.BitwiseNegation } => FromLeft(new Whole(-1), Kind.Subtract, isChecked: false),
            { OperatorKind: UnaryOperatorKind.Not } => new Real(Functions.Not(reader.Code.AsReal(operand, unary.Syntax))),
            _ => throw Unsupported(unary.Syntax),
        };
    }

    public Value Assign(ISimpleAssignmentOperation assignment)
    {
        Place place = reader.Places.Locate(assignment.Target);
        if (place.Add is { } add && assignment.Value is IBinaryOperation sum && AddsTo(sum, assignment.Target))
        {
            add(Binary(sum, leftmost: Defaults.Of(sum.Type)));
            return NotRead;
        }

        Value value = reader.Evaluate(assignment.Value);
        place.Set(value);
        return value;
    }

    public Value Update(ICompoundAssignmentOperation assignment)
    {
        bool isConverted = assignment.InConversion.IsUserDefined || assignment.OutConversion.IsUserDefined;
        if (assignment.IsLifted || isConverted || assignment.OperatorMethod is { IsStatic: false })
        {
            throw Unsupported(assignment.Syntax);
        }

        Place place = reader.Places.Locate(assignment.Target);
        Action<Value>? add = assignment.OperatorKind is Kind.Add or Kind.Subtract ? place.Add : null;
        Value old = add is null ? place.Get() : Defaults.Of(assignment.Type), operand = reader.Evaluate(assignment.Value);
        var op = new Operator(assignment.OperatorKind, assignment.Type!, assignment.Syntax, assignment.IsChecked);
        Value result = assignment.OperatorMethod is { } method
            ? reader.GenericMath.Call(method, assignment.ConstrainedToType, assignment.Syntax, old, operand)
            : Operate(op, new(old, assignment.Type), new(operand, assignment.Value.Type));
        (add ?? place.Set)(result);
        return add is null ? result : NotRead;
    }

    public Value Increment(IIncrementOrDecrementOperation increment)
    {
        Place place = increment.Type.IsNumber() ? reader.Places.Locate(increment.Target) : throw Unsupported(increment.Syntax);
        Value old = place.Get(), one = increment.Type.IsDouble() ? new Real(1) : new Whole(1);
        var op = new Operator(increment.Kind == OperationKind.Increment ? Kind.Add : Kind.Subtract, increment.Type!, increment.Syntax, increment.IsChecked);
        place.Set(Operate(op, new(old, increment.Type), new(one, increment.Type)));
        return increment.IsPostfix ? old : place.Get();
    }

    /// <summary>An integer in a type. Where it does not fit, checked code throws and other code wraps.</summary>
    public Whole Fit(BigInteger value, ITypeSymbol type, bool isChecked)
    {
        Whole wrapped = Arithmetic.Wrap(value, type);
        return isChecked && wrapped.Number != value ? throw reader.Paths.EndByThrow() : wrapped;
    }

    /// <summary>Whether a sum starts with the target of its assignment, as in a[i] = a[i] + b − c.</summary>
    private static bool AddsTo(IOperation sum, IOperation target) => sum is IBinaryOperation binary
        ? binary.OperatorKind is Kind.Add or Kind.Subtract && AddsTo(binary.LeftOperand, target)
        : sum.Syntax.IsEquivalentTo(target.Syntax, topLevel: false);

    private static bool IsNull(IOperation operand) =>
        operand.ConstantValue is { HasValue: true, Value: null } || (operand is IConversionOperation { OperatorMethod: null } conversion && IsNull(conversion.Operand));

    private static bool HasPlainEquality(IBinaryOperation binary) => binary.IsLifted || binary.OperatorMethod is null or { IsImplicitlyDeclared: true };

    private Value WithRightOperand(Value left, IBinaryOperation binary)
    {
        SyntaxNode at = binary.Syntax;
        Value Right() => reader.Evaluate(binary.RightOperand);
        Real IsNotNull(Value value) => new(binary.OperatorKind == Kind.Equals ? Functions.Not(reader.Nulls.IsNotNull(value, at)) : reader.Nulls.IsNotNull(value, at));
        return binary switch
        {
            { OperatorKind: Kind.Equals or Kind.NotEquals } when IsNull(binary.RightOperand) && HasPlainEquality(binary) => IsNotNull(left),
            { OperatorKind: Kind.Equals or Kind.NotEquals } when IsNull(binary.LeftOperand) && HasPlainEquality(binary) => IsNotNull(Right()),
            { IsLifted: true } => reader.Nulls.Lifted(binary, left, Right()),
            { OperatorKind: Kind.ConditionalAnd or Kind.ConditionalOr, OperatorMethod: not null } => throw Unsupported(at),
            { OperatorKind: Kind.ConditionalAnd } => reader.Paths.Choose(reader.Code.AsReal(left, at), Right, () => new Real(0)),
            { OperatorKind: Kind.ConditionalOr } => reader.Paths.Choose(reader.Code.AsReal(left, at), () => new Real(1), Right),
            { OperatorMethod: { } method } => reader.GenericMath.Call(method, binary.ConstrainedToType, at, left, Right()),
            _ => Operate(new(binary.OperatorKind, binary.Type!, at, binary.IsChecked), new(left, binary.LeftOperand.Type), new(Right(), binary.RightOperand.Type)),
        };
    }

    /// <summary>Where loops are kept, C# itself decides a condition on the counters and the parameters, once a call.</summary>
    private bool IsDecidedOnce(Operator op, Value a, Value b) =>
        op.Type.IsBool() && reader.Loops is { IsRecording: true } && !reader.Reads.IsSketching
        && !(a is Real { Expr.IsConstant: true } && b is Real { Expr.IsConstant: true }) && reader.Reads.IsPerCall(a.Code)
            && reader.Reads.IsPerCall(b.Code);

    private Value OnSymbols(Operator op, Typed a, Typed b, string? code)
    {
        bool isReal = a.Type.IsDouble() || a.Type.IsBool();
        bool isSigned = op.Type.IsBool() ? a.Type.IsNumber() : op.Type.SpecialType is SpecialType.System_Int32 or SpecialType.System_Int64;
        bool isSmooth = op.Kind is Kind.Add or Kind.Subtract or Kind.Multiply || (op.Kind == Kind.Divide && isReal);
        Expr Number(Value value) => !isSmooth ? reader.Code.Exact(value, op.At)
            : code is null ? reader.Code.WithExactSign(value, op.At)
            : reader.Code.AsReal(value, op.At);

        if (!(isReal || isSigned) || Arithmetic.OnSymbols(op.Kind, Number(a.Value), Number(b.Value), a.Type) is not { } value)
        {
            throw Unsupported(op.At, $"{Quote(op.At)} on values of type {a.Type} that depend on the state");
        }

        // A remainder is exact in C#, and no formula is.
        bool isRemainder = op.Kind == Kind.Remainder;
        reader.Singularities.Note(op.Kind == Kind.Divide || isRemainder ? [value] : [], op.At);
        var number = new Real(isSmooth ? value : reader.Kinks.Note(value, op.At));
        Value result = reader.Code.Computed(number, op.Type.IsBool() ? null : code, isRemainder);
        return isRemainder && result.Code is not null ? new Real(reader.Code.Exact(result, op.At)) { Code = result.Code } : result;
    }

    /// <summary>In a kept loop, arithmetic in int stays whole, and so does a comparison of whole numbers. Null for all other operations.</summary>
    private Value? OnIndices(Operator op, Typed a, Typed b)
    {
        WholeOp whole = default;
        bool isArithmetic = op.Type.SpecialType == SpecialType.System_Int32
            && Enum.TryParse(op.Kind == Kind.ExclusiveOr ? nameof(WholeOp.Xor) : op.Kind.ToString(), out whole);
        if (!(isArithmetic || op.Type.IsBool()) || (a.Value is not Real && b.Value is not Real)
            || reader.Code.AsWhole(a.Value) is not { } left || reader.Code.AsWhole(b.Value) is not { } right)
        {
            return null;
        }

        if (!isArithmetic)
        {
            return Arithmetic.OnSymbols(op.Kind, left, right, a.Type) is { } condition ? new Real(condition) : null;
        }

        if (whole is WholeOp.Divide or WholeOp.Remainder && (!right.IsConstant || right.IsZero))
        {
            reader.Loops!.Require(TestKind.Holds, $"{Quote(op.At)} must not divide by 0", Functions.Not(Functions.Equal(right, 0)));
        }

        return Stretches.ValueOf(Wholes.Apply(whole, left, right));
    }

    private Value OnIntegers(Operator op, long a, long b)
    {
        if (op.Kind is Kind.Divide or Kind.Remainder && b == 0)
        {
            throw Fails(op.At, "it divides an integer by 0");
        }

        return Arithmetic.OnIntegers(op.Kind, a, b, op.Type) is { } result
            ? Fit(result, op.Type, op.IsChecked && op.Kind != Kind.LeftShift)
            : new Real(Arithmetic.Relation(op.Kind, a.CompareTo(b), 0) ?? throw Unsupported(op.At));
    }
}
