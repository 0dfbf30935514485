namespace HJ.Tests.Analysis;

public class GeneratingFunctionTests
{
    private const string Sphere = "AlgebroidKind.LieAlgebra, LieGroup.SO3";

    [Fact]
    public void TheTermsOfAnOscillatorAreThoseOfTheTangent()
    {
        // At the midpoint, S = −tan(h/2)·(q² + p²).
        IHamiltonianSystem oscillator = Compiler.System("[Hamiltonian(Order = 12)] public partial class C { double H(double q, double p) => (q * q + p * p) / 2; }");
        double[] tangent = [1, 0, 1.0 / 3, 0, 2.0 / 15, 0, 17.0 / 315, 0, 62.0 / 2835, 0, 1382.0 / 155925];
        oscillator.SeriesTerms([1, 2]).AssertClose([.. tangent.Select((c, k) => -5 * c / Math.Pow(2, k + 1))], 1e-15);
        Assert.Equal(-5 * Math.Tan(0.05), oscillator.SeriesSum([1, 2], 0.1), 1e-16);
        Assert.Throws<NotSupportedException>(() => new HeavyTop().SeriesTerms(new double[6]));
    }

    [Theory]
    [InlineData("Driven", 3, Chart.Cayley)]
    [InlineData("Driven", 3, Chart.TypeII)]
    [InlineData("Driven", 12, Chart.TypeII)]
    [InlineData("ActionSO3", 9, Chart.TypeII)]
    [InlineData("SO3", 8, Chart.Exponential)]
    public void TheSeriesGeneratesTheStep(string name, int order, Chart chart)
    {
        Flow flow = Flow.Named(name);
        IHamiltonianSystem system = flow.Build(Scheme.Taylor, order, chart);
        double[] xi = Oracle.Jacobian(z => [system.SeriesSum(z, 0.4, t: 1)], flow.X0), alpha = flow.Start(), beta = flow.Start();
        system.Source(flow.X0, xi, alpha);
        system.Target(flow.X0, xi, beta);
        system.After(alpha, 0.4, t: 1).AssertClose(beta, 1e-12);
    }

    [Fact]
    public void ZeroGeneratesTheIdentityOfTriangularMatrices()
    {
        // The paper's S = p1 + p3 is the identity's part, which every chart takes out: g = (1, 0, 1) + ξ.
        const string Kind = "AlgebroidKind.LieAlgebra, LieGroup.Triangular2, Sign = BracketSign.Plus";
        double[] x = [0.3, -1, 2];
        Generator("0", Kind, Chart.TypeII).Map(x, 0.7);
        Assert.Equal([0.3, -1, 2], x);

        // A linear S moves g to (1.5, 0.25, 3), and takes J_L = (p1·g1 + p2·g2, p2·g3, p3·g3) to J_R = (p1·g1, p2·g1, p2·g2 + p3·g3).
        x = [1 * 1.5 + 2 * 0.25, 2 * 3, 3 * 3];
        Generator("0.5 * a + 0.25 * b + 2 * c", Kind, Chart.TypeII).Map(x);
        x.AssertClose([1 * 1.5, 2 * 1.5, 2 * 0.25 + 3 * 3], 1e-14);
    }

    [Fact]
    public void TheSymmetricTopIsSolvedExactly()
    {
        // H − |m|²/(2I) = k·m3²/2, with k = 1/I′ − 1/I = 1.5. So S = −t·k·m3²/2, and m turns about the axis by −k·m3·t.
        IGeneratingFunction s = Generator("-t * 1.5 * c * c / 2", Sphere);
        IHamiltonianSystem top = Compiler.System($"[Hamiltonian, Algebroid({Sphere})] public partial class C {{ double H(Vec3 m) => (m.X * m.X + m.Y * m.Y + m.Z * m.Z / 0.4) / 2; }}");
        double[] m = [0.6, 0, 0.8];
        s.Map(m, 2);
        m.AssertClose([0.6 * Math.Cos(2.4), -0.6 * Math.Sin(2.4), 0.8], 1e-14);
        m.AssertClose(Oracle.Flow(top, [0.6, 0, 0.8], 2), 1e-14);

        // What is left of H is the Casimir, under which nothing moves.
        Assert.Equal(0.5, s.TransformedHamiltonian(top, [0.6, 0, 0.8], 2), 1e-14);
        s.InverseMap(m, 2);
        m.AssertClose([0.6, 0, 0.8], 1e-14);
    }

    [Theory]
    [InlineData("SO3Plus", Chart.Auto)]
    [InlineData("SE2", Chart.Cayley)]
    [InlineData("Triangular2", Chart.TypeII)]
    [InlineData("Linear", Chart.Auto)]
    public void TheMapPushesTheFlowOfHToTheFlowOfK(string name, Chart chart)
    {
        Flow flow = Flow.Named(name);
        IHamiltonianSystem system = flow.Build(Scheme.Taylor, 3);
        IGeneratingFunction s = Compiler.Create<IGeneratingFunction>((flow with { H = "0.2 * Sin(t) * a * b + t * t * c * c * c / 9" })
            .Source($"GeneratingFunction(Chart = Chart.{chart})", "S"));
        double[] Y(double t)
        {
            double[] y = Oracle.Flow(system, flow.X0, t - 0.7, 0.7);
            s.InverseMap(y, t);
            return y;
        }

        double[] gradient = Oracle.Jacobian(y => [s.TransformedHamiltonian(system, y, 0.7)], Y(0.7));
        Oracle.Jacobian(t => Y(t[0]), [0.7]).AssertClose([.. system.Poisson(Y(0.7)).Chunk(3).Select(row => row.Zip(gradient, (a, b) => a * b).Sum())], 1e-10);
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(1, 2)]
    public void ADegenerateFunctionIsReported(double q, double p)
    {
        // With the identity's q·p taken out, S = −q·p is the function 0 of type II.
        IGeneratingFunction s = Compiler.Create<IGeneratingFunction>("[GeneratingFunction(Chart = Chart.TypeII)] public partial class C { double S([Time] double t, double q, double p) => -t * q * p; }");
        double[] x = [q, p];
        Assert.Contains("degenerate", Assert.Throws<ConvergenceException>(() => s.Map(x, 1)).Message, StringComparison.Ordinal);
        Assert.Throws<ConvergenceException>(() => s.InverseMap(x, 1));
        Assert.Throws<ArgumentException>(() => s.Map([1]));
        Assert.Equal([q, p], x);
        s.Map(x, 0.5);
        Assert.Equal([2 * q, p / 2], x);
        Assert.Equal(-q * p, s.Evaluate(x, 1));
    }

    private static IGeneratingFunction Generator(string s, string kind, Chart chart = Chart.Auto) => Compiler.Create<IGeneratingFunction>(
        $"[GeneratingFunction(Chart = Chart.{chart}), Algebroid({kind})] public partial class C {{ double S([Time] double t, double a, double b, double c) => {s}; }}");
}
