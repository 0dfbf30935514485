using HJ.Benchmarks.Peers;

namespace HJ.Benchmarks.WorkPrecision;

/// <summary>Times Propagate beside heyoka and beside a fixed step, each at its best setting for an error.</summary>
internal static class Propagation
{
    private const double Target = 1e-7;
    private const int Rounds = 100;

    public static void Run(Report report)
    {
        using (Heyoka? heyoka = Heyoka.Start())
        {
            if (heyoka is not null)
            {
                Tabulate(report, "Speed as a multiple of heyoka's", ["Alone", "Ensemble of 8"], [.. Flow.Uneven.Select(flow => BesideHeyoka(flow, heyoka))]);
            }
        }

        Tabulate(report, "Time as a multiple of that of the best fixed step under Collocation 16", ["Alone"], [.. Suites.Standard.Select(BesideFixedStep)]);
    }

    private static Row BesideHeyoka(Flow flow, Heyoka heyoka)
    {
        Console.Error.WriteLine($"{flow.Name} …");
        (Solver ours, double effort) = Tuned(Solver.Propagating(flow));
        (Solver peer, double order) = Tuned(heyoka.SolverOf(flow));
        Outcome[] alone = Fastest([() => ours.Run(effort), () => peer.Run(order)]);
        Outcome[] together = Fastest([() => ours.RunEnsemble!(effort), () => peer.RunEnsemble!(order)]);
        return new(flow.Name, [alone[1].Seconds / alone[0].Seconds, together[1].Seconds / together[0].Seconds], alone[0], alone[1]);
    }

    private static Row BesideFixedStep(Flow flow)
    {
        Console.Error.WriteLine($"{flow.Name} …");
        (Solver ours, double effort) = Tuned(Solver.Propagating(flow));
        (Solver expert, double steps) = Tuned(Solver.Ours(flow, Scheme.Collocation, 16));
        Outcome[] runs = Fastest([() => ours.Run(effort), () => expert.Run(steps)]);
        return new(flow.Name, [runs[0].Seconds / runs[1].Seconds], runs[0], runs[1]);
    }

    private static (Solver Solver, double Effort) Tuned(Solver solver) =>
        (solver, new Curve(solver, patience: 1).EffortFor(Target) ?? throw new InvalidOperationException($"{solver.Name} does not reach an error of {Target}."));

    /// <summary>The runs take turns, and the least time of each counts. Each runs twice in its turn, to have warm caches.</summary>
    private static Outcome[] Fastest(Func<Outcome>[] runs)
    {
        Outcome[][] rounds = [.. Enumerable.Range(0, Rounds).Select(_ => runs.Select(run => new[] { run(), run() }.MinBy(outcome => outcome.Seconds)!).ToArray())];
        Outcome[] fastest = [.. runs.Select((_, i) => rounds.Select(round => round[i]).MinBy(outcome => outcome.Seconds)!)];
        return fastest.Contains(Outcome.Failed) ? throw new InvalidOperationException("A timed run failed.") : fastest;
    }

    private static void Tabulate(Report report, string title, string[] columns, Row[] rows)
    {
        static string[] Describe(Outcome run) => [run.Setting, $"{1000 * run.Seconds:g3}"];
        IEnumerable<string> means = columns.Select((_, i) => $"{Math.Exp(rows.Average(row => Math.Log(row.Ratios[i]))):f2}");
        report.Table(
            $"{title}, at an error under {Target:0e0}",
            ["System", .. columns, "Propagate", "ms", "The other", "ms"],
            rows.Select(string[] (row) => [row.Name, .. row.Ratios.Select(ratio => $"{ratio:f2}"), .. Describe(row.Ours), .. Describe(row.Other)])
                .Append(["Geometric mean", .. means, "", "", "", ""]));
    }

    private sealed record Row(string Name, double[] Ratios, Outcome Ours, Outcome Other);
}
