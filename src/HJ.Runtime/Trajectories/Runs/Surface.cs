using HJ.Running;
using HJ.Schemes;

namespace HJ.Trajectories;

/// <summary>What can be found out about an event's function near a state, by calling it.</summary>
internal sealed class Surface(StateFunction function, RunPlan plan)
{
    private const double Nudge = 4 * Thresholds.Ulp;
    private const int Patterns = 4;

    private readonly double[] near = new double[plan.Start.Length];

    /// <summary>How far the last bits of the state and of the time can move the function.</summary>
    public double Noise(double[] x, double t)
    {
        double value = function(x, t), noise = 0;
        for (int pattern = 0; pattern < Patterns; pattern++)
        {
            // Any two neighbours, and any two coordinates a power of two apart, get equal signs in some patterns and opposite ones in others.
            for (int i = 0; i < x.Length; i++)
            {
                int flips = pattern switch { 0 => 0, 1 => i, 2 => int.PopCount(i), _ => (int)((uint)i * 2654435761 >> 31) };
                near[i] = x[i] * (flips % 2 == 0 ? 1 + Nudge : 1 - Nudge);
            }

            noise = double.MaxNumber(noise, Math.Abs(function(near, t * (pattern % 2 == 0 ? 1 + Nudge : 1 - Nudge)) - value));
        }

        return double.IsFinite(noise) ? noise : 0;
    }

    /// <summary>Whether an impact turned or stopped the orbit, and yet it has left the surface on the far side: the bounce was too small to follow.</summary>
    /// <param name="arrival">The state before the impact.</param>
    /// <param name="after">The state after it.</param>
    /// <param name="t">Its time.</param>
    /// <param name="step">A step of the run there.</param>
    /// <param name="departure">The function's value where the orbit is clear of the surface.</param>
    public bool SinksIn(double[] arrival, double[] after, double t, double step, double departure)
    {
        int side = Math.Sign(departure);
        return Heading(arrival, t, step) != -side && Heading(after, t, step) != side && !arrival.AsSpan().SequenceEqual(after);
    }

    /// <summary>The coordinates that the function depends on at x.</summary>
    public IEnumerable<int> Coordinates(double[] x, double t)
    {
        double value = function(x, t);
        for (int i = 0; i < x.Length; i++)
        {
            x.CopyTo(near, 0);
            near[i] += 1e-6 * Math.Max(Math.Abs(x[i]), Math.Abs(plan.Start[i])) + double.Epsilon;
            if (function(near, t) != value)
            {
                yield return i;
            }
        }
    }

    /// <summary>The sign of the function's rate in the direction of the run, or 0. A central difference leaves the surface's curvature out.</summary>
    private int Heading(double[] x, double t, double step)
    {
        using Evaluator evaluator = Evaluator.With(plan.Engine, plan.Parameters);
        double[] field = evaluator.Field(x, t).ToArray();
        double Along(double span) => function([.. x.Select((value, i) => value + span * field[i])], t + span);
        double noise = Noise(x, t);
        for (double part = 1e-24; part < 1e-2; part *= 100)
        {
            double change = Along(part * step) - Along(-part * step);
            if (Math.Abs(change) > 8 * noise)
            {
                return Math.Sign(change);
            }
        }

        return 0;
    }
}
