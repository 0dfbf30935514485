namespace HJ.Tests.Generator;

/// <summary>Each case is the inside of a class whose H takes four coordinates. What the generator read must be what C# runs.</summary>
public class LanguageTests
{
    private const string Plain = "double H(double a, double b, double c, double d)";
    private const string Spans = "double H([Size(2)] ReadOnlySpan<double> q, [Size(1)] ReadOnlySpan<Vec2> p)";

    private static readonly Dictionary<string, string> Cases = new()
    {
        ["locals"] = Plain + "{ double e = a, f; e *= b; f = e++; e -= --c; e /= 2 + d * d; return (f += e) + -f * +e; }",
        ["functions"] = Plain + "=> Sin(a) * Cos(b) + Tan(c / 3) + Asin(a / 3) + Acos(b / 3) + Atan(d) + Atan2(a, 3 + c) + Sinh(a) * Cosh(b) + Tanh(c) + Asinh(d) + "
            + "Acosh(3 + a) + Atanh(b / 3) + Exp(c) + Log(3 + d) + Log(3 + a, 4 + b) + Log2(3 + b) + Log10(3 + c) + Cbrt(3 + a) + Pow(3 + a, b) + Pow(3 + c, -1.3) + "
            + "Pow(3 + d, 2.5) + FusedMultiplyAdd(a, b, c) + ScaleB(a, 3);",
        ["double's functions"] = Plain + "{ var (s, k) = double.SinCos(a); return s * k + double.SinCosPi(b).CosPi + double.Hypot(a, 3 + b) + double.Exp2(c) + "
            + "double.Exp10M1(d / 3) + double.LogP1(2 + a) + double.SinPi(c) + double.AtanPi(d) + double.RootN(3 + a, 4) + double.RootN(b - 3, 5) + "
            + "double.Lerp(a, b, c) + double.DegreesToRadians(d) + double.Pi * a; }",
        ["kinks"] = Plain + "=> Abs(a) * Min(b, c) + Max(d, 0.1) * Clamp(a, -0.5, 0.5) + Sign(b) * c * c + CopySign(a, d) + "
            + "Floor(a) * b + Ceiling(b) * c + Round(c) * d + Truncate(3 * d) * a + 5 * a % 2 + IEEERemainder(3 * b, 1) + (int)(7 * c) / 2 * d + (int)(9 * a) % 3 * b;",
        ["integers"] = "int n = 7; float f = 0.1f; decimal m = 0.1m; enum Mode : byte { A, B } Mode mode = Mode.B; " + Plain + "{ int i = -7; byte w = 250; w += 10; "
            + "long big = int.MaxValue; unchecked { int o = (int)(big + 2); "
            + "return i / 2 * a + i % 3 * b + (double)(n / 2) * c + (int)-2.7 * d + w * a + (i >> 1) * b + (~i & 5 | 8) * c + o % 5 * d + f * f * a + (double)(m * 3) * b + (int)mode * c + 'a' * d + Abs(i) * Min(n, 3) * a; } }",
        ["loops"] = Spans + "{ double e = 0; for (int i = 0, j = 5; i < j; i++, j--) { if (i == 1) continue; e += q[i % 2] * j; } int k = 0; "
            + "while (true) { if (++k > 3) break; e *= 1 + p[0][k % 2] / 4; } do e += q[k % 2]; while (k++ < 2); foreach (var v in q) foreach (var (x, y) in p) e += v * x * y; return e; }",
        ["arrays"] = Spans + "{ double[] u = [1, .. q, p[0].X]; var grid = new double[2, 3] { { 1, 2, 3 }, { 4, q[0], 6 } }; double[][] rows = [u, u[1..^1]]; "
            + "rows[0][0] = p[^1].Y; rows[1][0] = 9; Span<double> s = stackalloc double[3]; Span<int> order = stackalloc[] { 2, 0, 1 }; q.CopyTo(s[1..]); "
            + "ref double r = ref s[0]; r = u[0] * u[1]; foreach (ref double x in s.Slice(1)) x *= x; Span<double> t = new double[2]; t.Fill(q[1]); "
            + "return s[order[0]] + s[0] * s[^2] + grid[1, 1] * grid.GetLength(1) * rows[1][1] + t[1] * u.Length + u.AsSpan(1, 2)[0]; }",
        ["tuples"] = "(double K, int N) pair = (1.5, 2); " + Plain + "{ var t = (x: a, y: (b, 2)); (a, c) = (c, a); (double u, (var v, double w)) = t; t.y.Item1 += d; "
            + "(double, double) z = (1, 2); return u * v * w + a * t.y.b + c * z.Item2 + pair.K * pair.N * d; }",
        ["switch"] = Plain + "{ double e = 0; for (int i = 0; i < 4; i++) switch (i) { default: e *= c; break; case 0: case 2 when a > 0: e += a * b; break; "
            + "case 1: if (d < 0) continue; e -= d * d; break; } return e + b switch { < -0.5 or > 1 => b * b, >= 0 and < 0.5 when c > 0 => c * b, var x => x * d } + (a > 0, 2) switch { (true, 2) => a * a, _ => d }; }",
        ["branches"] = Plain + "{ if (a > 0 && b <= 0 || !(c < d)) { if (d > 0) return a * b; a = a * a; } else b *= c; for (int i = 0; i < 3; "
            + "i++) { if (a * i > b) break; c += a * d; if (c > 1) return c * c; } int s = a > d ? 1 : -2; bool both = a > 0 ^ b > 0; return s * c * (both ? b : d); }",
        ["guards"] = Plain + "{ double root = Sqrt(a); if (d > 100) throw new InvalidOperationException(); return (a > 0 ? root * b : c) + "
            + "(b > 0 && Log(b) < 0 ? Log(b) * d : 1 / (1 + b * b)) + Pow(Max(c, 0), 2.5) * a; }",
        ["helpers"] = "double k = 2; static double Power(double x, int n) => n == 0 ? 1 : x * Power(x, n - 1); double Scaled(double x, double by = 3) => k * x * by; "
            + "static void Swap(ref double x, ref double y, out double sum) { (x, y) = (y, x); sum = x + y; } static double Sum(params double[] terms) { double s = 0; "
            + "foreach (double t in terms) s += t; return s; } static T Same<T>(T x) => x; " + Plain + "{ double total = 0; void Add(double x) => total += x * a; Add(b); "
            + "Swap(ref a, ref c, out var s); Add(Power(d, 3)); return Same(total) + Scaled(by: s, x: a) + Scaled(c) + Sum(a, b * c).Twice() + Other.Well(d); }",
        ["delegates"] = "static double Apply(Func<double, double> f, double x) => f(f(x)); " + Plain + "{ var all = new Func<double>[2]; for (int i = 0; i < 2; "
            + "i++) { int j = i; all[i] = () => a * (j + 1) * b; } b *= c; return Apply(x => x * d, all[0]()) + all[1]() + Apply(Sin, c); }",
        ["vectors"] = "Mat3 inertia = new(2, 0.1, 0, 0.1, 3, 0.2, 0, 0.4, 4); "
            + "Vec3 field = new(1, 2, 3); " + Plain + "{ Vec3 u = new(a, b, c), v = u with { Y = d } * 2 - Vec3.UnitZ; u += field / 4; var (x, y, _) = -u.Cross(v); "
            + "Mat3 m = inertia.Transpose() * Mat3.Diagonal(a, 1, d) + 9 * Mat3.Identity; return x * y + Vec3.Normalize(u + 3 * field).Dot(inertia.Inverse() * v) + "
            + "m.Determinant() / 100 + m[1, 2] + m.Row3.X + Vec3.Distance(v, 3 * field) + Vec2.Cross(new(a, b), new Vec2 { X = c, Y = d }); }",
        ["structs"] = "record struct Z(double Re, double Im) { public static Z operator *(Z x, Z y) => new(x.Re * y.Re - x.Im * y.Im, x.Re * y.Im + x.Im * y.Re); "
            + "public static implicit operator Z(double x) => new(x, 0); public double Norm => Re * Re + Im * Im; } struct Sum(double start) { double total = start; "
            + "public void Add(double x) => total += x * start; public double Total => total; } sealed class Box { public double Value { get; set; } = 2; "
            + "public Box(double x) { Value *= x; } } " + Plain + "{ Z z = new Z(a, b) * c * new Z(d, 1); var sum = new Sum(a); var copy = sum; sum.Add(b); "
            + "Box box = new(c), same = box; same.Value += d; return z.Norm + (z with { Re = 1 }).Norm + sum.Total * copy.Total * box.Value; }",
        ["constructors and setters"] = "struct S { public double K = 3, X; public S(double x) : this() { X = x; } public double Twice { get; set => field = 2 * value; } } "
            + Plain + "{ var s = new S(a); s.Twice = b; s.Twice += c; return s.K * s.X * s.Twice + (s with { Twice = d }).Twice * d; }",
        ["defensive copies"] = "struct Counter { public double N; public double Add(double x) => N += x; } "
            + "struct Pair { public Counter Free; public readonly Counter Fixed; public Pair(double x) { Fixed.Add(x); } "
            + "public readonly double Peek(double x) => Free.Add(x) + Free.N; } "
            + "static double Through(in Pair pair, double x) => pair.Free.Add(x) * pair.Free.N; " + Plain + "{ var pair = new Pair(a); pair.Free.Add(b); pair.Fixed.Add(c); "
            + "double e = Through(pair, c) + pair.Peek(d) * pair.Fixed.N; ReadOnlySpan<Counter> view = [pair.Free]; view[^1].Add(a); "
            + "foreach (Counter each in view) { each.Add(d); e += each.N * each.N; } foreach (Pair each in new[] { pair }) { each.Free.Add(d); e += each.Free.N * a; } "
            + "return e + pair.Free.N * view[0].N; }",
        ["queries"] = "double[] masses = [2, 3]; " + Spans + "{ double[] x = [.. q, p[0].X, p[0].Y]; double k = x[3]; var terms = x.Select((v, i) => k * v * i); k = x[0]; "
            + "return terms.Sum() + x.Zip(x.Skip(1), (u, v) => u * v).Sum(v => v * v) + Enumerable.Range(0, 3).Where(i => i != 1).Sum(i => x[i] * x[i + 1]) + x.Max() * x.Average() "
            + "+ masses.Zip(x).Sum(pair => pair.First * Sin(pair.Second)) + masses.Select(m => 1 / m).Sum(w => w * k * k) + x.Reverse().Take(2).Aggregate(1.0, (u, v) => u * v); }",
        ["lists"] = Plain + "{ var all = new List<double> { a, b }; List<Vec2> pairs = []; all.Add(c * d); all[0] *= b; all.Insert(1, d); all.RemoveAt(2); "
            + "foreach (double v in all) pairs.Add(new(v, a)); double[] w = [1, 2, 3]; w[a > 0 ? 0 : 2] = b; return pairs.Sum(v => v.X * v.Y) * all.Count + all[^1] * w[(int)Abs(c) % 3]; }",
        ["complex numbers"] = "Complex w = new(0.5, 2); " + Plain + "{ Complex z = new(a, b), u = c + Complex.ImaginaryOne * d; z += w * Complex.Conjugate(u) / 3; "
            + "return (Complex.Pow(z, 3) / (u + 5) + Complex.Exp(u) * Complex.Sin(z) + Complex.Sqrt(u + 4) + Complex.Log(u + 3)).Real + (z + 9).Magnitude * (u + 4).Phase + (-z).Imaginary; }",
        ["generic math"] = "static T Square<T>(T x) where T : IMultiplyOperators<T, T, T> => x * x; "
            + "static T Well<T>(T x) where T : IFloatingPointIeee754<T> { T sum = T.Zero; sum += T.Sqrt(T.One + Square(x)) / T.CreateChecked(2); return x > T.Zero ? sum * T.Pi : -sum; } "
            + Plain + "=> Well(a) * Well(b * c) + Square(3) * d + Square(new Complex(c, d)).Real;",
        ["widening"] = "int[] counts = [100_000, 3]; " + Plain + "{ double e = 0; foreach (long n in counts) e += n * n * 1e-10 * a * b; return e + c * d; }",
        ["lookups"] = "double? k = 2, none = null; Dictionary<string, double> named = new() { [\"a\"] = 3 }; "
            + "static double Squares(ReadOnlySpan<double> x) => x.IsEmpty ? 0 : x[0] * x[0] + Squares(x[1..]); "
            + Spans + "{ double e = Squares(q); foreach (int i in Enumerable.Range(1, 2)) e += i * p[0][i - 1]; return e * (k ?? 1) * (none ?? 5) + named[\"a\"] * q[0]; }",
        ["parameters"] = "const int N = 2; static readonly int Count = N + 1; static readonly int[] Next = [1, 0]; int Turns => 2; public double[] Masses { get; set; "
            + "} = [2, 3]; List<double> springs = [1, 4]; double[,] table = { { 1, 2 }, { 3, 4 } }; Other other = new(); bool on = true; double exponent = 3; "
            + "string mode = \"soft\"; double Total() { double s = 0; for (int i = 0; i < springs.Count; i++) s += springs[i]; return s; } " + Spans + "{ double e = 0; "
            + "for (int i = 0; i < Count * Turns; i++) e += q[Next[i % N]] * springs[i % 2] * table[1, i % 2]; "
            + "foreach (double m in Masses) e += p[0].LengthSquared() / m; return e * Total() * Masses.Sum() + (on && mode == \"soft\" ? Pow(q[0], exponent) : 0) + "
            + "other.Spring(q[1]) + other.Size * Floor(exponent / 2) * q[0] + Masses[^1] * Environment.ProcessorCount * q[1]; }",
    };

    public static TheoryData<string> Names => [.. Cases.Keys];

    internal static void AssertReadsAsWritten(IHamiltonianSystem system, IEnumerable<double[]> points)
    {
        int compared = 0;
        foreach (double[] x in points)
        {
            // Energy runs the method itself, and the first term of the series is minus what the generator read.
            double energy = system.Energy(x), scale = 1 + Math.Abs(energy);
            Assert.Equal(energy, -system.SeriesTerms(x)[0], 1e-12 * scale);

            // Differences of two sizes disagree at a kink.
            double[] slope = Oracle.Jacobian(y => [system.Energy(y)], x, 1e-4);
            if (slope.Distance(Oracle.Jacobian(y => [system.Energy(y)], x, 5e-5)) < 1e-9 * scale)
            {
                system.Field(x).AssertClose([slope[2], slope[3], -slope[0], -slope[1]], 1e-8 * scale);
                compared++;
            }
        }

        Assert.InRange(compared, points.Count() / 2, points.Count());
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void IsReadAsCSharpRunsIt(string name)
    {
        IHamiltonianSystem system = Compiler.System($$"""
            using System.Numerics;
            [Hamiltonian(Order = 3)] public partial class C { {{Cases[name]}} }
            static class Extensions { public static double Twice(this double x) => 2 * x; }
            class Other(double stiffness = 5) {
                private static readonly double Depth = 1.5;
                private double Hidden { get; } = 0.5;
                public double Size => 2 * Hidden;
                public static double Well(double x) => Depth * x * x;
                public double Spring(double x) => stiffness * Hidden * x * x;
            }
            """);
        var random = new Random(2);
        AssertReadsAsWritten(system, [.. Enumerable.Range(0, 60).Select(_ => Enumerable.Range(0, 4).Select(_ => 3 * random.NextDouble() - 1.5).ToArray())]);
    }

    [Theory]
    [InlineData("Pow(q.X, 4.0) + q.Y * q.Y")]
    [InlineData("Pow(q.X, four) + q.Y * q.Y")]
    [InlineData("0.5 * four * q.Length() * q.Length()")]
    [InlineData("Pow(four * q.Length(), 2) + Pow(q.Length(), 4)")]
    public void ASmoothEnergyIsSmoothAtZero(string potential)
    {
        IHamiltonianSystem system =
            Compiler.System($"[Hamiltonian(Order = 8)] public partial class C {{ double four = 4; double H(Vec2 q, Vec2 p) => p.LengthSquared() / 2 + {potential}; }}");
        Assert.Equal([0, 0, 0, 0], system.After([0, 0, 0, 0], 0.1));
        system.After([0, 0, 1, 0.5], 0.01, 50).AssertClose(Oracle.Flow(system, [0, 0, 1, 0.5], 0.5), 1e-12);
    }

    [Theory]
    [MemberData(nameof(Methods.Schemes), MemberType = typeof(Methods))]
    public void AKinkIsCrossedAgainAndAgain(Scheme scheme)
    {
        // A ball in a V bounces with the period 4√2. The root is not taken on the side where it would be NaN.
        IHamiltonianSystem system =
            Compiler.System($"[Hamiltonian(Scheme = Scheme.{scheme})] public partial class C {{ double H(double q, double p) => p * p / 2 + (q > 0 ? q : -q) + (q > 5 ? Sqrt(q - 5) : 0); }}");
        Assert.InRange(system.MeasureDrift(system.Stream([1, 0], 0.01, 0, 1000))[0].Largest, 0, 0.2);
        double[] x = [1, 0];
        system.AdvanceTo(x, 1e-4, 0, 4 * Math.Sqrt(2));
        x.AssertClose([1, 0], 1e-3);
    }

    [Fact]
    public void AThrowMarksTheEdgeOfTheDomain()
    {
        IHamiltonianSystem system =
            Compiler.System("[Hamiltonian] public partial class C { double H(double q, double p) => q < 1.05 ? p * p / 2 : throw new ArgumentException(); }");
        Assert.Equal(11, Assert.Throws<ConvergenceException>(() => system.Advance([0, 1], 0.1, 20)).StepNumber);
    }

    [Fact]
    public void ADelegateOfABaseMethodIsNotTheOverride()
    {
        IHamiltonianSystem system = Compiler.System("""
            public class Base { protected virtual double V(double q) => q * q; }
            [Hamiltonian] public sealed partial class C : Base
            {
                protected override double V(double q) => 7 * q;
                double H(double q, double p) { Func<double, double> v = base.V; return p * p / 2 + v(q); }
            }
            """);
        Assert.Equal([0, -6], system.Field([3, 0]));
    }

    [Fact]
    public void CheckedArithmeticThrowsWhereCSharpDoes()
    {
        static string Source(string body) => $"[Hamiltonian] public partial class C(int n) {{ double H(double q, double p) {{ int big = 1 << 30; {body} }} }}";
        IHamiltonianSystem onParameter = Compiler.System(Source("return p * p + checked(n * big) * q;"), 4);
        Assert.Throws<OverflowException>(() => onParameter.Field([1, 0]));

        IHamiltonianSystem inBranch = Compiler.System(Source("return p * p + (q > n ? checked(4 * big) : q);"), 4);
        Assert.Equal([0, -1], inBranch.Field([1, 0]));
        Assert.Throws<ArgumentException>(() => inBranch.Field([5, 0]));
    }

    [Theory]
    [InlineData("double[] masses", "masses[0] + masses[2]", "at least 3")]
    [InlineData("[Size(3)] double[] masses", "masses[0]", "length 3")]
    public void AParameterArrayIsCheckedAtTheCall(string parameter, string mass, string demand)
    {
        string source = $"[Hamiltonian] public partial class C({parameter}) {{ double H(double q, double p) => p * p / ({mass}); }}";
        ArgumentException error = Assert.Throws<ArgumentException>(() => Compiler.System(source, new double[] { 1, 2 }).Step([1, 1], 0.1));
        Assert.Equal("masses", error.ParamName);
        Assert.Contains(demand, error.Message, StringComparison.Ordinal);
        Assert.Contains("null", Assert.Throws<ArgumentException>(() => Compiler.System(source, [null]).Energy([1, 1])).Message, StringComparison.Ordinal);
        Assert.Contains("masses[0]", Assert.Throws<ArgumentException>(() =>
            Compiler.System(source, new[] { double.NaN, 1, 1 }).Step([1, 1], 0.1)).Message, StringComparison.Ordinal);
    }
}
