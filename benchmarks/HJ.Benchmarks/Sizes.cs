using HJ.Benchmarks.Peers;

namespace HJ.Benchmarks;

/// <summary>Systems whose size is known at run time: beside unrolled code and REBOUND, on two cores, and at sizes beyond the cache.</summary>
internal static class Sizes
{
    private const string Collocation = "Scheme = Scheme.Collocation, Order = 16", Splitting = "Scheme = Scheme.Splitting, Order = 8";
    private const double Goal = 1e-7;

    private static readonly int[] FewBodies = [6, 8, 12, 16, 24, 32];

    private delegate (double Seconds, double[] Positions) Solver(double effort);

    public static IReadOnlyDictionary<string, Action<Report>> Parts { get; } = new Dictionary<string, Action<Report>>
    {
        ["unrolled"] = BesideUnrolled,
        ["rebound"] = BesideRebound,
        ["threads"] = OnTwoCores,
        ["lattice"] = Lattices,
        ["sums"] = Sums,
    };

    public static void Run(Report report, string[] only) => (only.Length > 0 ? only : Parts.Keys).ToList().ForEach(part => Parts[part](report));

    private static IHamiltonianSystem Bodies(double[] masses, string settings) => Compiler.System(Chains.Bodies("nameof(masses)", settings), masses);

    private static void BesideUnrolled(Report report)
    {
        using var oneCore = new ThreadLimit(1);
        string[] Row(int n)
        {
            (double[] masses, double[] x) = Chains.Planets(n);
            int repeats = Math.Max(1, 2000 / (n * n));
            string Ratio(string settings, Action<IHamiltonianSystem> run)
            {
                // A chart makes no difference to a canonical system, but has its loops unrolled at any size.
                (IHamiltonianSystem looped, IHamiltonianSystem unrolled) = (Bodies(masses, settings), Compiler.System(Chains.Bodies($"{n}", settings + ", Chart = Chart.Cayley"), masses));
                Timing.Least(2, () => run(unrolled), () => run(looped));
                return $"{Timing.MedianRatio(7, () => run(unrolled), () => run(looped)):f2}";
            }

            return
            [
                $"{n}",
                Ratio(Collocation, system => system.Advance([.. x], 1, 100 * repeats)),
                Ratio(Collocation, system => system.Propagate([.. x], 0, 50 * repeats)),
                Ratio(Splitting, system => system.Advance([.. x], 0.3, 100 * repeats)),
                Ratio(Collocation, system => system.AdvanceEnsemble([.. Enumerable.Repeat(x, 8).SelectMany(each => each)], 1, 15 * repeats)),
            ];
        }

        report.Table("The kept loop's time over that of unrolled code", ["Bodies", "Collocation 16", "Propagate", "Splitting 8", "Ensemble"], FewBodies.Select(Row));
    }

    private static void BesideRebound(Report report)
    {
        using var oneCore = new ThreadLimit(1);
        using Rebound? rebound = Rebound.Start();
        string[] Row(int n, double orbits)
        {
            (double[] masses, double[] x) = Chains.Planets(n);
            (IHamiltonianSystem system, double span) = (Bodies(masses, Collocation), 2 * Math.PI * orbits);
            (double, double[]) Ours(Action<double[]> run)
            {
                double[] end = [.. x];
                return (Timing.Least(1, () => run(end))[0], end[..(3 * n)]);
            }

            // The truth is the peer's own.
            double[] truth = rebound!.Run(ReboundMethod.Ias15, 1e-9, span, masses, x).Positions;
            Solver[] solvers =
            [
                effort => Ours(end => system.Advance(end, span / Math.Ceiling(effort * orbits), (long)Math.Ceiling(effort * orbits))),
                effort => Ours(end => system.Propagate(end, 0, span, 1e-5 * Math.Pow(2.5 / effort, 17))),
                effort => rebound.Run(ReboundMethod.Ias15, 1e3 / Math.Pow(effort, 7), span, masses, x),
                effort => rebound.Run(ReboundMethod.WHFast, Math.Ceiling(2 * effort * orbits), span, masses, x),
                effort => rebound.Run(ReboundMethod.CorrectedWHFast, Math.Ceiling(2 * effort * orbits), span, masses, x),
            ];
            double[] efforts = [.. solvers.Select(solver => LeastEffort(solver, truth))];
            double[][] rounds = [.. Enumerable.Range(0, 3).Select(_ => solvers.Select((solver, i) => solver(efforts[i]).Seconds).ToArray())];
            double[] least = [.. solvers.Select((_, i) => rounds.Min(round => round[i]))];
            return [$"{n - 1}", $"{orbits}", $"{least[2] * 1e3:f0}", $"{least[2] / least[0]:f2}", $"{least[2] / least[1]:f2}", $"{least[2] / Math.Min(least[3], least[4]):f2}"];
        }

        if (rebound is not null)
        {
            report.Table("A star with planets, to an error of 1e-7: speed as a multiple of that of IAS15",
                ["Planets", "Orbits", "IAS15 (ms)", "Collocation 16", "Propagate", "WHFast"], [Row(128, 30), Row(1024, 2)]);
        }
    }

    /// <summary>The first effort, in steps of 10%, at which a solver meets the goal.</summary>
    private static double LeastEffort(Solver solver, double[] truth)
    {
        bool Meets(double effort)
        {
            try
            {
                return Math.Sqrt(solver(effort).Positions.Zip(truth, (a, b) => (a - b) * (a - b)).Sum()) <= Goal;
            }
            catch (ConvergenceException)
            {
                return false;
            }
        }

        return Enumerable.Range(0, 100).Select(k => 2.5 * Math.Pow(1.1, k)).First(Meets);
    }

    private static void OnTwoCores(Report report)
    {
        string Gain(IHamiltonianSystem system, double[] x, double h, int steps)
        {
            void Run(int threads)
            {
                using var limit = new ThreadLimit(threads);
                system.Advance([.. x], h, steps);
            }

            double[] seconds = Timing.Least(7, () => Run(1), () => Run(2));
            return $"{seconds[0] / seconds[1]:f2}";
        }

        string OfBodies(int n) => Chains.Planets(n) is var (masses, x) ? Gain(Bodies(masses, Collocation), x, 1, Math.Max(2, 10_000_000 / (n * n))) : "";
        report.Table("The speed of two cores over that of one, under Collocation 16", ["256 bodies", "1,024 bodies", "4,096 bodies", "256 × 256 spins"],
            [[OfBodies(256), OfBodies(1024), OfBodies(4096), Gain(Compiler.System(Chains.Lattice(Collocation), 256), Chains.SpinWave(256, 3, 0.1), 0.1, 4)]]);
    }

    private static void Sums(Report report)
    {
        const string Kepler = "p.LengthSquared() / 2 - 1 / q.Length()", Moon = "-1e-3 / (q - 5 * new Vec3(Cos(t / 11), Sin(t / 11), 0)).Length()";
        const string Bulge = "1e-3 * (3 * q.Z * q.Z / q.LengthSquared() - 1) / Pow(q.Length(), 3)";
        static IHamiltonianSystem Class(string energy, string force = "") =>
            Compiler.System($"[Hamiltonian({Collocation})] public partial class C {{ double H(Vec3 q, Vec3 p, [Time] double t) => {energy}; {force} }}");
        static string Ratio(string force, Action<IHamiltonianSystem> run)
        {
            (IHamiltonianSystem whole, IHamiltonianSystem sum) =
                (Class($"{Kepler} + {Bulge} + {Moon}", force), new SystemSum(Class(Kepler), Class(Bulge), Class(Moon, force)));
            Timing.Least(3, () => run(whole), () => run(sum));
            return $"{Timing.MedianRatio(11, () => run(whole), () => run(sum)):f2}";
        }

        using var oneCore = new ThreadLimit(1);
        double[] x = [1, 0, 0, 0, 0.8, 0.7];
        string[] Row(string name, string force) =>
        [
            name,
            Ratio(force, system => system.Propagate([.. x], 0, 2000)),
            Ratio(force, system => system.Advance([.. x], 1, 2000)),
            Ratio(force, system => system.PropagateEnsemble([.. Enumerable.Repeat(x, 8).SelectMany(each => each)], 0, 300)),
        ];
        report.Table("The time of a sum of three terms over that of one class", ["Model", "Propagate", "Collocation 16", "Ensemble"],
            [Row("Kepler, J2 and a moon", ""), Row("The same with drag", "[Force(nameof(p))] Vec3 Drag(Vec3 p) => -1e-6 * p.Length() * p;")]);
    }

    private static void Lattices(Report report)
    {
        using var oneCore = new ThreadLimit(1);
        (double Seconds, double Bytes) Measure(int side)
        {
            (IHamiltonianSystem system, double[] x) = (Compiler.System(Chains.Lattice(Collocation), side), Chains.SpinWave(side, side / 4, 0.1));
            long before = GC.GetTotalMemory(forceFullCollection: true);
            var stepper = new Stepper(system, x, 0.1);
            stepper.Advance(2);
            long bytes = GC.GetTotalMemory(forceFullCollection: true) - before;
            return (Timing.Least(3, () => stepper.Advance(2))[0] / 2, bytes);
        }

        ((double Seconds, double Bytes) small, (double Seconds, double Bytes) large) = (Measure(256), Measure(810));
        report.Table("A lattice of spins under Collocation 16, on one core", ["Sites", "Step (ms)", "Memory (MB)"],
        [
            ["256 × 256", $"{small.Seconds * 1e3:f0}", $"{small.Bytes / 1e6:f0}"],
            ["810 × 810", $"{large.Seconds * 1e3:f0}", $"{large.Bytes / 1e6:f0}"],
            ["Ratio: 10.0", $"{large.Seconds / small.Seconds:f1}", $"{large.Bytes / small.Bytes:f1}"],
        ]);
    }
}
