using HJ.SourceGen.Diagnostics;
using HJ.SourceGen.Model;
using HJ.SourceGen.Pipeline;
using HJ.SourceGen.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace HJ.SourceGen;

/// <summary>Reading runs after every edit, since a method in any file may have changed. Deriving runs only when the model has.</summary>
[Generator(LanguageNames.CSharp)]
public sealed class HamiltonJacobiGenerator : IIncrementalGenerator
{
    public const string DeriveStep = "Derive";

    public void Initialize(IncrementalGeneratorInitializationContext context)
    {
        foreach (Purpose purpose in Enum.GetValues(typeof(Purpose)))
        {
            IncrementalValuesProvider<ReadResult> results = context.SyntaxProvider.ForAttributeWithMetadataName(
                $"HJ.{purpose}Attribute",
                static (node, _) => node is TypeDeclarationSyntax and not InterfaceDeclarationSyntax,
                (marked, cancellation) => ClassReader.Read((INamedTypeSymbol)marked.TargetSymbol, marked.TargetNode, purpose, marked.SemanticModel.Compilation, cancellation));
            IncrementalValuesProvider<Output> outputs = results.Select(static (result, _) => result.Model).Where(static model => model is not null)
                .Select(static (model, cancellation) => Output.Of(model!, cancellation)).WithTrackingName(DeriveStep);

            IncrementalValuesProvider<(string? HintName, EquatableArray<string> Lines)> suspects = results.Select(static (result, _) => (result.Model?.Shape.HintName, result.Suspects));
            IncrementalValuesProvider<(Output Output, string Lines)> files = outputs.Combine(suspects.Collect())
                .Select(static (pair, _) => (pair.Left,
                    pair.Right.First(each => each.HintName == pair.Left.HintName).Lines.ElementAtOrDefault(pair.Left.Reading ?? -1) ?? ""));
            context.RegisterSourceOutput(files, static (sink, file) => sink.AddSource(file.Output.HintName, file.Output.With(file.Lines)));
            context.RegisterSourceOutput(results.Combine(outputs.Where(static output => output.Refusal is not null).Collect()), static (sink, pair) =>
            {
                IEnumerable<Diagnostic> refusals = pair.Right.Where(output => output.HintName == pair.Left.Model?.Shape.HintName)
                    .Select(output => Rules.Report(output.Refusal!, pair.Left.Methods[output.Refusal!.Method ?? ""]));
                pair.Left.Diagnostics.Concat(refusals).ToList().ForEach(sink.ReportDiagnostic);
            });
        }
    }
}
