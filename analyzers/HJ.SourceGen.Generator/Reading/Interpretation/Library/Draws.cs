using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace HJ.SourceGen.Reading.Interpretation;

/// <summary>
/// Finds code that plainly gives another value at each call, such as a random number. Left to run time, it would be called
/// once for a whole run. What this search misses, the runtime finds by reading the parameters twice.
/// </summary>
internal sealed class Draws(Sources sources)
{
    private readonly HashSet<IMethodSymbol> visited = new(SymbolEqualityComparer.Default);

    public static bool IsDraw(IMethodSymbol method)
    {
        string space = method.ContainingNamespace.ToDisplayString();
        return (IsGenerator(method.ContainingType) && method.MethodKind == MethodKind.Ordinary)
            || method.ContainingType.Is("System.Security.Cryptography", "RandomNumberGenerator")
            || (space == "MathNet.Numerics.Distributions" && method.Name.StartsWith("Sample", StringComparison.Ordinal));
    }

    public static ObstacleException Refusal(IMethodSymbol draw, SyntaxNode at) =>
        Refusals.Unsupported(at, $"{draw.ContainingType.Name}.{draw.Name}, which gives another number each time,", Refusals.ToRedraw);

    /// <summary>Refuses a method of the project that draws, by itself or through others.</summary>
    public void RequireNone(IMethodSymbol method, SyntaxNode at)
    {
        if (!visited.Add(method.OriginalDefinition) || sources.Body(method) is not { } body)
        {
            return;
        }

        // A method that fills a cache on a condition, or draws from a seed of its own, may well repeat itself.
        IOperation[] all = [.. body.Descendants()];
        bool mayCache = all.Any(operation => WrittenBy(operation) is not null);
        bool hasOwnSeed = all.Any(operation => operation is IObjectCreationOperation { Arguments.Length: > 0 } made && IsGenerator(made.Type));
        foreach (IOperation operation in all.Where(operation => !(mayCache && IsConditional(operation))))
        {
            if (Advances(operation) is { } counter && Returned(all).Any(part => MemberOf(part).Same(counter)))
            {
                throw Refusals.SideEffect(at, $"'{counter.Name}' in {(method.AssociatedSymbol ?? method).Name}", Refusals.ToRedraw);
            }

            IMethodSymbol? called = (operation as IInvocationOperation)?.TargetMethod
                ?? (operation as IPropertyReferenceOperation)?.Property.GetMethod;
            if (called is not null && !hasOwnSeed)
            {
                RequireNone(IsDraw(called) ? throw Refusal(called, at) : called, at);
            }
        }
    }

    private static bool IsGenerator(ITypeSymbol? type) => type.AndBases().Any(each => each.Is("System", "Random"));

    private static IEnumerable<IOperation> Returned(IOperation[] all) => all.OfType<IReturnOperation>().SelectMany(exit => exit.Descendants());

    private static bool IsConditional(IOperation operation) =>
        operation.Parent is { } parent && (parent is IConditionalOperation or ICoalesceOperation or ICoalesceAssignmentOperation
            or ISwitchOperation or IAnonymousFunctionOperation or ILoopOperation || IsConditional(parent));

    /// <summary>The field, property or parameter of a primary constructor that an expression names.</summary>
    private static ISymbol? MemberOf(IOperation? operation) => operation switch
    {
        IMemberReferenceOperation { Instance: null or IInstanceReferenceOperation } member => member.Member,
        IParameterReferenceOperation { Parameter: { ContainingSymbol: IMethodSymbol { MethodKind: MethodKind.Constructor } } parameter } =>
            parameter,
        _ => null,
    };

    private static ISymbol? WrittenBy(IOperation operation)
    {
        IOperation? target = (operation as IAssignmentOperation)?.Target ?? (operation as IIncrementOrDecrementOperation)?.Target;
        return target?.DescendantsAndSelf().Select(MemberOf).FirstOrDefault(member => member is not null);
    }

    /// <summary>The member that an operation changes from its own value alone, as a counter or a seed is changed.</summary>
    private static ISymbol? Advances(IOperation operation)
    {
        if (operation is IIncrementOrDecrementOperation step)
        {
            return MemberOf(step.Target);
        }

        if (operation is not IAssignmentOperation assignment || MemberOf(assignment.Target) is not { } member)
        {
            return null;
        }

        IOperation[] inputs = [.. assignment.Value.DescendantsAndSelf()];
        bool readsItself = assignment is ICompoundAssignmentOperation || inputs.Any(input => MemberOf(input).Same(member));
        bool readsArguments = inputs.Any(input => input is ILocalReferenceOperation or IParameterReferenceOperation && MemberOf(input) is null);
        return readsItself && !readsArguments ? member : null;
    }
}
