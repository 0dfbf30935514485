using HJ.Benchmarks.Peers;

namespace HJ.Benchmarks.WorkPrecision;

/// <summary>Times our schemes and the peers side by side, each at its best setting for an error.</summary>
internal static class Comparison
{
    private const int Rounds = 40;
    private const double SecondsEach = 1;
    private static readonly double[] Targets = [1e-7, 1e-3];

    public static bool Knows(IEnumerable<Flow> flows, string[] names) => !names.Except(flows.Select(flow => flow.Name)).Except(Enum.GetNames<Family>()).Any();

    /// <summary><paramref name="only"/> may name systems and families of solvers to keep to.</summary>
    public static void Run(Report report, Flow[] flows, Family[] families, string[] only)
    {
        bool Wanted(string name, IEnumerable<string> all) => only.Contains(name) || !only.Intersect(all).Any();
        families = [.. families.Where(family => Wanted(family.ToString(), Enum.GetNames<Family>()))];
        using Heyoka? heyoka = families.Contains(Family.Heyoka) ? Heyoka.Start() : null;
        using Odeint? odeint = families.Contains(Family.Odeint) ? Odeint.Start() : null;
        var results = new List<(Flow Flow, Entry[] Entries)>();
        foreach (Flow given in flows.Where(flow => Wanted(flow.Name, flows.Select(other => other.Name))))
        {
            Console.Error.WriteLine($"{given.Name} …");
            if ((given.States.Length > 0 ? given : heyoka?.WithReference(given, Suites.Span)) is not { } flow)
            {
                Console.Error.WriteLine("It is left out, for its reference comes from heyoka.");
                continue;
            }

            Curve[] curves = [.. families.SelectMany(family => Solvers(flow, family, heyoka, odeint)).Select(solver => new Curve(solver, solver.Family == Family.MathNet ? 15 : 1))];
            Entry[] entries = [.. from target in odeint is null ? Targets[..1] : Targets from curve in curves from entry in Entries(curve, target) select entry];
            Time(entries);
            results.Add((flow, entries));
            Draw(flow, curves).SavePng(report.PathOf($"work-precision-{flow.Name}.png"), 900, 560);
        }

        foreach (double target in Targets)
        {
            SpeedTables.Write(report, target, [.. results.Select(result => (result.Flow.Name, result.Entries.Where(entry => entry.Target == target).ToArray()))]);
        }

        report.Table("An ensemble of 64 under Collocation 16: all cores against one", ["System", $"Speed-up on {Environment.ProcessorCount} cores"], results
            .SelectMany(result => result.Entries.Where(entry => entry.IsHeadline).Take(1).Select(entry => new[] { result.Flow.Name, $"{Scaling(result.Flow, (long)entry.Effort):f2}" })));
    }

    private static IEnumerable<Solver> Solvers(Flow flow, Family family, Heyoka? heyoka, Odeint? odeint) => family switch
    {
        Family.Heyoka => heyoka is null ? [] : [heyoka.SolverOf(flow)],
        Family.Odeint => odeint?.Solvers(flow) ?? [],
        Family.MathNet => [MathNetRungeKutta.Of(flow, flow.Build(Scheme.Collocation, 16))],
        Family.Propagate => [Solver.Propagating(flow)],
        Family.Collocation => Ours(flow, Scheme.Collocation, 12, 16),
        Family.Taylor => flow.X0.Length > 6 ? Ours(flow, Scheme.Taylor, 6, 8) : Ours(flow, Scheme.Taylor, 6, 8, 10, 12),
        _ => flow.Name is "DoublePendulum" ? [] : Ours(flow, Scheme.Splitting, 4, 6, 8),
    };

    private static IEnumerable<Solver> Ours(Flow flow, Scheme scheme, params int[] orders) => orders.Select(order => Solver.Ours(flow, scheme, order));

    private static IEnumerable<Entry> Entries(Curve curve, double target) => curve.EffortFor(target) is not { } effort ? []
        : curve.Solver.RunEnsemble is null ? [new(curve.Solver, target, effort, false)]
        : [new(curve.Solver, target, effort, false), new(curve.Solver, target, EffortOfEnsemble(curve.Solver, target, effort), true)];

    /// <summary>An ensemble sweeps in another order, and may miss the error at the effort that one trajectory met it with.</summary>
    private static double EffortOfEnsemble(Solver solver, double target, double effort) => solver.Dial is not null ? effort
        : Enumerable.Range(0, 100).Select(i => effort * Math.Pow(1.01, i)).FirstOrDefault(more => solver.RunEnsemble!(more).Error < target, effort);

    /// <summary>In rounds, so that a slow spell of the machine meets every solver. The least time counts.</summary>
    private static void Time(Entry[] entries)
    {
        // An order that is far behind its own scheme's best cannot catch up in an ensemble.
        Dictionary<(Solver, double), double> alone = entries.Where(entry => !entry.IsEnsemble).ToDictionary(entry =>
            (entry.Solver, entry.Target), entry => entry.Solver.Family == Family.MathNet ? 0 : entry.Solver.Run(entry.Effort).Seconds);
        double Lead(Entry entry) => alone.Where(other => other.Key.Item1.Family == entry.Solver.Family && other.Key.Item2 == entry.Target).Min(other => other.Value);
        entries = [.. entries.Where(entry => entry.IsHeadline || alone[(entry.Solver, entry.Target)] <= 2 * Lead(entry))];
        for (int round = 0; round < Rounds; round++)
        {
            foreach (Entry entry in entries.Where(entry => round == 0 || round * entry.Best?.Seconds * (entry.IsEnsemble ? Solver.Members : 1) < SecondsEach))
            {
                Outcome outcome = (entry.IsEnsemble ? entry.Solver.RunEnsemble! : entry.Solver.Run)(entry.Effort);
                entry.Best = outcome.Error < entry.Target && !(outcome.Seconds > entry.Best?.Seconds) ? outcome : entry.Best;
            }
        }
    }

    private static double Scaling(Flow flow, long steps)
    {
        IHamiltonianSystem system = flow.Build(Scheme.Collocation, 16);
        Action On(int threads) => () => system.AdvanceEnsemble(Solver.Cloud(flow, 64), flow.States[^1].T / steps, steps, new EnsembleOptions { MaxDegreeOfParallelism = threads });
        double[] seconds = Timing.Least(Rounds / 3, On(1), On(Environment.ProcessorCount));
        return seconds[0] / seconds[1];
    }

    private static Plot Draw(Flow flow, Curve[] curves)
    {
        Plot plot = Charts.LogLog($"{flow.Name} to t = {flow.States[^1].T:n0}", "seconds", "error");
        foreach (IGrouping<Family, Curve> family in curves.GroupBy(curve => curve.Solver.Family))
        {
            foreach ((int index, Curve curve) in family.Reverse().Index())
            {
                plot.AddLogLog(curve.Points.Select(point => (point.Seconds, point.Error)), curve.Solver.Name, (int)family.Key, index);
            }
        }

        return plot;
    }
}
