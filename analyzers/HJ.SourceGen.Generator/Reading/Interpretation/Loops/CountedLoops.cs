using HJ.SourceGen.Algebra;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using Kind = Microsoft.CodeAnalysis.Operations.BinaryOperatorKind;

namespace HJ.SourceGen.Reading.Interpretation;

/// <summary>Finds the loops that count an int toward a bound, and decides which of them to keep. Their indices need not be recorded.</summary>
internal sealed class CountedLoops(Interpreter reader, LoopLog log)
{
    // A loop of known length is kept if it has more iterations than the first of these, or than the second and a loop inside.
    private const int LongestUnrolled = Limits.ShortLoop, LongestUnrolledOuter = 4;

    /// <summary>Keeps a loop if it must be kept, or is long and can be. False leaves it to be read otherwise.</summary>
    public bool TryKeep(Expr from, Expr to, ILoopOperation? loop, SyntaxNode at, Iteration iteration)
    {
        Value? Keep() => KeptLoop.Count(reader, from, to, at, iteration) ? Unusable.Nothing : null;

        if (!from.IsConstant || !to.IsConstant)
        {
            return Keep() is not null;
        }

        bool isOuter = loop?.Body.Descendants().OfType<ILoopOperation>().Any() == true;
        return to.Factor - from.Factor > (isOuter ? LongestUnrolledOuter : LongestUnrolled) && reader.Try(Keep).Value is not null;
    }

    /// <summary>The same for a for or while loop, one of whose last statements moves its counter.</summary>
    /// <param name="loop">The loop.</param>
    /// <param name="condition">Its condition.</param>
    /// <param name="last">The statements that end each iteration.</param>
    /// <param name="iterate">Runs an iteration. A path that comes to its end then asks the delegate whether to go on.</param>
    public bool TryKeep(ILoopOperation loop, IOperation? condition, IEnumerable<IOperation> last, Func<Func<Expr>, Expr> iterate)
    {
        IOperation[] updates =
            [.. last.OfType<IExpressionStatementOperation>().Select(statement => statement.Operation).Where(update => Moves(update, condition))];
        if (updates.Length != 1)
        {
            return false;
        }

        (Place counter, LoopLog.Mark mark) = (reader.Places.Locate(TargetOf(updates[0])!), log.Here);
        if (reader.Code.AsWhole(counter.Get()) is not { } start || Probe(counter, updates[0], condition!) is not { } course)
        {
            log.ReturnTo(mark);
            return false;
        }

        if (!course.Stride.IsConstant)
        {
            string demand = $"the step of the counter {TargetOf(updates[0])!.Local.Name} must be positive";
            log.Require(TestKind.Holds, demand, Functions.Or(Functions.Less(0, course.Stride), Functions.Not(Functions.Less(start, course.Bound))));
        }

        (Expr from, Expr to) = course.Range(start);
        return TryKeep(from, to, loop, loop.Syntax, index =>
        {
            Expr value = course.CounterAt(start, index);
            counter.Set(new Real(value));
            bool staysOnCourse = true;
            Expr goesOn = iterate(() =>
            {
                staysOnCourse = HasMoved(counter, value, course.Stride) && ProbeAgain(counter, updates[0], condition!) == course;
                return 1;
            });
            return staysOnCourse ? goesOn : default(Expr?);
        });
    }

    private static ILocalReferenceOperation? TargetOf(IOperation update) =>
        ((update as IAssignmentOperation)?.Target ?? (update as IIncrementOrDecrementOperation)?.Target) as ILocalReferenceOperation;

    private static bool Moves(IOperation update, IOperation? condition) =>
        TargetOf(update) is { Type.SpecialType: SpecialType.System_Int32, Local: var counter }
        && condition.Descendants().OfType<ILocalReferenceOperation>().Any(use => use.Local.Same(counter));

    private bool HasMoved(Place counter, Expr from, Expr stride) =>
        reader.Code.AsWhole(counter.Get()) is { } now && from.Node is { } node && Wholes.Isolate(now, node) == (1, stride);

    /// <summary>The body may have changed what the stride or the bound is made of.</summary>
    private Course? ProbeAgain(Place counter, IOperation update, IOperation condition)
    {
        LoopLog.Mark mark = log.Here;
        Course? course = Probe(counter, update, condition);
        log.ReturnTo(mark);
        return course;
    }

    /// <summary>Runs the update and the condition on a counter that may be anything. Null if they do more than count.</summary>
    private Course? Probe(Place counter, IOperation update, IOperation condition)
    {
        (Node probe, LoopLog.Mark mark) = (Scopes.Loop(log.Graph, 0, 0, log.Scope), log.Here);
        Course? course = null;
        Paths.Rehearsal rehearsal = reader.Paths.Rehearse(() =>
        {
            counter.Set(new Real(probe));
            reader.Evaluate(update);
            if (reader.Code.AsWhole(counter.Get()) is { } next && Wholes.Isolate(next, probe) is (1, { IsZero: false } stride))
            {
                counter.Set(new Real(probe));
                course = Bound(condition, probe, new(stride, 0)) is { } bound ? new(stride, bound) : null;
            }
        });
        bool hasOtherEffects = !rehearsal.Throws.IsZero || rehearsal.Written.Any(write => write.Cell != counter.Cell)
            || log.DryRun.Steps.Skip(mark.Steps)
                .Any(step => step.Uses.Contains((int)probe.K) || (step.Kind == StepKind.Statement && step.Node is null));
        return hasOtherEffects ? null : course;
    }

    /// <summary>The first value of the counter, in its direction, at which a condition fails.</summary>
    private Expr? Bound(IOperation condition, Node probe, Course course)
    {
        int direction = course.Direction;
        if (condition is IBinaryOperation { OperatorKind: Kind.ConditionalAnd } both)
        {
            return Bound(both.LeftOperand, probe, course) is { } one && Bound(both.RightOperand, probe, course) is { } other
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
            Kind.NotEquals when course.Stride == direction => equal,
            Kind.LessThan when sign == direction => equal,
            Kind.GreaterThan when sign == -direction => equal,
            Kind.LessThanOrEqual when sign == direction => Wholes.Add(equal, direction),
            Kind.GreaterThanOrEqual when sign == -direction => Wholes.Add(equal, direction),
            _ => default(Expr?),
        };
    }

    private (int Sign, Expr Remainder)? Side(IOperation operand, Node probe) =>
        reader.Code.AsWhole(reader.Evaluate(operand)) is { } value ? Wholes.Isolate(value, probe) : null;

    /// <summary>How a counter moves. A stride that is not known is positive.</summary>
    private sealed record Course(Expr Stride, Expr Bound)
    {
        public int Direction => Stride.IsConstant ? Math.Sign(Stride.Factor) : 1;

        /// <summary>The range of an index that rises by 1.</summary>
        public (Expr From, Expr To) Range(Expr start)
        {
            Expr stride = Stride.IsConstant ? Stride : Wholes.Max(Stride, 1);
            Expr reach = Wholes.Add(Wholes.Subtract(Bound, start), Wholes.Subtract(stride, Direction));
            return Stride == 1 ? (start, Bound) : (0, Stride == -1 ? Wholes.Subtract(start, Bound) : Wholes.Divide(reach, stride));
        }

        public Expr CounterAt(Expr start, Expr index) =>
            Stride == 1 ? index : Stride == -1 ? Wholes.Subtract(start, index) : Wholes.Add(start, Wholes.Multiply(Stride, index));
    }
}
