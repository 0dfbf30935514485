using HJ.Benchmarks.WorkPrecision;

namespace HJ.Benchmarks;

/// <summary>What it costs to watch a run.</summary>
internal static class Observing
{
    private const int Steps = 50_000;

    public static void Run(Report report)
    {
        (string System, Scheme Scheme, int Order, double Step)[] cases =
            [("HenonHeiles", Scheme.Collocation, 16, 0.5), ("HeavyTop", Scheme.Collocation, 16, 0.25), ("RigidBody", Scheme.Taylor, 8, 0.05),
                ("HenonHeiles", Scheme.Taylor, 4, 0.05), ("HenonHeiles", Scheme.Splitting, 6, 0.1), ("HenonHeiles", Scheme.Splitting, 2, 0.01)];
        report.Table("Time beyond that of Advance",
            ["System", "Method", "ns a step", "Every 100th state", "An event's function", "Steps' worth to locate a crossing"], cases.Select(each =>
        {
            Flow flow = Flow.Named(each.System);
            IHamiltonianSystem system = flow.Build(each.Scheme, each.Order);
            Trajectory Run(RunOptions options) => system.Integrate(flow.X0, each.Step, 0, Steps * each.Step, options);
            RunOptions section = new() { Times = [], Events = [new((x, _) => x[0], CrossingDirection.Rising)] };
            double[] seconds = Timing.Least(
                40, () => system.Advance(flow.Start(), each.Step, Steps), () => Run(new() { Every = 100 }), () =>
                    Run(new() { Times = [], Events = [new((x, _) => x[0] + 100)] }), () => Run(section));
            return new[]
            {
                each.System, $"{each.Scheme} {each.Order}", $"{seconds[0] * 1e9 / Steps:f0}", $"{seconds[1] / seconds[0] - 1:0%}", $"{seconds[2] / seconds[0] - 1:0%}",
                $"{(seconds[3] - seconds[2]) / Run(section).Crossings.Count / (seconds[0] / Steps):f0}",
            };
        }));

        report.Table("The time that the check of a fixed step adds", ["System", "Method", "Alone", "Ensemble"], cases.Select(each =>
            new[] { each.System, $"{each.Scheme} {each.Order}", $"{CostOfCheck(each, 1):0.0%}", $"{CostOfCheck(each, Solver.Members):0.0%}" }));

        Flow body = Flow.Named("RigidBody");
        report.Table("Live memory while every state is streamed", ["Steps", "Growth (kB)"], Growth(body.Build(Scheme.Taylor, 8).Stream(body.X0, 0.05, 0, 0.05 * 1e7)));
    }

    private static double CostOfCheck((string System, Scheme Scheme, int Order, double Step) run, int members)
    {
        Flow flow = Flow.Named(run.System);
        Action With(string checks)
        {
            IHamiltonianSystem system = Compiler.System(flow.Source($"Hamiltonian(Scheme = Scheme.{run.Scheme}, Order = {run.Order}, ChecksStep = {checks})"));
            return members == 1 ? () => system.Advance(flow.Start(), run.Step, Steps / 5) : () => system.AdvanceEnsemble(Solver.Cloud(flow, members), run.Step, Steps / 5);
        }

        return Timing.MedianRatio(41, With("false"), With("true")) - 1;
    }

    private static List<string[]> Growth(IEnumerable<Sample> samples)
    {
        var sizes = new List<(int Steps, long Bytes)>(8);
        foreach ((int index, _) in samples.Index().Where(entry => entry.Index is 1000 or 100_000 or 1_000_000 or 10_000_000))
        {
            sizes.Add((index, GC.GetTotalMemory(forceFullCollection: true)));
        }

        return [.. sizes.Select(size => new[] { $"{size.Steps:n0}", $"{(size.Bytes - sizes[0].Bytes) / 1024}" })];
    }
}
