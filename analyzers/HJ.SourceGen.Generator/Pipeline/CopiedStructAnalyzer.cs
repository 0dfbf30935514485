using System.Collections.Immutable;
using HJ.SourceGen.Diagnostics;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;

namespace HJ.SourceGen;

/// <summary>A stepper holds a copy of a system that is a struct. This finds the changes to the original that were meant for it.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class CopiedStructAnalyzer : DiagnosticAnalyzer
{
    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics => [Rules.CopiedStruct];

    /// <inheritdoc/>
    public override void Initialize(AnalysisContext context)
    {
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.None);
        context.EnableConcurrentExecution();
        context.RegisterOperationAction(Analyze, OperationKind.ObjectCreation);
    }

    private static void Analyze(OperationAnalysisContext context)
    {
        var creation = (IObjectCreationOperation)context.Operation;
        if (creation.Type?.Name is not ("Stepper" or "Propagator") || creation.Type.ContainingNamespace.ToDisplayString() != "HJ"
            || creation.Arguments.FirstOrDefault(argument => argument.Parameter?.Ordinal == 0)?.Value is not IConversionOperation { Operand.Type.IsValueType: true } boxing
            || VariableOf(boxing.Operand) is not { } system || HolderOf(creation) is not { } stepper)
        {
            return;
        }

        IOperation[] later = [.. Ancestors(creation).Last().Descendants().Where(each => each.Syntax.SpanStart >= creation.Syntax.Span.End)];
        foreach (IOperation change in later.Where(each => Changes(each, system)))
        {
            // What can run after the change: all that follows it, and the whole of a loop round it.
            int from = (Ancestors(change).LastOrDefault(each => each is ILoopOperation && later.Contains(each)) ?? change).Syntax.SpanStart;
            IOperation[] after = [.. later.Where(each => each.Syntax.SpanStart >= from)];
            if (after.Any(each => Is(each, stepper)) && !after.Any(each => Is(each, system) && IsHandedOn(each)))
            {
                context.ReportDiagnostic(Diagnostic.Create(Rules.CopiedStruct, change.Syntax.GetLocation(), system.Name, stepper.Name));
            }
        }
    }

    private static IEnumerable<IOperation> Ancestors(IOperation operation)
    {
        for (IOperation? each = operation; each is not null; each = each.Parent)
        {
            yield return each;
        }
    }

    private static ISymbol? VariableOf(IOperation? operation) => operation switch
    {
        ILocalReferenceOperation local => local.Local,
        IParameterReferenceOperation parameter => parameter.Parameter,
        IFieldReferenceOperation { Instance: null or IInstanceReferenceOperation } field => field.Field,
        _ => null,
    };

    private static bool Is(IOperation? operation, ISymbol variable) => SymbolEqualityComparer.Default.Equals(VariableOf(operation), variable);

    private static ISymbol? HolderOf(IOperation creation) => Ancestors(creation).Skip(1).First(each => each is not IConversionOperation) switch
    {
        IVariableInitializerOperation { Parent: IVariableDeclaratorOperation declarator } => declarator.Symbol,
        ISimpleAssignmentOperation assignment => VariableOf(assignment.Target),
        _ => null,
    };

    private static bool Changes(IOperation operation, ISymbol system)
    {
        // An object that the struct refers to is shared with the copy, so only members of values count.
        IOperation? target = (operation as IAssignmentOperation)?.Target ?? (operation as IIncrementOrDecrementOperation)?.Target;
        while (!Is(target, system) && target is IMemberReferenceOperation { Instance.Type.IsValueType: true } member)
        {
            target = member.Instance;
        }

        return Is(target, system);
    }

    /// <summary>Whether the whole struct goes somewhere, as to another stepper or to the setter of System.</summary>
    private static bool IsHandedOn(IOperation use) => Ancestors(use).Skip(1).First(each => each is not IConversionOperation) switch
    {
        IMemberReferenceOperation or IInvocationOperation or IWithOperation => false,
        IArgumentOperation { Parent: IInvocationOperation { TargetMethod.IsExtensionMethod: true }, Parameter.Ordinal: 0 } => false,
        IAssignmentOperation assignment => assignment.Target != use,
        _ => true,
    };
}
