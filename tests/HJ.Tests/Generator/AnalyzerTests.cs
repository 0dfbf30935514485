using HJ.SourceGen;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;

namespace HJ.Tests.Generator;

public class AnalyzerTests
{
    [Theory]
    [InlineData("struct", "s.K = 2; run.Advance();", 1)]
    [InlineData("struct", "for (int i = 0; i < 9; i++) { run.Advance(); s.K++; _ = s.Energy(run.State); }", 1)]
    [InlineData("record struct", "s = s with { K = 2 }; run.Advance();", 1)]
    [InlineData("struct", "var other = new Propagator(s, [1, 0]); s.K *= 2; other.PropagateTo(1);", 1)]
    [InlineData("class", "s.K = 2; run.Advance();", 0)]
    [InlineData("struct", "s.K = 2; run.System = s; run.Advance();", 0)]
    [InlineData("struct", "s.K = 2; new Stepper(s, [1, 0], 0.1).Advance(); run.Advance();", 0)]
    [InlineData("struct", "run.Advance(); s.K = 2; s.Propagate([1, 0], 0, 1);", 0)]
    [InlineData("struct", "s.Shared[0] = 2; run.Advance();", 0)]
    public async Task AChangeThatAStepperCannotSeeIsReported(string kind, string statements, int warnings)
    {
        Build build = Compiler.Generate($$"""
            [Hamiltonian(Order = 2)]
            public partial {{kind}} C()
            {
                public double K = 1;
                public double[] Shared = [1];
                double H(double q, double p) => (p * p + K * q * q) / 2;
                static void Use() { var s = new C(); Stepper run = new(s, [1, 0], 0.1); {{statements}} }
            }
            """);
        build.Load();
        var found = await build.Compilation.WithAnalyzers([new CopiedStructAnalyzer()]).GetAnalyzerDiagnosticsAsync();
        Assert.Equal(Enumerable.Repeat("HJ0104", warnings), found.Select(each => each.Id));
    }

    [Theory]
    [InlineData(OptimizationLevel.Debug, 1)]
    [InlineData(OptimizationLevel.Release, 0)]
    public async Task ADebugBuildGetsANoteAndNoWarning(OptimizationLevel level, int notes)
    {
        Compilation project = Compiler.Project("[Hamiltonian] partial class C { double H(double q, double p) => q * p; }");
        var found = await project.WithOptions(project.Options.WithOptimizationLevel(level)).WithAnalyzers([new DebugBuildAnalyzer()]).GetAnalyzerDiagnosticsAsync();
        Assert.Equal(Enumerable.Repeat(("HJ0201", DiagnosticSeverity.Info), notes), found.Select(each => (each.Id, each.Severity)));
    }
}
