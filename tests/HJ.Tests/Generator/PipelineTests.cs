using System.Text.RegularExpressions;
using HJ.SourceGen;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace HJ.Tests.Generator;

public class PipelineTests
{
    private const string System = "[Hamiltonian] partial class C(double k) { double H(double q, double p) => p * p + k * Helper.V(q); }";
    private const string Helper = "static class Helper { public static double V(double q) => Cos(q); }";

    [Theory]
    [InlineData(1, Helper + " class Unrelated { }", false)]
    [InlineData(0, "// It moved.\n" + System + " partial class C { int other; }", false)]
    [InlineData(1, "static class Helper { public static double V(double q) => Sin(q); }", true)]
    public void OnlyAnEditOfTheMathematicsDerivesAgain(int file, string edited, bool derives)
    {
        CSharpCompilation project = Compiler.Project(System, Helper);
        GeneratorDriver driver = Compiler.Driver().RunGenerators(project);
        driver = driver.RunGenerators(project.ReplaceSyntaxTree(project.SyntaxTrees[file], Compiler.Parse(edited, project.SyntaxTrees[file].FilePath)));
        IncrementalStepRunReason reason = driver.GetRunResult().Results[0].TrackedSteps[HamiltonJacobiGenerator.DeriveStep].Single().Outputs.Single().Reason;
        Assert.Equal(derives ? IncrementalStepRunReason.Modified : IncrementalStepRunReason.Cached, reason);
    }

    [Fact]
    public void CancellationReachesReadingAndDeriving()
    {
        CSharpCompilation project = Compiler.Project(System, Helper);
        SourceGen.Reading.ReadResult Read(CancellationToken token) =>
            SourceGen.Reading.ClassReader.Read(project.GetTypeByMetadataName("C")!,
                project.SyntaxTrees[0].GetRoot(CancellationToken.None).ChildNodes().First(), default, project, token);
        Assert.ThrowsAny<OperationCanceledException>(() => Read(new(canceled: true)));
        Assert.ThrowsAny<OperationCanceledException>(() => SourceGen.Pipeline.Output.Of(Read(default).Model!, new(canceled: true)));
    }

    [Fact]
    public void DeepExpressionsDoNotUseUpTheStack()
    {
        string sum = string.Join(" + ", Enumerable.Range(1, 1500).Select(i => $"q * (p + {i})"));
        IHamiltonianSystem system =
            Compiler.System($"[Hamiltonian(Scheme = Scheme.Collocation)] public partial class C {{ double H(double q, double p) {{ for (int i = 0; i < 5000; i++) q += 1e-3 * i; return {sum}; }} }}");
        Assert.Equal(1500 * 1e-3 * 4999 * 2500, system.Field([0, 0])[0], 1e-5);
    }

    [Fact]
    public void WorkOnParametersLeavesTheStepAndProductsAreFused()
    {
        string text = Compiler.Generate("[Hamiltonian] partial class C(double m, double a) { double H(double q, double p) => p * p / m + Exp(a) * q * q * q; }").GeneratedText;
        string Routine(string name) => Regex.Match(text, $@"void {name}<.*?\n        }}", RegexOptions.Singleline).Value;
        Assert.Matches("Elementary.Exp", Routine("Prepare"));
        Assert.Matches("L.Fma", Routine("Evaluate"));
        Assert.DoesNotMatch("Elementary|L.Div", Routine("Evaluate"));
    }

    [Theory]
    [InlineData("Order = 4")]
    [InlineData("Order = 8, Scheme = Scheme.Collocation")]
    [InlineData("Order = 4, Scheme = Scheme.Splitting")]
    public void TheUnrolledCodeOfAChainGrowsInStepWithItInShortMethods(string settings)
    {
        string Code(int n) => Compiler.Generate(Chains.Fput(n, settings + ", Chart = Chart.Cayley")).GeneratedText;
        string large = Code(160);
        Assert.InRange((double)large.Count(letter => letter == '\n') / Code(40).Count(letter => letter == '\n'), 3, 4.6);
        Assert.InRange(large.Split("[MethodImpl").Max(method => Regex.Count(method, @"= L\.")), 100, 400);
    }
}
