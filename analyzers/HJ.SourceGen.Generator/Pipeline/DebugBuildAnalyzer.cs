using System.Collections.Immutable;
using HJ.SourceGen.Diagnostics;
using HJ.SourceGen.Reading.Interpretation;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;

namespace HJ.SourceGen;

/// <summary>Tells the editor that an integrator is being built without optimisation. The package's targets say so on the command line.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class DebugBuildAnalyzer : DiagnosticAnalyzer
{
    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics => [Rules.DebugBuild];

    /// <inheritdoc/>
    public override void Initialize(AnalysisContext context)
    {
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.None);
        context.EnableConcurrentExecution();
        context.RegisterSymbolAction(Analyze, SymbolKind.NamedType);
    }

    private static void Analyze(SymbolAnalysisContext context)
    {
        AttributeData? mark = context.Symbol.Attribute("Hamiltonian") ?? context.Symbol.Attribute("Lagrangian");
        if (context.Compilation.Options.OptimizationLevel == OptimizationLevel.Debug && mark?.ApplicationSyntaxReference is { } syntax)
        {
            context.ReportDiagnostic(Diagnostic.Create(Rules.DebugBuild, syntax.SyntaxTree.GetLocation(syntax.Span), context.Symbol.Name));
        }
    }
}
