namespace HJ.Benchmarks.WorkPrecision;

/// <summary>A solver's error against its effort.</summary>
internal sealed class Curve
{
    private const double Finest = 1e-9;
    private const double SlowRun = 0.1;
    private const int RunsOfASetting = 8;

    private readonly SortedList<double, Outcome> runs = [];

    /// <summary>Raises the effort until the error is below the finest of interest, or a run takes longer than <paramref name="patience"/> seconds.</summary>
    public Curve(Solver solver, double patience)
    {
        Solver = solver;
        if (solver.Dial is { } dial)
        {
            Turn(dial);
            return;
        }

        solver.Run(Solver.SmallestEffort);
        for (double effort = Solver.SmallestEffort; effort <= solver.LargestEffort;)
        {
            Outcome outcome = runs[effort] = solver.Run(effort);
            if (outcome.Error < Finest || outcome.Seconds > patience || (outcome.Seconds > SlowRun && outcome.Error < 1e-7))
            {
                break;
            }

            effort *= outcome.Seconds > SlowRun || outcome.Error > 0.1 ? 1.5 : 1.2;
        }
    }

    public Solver Solver { get; }

    public IEnumerable<Outcome> Points => runs.Values.Where(outcome => outcome.Error < 1);

    /// <summary>
    /// The least effort that meets the target, or null. The error is ragged, that of an adaptive solver above all, so a
    /// fine scan looks below the first effort that passed, and a lucky one counts. Of a dial's settings, the fastest does.
    /// </summary>
    public double? EffortFor(double target)
    {
        if (Solver.Dial is not null)
        {
            return runs.Where(run => run.Value.Error < target).OrderBy(run => run.Value.Seconds).Select(run => (double?)run.Key).FirstOrDefault();
        }

        if (runs.FirstOrDefault(run => run.Value.Error < target) is not { Value: { } first, Key: var effort })
        {
            return null;
        }

        int points = first.Seconds > 10 * SlowRun ? 3 : first.Seconds > SlowRun ? 8 : 32;
        return Enumerable.Range(0, points).Select(i => effort * Math.Pow(1.5, (double)i / points - 1)).FirstOrDefault(lower => Solver.Run(lower).Error < target, effort);
    }

    private void Turn(double[] dial)
    {
        foreach (double effort in dial.TakeWhile(_ => runs.Values.All(outcome => outcome.Error >= Finest)))
        {
            runs[effort] = Enumerable.Range(0, RunsOfASetting).Select(_ => Solver.Run(effort)).MinBy(outcome => outcome.Seconds)!;
        }
    }
}
