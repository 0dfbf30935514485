using HJ.CompilerServices;
using HJ.Running;

namespace HJ.Analysis;

/// <summary>The error of a state beside the true one, as a multiple of what is allowed.</summary>
internal delegate double ErrorMeasure(double[] x, double[] truth);

/// <summary>Finds how many equal steps give an error, by comparing whole runs with a <see cref="TrueOrbit"/>.</summary>
internal sealed class StepSearch(IGenerated system, TrueOrbit orbit, ErrorMeasure measure, Oversight oversight)
{
    // A trial takes at most so many steps of one coordinate, which is some seconds.
    private const double MostWork = 1L << 28;

    // The search aims at this part of the tolerance, and is content with anything from the second up to the whole.
    private const double Aim = 0.6, LeastError = 0.2;

    // With few steps, one more changes the error by a large factor. A run this far over the tolerance is then better than one ten times under it.
    private const double MostOver = 4, FarUnder = 0.1;

    // Runs that differ by this part of a coordinate's range no longer tell how the error depends on the step.
    private const double Saturated = 0.02;

    // After so many longer runs that were no better, the error is round-off.
    private const int MostStalls = 4;

    private readonly int order = system.Engine.Info.Order;
    private readonly long mostSteps = (long)(MostWork / system.Engine.Dimension);

    /// <summary>Whether the search gave up for the number of steps, and not for round-off.</summary>
    public bool RanOutOfSteps { get; private set; }

    /// <summary>The number of steps, or null if none will do. Beyond the longest trial it goes by the order that the last two showed.</summary>
    public double? Find()
    {
        Trial? tooFew = null, enough = null, before = null;
        int stalls = 0;
        for (long steps = Math.Clamp(orbit.Steps / 4, 1, mostSteps); ;)
        {
            Trial trial = Run(steps);
            if (oversight.HasStopped)
            {
                return enough?.Steps;
            }

            (tooFew, enough) = trial.Error <= 1 ? (tooFew, trial) : (trial, enough);
            double slope = before is { IsSaturated: false } && !trial.IsSaturated ? Math.Log(before.Error / trial.Error) / Math.Log((double)steps / before.Steps) : double.NaN;
            double wanted = trial.IsSaturated ? 4.0 * steps : steps * Math.Pow(trial.Error / Aim, 1 / (slope > 0.5 ? Math.Clamp(slope, 1, order) : order));
            if (enough is not null)
            {
                long fewest = (tooFew?.Steps ?? 0) + 1;
                if (enough.Error >= LeastError || enough.Steps <= fewest * 1.02)
                {
                    return enough.Error < FarUnder && tooFew?.Error < MostOver ? tooFew.Steps : enough.Steps;
                }

                // A guess that falls outside what is known gives way to bisection.
                wanted = Math.Max(wanted, steps / 2.0);
                steps = wanted >= fewest && wanted <= enough.Steps - 1 ? (long)Math.Round(wanted) : (fewest + enough.Steps - 1) / 2;
            }
            else if (wanted > mostSteps && (slope > 0.9 * order || (steps == mostSteps && slope > 0.9)))
            {
                return measure(orbit.Neighbour, orbit.End) * Math.Sqrt(wanted / orbit.Steps) < 1e3 ? Math.Ceiling(wanted) : null;
            }
            else if (steps == mostSteps || (stalls += slope < 0.5 ? 1 : 0) > MostStalls)
            {
                RanOutOfSteps = steps == mostSteps && trial.IsSaturated;
                return null;
            }
            else
            {
                // A long leap is taken in parts, so that two affordable runs can show the order first.
                steps = (long)Math.Min(Math.Ceiling(Math.Clamp(wanted, (slope < 0.5 ? 1.5 : 1.03) * steps, 8.0 * steps)), mostSteps);
            }

            before = trial;
        }
    }

    private Trial Run(long steps)
    {
        double[] x = [.. orbit.Start];
        oversight.BeginPart();
        if (Runs.TryAdvance(system, x, (orbit.To - orbit.From) / steps, steps, orbit.From, isChecked: true, oversight) is not null)
        {
            return new(steps, double.PositiveInfinity, IsSaturated: true);
        }

        double error = measure(x, orbit.End);
        return new(steps, error, IsSaturated: error > 1 && orbit.RelativeError(x, orbit.End) > Saturated);
    }

    private sealed record Trial(long Steps, double Error, bool IsSaturated);
}
