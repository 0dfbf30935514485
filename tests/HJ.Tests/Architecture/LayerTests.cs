using System.Reflection;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace HJ.Tests.Architecture;

/// <summary>Each folder is a layer, and may use only the rows before its own. Folders in one row know nothing of each other.</summary>
public class LayerTests
{
    private static readonly string[][] Generator =
    [
        ["Basics"],
        ["Algebra"],
        ["Model"],
        ["Diagnostics", "Geometry", "Kernels"],
        ["Reading", "Derivation", "Emit"],
        ["Schemes"],
        ["Pipeline"],
    ];

    private static readonly string[][] Runtime =
    [
        ["Attributes", "Vectors", "Numerics", "Systems"],
        ["Contracts"],
        ["Lanes"],
        ["Memory", "Loops"],
        ["Schemes"],
        ["Running"],
        ["Groups", "Ensembles"],
        ["Analysis"],
        ["Trajectories"],
        ["Generated", "Compatibility"],
        ["Sums"],
    ];

    [Fact]
    public void TheGeneratorKeepsItsOrder() => Assert.Empty(Violations(Generator, Read("analyzers/HJ.SourceGen.Generator")));

    [Fact]
    public void TheRuntimeKeepsItsOrder() => Assert.Empty(Violations(Runtime, Read("src/HJ.Runtime")));

    [Fact]
    public void AReferenceAgainstTheOrderIsFoundEvenWithinANamespace()
    {
        SyntaxTree[] files =
        [
            Compiler.Parse("partial class A { int Up() => 1.Twice(); }", "Low/A.cs"),
            Compiler.Parse("static class B { public static int Twice(this int x) => 2 * x; static A? down; static C? sideways; }", "High/B.cs"),
            Compiler.Parse("class C;", "Beside/C.cs"),
        ];
        Assert.Equal(["Low/A.cs uses Twice of High", "High/B.cs uses C of Beside"], Violations([["Low"], ["High", "Beside"]], files));
    }

    private static SyntaxTree[] Read(string project)
    {
        string root = typeof(LayerTests).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>().Single(entry => entry.Key == "RepositoryRoot").Value!;
        string folder = Path.Combine(root, project);
        return
        [
            .. Directory.GetFiles(folder, "*.cs", SearchOption.AllDirectories)
                .Select(path => Compiler.Parse(File.ReadAllText(path), Path.GetRelativePath(folder, path).Replace('\\', '/'))),
        ];
    }

    private static List<string> Violations(string[][] layers, SyntaxTree[] files)
    {
        static string Folder(SyntaxTree file) => file.FilePath.Split('/')[0];
        int Row(string folder) => Array.FindIndex(layers, row => row.Contains(folder));
        Assert.All(files, file => Assert.True(Row(Folder(file)) >= 0, $"{file.FilePath} is in no layer."));

        CSharpCompilation compilation = Compile(files);
        var violations = new List<string>();
        foreach (SyntaxTree file in files)
        {
            SemanticModel model = compilation.GetSemanticModel(file);
            foreach (ExpressionSyntax use in file.GetRoot().DescendantNodes().OfType<ExpressionSyntax>().Where(MayNameAType))
            {
                // A partial type belongs to its lowest part.
                ISymbol? symbol = model.GetSymbolInfo(use).Symbol;
                string? home = symbol is INamespaceSymbol ? null : symbol?.DeclaringSyntaxReferences.Select(part => Folder(part.SyntaxTree)).MinBy(Row);
                if (home is not null && home != Folder(file) && Row(home) >= Row(Folder(file)))
                {
                    violations.Add($"{file.FilePath} uses {symbol!.Name} of {home}");
                }
            }
        }

        return [.. violations.Distinct()];
    }

    private static bool MayNameAType(ExpressionSyntax expression) => expression is SimpleNameSyntax or ImplicitObjectCreationExpressionSyntax;

    private static CSharpCompilation Compile(SyntaxTree[] files)
    {
        SyntaxTree usings = Compiler.Parse(
            "global using System; global using System.Collections.Generic; global using System.IO; global using System.Linq; "
            + "global using System.Threading; global using System.Threading.Tasks;");
        IEnumerable<MetadataReference> references = Compiler.References
            .Where(reference => reference.Display != typeof(Vec3).Assembly.Location)
            .Concat(new[] { typeof(Compilation), typeof(CSharpCompilation) }.Select(type => MetadataReference.CreateFromFile(type.Assembly.Location)));
        var compilation = CSharpCompilation.Create("Layers", [.. files, usings], references, new(OutputKind.DynamicallyLinkedLibrary, allowUnsafe: true));

        // A name that did not bind would hide a reference. The bodies of generated regular expressions are missing here, and name nothing of ours.
        const string PartialMethodWithoutBody = "CS8795";
        Assert.Empty(compilation.GetDeclarationDiagnostics().Where(diagnostic => diagnostic is { Severity: DiagnosticSeverity.Error, Id: not PartialMethodWithoutBody }));
        return compilation;
    }
}
