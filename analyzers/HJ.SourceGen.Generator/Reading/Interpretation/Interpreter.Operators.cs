using System.Numerics;
using HJ.SourceGen.Algebra;
using HJ.SourceGen.Diagnostics;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using static HJ.SourceGen.Algebra.Functions;
using static Microsoft.CodeAnalysis.Operations.BinaryOperatorKind;
using Kind = Microsoft.CodeAnalysis.Operations.BinaryOperatorKind;

namespace HJ.SourceGen.Reading.Interpretation;

/// <summary>Operators, with C#'s meaning for each type.</summary>
internal sealed partial class Interpreter
{
    private static readonly Dictionary<Kind, string> Tokens = new()
    {
        [Add] = "+",
        [Subtract] = "-",
        [Multiply] = "*",
        [Divide] = "/",
        [Remainder] = "%",
        [LeftShift] = "<<",
        [RightShift] = ">>",
        [Kind.And] = "&",
        [Kind.Or] = "|",
        [ExclusiveOr] = "^",
        [Kind.Equals] = "==",
        [NotEquals] = "!=",
        [LessThan] = "<",
        [LessThanOrEqual] = "<=",
        [GreaterThan] = ">",
        [GreaterThanOrEqual] = ">=",
    };

    private static Value Assign(Place place, Value value)
    {
        place.Set(value);
        return value;
    }

    private static Whole Wrap(BigInteger value, ITypeSymbol? type)
    {
        (long min, long max) = type.Range()!.Value;
        BigInteger size = (BigInteger)max - min + 1;
        return new(value >= min && value <= max ? (long)value : (long)(((value - min) % size + size) % size + min));
    }

    private static Value OnIntegers(Kind kind, long a, long b, ITypeSymbol? type, SyntaxNode at)
    {
        int shift = (int)b & (type?.SpecialType == SpecialType.System_Int64 ? 63 : 31);
        return kind switch
        {
            Divide or Remainder when b == 0 => throw new DiagnosticException(Rules.AlwaysFails, at, "it divides an integer by 0"),
            Add => Wrap((BigInteger)a + b, type),
            Subtract => Wrap((BigInteger)a - b, type),
            Multiply => Wrap((BigInteger)a * b, type),
            Divide => Wrap((BigInteger)a / b, type),
            Remainder => Wrap((BigInteger)a % b, type),
            LeftShift => Wrap(a << shift, type),
            RightShift => Wrap(a >> shift, type),
            Kind.And => Wrap(a & b, type),
            Kind.Or => Wrap(a | b, type),
            ExclusiveOr => Wrap(a ^ b, type),
            _ => new Real(Relation(kind, a.CompareTo(b), 0) ?? throw Unsupported(at)),
        };
    }

    private static Expr? Relation(Kind kind, Expr x, Expr y) => kind switch
    {
        Kind.Equals => Equal(x, y),
        NotEquals => Not(Equal(x, y)),
        LessThan => Less(x, y),
        GreaterThan => Less(y, x),
        LessThanOrEqual => x.IsConstant && y.IsConstant ? x.Factor <= y.Factor ? 1 : 0 : Not(Less(y, x)),
        GreaterThanOrEqual => Relation(LessThanOrEqual, y, x),
        _ => default(Expr?),
    };

    private static Expr? OnSymbols(Kind kind, Expr x, Expr y, ITypeSymbol? type) => kind switch
    {
        Add => x + y,
        Subtract => x - y,
        Multiply => x * y,

        // The half keeps a whole quotient from rounding to just under itself.
        Divide => type.IsDouble() ? x / y : MathFunctions.Truncate((x + MathFunctions.Sign(x) / 2) / y),
        Remainder => x.IsConstant && y.IsConstant ? x.Factor % y.Factor : x - y * MathFunctions.Truncate(OnSymbols(Divide, x, y, type)!.Value),
        Kind.And when type.IsBool() => Functions.And(x, y),
        Kind.Or when type.IsBool() => Functions.Or(x, y),
        ExclusiveOr when type.IsBool() => Not(Equal(x, y)),
        _ => Relation(kind, x, y),
    };

    /// <summary>Walks down the left of a long sum in a loop, where recursion would use up the stack.</summary>
    private Value Binary(IBinaryOperation root)
    {
        var chain = new Stack<IBinaryOperation>([root]);
        while (chain.Peek().LeftOperand is IBinaryOperation { ConstantValue.HasValue: false } left)
        {
            chain.Push(left);
        }

        Value result = Evaluate(chain.Peek().LeftOperand);
        foreach (IBinaryOperation binary in chain)
        {
            Value left = result;
            Value Right() => Evaluate(binary.RightOperand);
            result = binary switch
            {
                { IsLifted: true } or { OperatorKind: ConditionalAnd or ConditionalOr, OperatorMethod: not null } => throw Unsupported(binary.Syntax),
                { OperatorKind: ConditionalAnd } => Choose(AsReal(left, binary.Syntax), Right, () => new Real(0)),
                { OperatorKind: ConditionalOr } => Choose(AsReal(left, binary.Syntax), () => new Real(1), Right),
                { OperatorMethod: { } method } => Call(method, binary.Syntax, left, Right()),
                _ => Operate(binary.OperatorKind, (left, binary.LeftOperand.Type), (Right(), binary.RightOperand.Type), binary.Type!, binary.Syntax),
            };
        }

        return result;
    }

    private Value Operate(Kind kind, (Value Value, ITypeSymbol? Type) a, (Value Value, ITypeSymbol? Type) b, ITypeSymbol type, SyntaxNode at)
    {
        if (a.Value is Whole left && b.Value is Whole right)
        {
            return OnIntegers(kind, left.Number, right.Number, type, at);
        }

        string? code = Tokens.TryGetValue(kind, out string? token) && Codes([a, b]) is { } codes ? $"({codes[0]} {token} {codes[1]})" : null;
        bool isReal = a.Type.IsDouble() || a.Type.IsBool();
        if (!isReal && code is not null)
        {
            return FromCode(type.IsBool() || type.SpecialType == SpecialType.System_Int32 ? code : $"(({type.Code()}){code})", type);
        }

        bool isSigned = type.IsBool() ? a.Type.IsNumber() : type.SpecialType is SpecialType.System_Int32 or SpecialType.System_Int64;
        return (isReal || isSigned) && OnSymbols(kind, AsReal(a.Value, at), AsReal(b.Value, at), a.Type) is { } value
            ? new Real(kind is Add or Subtract or Multiply || (kind == Divide && isReal) ? value : Noted(value, at)) { Code = code }
            : throw Unsupported(at, $"{Quote(at)} on values of type {a.Type} that depend on the state");
    }

    /// <summary>Remembers where the jumps in a new value were written.</summary>
    private Expr Noted(Expr value, SyntaxNode at)
    {
        // The operands were made earlier and are noted already, so a short look is enough.
        int budget = 64;
        foreach (Node jump in Node.Reachable([value], node => node.Rate != Rate.PerCall && budget-- > 0).Where(node => node.IsJump && !Jumps.ContainsKey(node)))
        {
            Jumps[jump] = at;
        }

        return value;
    }

    private Value Unary(IUnaryOperation unary)
    {
        Value operand = Evaluate(unary.Operand);
        Value With(Kind kind, Value left) => Operate(kind, (left, unary.Type), (operand, unary.Type), unary.Type!, unary.Syntax);
        return unary switch
        {
            { OperatorKind: UnaryOperatorKind.Hat } => new Position(AsKnown(operand, unary.Syntax, "An index"), IsFromEnd: true),
            { IsLifted: true } => throw Unsupported(unary.Syntax),
            { OperatorMethod: { } method } => Call(method, unary.Syntax, operand),
            { OperatorKind: UnaryOperatorKind.Plus } => operand,
            { OperatorKind: UnaryOperatorKind.Minus } => With(Multiply, unary.Type.IsDouble() ? new Real(-1) : new Whole(-1)),
            { OperatorKind: UnaryOperatorKind.BitwiseNegation } => With(Subtract, new Whole(-1)),
            { OperatorKind: UnaryOperatorKind.Not } => new Real(Not(AsReal(operand, unary.Syntax))) { Code = operand.Code is { } code ? $"(!{code})" : null },
            _ => throw Unsupported(unary.Syntax),
        };
    }

    private Value Update(ICompoundAssignmentOperation assignment)
    {
        Place place = Locate(assignment.Target);
        Value old = place.Get(), operand = Evaluate(assignment.Value);
        return assignment.IsLifted || assignment.InConversion.IsUserDefined || assignment.OutConversion.IsUserDefined || assignment.OperatorMethod is { IsStatic: false }
            ? throw Unsupported(assignment.Syntax)
            : Assign(place, assignment.OperatorMethod is { } method
                ? Call(method, assignment.Syntax, old, operand)
                : Operate(assignment.OperatorKind, (old, assignment.Type), (operand, assignment.Value.Type), assignment.Type!, assignment.Syntax));
    }

    private Value Increment(IIncrementOrDecrementOperation increment)
    {
        Place place = increment.Type.IsNumber() ? Locate(increment.Target) : throw Unsupported(increment.Syntax);
        Value old = place.Get(), one = increment.Type.IsDouble() ? new Real(1) : new Whole(1);
        place.Set(Operate(increment.Kind == OperationKind.Increment ? Add : Subtract, (old, increment.Type), (one, increment.Type), increment.Type!, increment.Syntax));
        return increment.IsPostfix ? old : place.Get();
    }
}
