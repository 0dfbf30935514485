namespace HJ.Tests.Sizes;

/// <summary>A class of run-time size round some statements, and its comparison with the compiled methods.</summary>
/// <param name="Energy">Statements that add to e.</param>
/// <param name="Force">Statements that write f, or null for a class without a force.</param>
public sealed record LoopModel(string Energy, string? Force = null)
{
    private const string Members = """
        public double dx = 0.1, k = 0.7, none = 0;
        public bool flag = true, off = false;
        public int[] pinned = [], type = [.. Enumerable.Range(0, n).Select(i => i % 2)];
        public double[] c = [.. Enumerable.Range(0, n + 1).Select(i => Sin(i + 1.0))];
        public Dictionary<int, List<int>> near = Enumerable.Range(0, n).ToDictionary(i => i, i => Enumerable.Range(0, i).Where(j => (i + j) % 3 != 0).ToList());
        public MathNet.Numerics.Interpolation.CubicSpline[] splines = [Spline(1), Spline(2)];
        static MathNet.Numerics.Interpolation.CubicSpline Spline(double k) =>
            MathNet.Numerics.Interpolation.CubicSpline.InterpolateNatural([-2, -0.9, 0.1, 0.8, 2], [k, 0, Sin(k), 1, -k]);
        static double Horner(ReadOnlySpan<double> a, double x) { double sum = 0; for (int i = a.Length - 1; i >= 0; i--) sum = sum * x + a[i]; return sum; }
        """;

    /// <summary>The length of the state's spans, if the class is to know it. Its loops still run to n.</summary>
    public int? FixedSize { get; init; }

    public string Source => $$"""
        [Hamiltonian] public partial class C(int n)
        {
            {{Members}}
            double H([Size({{Size}})] ReadOnlySpan<double> q, [Size({{Size}})] ReadOnlySpan<double> p)
            {
                double e = 0;
                foreach (double momentum in p) e += momentum * momentum / 2;
                {{Energy}}
                return e;
            }
            {{(Force is null ? "" : ForceMethod)}}
        }
        """;

    private string Size => FixedSize is { } size ? $"{size}" : "nameof(n)";

    private string ForceMethod => $$"""
        [Force(nameof(p))] void Push(ReadOnlySpan<double> q, ReadOnlySpan<double> p, Span<double> f) { {{Force}} }
        public double[] Pushed(double[] x) { double[] rates = new double[2 * n]; Push(x.AsSpan(0, n), x.AsSpan(n), rates.AsSpan(n)); return rates; }
        """;

    /// <summary>The field against differences of the compiled energy, and the runs against the flow of that field.</summary>
    public void AssertRight(params int[] sizes)
    {
        var random = new Random(5);
        int compared = 0;
        sizes = FixedSize is { } size ? [size] : sizes;
        foreach (int n in sizes)
        {
            IHamiltonianSystem system = Compiler.System(Source, n);
            for (int sample = 0; sample < 3; sample++)
            {
                compared += Compare(system, [.. Enumerable.Range(0, 2 * n).Select(_ => 2 * random.NextDouble() - 1)]) ? 1 : 0;
            }
        }

        Assert.InRange(compared, sizes.Length, 3 * sizes.Length);
    }

    /// <summary>False if a kink is so near that the right answers disagree among themselves.</summary>
    private bool Compare(IHamiltonianSystem system, double[] x)
    {
        int n = x.Length / 2;
        double[] slope = Oracle.Jacobian(y => [system.Energy(y)], x, 1e-4);
        double scale = 1 + Math.Abs(system.Energy(x)) + slope.Max(Math.Abs);
        if (slope.Distance(Oracle.Jacobian(y => [system.Energy(y)], x, 5e-5)) > 1e-9 * scale)
        {
            return false;
        }

        double[] pushed = Force is null ? new double[2 * n] : (double[])system.GetType().GetMethod("Pushed")!.Invoke(system, [x])!;
        system.Field(x).AssertClose(pushed.Plus(1, [.. slope[n..], .. slope[..n].Select(value => -value)]), 1e-8 * scale);

        double span = 0.003 / scale;
        double[] end = Oracle.Flow(system, x, span), propagated = [.. x];
        if (end.Distance(Oracle.Flow(system, x, span, pieces: 3)) > 1e-14)
        {
            return false;
        }

        system.Propagate(propagated, 0, span);
        propagated.AssertClose(end, 1e-12);
        system.After(x, span / 4, 4).AssertClose(end, 1e-11);
        return true;
    }
}
