using HJ.SourceGen.Algebra;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Operations;
using static HJ.SourceGen.Reading.Interpretation.Refusals;

namespace HJ.SourceGen.Reading.Interpretation;

/// <summary>
/// Runs the user's methods on symbols. Loops unroll or become sums, calls inline, conditions that are not known yet become choices,
/// and what does not depend on the state may be left to real C# at run time. All else is refused, never guessed.
/// </summary>
/// <remarks>
/// This class hands each kind of expression to its reader in the folder Syntax. The readers keep nothing: all that
/// changes while a method runs belongs to one of the classes in the folder State.
/// </remarks>
internal sealed class Interpreter
{
    private readonly Place self;

    public Interpreter(INamedTypeSymbol owner, Sources sources, Graph graph, ArrayDemands demands, bool keepsLoops)
    {
        (Owner, Sources, Demands) = (owner, sources, demands);
        Paths = new((condition, a, b) => TrackedArrays.Choice(this, condition, a, b) ?? Code!.Merge(condition, a, b));
        var outside = new OutsideLog(graph);
        Loops = keepsLoops ? new(graph, Paths, outside) : null;
        Reads = new(graph, sources.Compilation, owner, Paths, outside, Loops);
        Code = new(Reads, Paths, Loops);
        (Stack, Singularities) = (new(sources.Cancellation), new(Paths));
        self = Paths.Variable(new RunTime(owner) { Code = "this" });
    }

    public INamedTypeSymbol Owner { get; }

    public Sources Sources { get; }

    public ArrayDemands Demands { get; }

    public RunTimeCode Code { get; }

    public RunTimeReads Reads { get; }

    public Paths Paths { get; }

    /// <summary>Not null where loops are kept.</summary>
    public LoopLog? Loops { get; }

    public CallStack Stack { get; }

    public KinkLog Kinks { get; } = new();

    public SingularityLog Singularities { get; }

    /// <summary>How many times what is being read has been differentiated. A force counts as once. Only at 0 must every function of the state have a derivative.</summary>
    public int DerivativeDepth { get; private set; }

    public Calls Calls => new(this);

    public LibraryCalls Library => new(this);

    public Conversions Conversions => new(this);

    public GenericMath GenericMath => new(this);

    public Nulls Nulls => new(this);

    public Objects Objects => new(this);

    public Operators Operators => new(this);

    public OuterMembers OuterMembers => new(this);

    public Patterns Patterns => new(this);

    public Places Places => new(this);

    public Properties Properties => new(this);

    public Sequences Sequences => new(this);

    public Statements Statements => new(this);

    public Stretches? Stretches => Loops is null ? null : new(this, Loops);

    public LocalArrays? LocalArrays => Loops is null ? null : new(this, Loops);

    public Tables Tables => new(this);

    public Value AsDerivative(Func<Value> read)
    {
        DerivativeDepth++;
        try
        {
            return read();
        }
        finally
        {
            DerivativeDepth--;
        }
    }

    /// <summary>Calls a method of the user's class.</summary>
    public Value Call(IMethodSymbol method, params Value[] arguments)
    {
        SyntaxNode at = Sources.Declaration(method) ?? Sources.Declaration(Owner)!;
        try
        {
            return Calls.Inline(Calls.Resolve(method, self.Get(), at), self, [.. arguments.Select(Paths.Variable)], at);
        }
        catch (PathEndedException)
        {
            throw Fails(at, $"{method.Name} throws on every path");
        }
        catch (InsufficientExecutionStackException)
        {
            throw TooLong(at, "it is nested too deeply");
        }
    }

    public Expr Number(IOperation operation) => Code.AsReal(Evaluate(operation), operation.Syntax);

    public Value Evaluate(IOperation operation)
    {
        Stack.Tick(operation.Syntax);
        if (operation.ConstantValue.HasValue)
        {
            return Constant(operation);
        }

        return operation switch
        {
            IBinaryOperation binary => Operators.Binary(binary),
            IUnaryOperation unary => Operators.Unary(unary),
            ISimpleAssignmentOperation { IsRef: false } assignment => Operators.Assign(assignment),
            ICompoundAssignmentOperation assignment => Operators.Update(assignment),
            IIncrementOrDecrementOperation increment => Operators.Increment(increment),
            ICoalesceOperation fallback => Nulls.Coalesce(fallback),
            IConditionalAccessOperation access => Nulls.Access(access),
            IConditionalAccessInstanceOperation instance => Nulls.Accessed(instance),
            IConditionalOperation { IsRef: false, WhenFalse: { } otherwise } choice =>
                Paths.Choose(Number(choice.Condition), () => Evaluate(choice.WhenTrue), () => Evaluate(otherwise)),
            IConversionOperation conversion => Conversions.Convert(conversion),
            ISwitchExpressionOperation choice => Patterns.Switch(choice),
            IIsPatternOperation test => new Real(Patterns.Match(test.Pattern, Evaluate(test.Value))),
            IDeconstructionAssignmentOperation assignment => Patterns.Deconstruct(assignment),
            IInvocationOperation call => Calls.Invoke(call),
            IDelegateCreationOperation creation => Calls.CreateDelegate(creation),
            IObjectCreationOperation creation => Objects.Create(creation),
            IWithOperation with => Objects.With(with),
            ITupleOperation tuple => Composite.Tuple([.. tuple.Elements.Select(Evaluate)]),
            IDefaultValueOperation => Defaults.Of(operation.Type is null ? null : Stack.Top.Actual(operation.Type)),
            IArrayCreationOperation creation => Sequences.CreateArray(creation),
            ICollectionExpressionOperation collection => Sequences.Collect(collection),
            IRangeOperation range => Sequences.Range(range),
            { Kind: OperationKind.None } when IsStackAlloc(operation.Syntax) => Sequences.StackAllocate(operation),
            IThrowOperation => throw Paths.EndByThrow(),
            IInvalidOperation => throw Unsupported(operation.Syntax, Quote(operation.Syntax) + ", which does not compile or uses a generated member,"),
            _ => Places.Locate(operation).Get(),
        };
    }

    /// <summary>Reads in one way, and forgets what that did if it meets an obstacle. What is read must change nothing outside itself.</summary>
    public Outcome Try(Func<Value?> read)
    {
        (Paths.Mark mark, int preconditions, LoopLog.Mark? loops) = (Paths.Here, Reads.PreconditionCount, Loops?.Here);
        try
        {
            return new(read(), null);
        }
        catch (ObstacleException failure) when (failure.Obstacle != Obstacle.TooLong)
        {
            Paths.ReturnTo(mark);
            Loops?.ReturnTo(loops!.Value);
            Reads.ForgetPreconditionsFrom(preconditions);
            return new(null, failure);
        }
    }

    private static bool IsStackAlloc(SyntaxNode syntax) =>
        syntax.Kind() is SyntaxKind.StackAllocArrayCreationExpression or SyntaxKind.ImplicitStackAllocArrayCreationExpression;

    private Value Constant(IOperation operation)
    {
        if (operation is IFieldReferenceOperation reference)
        {
            // A constant field is folded already, but its divisions are still to be looked at.
            Sources.Initializer(reference.Field);
        }

        return Defaults.Constant(operation.ConstantValue.Value, operation.Type);
    }
}
