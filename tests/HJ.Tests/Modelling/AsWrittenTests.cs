using HJ.CompilerServices;

namespace HJ.Tests.Modelling;

/// <summary>Energies whose ties, guards, infinities and tails must mean what they mean in C#.</summary>
public class AsWrittenTests
{
    private static IHamiltonianSystem With(string members, string potential, string settings = "") =>
        Compiler.System($"[Hamiltonian({settings})] public partial class C {{ {members} double H(double q, double p) => p * p / 2 + {potential}; }}");

    /// <summary>H is p²/2 + q times the expression, so the compiled method gives the force.</summary>
    [Theory]
    [InlineData("double m1 = 1.9, m2 = 1.9;", "(m1 / m2 >= 1 ? 1 : 2) / m2")]
    [InlineData("double w = 0.1, g = 0.1;", "(w * w - g * g == 0 ? 1 : 2)")]
    [InlineData("double a = 0.3, b = 0.1;", "(Floor(a / b) + 10 * (a % b) + Ceiling(a / b * 7) + (int)(a / b) + IEEERemainder(a, b) + Sign(a - 3 * b))")]
    [InlineData("double a = 0.7, b = 0.7;", "(1 + Sqrt(a * a - b * b) + Acos(a / b) + Sqrt(0 * q + (a * a - b * b)))")]
    [InlineData("double a = 0.3, b = 0.1; bool on = true;", "Floor((on ? a : b) / b)")]
    [InlineData("Vec2 u = new(0.3, 0), v = new(0.1, 0);", "(Floor(u.Length() / v.Length()) + Floor((u / v.X).X))")]
    [InlineData("double a = 0, b = 0;", "(a / b <= 1 ? 1 : 2) * (q < 1 / a ? 1 : 2)")]
    [InlineData("class Trap { public double K = 2; } Trap? trap = null;", "(trap != null ? trap.K : 3) * (trap?.K ?? 5) * (trap is { K: > 1 } t ? t.K : 7)")]
    [InlineData("record Trap(double K); Trap? trap = new(2);", "(trap != null ? trap.K : 3) * (trap?.K ?? 5) * (trap is { K: > 1 } t ? t.K : 7)")]
    [InlineData("double? k = null, j = 2;", "(k.HasValue ? k.Value : 3) * (k is double x ? x : 5) * (k > 0 ? (double)k : 7) * ((k * j) ?? j + 9 ?? 0) * (j is > 1 ? 2 : 1)")]
    [InlineData("int n = 0;", "(n > 0 ? 12 / n : 3) * (n != 0 && 12 % n == 0 ? 2 : 5)")]
    [InlineData("int n = 5;", "(n > 0 ? (double)(12 / n) : 3) * (q > -9 && n > 0 ? 12 / n : 1)")]
    [InlineData("double range = 0; double Kappa => 1 / range;", "(range > 0 ? Exp(-Kappa * q) : 3)")]
    [InlineData("double[] c = Enumerable.Repeat(2.0, 2).ToArray(); double Sum() { double s = 0; for (int i = 0; i < 4; i++) if (i < c.Length) s += c[i]; return s; }", "Sum()")]
    [InlineData("double[]? c = null; double Of(double q) { if (c is null || c.Length == 0) return 3; return c[0] * q; }", "Of(q)")]
    [InlineData("Dictionary<string, double> d = new() { [\"a\"] = 2 };", "(d.TryGetValue(\"b\", out double b) ? b : 3) * (d.TryGetValue(\"a\", out var a) && a / 2 >= 1 ? a : d[\"b\"])")]
    [InlineData("object shape = 2.5; double[]? c = null;", "(shape is double d ? d : 1) * (c?[3] ?? 2)")]
    [InlineData(
        "class Ring { public int Count => 3; public double this[int i] => i + 1; public IEnumerator<double> GetEnumerator() { yield return 7; yield return 9; } } [Size(3)] Ring ring = new(); "
        + "double Of(double q) { double s = 0 * q; foreach (double k in ring) s = 2 * s + k; return s; }",
        "Of(q)")]
    [InlineData("double Least(double q) { double best = double.PositiveInfinity; for (int i = 2; i < 5; i++) if (q < i) best = Min(best, i); return best; }", "Least(q)")]
    [InlineData("double None(double q) { double best = double.PositiveInfinity; if (q > 7) best = q; return double.IsInfinity(best) ? 2 + 1 / best : best; }", "None(q)")]
    [InlineData("", "Clamp(q, 0, double.PositiveInfinity) / q * Max(double.NegativeInfinity, q) / q")]
    public void ParametersAndConstantsBehaveAsInCSharp(string members, string factor)
    {
        IHamiltonianSystem system = With(members, $"q * {factor}");
        double force = -system.Energy([1, 0]);
        double[] x = [1, 0];
        system.Step(x, 0.01);
        Assert.Equal(force, system.Field([1, 0])[1], 1e-14 * Math.Abs(force));
        Assert.Equal(0.01 * force, x[1], 1e-14 * Math.Abs(force));
    }

    [Fact]
    public void AParameterThatOnlyASumUsesIsStillChecked() =>
        Assert.Equal("b", Assert.Throws<ArgumentException>(() => With("double a = 1, b = double.NaN;", "(a + b) * q").At([1, 0], 1)).ParamName);

    /// <summary>The bead is back at q = 0 after 2·∫dq/√(1 − 2q^2.5) = 2^0.6·√π·Γ(1.4)/Γ(0.9).</summary>
    [Theory]
    [InlineData("Pow(Max(0, q), 2.5)")]
    [InlineData("(q >= 0 ? Pow(q, 2.5) : 0)")]
    [InlineData("(q < 0 ? 0 : q * q * Sqrt(q))")]
    [InlineData("Pow(Max(0, q), power)")]
    public void BeadsStartInContact(string potential)
    {
        double contact = Math.Pow(2, 0.6) * Math.Sqrt(Math.PI) * MathNet.Numerics.SpecialFunctions.Gamma(1.4) / MathNet.Numerics.SpecialFunctions.Gamma(0.9);
        IHamiltonianSystem system = With("double power = 2.5;", potential);
        double[] x = [0, 1];
        system.Advance(x, 0.001, 4000);
        x.AssertClose([contact - 4, -1], 1e-6);
        system.At([0, 1], 4).AssertClose([contact - 4, -1], 1e-9);
    }

    [Fact]
    public void TheCentreOfAUniformSphereIsNoEdge()
    {
        IHamiltonianSystem system = Plain.Plane("p.LengthSquared() / 2 + (q.Length() < 1 ? (q.Length() * q.Length() - 3) / 2 : -1 / q.Length())");
        double[] x = [0, 0, 0, 0], tangent = [1, 0, 0, 0];
        system.AdvanceTangents(x, tangent, 0.01, 100);
        tangent.AssertClose([Math.Cos(1), 0, -Math.Sin(1), 0], 1e-9);
    }

    [Theory]
    [InlineData("")]
    [InlineData("Scheme = Scheme.Collocation, Order = 8")]
    [InlineData("Scheme = Scheme.Splitting, Order = 6")]
    public void AParticleLeavesAWellForGood(string settings)
    {
        // sinh q = √2·sinh(√2·t), so far out q = √2·t + ln √2.
        IHamiltonianSystem system = With("", "-1 / Pow(Cosh(q), 2)", settings);
        double[] x = [0, 2];
        system.Advance(x, 0.01, 100_000);
        Assert.Equal(1000 * Math.Sqrt(2) + Math.Log(2) / 2, x[0], 1e-6);
        Assert.Equal(1000 * Math.Sqrt(2) + Math.Log(2) / 2, system.At([0, 2], 1000)[0], 1e-11);
    }

    [Theory]
    [InlineData("1 / (1 + Exp(-25 * q))")]
    [InlineData("1 / Pow(Exp(30 * q) + Exp(-30 * q), 3)")]
    [InlineData("Exp(-Exp(-25 * q)) + Tanh(Sinh(30 * q)) + Atan(Exp(-30 * q))")]
    [InlineData("Exp(-20 * q) / (1 + Exp(-20 * q))")]
    [InlineData("q / Sinh(40 * q) + Pow(Cosh(40 * q), -1.5)")]
    public void AFlatTailAddsNoForce(string tail)
    {
        IHamiltonianSystem system = With("", "q * q / 2 + " + tail, "Order = 6");
        double[] x = [-30, 0];
        system.Advance(x, 0.01, 100);
        Assert.All([x, system.At([-30, 0], 1)], end => end.AssertClose([-30 * Math.Cos(1), 30 * Math.Sin(1)], 1e-11));
    }

    [Theory]
    [InlineData("", 0.01, 1e-9)]
    [InlineData("Order = 8", 0.1, 1e-9)]
    [InlineData("Scheme = Scheme.Collocation, Order = 16", 0.5, 1e-9)]
    public void AFormulaThatCancelsNearAPointIsFollowedThroughIt(string settings, double h, double bound)
    {
        IHamiltonianSystem system = With("", "-(1 - Cos(q)) / (q * q)", settings);
        double[] x = [1, 0];
        system.AdvanceTo(x, h, 0, 100);
        Assert.All([x, system.At([1, 0], 100)], end => end.AssertClose([-0.9925747306, -0.0339632065], bound));
    }

    /// <summary>The slopes are from the first terms of each series.</summary>
    [Theory]
    [InlineData("Log(1 + q) / q", 1e-5, -0.5 + 2e-5 / 3 - 0.75e-10)]
    [InlineData("k * a * Log(1 + q / a) / q", 1e15, -2e-20 * (0.5 - 2e-5 / 3 + 0.75e-10))]
    [InlineData("1 / Tanh(q) - 1 / q", 1e-9, 1.0 / 3)]
    [InlineData("q / (Exp(q) - 1)", 0, -0.5)]
    [InlineData("(1 + p) * Sin(k * q) / q", 1e-7, -8e-7 / 3)]
    [InlineData("(Sqrt(1 + q) - 1) / q", 1e-12, -0.125 + 1.25e-13)]
    public void TheForceBesideARemovablePoleHasAllItsDigits(string potential, double q, double slope) =>
        Assert.Equal(-slope, With("double k = 2, a = 1e20;", potential, "Order = 1").Field([q, 0])[1], 1e-13 * Math.Abs(slope));

    [Theory]
    [InlineData("(1 - Exp(-q.LengthSquared() / 2)) / q.LengthSquared()")]
    [InlineData("-double.ExpM1(-Pow(q.Length(), 2) / 2) / (q.Length() * q.Length())")]
    [InlineData("Sin(q.Length()) / q.Length()")]
    public void AnOrbitCrossesAnAxisAtWhichTheFormulaCancels(string well)
    {
        IHamiltonianSystem system = Plain.Plane($"p.LengthSquared() / 2 - ({well})");
        double[] start = [0.6, 0.8, 0, 0], x = [.. start];
        system.Advance(x, 0.01, 3000);
        x.AssertClose(system.At(start, 30), 1e-8);
        Assert.Equal(system.Energy(start), system.Energy(x), 1e-9);
    }

    [Theory]
    [InlineData("double m = 0;\ndouble H(double q, double p) => p * p / (2 * m);", new double[] { 1, 0 }, "'p * p / (2 * m)' in User0.cs, line 2, divides by 0", "per unit of mass")]
    [InlineData("double H(Vec3 r, Vec3 p) => p.LengthSquared() +\n\nAcos(r.Z / r.Length());", new double[] { 0, 0, 1, 1, 0, 0 }, "'Acos(r.Z / r.Length())' in User0.cs, line 3", "not finite")]
    public void AFieldThatIsNotFiniteNamesItsExpression(string members, double[] start, string place, string advice)
    {
        IHamiltonianSystem system = Compiler.System($"[Hamiltonian(Scheme = Scheme.Collocation)] public partial class C {{ {members} }}");
        Assert.All(new Action[] { () => system.Advance([.. start], 0.1, 5), () => system.At(start, 1), () => system.Field(start), () => system.AdvanceEnsemble([.. start], 0.1, 5) }, run =>
        {
            string message = Assert.ThrowsAny<Exception>(run).Message;
            Assert.Contains(place, message, StringComparison.Ordinal);
            Assert.Contains(advice, message, StringComparison.Ordinal);
            Assert.DoesNotContain("smaller step", message, StringComparison.Ordinal);
        });
    }

    [Theory]
    [InlineData("Hamiltonian", "H")]
    [InlineData("Lagrangian", "L")]
    public void AMisreadingStopsEveryRun(string attribute, string method)
    {
        // The method is edited after its integrator has been generated.
        string source = $"[{attribute}] public partial class Misread {{ double {method}(double q, double p) => p * p / 2 + 1.0 * q * q; }}";
        Build build = Compiler.Generate(source);
        Microsoft.CodeAnalysis.SyntaxTree tree = build.Compilation.SyntaxTrees.First();
        build = build with { Compilation = build.Compilation.ReplaceSyntaxTree(tree, Compiler.Parse(source.Replace("1.0", "1.000001", StringComparison.Ordinal))) };
        var system = (IHamiltonianSystem)Activator.CreateInstance(build.Load().GetType("Misread")!)!;
        double[] x = [1, 0];
        Action[] runs =
        [
            () => system.Step(x, 0.1), () => system.Step(x, 0.1), () => system.Propagate(x, 0, 1), () => system.Solve(x, 0, 1),
            () => system.AdvanceEnsemble(x, 0.1, 2), () => new[] { system }.PropagateEnsemble(x, 0, 1), () => _ = new Stepper(system, x, 0.1),
        ];
        Assert.All(runs, run => Assert.Contains("Misread", Assert.Throws<InvalidOperationException>(run).Message, StringComparison.Ordinal));
        Assert.Equal([1, 0], x);
    }

    [Theory]
    [InlineData("Floor(q / 0.1)", 0.3)]
    [InlineData("(3 * q + 1e12) - 1e12", 0.1)]
    [InlineData("(1 - Cos(q)) / (q * q)", 1e-9)]
    [InlineData("Sin(q / 3)", 1e12)]
    [InlineData("1e30 / (1 + Exp(q))", 710)]
    public void RoundingIsNoMisreading(string potential, double q)
    {
        IHamiltonianSystem system = With("", potential, "Order = 1");
        Assert.Null(Record.Exception(() => new Stepper(system, [q, 0], 0.1)));
        Assert.NotEqual(Comparison.None, system.Describe().Description.Comparison);
    }
}
