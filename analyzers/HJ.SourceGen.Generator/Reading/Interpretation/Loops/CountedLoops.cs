using HJ.SourceGen.Algebra;
using HJ.SourceGen.Diagnostics;
using HJ.SourceGen.Model;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using Kind = Microsoft.CodeAnalysis.Operations.BinaryOperatorKind;

namespace HJ.SourceGen.Reading.Interpretation;

/// <summary>Finds the loops that count an int toward a bound, and decides which of them to keep.</summary>
internal sealed class CountedLoops(Interpreter reader, LoopLog log)
{
    // A loop of known length is kept if it has more rounds than the first of these, or than the second and a loop inside.
    private const int LongestUnrolled = Limits.ShortLoop, LongestUnrolledOuter = 4;

    /// <summary>Keeps a loop if it must be kept, or is long and can be. False leaves it to be unrolled.</summary>
    public bool TryKeep(Expr from, Expr to, ILoopOperation? loop, SyntaxNode at, Action<Expr> round)
    {
        if (!from.IsConstant || !to.IsConstant)
        {
            KeptLoop.Run(reader, from, to, at, round);
            return true;
        }

        Value Keep()
        {
            KeptLoop.Run(reader, from, to, at, round);
            return Unusable.Nothing;
        }

        bool isOuter = loop?.Body.Descendants().OfType<ILoopOperation>().Any() == true;
        return to.Factor - from.Factor > (isOuter ? LongestUnrolledOuter : LongestUnrolled) && reader.Attempt(Keep, rule => rule != Rules.ReadingLimit) is not null;
    }

    /// <summary>The same for a for or while loop, one of whose last statements moves its counter.</summary>
    /// <param name="loop">The loop.</param>
    /// <param name="condition">Its condition.</param>
    /// <param name="last">The statements that end each round.</param>
    /// <param name="round">Runs a round without one of those.</param>
    public bool TryKeep(ILoopOperation loop, IOperation? condition, IEnumerable<IOperation> last, Action<IOperation> round)
    {
        (IOperation Statement, IOperation Update, ILocalReferenceOperation Counter)[] candidates =
        [
            .. from statement in last.OfType<IExpressionStatementOperation>()
               let counter = (statement.Operation as IAssignmentOperation)?.Target as ILocalReferenceOperation ?? (statement.Operation as IIncrementOrDecrementOperation)?.Target as ILocalReferenceOperation
               where counter?.Type?.SpecialType == SpecialType.System_Int32 && condition.Descendants().OfType<ILocalReferenceOperation>().Any(use => use.Local.Same(counter.Local))
               select (statement, statement.Operation, counter),
        ];
        if (candidates.Length != 1 || Count(candidates[0].Counter, candidates[0].Update, condition!) is not var (from, to, valueOf))
        {
            return false;
        }

        Place place = reader.Places.Locate(candidates[0].Counter);
        return TryKeep(from, to, loop, loop.Syntax, index =>
        {
            var value = new Real(valueOf(index));
            place.Set(value);
            round(candidates[0].Statement);
            if (!reader.Paths.IsDead && !value.Equals(place.Get()))
            {
                throw Refusals.CannotKeep(loop.Syntax, $"its body changes its counter '{candidates[0].Counter.Local.Name}'");
            }
        });
    }

    /// <summary>The range of an index that rises by 1, and the counter as a function of it; or null if the loop has no such form.</summary>
    private (Expr From, Expr To, Func<Expr, Expr> ValueOf)? Count(ILocalReferenceOperation counter, IOperation update, IOperation condition)
    {
        Place place = reader.Places.Locate(counter);
        Node probe = Scopes.Loop(log.Graph, 0, 0, log.Scope);
        (Expr? first, Expr? step, Expr? end, int direction) = (WholeOf(place.Get(), counter), null, null, 0);
        LoopLog.Mark mark = log.Here;
        reader.Paths.Rehearse(() =>
        {
            place.Set(new Real(probe));
            reader.Evaluate(update);
            step = WholeOf(place.Get(), counter) is { } next && Wholes.Isolate(next, probe) is (1, var change) ? change : default(Expr?);
            direction = step is { IsConstant: true } known ? Math.Sign(known.Factor) : 1;
            place.Set(new Real(probe));
            end = Bound(condition, probe, direction, isUnit: step is { IsConstant: true, Factor: 1 or -1 });
        });

        // What the probe has read is read once more at the first value, for its tests.
        log.ReturnTo(mark);
        if (first is not { } start || step is not { IsZero: false } stride || end is not { } bound)
        {
            return null;
        }

        reader.Evaluate(condition);
        if (stride.IsConstant && Math.Abs(stride.Factor) == 1)
        {
            // The order of the rounds does not matter to a loop that can be kept.
            return direction > 0 ? (start, bound, index => index) : (Wholes.Add(bound, 1), Wholes.Add(start, 1), index => index);
        }

        if (!stride.IsConstant)
        {
            log.Require(TestKind.Holds, $"the step of the counter {counter.Local.Name} must be positive", Functions.Less(0, stride));
        }

        Expr count = Wholes.Divide(Wholes.Add(Wholes.Subtract(bound, start), Wholes.Subtract(stride, direction)), stride);
        return (0, count, index => Wholes.Add(start, Wholes.Multiply(stride, index)));
    }

    /// <summary>The first value of the counter, in its direction, at which a condition fails.</summary>
    private Expr? Bound(IOperation condition, Node probe, int direction, bool isUnit)
    {
        if (condition is IBinaryOperation { OperatorKind: Kind.ConditionalAnd } both)
        {
            return Bound(both.LeftOperand, probe, direction, isUnit) is { } one && Bound(both.RightOperand, probe, direction, isUnit) is { } other
                ? Wholes.Apply(direction > 0 ? WholeOp.Min : WholeOp.Max, one, other) : default(Expr?);
        }

        if (condition is not IBinaryOperation { LeftOperand.Type.SpecialType: SpecialType.System_Int32 } test
            || Side(test.LeftOperand, probe) is not var (leftSign, left) || Side(test.RightOperand, probe) is not var (rightSign, right)
            || Math.Abs(leftSign - rightSign) != 1)
        {
            return null;
        }

        int sign = leftSign - rightSign;
        Expr equal = sign > 0 ? Wholes.Subtract(right, left) : Wholes.Subtract(left, right);
        return test.OperatorKind switch
        {
            Kind.NotEquals when isUnit => equal,
            Kind.LessThan when sign == direction => equal,
            Kind.GreaterThan when sign == -direction => equal,
            Kind.LessThanOrEqual when sign == direction => Wholes.Add(equal, direction),
            Kind.GreaterThanOrEqual when sign == -direction => Wholes.Add(equal, direction),
            _ => default(Expr?),
        };
    }

    private (int Sign, Expr Remainder)? Side(IOperation operand, Node probe) => WholeOf(reader.Evaluate(operand), operand) is { } value ? Wholes.Isolate(value, probe) : null;

    private Expr? WholeOf(Value value, IOperation at) => RunTimeCode.IsNumber(value) && reader.Code.AsReal(value, at.Syntax) is var number && number.IsWhole() ? number : default(Expr?);
}
