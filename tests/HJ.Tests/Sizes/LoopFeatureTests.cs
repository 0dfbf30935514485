using Microsoft.CodeAnalysis;

namespace HJ.Tests.Sizes;

/// <summary>What a class has when its loops are unrolled, it has when they are kept.</summary>
public class LoopFeatureTests
{
    [Fact]
    public void ShortBurnsFromAListAreFound()
    {
        IHamiltonianSystem system = Compiler.System("""
            [Hamiltonian] public partial class C(int n, double[] starts)
            {
                double H([Size(nameof(n))] ReadOnlySpan<double> q, [Size(nameof(n))] ReadOnlySpan<double> p, [Time] double t)
                {
                    double e = 0;
                    for (int i = 0; i < n; i++) e += p[i] * p[i] / 2 - (t > starts[i] && t < starts[i] + 0.001 ? 1000 * q[i] : 0);
                    return e;
                }
            }
            """, 3, new[] { 12.5, 40.25, 77.125 });
        double[] x = new double[6];
        system.Propagate(x, 0, 100);
        x.AssertClose([87.4995, 59.7495, 22.8745, 1, 1, 1], 1e-8);
    }

    [Fact]
    public void ALagrangianMayHaveARunTimeSize()
    {
        static IHamiltonianSystem Beads(string size) => Compiler.System($$"""
            [Lagrangian] public partial class C(int n)
            {
                double L([Size({{size}})] ReadOnlySpan<double> q, [Size({{size}})] ReadOnlySpan<double> v)
                {
                    double l = 0, angle = 0;
                    for (int i = 0; i < q.Length; i++) l += (1 + q[i] * q[i]) * v[i] * v[i] / 2 + Cos(angle += q[i]);
                    return l;
                }
            }
            """, 3);

        double[] start = [0.3, -0.2, 0.5, 0.1, 0.4, -0.6], x = [.. start];
        Beads("nameof(n)").Propagate(x, 0, 2);
        x.AssertClose(Oracle.Flow(Beads("3"), start, 2), 1e-13);
    }

    [Theory]
    [InlineData("double[] c = Make(); static double[] Make() { var a = new double[1500]; for (int i = 0; i < a.Length; i++) a[i] = 1; return a; }", "c[i]")]
    [InlineData("double[,] c = new double[71, 71];", "(1 + c[i / 71, i % 71])")]
    public void AFieldThatIsReadOftenIsNotTooLarge(string members, string entry)
    {
        IHamiltonianSystem system = Compiler.System($$"""
            [Hamiltonian] public partial class C
            {
                {{members}}
                double H(double q, double p) { double e = p * p / 2; for (int i = 0; i < 1500; i++) e += {{entry}} * q; return e; }
            }
            """);
        Assert.Equal([2, -1500], system.Field([1, 2]));
    }

    [Fact]
    public void AFaultInALoopOverAnArrayIsReportedAsItself()
    {
        Build build = Compiler.Generate("""
            [Hamiltonian] public partial class C(double[] k)
            {
                double total;
                double H(double q, double p) { foreach (double each in k) total += each * q; return total + p * p; }
            }
            """);
        Assert.Equal("HJ0012", Assert.Single(build.Reported, each => each.Severity == DiagnosticSeverity.Error).Id);
    }
}
