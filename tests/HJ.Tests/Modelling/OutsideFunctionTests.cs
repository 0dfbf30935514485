using MathNet.Numerics.Interpolation;

namespace HJ.Tests.Modelling;

public class OutsideFunctionTests
{
    private const string Declared = """
        [Hamiltonian(Order = 16)] public partial class C(Func<double, double> potential, Func<double, double> force) {
            double H(double q, double p) => p * p / 2 + Well(q);
            [Derivative(nameof(Slope))] double Well(double r) => potential(r);
            double Slope(double r) => -force(r);
        }
        """;

    private static IHamiltonianSystem Spring(double k, double claimed) => Compiler.System(Declared, (double r) => k * r * r / 2, (double r) => -claimed * r);

    private static IHamiltonianSystem With(string parameters, string members, params object?[] arguments) =>
        Compiler.System($"using MathNet.Numerics; using MathNet.Numerics.Interpolation; [Hamiltonian] public partial class C({parameters}) {{ {members} }}", arguments);

    [Fact]
    public void ADeclaredFunctionIsCalledOnEachMembersOwnInstance()
    {
        IHamiltonianSystem[] springs = [.. Enumerable.Range(1, 11).Select(w => Spring(w * w, w * w))];
        double[] states = [.. springs.SelectMany(_ => new double[] { 1, 0 })], stepped = [.. states];
        springs.PropagateEnsemble(states, 0, 2);
        springs.AdvanceEnsemble(stepped, 0.05, 40);
        Assert.All([states, stepped], each => each.AssertClose([.. Enumerable.Range(1, 11).SelectMany(w => new[] { Math.Cos(2 * w), -w * Math.Sin(2 * w) })], 1e-12));

        IEnumerable<Sample> stream = Spring(1, 1).SolveStream([1, 0], 0, 2);
        Spring(4, 4).At([1, 0], 1);
        GC.Collect();
        stream.Last().State.AssertClose([Math.Cos(2), -Math.Sin(2)], 1e-14);
    }

    [Theory]
    [InlineData(-1, 1)]
    [InlineData(1.01, 1)]
    [InlineData(2, 0)]
    public void AWrongDerivativeIsReportedAtEveryStart(double claimed, double q)
    {
        IHamiltonianSystem system = Spring(1, claimed);
        double[] x = [q, 1];
        foreach (Action run in new Action[] { () => system.Propagate(x, 0, 1), () => system.Propagate(x, 0, 1), () => system.Step(x, 0.1), () => system.Solve(x, 0, 1) })
        {
            Assert.Contains("Slope is not the derivative of Well", Assert.Throws<InvalidOperationException>(run).Message, StringComparison.Ordinal);
        }

        Assert.Equal([q, 1], x);
    }

    [Fact]
    public void AMissingHigherDerivativeIsNamed()
    {
        Assert.Contains("force", Assert.Throws<NotSupportedException>(() => Spring(1, 1).StepJacobian([1, 0], 0.1, new double[4])).Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("")]
    [InlineData("Scheme = Scheme.Taylor, Order = 6")]
    [InlineData("Scheme = Scheme.Splitting, Order = 6")]
    public void ALoopToConvergenceServesWithItsDerivative(string settings)
    {
        // Root(q² + 1)² is q² + 1.
        IHamiltonianSystem system = Compiler.System($$"""
            [Hamiltonian({{settings}})] public partial class C {
                double H(double q, double p) => (p * p + Pow(Root(q * q + 1), 2)) / 2;
                [Derivative(nameof(Slope))] static double Root(double x) { double r = x; while (Abs(r * r - x) > 1e-15 * x) r = (r + x / r) / 2; return r; }
                static double Slope(double x) => 0.5 / Sqrt(x);
            }
            """);
        double[] x = [1, 0], tangents = [1, 0];
        system.AdvanceTangents(x, tangents, 0.01, 100);
        Assert.All([x, tangents, system.At([1, 0], 1)], end => end.AssertClose([Math.Cos(1), -Math.Sin(1)], 1e-10));
    }

    [Fact]
    public void VectorsAndSecondDerivativesMayBeDeclared()
    {
        IHamiltonianSystem system = With("Func<Vec3, double, double> v", """
            double H(Vec3 q, Vec3 p, [Time] double t) => p.LengthSquared() / 2 + V(q, t);
            [Derivative(nameof(Gradient), null)] double V(Vec3 r, double t) => v(r, t);
            [Derivative(nameof(Hessian), null)] Vec3 Gradient(Vec3 r, double t) => new(r.X, 4 * r.Y, -Cos(t));
            Mat3 Hessian(Vec3 r, double t) => Mat3.Diagonal(1, 4, 0);
            """, (Vec3 r, double t) => r.X * r.X / 2 + 2 * r.Y * r.Y - r.Z * Math.Cos(t));
        double[] x = [1, 1, 0, 0, 0, 0], tangent = [0, 1, 0, 0, 0, 0];
        system.PropagateTangents(x, tangent, 0, 1);
        x.AssertClose([Math.Cos(1), Math.Cos(2), 1 - Math.Cos(1), -Math.Sin(1), -2 * Math.Sin(2), Math.Sin(1)], 1e-14);
        tangent.AssertClose([0, Math.Cos(2), 0, 0, -2 * Math.Sin(2), 0], 1e-14);
    }

    /// <summary>The first and second derivatives against differences of the compiled method.</summary>
    [Theory]
    [InlineData("S.Erf(q) * S.Erfc(2 * q) + S.ErfInv(q / 2) * S.ErfcInv(q / 2 + 0.6) + S.Logistic(q) * Trig.Sech(q) + Trig.Cot(q)", -0.4)]
    [InlineData("S.Gamma(q) + S.GammaLn(q + 2) * S.DiGamma(q) + S.Beta(q + 2, 2 - q)", -0.6)]
    [InlineData("S.GammaLowerRegularized(2.5, q) * S.GammaUpperIncomplete(1.5, q) + S.GammaLowerIncomplete(3, q) * S.GammaUpperRegularized(2, q)", 2.5)]
    [InlineData("S.BetaRegularized(2, 3.5, q / 2) * S.BetaIncomplete(1.5, 2, q / 2) + S.ExponentialIntegral(q, 2)", 1.2)]
    [InlineData("S.BesselJ(0, q) * S.BesselJ(1, 3 * q) + S.BesselJ(2, q) + S.BesselI0(q) * S.BesselI1(q) + S.BesselI(2, q) + S.AiryAi(q) * S.AiryBiPrime(q)", -1.3)]
    [InlineData("S.BesselJ(0.5, q) * S.BesselY(1, q) + S.BesselK(0.3, q) * S.BesselK0(q) + S.BesselK1(q) + S.SphericalBesselJ(2, q) * S.SphericalBesselY(0, q)", 4)]
    [InlineData("S.GammaLowerRegularized(150, 150 + 10 * q) + S.GammaUpperRegularized(400, 400 + 10 * q) + S.BetaRegularized(600, 600, 0.5 + q / 100)", 0)]
    [InlineData("Elliptic.K(q) * Elliptic.E(q) + Elliptic.Loop(q)", 0)]
    [InlineData("Elliptic.K(q / 2) * Elliptic.E(q / 2) + Elliptic.Loop(q / 2)", -3)]
    public void SpecialFunctionsWorkOnTheState(string potential, double other)
    {
        IHamiltonianSystem system = Compiler.System(
            $"using MathNet.Numerics; using S = MathNet.Numerics.SpecialFunctions; [Hamiltonian] public partial class C {{ double H(double q, double p) => p * p / 2 + {potential}; }}");
        foreach (double q in new[] { 0.7, other })
        {
            double slope = Oracle.Jacobian(x => [system.Energy([x[0], 0])], [q], 1e-4)[0], curve = Oracle.Jacobian(x => [system.Field([x[0], 0])[1]], [q], 1e-4)[0];
            double[] step = new double[4];
            system.StepJacobian([q, 0], 1e-6, step);
            Assert.Equal(-slope, system.Field([q, 0])[1], 1e-8 * (1 + Math.Abs(slope)));
            Assert.Equal(curve, step[2] / 1e-6, 1e-7 * (1 + Math.Abs(curve)));
        }
    }

    [Theory]
    [InlineData(-5)]
    [InlineData(0.3)]
    [InlineData(0.95)]
    public void EllipticIntegralsAreTheirIntegrals(double m)
    {
        // The trapezium rule is exact to round-off on a whole period.
        double Integral(double power) => Enumerable.Range(0, 400).Sum(i => Math.Pow(1 - m * Math.Pow(Math.Sin(Math.PI * i / 400), 2), power)) * Math.PI / 800;
        (double k, double e) = (Integral(-0.5), Integral(0.5));
        new[] { Elliptic.K(m), Elliptic.E(m), Elliptic.Loop(m) }.AssertClose([k, e, 16 * ((2 - m) * k - 2 * e) / (Math.PI * m * m)], 2e-13);
    }

    [Fact]
    public void TheKnotsOfASplineCostNoAccuracy()
    {
        double[] knots = [.. Enumerable.Range(-20, 41).Select(i => i / 7.0)];
        CubicSpline spline = CubicSpline.InterpolateAkima(knots, [.. knots.Select(q => -Math.Cos(q))]);
        IHamiltonianSystem system = With("CubicSpline v", "double H(double q, double p) => p * p / 2 + v.Interpolate(q);", spline);
        Assert.Equal(system.Energy([2, 0]), system.Energy(system.At([2, 0], 30)), 2e-13);
    }

    [Fact]
    public void AnEnergyOfTheDistanceThroughErfIsConserved()
    {
        IHamiltonianSystem system = With("", "double H(Vec2 q, Vec2 p) => p.LengthSquared() / 2 - SpecialFunctions.Erf(q.Length()) / q.Length();");
        Assert.Equal(system.Energy([2, 0, 0, 0.2]), system.Energy(system.At([2, 0, 0, 0.2], 50)), 1e-14);
    }

    /// <summary>The force is the function, so p ends as its integral.</summary>
    [Theory]
    [InlineData(0, 0.45)]
    [InlineData(1, 100 - 37.3)]
    [InlineData(2, 100)]
    [InlineData(3, 0.17724538509055160)]
    public void ADelegateOfTheTimeIsCalled(int shape, double impulse)
    {
        Func<double, double>[] drives = [t => Math.Max(0, 0.45 - 0.45 * Math.Abs(t - 60)), t => t > 37.3 ? 1 : 0, t => t > 0 ? 1 : 0, t => Math.Exp(-100 * (t - 37) * (t - 37))];
        IHamiltonianSystem system = With("Func<double, double> drive", "double H(double q, double p, [Time] double t) => p * p / 2 - q * drive(t);", drives[shape]);
        Assert.Equal(impulse, system.At([0, 0], 100)[1], 1e-12 * impulse);
    }

    [Fact]
    public void AnEphemerisIsCalledUntilItEnds()
    {
        IHamiltonianSystem system = With("", """
            abstract class Ephemeris { public abstract Vec2 At(double t); }
            sealed class Circle : Ephemeris { public override Vec2 At(double t) => t > 5 ? throw new ArgumentException("No data.") : new(Cos(2 * t), Sin(2 * t)); }
            Ephemeris moon = new Circle();
            double H(Vec2 q, Vec2 p, [Time] double t) => (p.LengthSquared() + (q - moon.At(t)).LengthSquared()) / 2;
            """);
        system.At([-1.0 / 3, 0, 0, -2.0 / 3], 4)[..2].AssertClose([-Math.Cos(8) / 3, -Math.Sin(8) / 3], 1e-14);
        ConvergenceException error = Assert.Throws<ConvergenceException>(() => system.At([0, 0, 0, 0], 6));
        Assert.Equal(5, error.Time, 1e-9);
        Assert.Contains("No data.", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void ATableIsInterpolatedAndItsEdgeEndsTheDomain()
    {
        // The table is |q| from −3 to 3, in which the period from rest at q = 2 is 8.
        IHamiltonianSystem system = With(
            "double[] v", "double H(double q, double p) { int i = (int)Floor(q + 3); return p * p / 2 + v[i] + (q + 3 - i) * (v[i + 1] - v[i]); }", new double[] { 3, 2, 1, 0, 1, 2, 3 });
        system.At([2, 0], 24).AssertClose([2, 0], 1e-12);
        double[] x = [1.9, 0];
        system.Advance(x, 0.1, 10);
        x.AssertClose([1.4, -1], 1e-14);

        // From rest at q₀, the body is at q = (t − 2√(2q₀))²/2 − q₀ after the middle.
        double[] start = [1.5, 0], tangent = [1, 0];
        system.PropagateTangents(start, tangent, 0, 3);
        tangent.AssertClose([3 - 2 * Math.Sqrt(3), -2 / Math.Sqrt(3)], 1e-8);

        ConvergenceException error = Assert.Throws<ConvergenceException>(() => system.At([1.5, 2], 5));
        Assert.Equal(FailureCause.OutsideDomain, error.Cause);
        Assert.Equal(1, error.Time, 1e-12);
        Assert.Throws<ArgumentException>(() => system.Field([-3.5, 0]));
    }

    [Theory]
    [InlineData("double[,,] v = new double[2, 2, 3] { { { 0, 0, 0 }, { 0, 0, 0 } }, { { 1, 2, 4 }, { 0, 0, 0 } } };", "v[(int)q, (int)(p / 100), (int)t]")]
    [InlineData("double[][] v = [[0], [1, 2, 4]];", "v[(int)q][(int)t]")]
    [InlineData("List<Vec2> v = [new(1, 0), new(2, 0), new(4, 0)];", "v[(int)t].X")]
    [InlineData("static ReadOnlySpan<double> V => [1, 2, 4];", "V[(int)t]")]
    [InlineData("double[] from = [0, 1, 2], v = [1, 2, 4]; int Find(double t) { int i = from.Length - 1; while (from[i] > t) i--; return i; }", "v[Find(t)]")]
    public void EveryKindOfTableTakesAnIndexThatMoves(string members, string force) =>
        With("", $"{members} double H(double q, double p, [Time] double t) => -q * {force};").At([1.5, 0], 2.5).AssertClose([1.5, 5], 1e-12);

    [Fact]
    public void AnythingOnParametersIsCalled()
    {
        const string Members = """
            double H(double q, double p) {
                ArgumentOutOfRangeException.ThrowIfNegative(scale);
                ArgumentOutOfRangeException.ThrowIfGreaterThan(q, 10);
                return p * p / 2 + q * (masses.Where(m => m > scale).Sum(m => m > 4 ? m * m : scale) + text.IndexOf('b') + line.Interpolate(scale));
            }
            """;
        IHamiltonianSystem Of(double scale) =>
            With("List<double> masses, double scale, string text, IInterpolation line", Members, new List<double> { 1, 3, 5 }, scale, "ab", LinearSpline.Interpolate([0, 1], [0, 10]));
        Assert.Equal(-(2 + 25 + 1 + 20), Of(2).Field([0, 0])[1], 1e-13);
        Assert.Equal("scale", Assert.Throws<ArgumentOutOfRangeException>(() => Of(-1).At([0, 0], 1)).ParamName);
        Assert.Throws<ArgumentException>(() => Of(2).Field([11, 0]));
    }

    [Fact]
    public void ASeriesInTheTimeMayHaveAnyNumberOfTerms()
    {
        IHamiltonianSystem system = With("double[] w", "double H(double q, double p, [Time] double t) => -q * w.Sum(each => Cos(each * t));", new double[] { 1, 2, 5 });
        Assert.Equal(Math.Sin(3) + Math.Sin(6) / 2 + Math.Sin(15) / 5, system.At([0, 0], 3)[1], 1e-14);
    }
}
