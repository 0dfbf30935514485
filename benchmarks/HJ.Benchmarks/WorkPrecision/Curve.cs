namespace HJ.Benchmarks.WorkPrecision;

/// <summary>A solver's error against its effort.</summary>
internal sealed class Curve
{
    private const double Finest = 1e-9;
    private const double SlowRun = 0.1;

    private readonly SortedList<double, Outcome> runs = [];

    /// <summary>Raises the effort until the error is below the finest of interest, or a run takes longer than <paramref name="patience"/> seconds.</summary>
    public Curve(Solver solver, double patience)
    {
        Solver = solver;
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

    /// <summary>The least effort from which on the error stays under the target, so that a lucky cancellation does not count; or null.</summary>
    public double? EffortFor(double target)
    {
        int passing = runs.Values.ToList().FindIndex(outcome => outcome.Error < target);
        while (passing >= 0 && passing + 1 < runs.Count && !(runs.Values[passing + 1].Error < target))
        {
            passing = runs.Values.ToList().FindIndex(passing + 1, outcome => outcome.Error < target);
        }

        if (passing <= 0)
        {
            return passing == 0 ? runs.Keys[0] : null;
        }

        (double low, double high) = (runs.Keys[passing - 1], runs.Keys[passing]);
        for (int halvings = runs.Values[passing].Seconds > SlowRun ? 2 : 4; halvings > 0; halvings--)
        {
            double middle = Math.Sqrt(low * high);
            (low, high) = Solver.Run(middle).Error < target ? (low, middle) : (middle, high);
        }

        return high;
    }
}
