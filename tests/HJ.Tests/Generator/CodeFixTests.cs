using HJ.SourceGen.CodeFixes;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;

namespace HJ.Tests.Generator;

public class CodeFixTests
{
    [Theory]
    [InlineData("[Hamiltonian]\n// A comment.\nclass C { double H(double q, double p) => q; }",
        "[Hamiltonian]\n// A comment.\npartial class C { double H(double q, double p) => q; }")]
    [InlineData("[Hamiltonian] public readonly record struct C { double H(double q, double p) => q; }",
        "[Hamiltonian] public readonly partial record struct C { double H(double q, double p) => q; }")]
    public async Task PartialIsAdded(string source, string expected) => Assert.Equal(expected, await Fix(new AddPartialFix(), source));

    [Theory]
    [InlineData("[Hamiltonian] partial class C\n{\n}", "private double H(double q, double p) =>")]
    [InlineData("[Lagrangian, Algebroid(AlgebroidKind.Atiyah, LieGroup.SE2)] partial class C;", "private double L(double q, double v, Vec3 omega) =>")]
    [InlineData("[Hamiltonian(\"Total\"), Algebroid(AlgebroidKind.Action, LieGroup.SO3, Copies = 2)] partial class C { }",
        "Total([Size(2)] ReadOnlySpan<Vec3> gamma, [Size(2)] ReadOnlySpan<Vec3> m)")]
    public async Task TheMethodIsAddedWithTheParametersOfItsKind(string source, string expected)
    {
        string mended = await Fix(new AddMethodFix(), source);
        Assert.Contains(expected, mended, StringComparison.Ordinal);
        Assert.Equal("HJ0014", Assert.Single(Compiler.Generate(mended).Reported).Id);
    }

    private static async Task<string> Fix(CodeFixProvider provider, string source)
    {
        using var workspace = new AdhocWorkspace();
        Document document = workspace.AddProject("User", LanguageNames.CSharp).AddMetadataReferences(Compiler.References)
            .AddDocument("Usings.cs", Compiler.Usings).Project.AddDocument("User.cs", source);
        Diagnostic diagnostic = Assert.Single(Compiler.Generate(source).Reported);
        Assert.Contains(diagnostic.Id, provider.FixableDiagnosticIds);
        var actions = new List<CodeAction>();
        await provider.RegisterCodeFixesAsync(new(document, diagnostic, (action, _) => actions.Add(action), default));
        Solution changed = (await Assert.Single(actions).GetOperationsAsync(default)).OfType<ApplyChangesOperation>().Single().ChangedSolution;
        return (await changed.GetDocument(document.Id)!.GetTextAsync()).ToString();
    }
}
