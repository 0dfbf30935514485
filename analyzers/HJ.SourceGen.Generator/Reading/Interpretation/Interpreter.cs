using System.Globalization;
using System.Runtime.CompilerServices;
using HJ.SourceGen.Algebra;
using HJ.SourceGen.Diagnostics;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Operations;

namespace HJ.SourceGen.Reading.Interpretation;

/// <summary>
/// Runs the user's methods on symbols. Loops unroll, calls inline, conditions that are not known yet become choices,
/// and what does not depend on the state may be left to real C# at run time. All else is refused, never guessed.
/// This part dispatches expressions.
/// </summary>
internal sealed partial class Interpreter
{
    private readonly INamedTypeSymbol owner;
    private readonly Sources sources;
    private readonly RunTimeReads reads;
    private readonly Paths paths;
    private readonly CancellationToken cancellation;
    private readonly Place self;
    private Frame frame = new(null, null);
    private int steps, depth;

    public Interpreter(INamedTypeSymbol owner, Sources sources, RunTimeReads reads, CancellationToken cancellation)
    {
        (this.owner, this.sources, this.reads, this.cancellation, paths) = (owner, sources, reads, cancellation, new(Merge));
        self = paths.Variable(new RunTime(owner) { Code = "this" });
    }

    /// <summary>Not 0 where the methods read so far throw.</summary>
    public Expr Throws { get; private set; }

    /// <summary>Where each condition on the state or the time was written.</summary>
    public Dictionary<Node, SyntaxNode> Jumps { get; } = [];

    public static Value Vector(ITypeSymbol type, Expr[] components) =>
        type.Parts() is { } parts
            ? Composite.Of(parts.Select(part => part.Name), components.Split(components.Length / parts.Length).Select((part, i) => Vector(parts[i].Type, part)))
            : new Real(components[0]);

    public static int ComponentCount(ITypeSymbol type) => type.Parts()?.Sum(part => ComponentCount(part.Type)) ?? 1;

    /// <summary>Calls a method of the user's class.</summary>
    public Value Call(IMethodSymbol method, params Value[] arguments)
    {
        SyntaxNode at = sources.Declaration(method) ?? sources.Declaration(owner)!;
        try
        {
            return Inline(Resolve(method, self.Get(), at), self, [.. arguments.Select(paths.Variable)], at);
        }
        catch (PathEndedException)
        {
            throw new DiagnosticException(Rules.AlwaysFails, at, $"{method.Name} throws on every path");
        }
        catch (InsufficientExecutionStackException)
        {
            throw new DiagnosticException(Rules.ReadingLimit, at, "it is nested too deeply");
        }
    }

    public Sequence Array(IEnumerable<Value> elements, params int[] shape)
    {
        Place[] places = [.. elements.Select(paths.Variable)];
        return new(i => places[i], shape.Length > 0 ? shape : [places.Length]);
    }

    public Expr AsReal(Value value, SyntaxNode at) => value switch
    {
        Real real => real.Expr,
        Whole whole => whole.Number,
        RunTime { Code: { } code } number when number.Type.IsNumber() => reads.Number($"(double){code}", code),
        _ => throw Unsupported(at, (value as Unusable)?.Description),
    };

    private static DiagnosticException Unsupported(SyntaxNode at, string? what = null) => new(Rules.Unsupported, at, what ?? Quote(at));

    private static string Quote(SyntaxNode syntax) => syntax.ToString().Split('\r', '\n')[0] is var line && line.Length > 60 ? $"'{line.Substring(0, 60)}…'" : $"'{line}'";

    private static int AsKnown(Value value, SyntaxNode at, string what) => value switch
    {
        Whole { Number: >= int.MinValue and <= int.MaxValue } whole => (int)whole.Number,
        Unusable unusable => throw Unsupported(at, unusable.Description),
        _ => throw new DiagnosticException(Rules.NotKnown, at, what),
    };

    private static Value Constant(object? value, ITypeSymbol? type) => value switch
    {
        double number => new Real(number),
        bool flag => new Real(flag ? 1 : 0),
        IConvertible number when type.IsInteger() => new Whole(number is char character ? character : number.ToInt64(CultureInfo.InvariantCulture)),
        null => Unusable.Nothing with { Code = "null" },

        // Real C# computes with the other types, at run time.
        _ => new RunTime(type!)
        {
            Code = $"(({type!.Code()})({SymbolDisplay.FormatPrimitive(value, quoteStrings: true, useHexadecimalNumbers: false)}{value switch { float => "f", decimal => "m", _ => "" }}))",
        },
    };

    private void Tick(SyntaxNode at)
    {
        cancellation.ThrowIfCancellationRequested();
        RuntimeHelpers.EnsureSufficientExecutionStack();
        if (++steps > Limits.ReadingSteps)
        {
            throw new DiagnosticException(Rules.ReadingLimit, at, $"unrolling it takes more than {Limits.Show(Limits.ReadingSteps)} operations");
        }
    }

    private Expr Number(IOperation operation) => AsReal(Evaluate(operation), operation.Syntax);

    private Value Evaluate(IOperation operation)
    {
        Tick(operation.Syntax);
        if (operation.ConstantValue.HasValue)
        {
            // A constant field is folded already, but its divisions are still to be looked at.
            _ = operation is IFieldReferenceOperation { Field: var field } ? sources.Initializer(field) : null;
            return Constant(operation.ConstantValue.Value, operation.Type);
        }

        return operation switch
        {
            IBinaryOperation binary => Binary(binary),
            IUnaryOperation unary => Unary(unary),
            IConversionOperation conversion => Convert(conversion),
            IConditionalOperation { IsRef: false, WhenFalse: { } otherwise } choice => Choose(Number(choice.Condition), () => Evaluate(choice.WhenTrue), () => Evaluate(otherwise)),
            ISwitchExpressionOperation choice => Switch(choice, Evaluate(choice.Value), 0),
            IIsPatternOperation test => new Real(Match(test.Pattern, Evaluate(test.Value))),
            IInvocationOperation call => Invoke(call),
            IObjectCreationOperation creation => Create(creation),
            IWithOperation with => With(with),
            ITupleOperation tuple => Composite.Tuple([.. tuple.Elements.Select(Evaluate)]),
            IDefaultValueOperation => Default(operation.Type),
            IArrayCreationOperation creation => CreateArray(creation),
            ICollectionExpressionOperation collection => Collect(collection),
            IRangeOperation range => new Interval(range.LeftOperand is { } start ? AsPosition(start)
                : new(0, false), range.RightOperand is { } end ? AsPosition(end) : new(0, true)),
            IDelegateCreationOperation { Target: IAnonymousFunctionOperation lambda } => new Function(lambda.Symbol, lambda.Body, frame.Capture(), frame.This),
            IDelegateCreationOperation { Target: IMethodReferenceOperation group } =>
                new Function(group.Method, null, frame.Capture(), group.Instance is { } receiver ? paths.Variable(Evaluate(receiver)) : null),
            ISimpleAssignmentOperation { IsRef: false } assignment => Assign(Locate(assignment.Target), Evaluate(assignment.Value)),
            ICompoundAssignmentOperation assignment => Update(assignment),
            IIncrementOrDecrementOperation increment => Increment(increment),
            IDeconstructionAssignmentOperation assignment => Deconstruct(assignment),
            ICoalesceOperation fallback when Codes([(Evaluate(fallback.Value), fallback.Value.Type), (Evaluate(fallback.WhenNull), fallback.WhenNull.Type)]) is { } codes =>
                FromCode($"({codes[0]} ?? {codes[1]})", fallback.Type!),
            IThrowOperation => throw EndPath(),
            { Kind: OperationKind.None } when operation.Syntax.Kind() is SyntaxKind.StackAllocArrayCreationExpression or SyntaxKind.ImplicitStackAllocArrayCreationExpression =>
                StackAllocate(operation),
            IInvalidOperation => throw Unsupported(operation.Syntax, Quote(operation.Syntax) + ", which does not compile or uses a generated member,"),
            _ => (TryLocate(operation) ?? throw Unsupported(operation.Syntax)).Get(),
        };
    }

    private Value Choose(Expr condition, Func<Value> then, Func<Value> otherwise)
    {
        if (condition.IsConstant)
        {
            return condition.IsZero ? otherwise() : then();
        }

        Place result = paths.Variable(null);
        paths.Branch(condition, () => UntilThrow(() => result.Set(then())), () => UntilThrow(() => result.Set(otherwise())));
        return paths.IsDead ? throw new PathEndedException() : result.Get();
    }

    private Value Merge(Expr condition, Value a, Value b)
    {
        static bool IsNumber(Value value) => value is Real or Whole || (value is RunTime other && other.Type.IsNumber());
        return a.Equals(b) ? a
            : IsNumber(a) && IsNumber(b) ? new Real(Functions.Select(condition, AsReal(a, null!), AsReal(b, null!)))
            : a is Composite x && b is Composite y && x.Fields.Count == y.Fields.Count
                && x.Fields.Keys.OrderBy(name => name, StringComparer.Ordinal).ToList() is var names && names.All(y.Fields.ContainsKey)
                ? Composite.Of(names, names.Select(name => Merge(condition, x.Fields[name], y.Fields[name])))
            : a as Unusable ?? b as Unusable ?? new Unusable("an array, object or delegate that is chosen at run time");
    }

    /// <summary>A throw puts the states that reach it outside the domain.</summary>
    private PathEndedException EndPath()
    {
        Throws = Functions.Or(Throws, paths.Condition);
        paths.Condition = 0;
        return new();
    }

    private static void UntilThrow(Action run)
    {
        try
        {
            run();
        }
        catch (PathEndedException)
        {
            // The path is dead now; those that wait go on.
        }
    }

    /// <summary>The value, or null if reading fails in a way that <paramref name="isRecoverable"/> admits. What is read must change nothing outside itself.</summary>
    private Value? Attempt(Func<Value> read, Func<DiagnosticDescriptor, bool> isRecoverable)
    {
        (Expr condition, int waiting, int preconditions, Expr throws) = (paths.Condition, paths.WaitingCount, reads.PreconditionCount, Throws);
        try
        {
            return read();
        }
        catch (DiagnosticException error) when (isRecoverable(error.Diagnostic.Descriptor))
        {
            paths.Abandon(condition, waiting);
            reads.ForgetPreconditionsFrom(preconditions);
            Throws = throws;
            return null;
        }
    }

    private sealed class PathEndedException : Exception;
}
