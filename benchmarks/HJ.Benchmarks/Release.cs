using System.Reflection;
using HJ.Benchmarks.WorkPrecision;

namespace HJ.Benchmarks;

/// <summary>Today's runs beside those of an earlier commit: the systems of the benchmarks peers and sizes, short calls, and a gravity field.</summary>
internal sealed class Release(Report report, string commit)
{
    public const string Latest = "b32d4c0";

    private const string Collocation = "Scheme = Scheme.Collocation, Order = 16";
    private const int Rounds = 21;

    // Each call goes on for a count of steps, or for as long as those would take. It is compiled with each release.
    private const string Calls = """
        public static class Calls
        {
            public static void Advance(C system, double[] x, double h, int count) => system.Advance(x, h, count);
            public static void AdvanceEnsemble(C system, double[] x, double h, int count) => system.AdvanceEnsemble(x, h, count);
            public static void Propagate(C system, double[] x, double h, int count) => system.Propagate(x, 0, h * count, 1e-10);
            public static void PropagateEnsemble(C system, double[] x, double h, int count) => system.PropagateEnsemble(x, 0, h * count, 1e-10);
        }
        """;

    // Near the steps that give an error of 1e-7, in the order of the standard suite.
    private static readonly (string Call, string Settings, double[] Steps)[] Methods =
    [
        ("Propagate", Collocation, [1.57, 1.71, 0.616, 2.16, 0.703, 1.3, 768]),
        ("Advance", Collocation, [1.57, 1.71, 0.616, 2.16, 0.703, 1.3, 768]),
        ("Advance", "Scheme = Scheme.Taylor, Order = 8", [0.1, 0.0343, 0.0636, 0.15, 0.04, 0.104, 40.4]),
        ("Advance", "Scheme = Scheme.Splitting, Order = 6", [0.1, 0.1, 0.1, 0.1, 0.1, 0, 100]),
    ];

    private readonly OldRelease old = new(commit);

    public void Run()
    {
        using var oneCore = new ThreadLimit(1);
        using IDisposable oneCoreOfOld = old.OneCore();
        foreach ((string call, string settings, double[] steps) in Methods)
        {
            double[] Ratios(Flow flow, double h) => Both(flow.Source($"Hamiltonian({settings})")) is var pair
                ? [Ratio(pair, call, flow.Start(), h), Ratio(pair, call + "Ensemble", Solver.Cloud(flow, Solver.Members), h)] : [];

            Table($"{call}, {settings}", ["Alone", "Ensemble"],
                Suites.Standard.Zip(steps).Where(each => each.Second > 0).Select(each => (each.First.Name, Ratios(each.First, each.Second))));
        }

        Table("Kept loops", ["Collocation 16", "Propagate", "Splitting 8", "Ensemble"],
            [Bodies(8), Bodies(32), Bodies(256), Lattice(64), Chain(1000)]);
        Table("Other runs", ["Ratio"],
            [ShortCalls("", "Short calls"), ShortCalls("system.K += 1e-9;", "The same, each with a new parameter"), Gravity()]);
    }

    private static double Ratio((object Old, object Now) systems, string call, double[] start, double h)
    {
        Action Runs(object system, int count)
        {
            MethodInfo method = system.GetType().Assembly.GetType("Calls")!.GetMethod(call)!;
            return () => method.Invoke(null, [system, start.Clone(), h, count]);
        }

        // Each run takes about 4 ms, or two steps.
        int count = 2;
        while (Timing.Least(3, Runs(systems.Old, count), Runs(systems.Now, count))[0] < 3e-3)
        {
            count *= 2;
        }

        return Timing.MedianRatio(Rounds, Runs(systems.Old, count), Runs(systems.Now, count));
    }

    private static object Create(Assembly assembly, params object[] arguments) => Activator.CreateInstance(assembly.GetType("C")!, arguments)!;

    private (object Old, object Now) Both(string source, object[]? arguments = null, string calls = Calls) =>
        (Create(old.Compile(source + calls), arguments ?? []), Compiler.Create<object>(source + calls, arguments ?? []));

    private (string, double[]) Bodies(int n) => Chains.Planets(n) is var (masses, x)
        ? ($"{n} bodies", OfLoops(settings => Chains.Bodies("nameof(masses)", settings), [masses], x, h: 0.5)) : default;

    private (string, double[]) Lattice(int side) =>
        ($"{side} × {side} spins", OfLoops(Chains.Lattice, [side], Chains.SpinWave(side, 3, 0.1), h: 0.1, splits: false));

    private (string, double[]) Chain(int n) =>
        ($"{n} masses", OfLoops(settings => Chains.Fput(n, settings), [], [.. Enumerable.Range(0, 2 * n).Select(i => 0.3 * Math.Sin(i * i))],
            h: 0.1));

    private double[] OfLoops(Func<string, string> source, object[] arguments, double[] x, double h, bool splits = true)
    {
        (object, object) pair = Both(source(Collocation), arguments);
        return
        [
            Ratio(pair, "Advance", x, h),
            Ratio(pair, "Propagate", x, h),
            splits ? Ratio(Both(source("Scheme = Scheme.Splitting, Order = 8"), arguments), "Advance", x, h / 3) : double.NaN,
            Ratio(pair, "AdvanceEnsemble", [.. Enumerable.Repeat(x, Solver.Members).SelectMany(each => each)], h),
        ];
    }

    private (string, double[]) ShortCalls(string change, string name)
    {
        const string Spring = "[Hamiltonian] public partial class C { public double K = 1; double H(double q, double p) => p * p / 2 - K * Cos(q); "
            + "[Force(nameof(p))] double Drag(double p) => -1e-9 * p; }";
        string calls = $"public static class Calls {{ public static void Steps(C system, double[] x, double h, int count) {{ while (count-- > 0) {{ {change} system.Step(x, h); }} }} }}";
        return (name, [Ratio(Both(Spring, calls: calls), "Steps", [1, 0], 0.01)]);
    }

    private (string, double[]) Gravity()
    {
        (object unrolled, object kept) =
            (Create(old.Compile(Geopotential.OfDegree(20, Collocation) + Calls)), Compiler.Create<object>(Geopotential.OfAnyDegree() + Calls, 20));
        return ("Gravity of degree 20, chosen at run time, beside a constant degree",
            [Ratio((unrolled, kept), "Propagate", Geopotential.Start, 600)]);
    }

    private void Table(string title, string[] columns, IEnumerable<(string Name, double[] Ratios)> measured)
    {
        List<(string Name, double[] Ratios)> rows = [.. measured];
        double Mean(int column) => Math.Exp(rows.Select(row => row.Ratios[column]).Where(double.IsFinite).Average(Math.Log));
        if (columns.Length > 1)
        {
            rows.Add(("Geometric mean", [.. columns.Select((_, i) => Mean(i))]));
        }

        report.Table(
            $"{title}: time as a multiple of that of {commit}",
            ["System", .. columns],
            rows.Select(row => row.Ratios.Select(ratio => double.IsFinite(ratio) ? $"{ratio:f3}" : "").Prepend(row.Name).ToArray()));
    }
}
