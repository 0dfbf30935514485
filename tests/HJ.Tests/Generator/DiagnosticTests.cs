using System.Reflection;
using HJ.SourceGen;
using HJ.SourceGen.Diagnostics;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Testing;
using Microsoft.CodeAnalysis.Testing;

namespace HJ.Tests.Generator;

/// <summary>Each source marks where its diagnostic belongs. The harness also fails on any error of the compiler, in generated code too.</summary>
public class DiagnosticTests
{
    private const string Head = "[Hamiltonian] partial class C", Custom = "[Hamiltonian, Algebroid(AlgebroidKind.Custom)] partial class C";
    private const string Energy = "double H(double q, double p) => q * p;", Energy3 = "double H(double a, double b, double c) => a;";
    private const string Bracket = "(int i, int j, ReadOnlySpan<double> x)", Map = "(ReadOnlySpan<double> z, ReadOnlySpan<double> xi, Span<double> x)";

    // A caller of the class at fault, and a sound class beside it.
    private const string Neighbours = "[Hamiltonian(Order = 1)] partial class Sound { double H(double q, double p) => q * p; void Use() => Step(new double[2], 1); }";

    public static TheoryData<string, string> Cases => new()
    {
        { "[Hamiltonian] class {|HJ0001:C|} { " + Energy + " }", "'partial'" },
        { "class {|HJ0001:Outer|} { " + Head + " { " + Energy + " } }", "Outer" },
        { "[Hamiltonian] static partial class {|HJ0002:C|} { static " + Energy + " }", "'static'" },
        { "[Hamiltonian({|HJ0003:Order = 13|})] partial class C { " + Energy + " }", "1, 2, 3" },
        { "[Hamiltonian({|HJ0003:Order = 5|}, Scheme = Scheme.Collocation)] partial class C { " + Energy + " }", "2, 4, 6" },
        { "[Hamiltonian, {|HJ0003:Algebroid(AlgebroidKind.Action)|}] partial class C { " + Energy + " }", "needs a group" },
        { "[{|HJ0003:Hamiltonian|}, Lagrangian] partial class C { " + Energy + " }", "only one" },
        { "[Hamiltonian] partial class {|HJ0004:C|} { void Use() => Advance(new double[2], 1, Dimension); }", "no method 'H'" },
        { Head + " { float {|HJ0005:H|}(double q, double p) => 0; }", "returns double" },
        { Head + " { double H(ReadOnlySpan<double> {|HJ0005:x|}) => 0; }", "[Size(n)]" },
        { Head + " { double H(double q, int {|HJ0005:n|}) => 0; }", "belong in fields" },
        { Head + " { " + Energy + " double {|HJ0005:H|}(Vec2 x) => 0; }", "overload" },
        { Custom + " { " + Energy + " double {|HJ0005:Bracket|}(int i, int j) => 1; }", "ReadOnlySpan<double> x" },
        { Head + " { double {|HJ0006:H|}(Vec3 m) => m.X; }", "[Algebroid" },
        { "[Hamiltonian, Algebroid(AlgebroidKind.Action, LieGroup.SO3)] partial class C { double {|HJ0006:H|}(Vec3 m) => m.X; }", "one or more vectors" },
        { "[Hamiltonian, Algebroid(AlgebroidKind.Custom)] partial class {|HJ0007:C|} { " + Energy + " }", "Bracket" },
        { Head + " { double H(double q, double p) => q * {|HJ0010:Random.Shared.NextDouble()|}; }", "Random.NextDouble" },
        { Head + " { double H(double q, double p) => {|HJ0010:(float)q|} * p; }", "float" },
        { Head + " { double H(double q, double p) => {|HJ0010:BitIncrement(q)|}; }", "Math.BitIncrement" },
        { Head + "(Func<double, double> v) { double H(double q, double p) => {|HJ0010:v(q)|}; }", "delegate" },
        { Head + " { double H(double q, double p) { {|HJ0010:try { return q; } finally { }|} } }", "try" },
        { Head + " { double H(double q, double p) { while ({|HJ0011:q > 1|}) q /= 2; return q; } }", "loop" },
        { "[Hamiltonian(Scheme = Scheme.Taylor)] partial class C(double[] k) { double H(double q, double p) { for (int i = 0; {|HJ0011:i < k.Length|}; i++) q *= k[i]; return q; } }", "[Size(n)]" },
        { Head + "(int n) { double H([Size(nameof(n))] ReadOnlySpan<Vec2> x) { double e = 1; while ({|HJ0016:e < x[0].X|}) e *= 2; return e; } }", "on the state" },
        { Head + " { double H([Size(2)] ReadOnlySpan<double> x) => x[{|HJ0011:(int)x[0]|}..][0]; }", "index" },
        { Head + " { int calls; double H(double q, double p) { {|HJ0012:calls|}++; return q; } }", "'calls'" },
        { Head + " { double[] w = [0]; double H(double q, double p) => {|HJ0012:w[0]|} = q; }", "stackalloc" },
        { Head + " { protected virtual double V(double q) => q; double H(double q, double p) => {|HJ0013:V(q)|}; }", "Seal" },
        { Head + " { double H([Size(2)] ReadOnlySpan<double> x) => {|HJ0014:x[2]|}; }", "index 2" },
        { Head + " { {|HJ0014:double H(double q, double p) => throw new NotImplementedException();|} }", "throws" },
        { Head + " { double {|HJ0014:H|}(double q, double p) => q / 0.0; }", "not finite" },
        { Head + " { static double F(double x) => {|HJ0015:F(x)|}; double H(double q, double p) => F(q); }", "128" },
        { Head + " { double H(double q, double p) { for (; ; ) {|HJ0015:;|} } }", "5,000,000" },
        { Head + " { double {|HJ0015:H|}(double q, double p) { while (true) { if (q > p) return q; q *= q; } } }", "branches" },
        { "[Hamiltonian(Order = 12, Scheme = Scheme.Taylor)] partial class C { double {|HJ0020:H|}([Size(40)] ReadOnlySpan<Vec3> x) { double e = 0; foreach (Vec3 u in x) foreach (Vec3 v in x) e += 1 / (u - v + Vec3.UnitX).Length(); return e; } }", "Collocation" },
        { "[Hamiltonian(Chart = Chart.TypeII), Algebroid(AlgebroidKind.Custom)] partial class C { double {|HJ0021:H|}(Vec2 r) => r.X; double Bracket" + Bracket + " => x[0]; }", "TypeII" },
        { Custom + " { " + Energy3 + " double {|HJ0022:Bracket|}" + Bracket + " => (i, j) switch { (0, 1) => x[2], (1, 2) => x[1], _ => 0 }; }", "a, b and c" },
        { Custom + " { " + Energy + " double {|HJ0105:Bracket|}" + Bracket + " => Sin(x[0]); }", "only to the method's order" },
        { "[{|HJ0003:Hamiltonian(Order = 16)|}] partial class C { " + Energy + " }", "Scheme.Collocation" },
        { "[{|HJ0029:Hamiltonian(Scheme = Scheme.Taylor)|}] partial class C { " + Energy + " [Force(\"p\")] double Drag(double p) => -p; }", "the force Drag" },
        { "[{|HJ0029:Hamiltonian(Scheme = Scheme.Taylor)|}] partial class C { double H(double q, double p) => p * p + Elliptic.K(q); }", "derivative of K" },
        { Head + " { " + Energy + " [Force(\"v\")] double {|HJ0005:Drag|}(double p) => -p; }", "Name a parameter of H" },
        { Head + " { " + Energy + " [Force(\"p\")] Vec2 {|HJ0005:Drag|}() => default; }", "return double" },
        { Head + " { " + Energy + " [Force(\"p\")] double Drag(double {|HJ0005:speed|}) => speed; }", "the name, type and size" },
        { Head + " { double H(double q, double p) => V(q); [Derivative(\"Slope\")] double {|HJ0005:V|}(double q) => q; }", "a method Slope" },
        { Head + " { double H(double q, double p) => V(q, p); [Derivative(\"V\")] double {|HJ0005:V|}(double q, double p) => q; }", "for each parameter" },
        { "[Hamiltonian(Scheme = Scheme.Taylor), Algebroid(AlgebroidKind.Custom)] partial class C { " + Energy + " double {|HJ0023:Bracket|}" + Bracket + " => Sin(x[0]); }", "Source and Target" },
        { Custom + " { " + Energy + " void {|HJ0024:Source|}" + Map + " { x[0] = z[0] + z[0] * xi[1]; x[1] = z[1]; } void Target" + Map + " { x[0] = z[0]; x[1] = z[1] + z[0] * xi[0]; } }", "Source" },
        { Head + " { " + Energy + " [Casimir] double {|HJ0025:Size|}(double q, double p) => q * q; }", "bracket with p" },
        { "[Lagrangian] partial class C { double {|HJ0026:L|}(double q, double v) => -Sqrt(1 - v * v); }", "velocity v" },
        { "[Lagrangian] partial class C { double {|HJ0027:L|}(Vec2 q, Vec2 v) => Pow(v.X + q.X * v.Y, 2); }", "singular" },
        { "[Hamiltonian(Scheme = Scheme.Splitting)] partial class C(double w) { double {|HJ0028:H|}(double x, double y, double px, double py) => px * px + py * py - w * (x * py - y * px); }", "x * py" },
        { "[Hamiltonian(Scheme = Scheme.Splitting), Algebroid(AlgebroidKind.LieAlgebra, LieGroup.SO3)] partial class C { double {|HJ0028:H|}(Vec3 m) => m.X * m.Y; }", "m.X * m.Y" },
        { Head + " { double H(double q, double p) => {|HJ0101:1 / 2|} * p * p + 4 / 2 * q; }", "'1 / 2'" },
        { Head + " { const double Third = {|HJ0101:1 / 3|}; double H(double q, double p) => Third * q; }", "'1 / 3'" },
        { Head + "(bool on) { double H(double q, double p) => {|HJ0102:Abs(q)|} + (on ? p : 0) + ({|HJ0102:p > 1|} ? p : 1); }", "kink" },
        { Head + " { double H(double {|HJ0103:p|}, double q) => p; }", "before 'q'" },
        { Head + " { double H(double x, double {|HJ0103:px|}, double y, double py) => x; }", "before 'y'" },
        { Head + " { double H(double phi, double psi, double pPhi, double pPsi) => phi > 9 ? throw new Exception() : psi; }", "" },
    };

    private static DiagnosticDescriptor[] AllRules =>
        [.. typeof(Rules).GetFields(BindingFlags.Public | BindingFlags.Static).Select(each => (DiagnosticDescriptor)each.GetValue(null)!)];

    [Theory]
    [MemberData(nameof(Cases))]
    public async Task IsReportedAtItsPlaceWithAdvice(string source, string advice)
    {
        var test = new GeneratorTest { TestState = { Sources = { source, Neighbours, Compiler.Usings } }, TestBehaviors = TestBehaviors.SkipGeneratedSourcesCheck | TestBehaviors.SkipSuppressionCheck | TestBehaviors.SkipGeneratedCodeCheck, ReferenceAssemblies = new("net10.0") };
        test.TestState.AdditionalReferences.AddRange(Compiler.References);
        await test.RunAsync();
        Assert.Contains(advice, string.Concat(test.Messages), StringComparison.Ordinal);
    }

    [Fact]
    public void AFaultOfTheGeneratorIsADiagnosticToo()
    {
        // A model whose tape is missing, which no source can produce.
        SourceGen.Model.SystemModel model = SourceGen.Reading.ClassReader.Read(Compiler.Project(Head + " { " + Energy + " }") is var project
            ? project.GetTypeByMetadataName("C")! : null!, project.SyntaxTrees[0].GetRoot().ChildNodes().First(), default, project, default).Model!;
        SourceGen.Pipeline.Output output = SourceGen.Pipeline.Output.Of(model with { Readings = new([model.Body! with { Tape = null! }]) }, default);
        Assert.Equal("HJ0099", Rules.Report(output.Refusal!, Location.None).Id);
    }

    [Fact]
    public void EachRuleHasATestAndASectionInTheManual()
    {
        string manual = File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "Manual", "diagnostics.md")), sources = string.Concat(Cases.Select(row => row[0])) + "HJ0099 HJ0104 HJ0201";
        Assert.All(AllRules, rule =>
        {
            Assert.Contains(rule.Id, sources, StringComparison.Ordinal);
            Assert.Contains($"\n## {rule.Id}\n", manual, StringComparison.Ordinal);
            Assert.Empty(rule.HelpLinkUri);
        });
        Assert.All(typeof(Limits).GetFields().Select(limit => Limits.Show((int)limit.GetValue(null)!)), limit => Assert.Contains($" {limit} ", manual, StringComparison.Ordinal));
    }

    private sealed class GeneratorTest : CSharpSourceGeneratorTest<HamiltonJacobiGenerator, DefaultVerifier>
    {
        public List<string> Messages { get; } = [];

        protected override ParseOptions CreateParseOptions() => new Microsoft.CodeAnalysis.CSharp.CSharpParseOptions(Microsoft.CodeAnalysis.CSharp.LanguageVersion.Preview);

        protected override async Task<(Compilation compilation,
            System.Collections.Immutable.ImmutableArray<Diagnostic> generatorDiagnostics)> GetProjectCompilationAsync(Project project,
            IVerifier verifier, CancellationToken cancellationToken)
        {
            (Compilation Compilation, System.Collections.Immutable.ImmutableArray<Diagnostic> Diagnostics) result =
                await base.GetProjectCompilationAsync(project, verifier, cancellationToken);
            Messages.AddRange(result.Diagnostics.Select(diagnostic => diagnostic.GetMessage(null)));
            return result;
        }
    }
}
