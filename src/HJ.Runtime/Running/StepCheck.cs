using System.Runtime.CompilerServices;
using HJ.CompilerServices;
using HJ.Lanes;

namespace HJ.Running;

/// <summary>
/// Catches a fixed step that plainly does not resolve the motion. Now and then it looks for two signs of that, which cost
/// one gradient: the energy has moved by a large part of its scale, or the orbit is on the other side of a singular wall.
/// Only then does a <see cref="StepInquiry"/> replay the steps since the last state that was beyond doubt.
/// </summary>
internal sealed class StepCheck(Engine engine)
{
    /// <summary>The steps between two looks at one trajectory. A look costs about three of the very cheapest steps.</summary>
    public const int Interval = 256;

    /// <summary>The same for an ensemble, whose steps are shared by its lanes while the looks are not.</summary>
    public const int IntervalOfEnsemble = 2048;

    /// <summary>A call that takes up a run again is checked at its end if it has at least so many steps.</summary>
    public const int LeastCheckedCall = 64;

    // The energy of an oscillator passes this part of the scale when it has changed fourfold. The errors of a stable
    // method of order 1 or 2 stay below it up to steps of about one radian.
    private const double PlainChange = 0.3;

    // Below this part of the scale a state is beyond doubt. So is one that has been in doubt for so many looks, as in a slow drift.
    private const double SlightChange = 0.02;
    private const int MostLooksInDoubt = 16;

    // What the time and the forces do to H is judged by its rate at the looks, which may be this many times less than between them.
    private const double UnseenPower = 4;

    private const double Rounding = 1e-12;

    private readonly ParameterSet parameters = new(engine);
    private Look anchor = new(engine.Dimension), latest = new(engine.Dimension);
    private Schedule schedule;
    private double power;
    private bool isAnchorMeasured;
    private int looksInDoubt, looksToSkip, falseAlarms;

    private PoleSigns Poles => field ??= engine.Adaptive.CreatePoleSigns();

    /// <summary>The state before the step that failed.</summary>
    public double[] LastGood { get; } = new double[engine.Dimension];

    /// <summary>Starts to watch from the state x after some steps of a run. It only copies, since a caller may do this at every step.</summary>
    [MethodImpl(Hot.Method)]
    public void Begin(ReadOnlySpan<double> values, ReadOnlySpan<double> x, Schedule run, long steps)
    {
        if (engine.ChecksStep && parameters.Set(values))
        {
            Poles.LoadParameters(values);
        }

        x.CopyTo(anchor.State);
        (anchor.Steps, schedule, isAnchorMeasured) = (steps, run, false);
        (power, looksInDoubt, looksToSkip, falseAlarms) = (0, 0, 0, 0);
    }

    /// <summary>The step at fault, if the state x after some steps shows that there is one.</summary>
    [MethodImpl(Hot.Method)]
    public Failure? Inspect(ReadOnlySpan<double> x, long steps)
    {
        if (!engine.ChecksStep || steps <= anchor.Steps)
        {
            return null;
        }

        x.CopyTo(latest.State);
        latest.Steps = steps;
        Measure();
        double change = Math.Abs(latest.Energy - anchor.Energy);
        double unexplained = change - UnseenPower * power * Math.Abs((steps - anchor.Steps) * schedule.StepSize) - Rounding * Math.Abs(anchor.Energy);
        double scaleAtAnchor = Scale(anchor, latest), scale = scaleAtAnchor + Scale(latest, anchor);
        bool hasJumped = unexplained > PlainChange * scale, hasCrossed = latest.Signs != anchor.Signs;
        if ((hasJumped || hasCrossed) && looksToSkip-- <= 0)
        {
            var inquiry = new StepInquiry(engine, parameters.Values, Poles, schedule);
            if (inquiry.Find(anchor.State, anchor.Steps, steps, hasJumped ? (change, scaleAtAnchor) : null, LastGood) is { } failure)
            {
                return failure;
            }

            // Some orbits give these signs by right, so each false alarm buys more time.
            looksToSkip = 1 << Math.Min(2 * falseAlarms++, 20);
        }

        if (hasJumped || hasCrossed || unexplained <= SlightChange * scale || ++looksInDoubt > MostLooksInDoubt)
        {
            (anchor, latest, looksInDoubt) = (latest, anchor, 0);
        }

        return null;
    }

    [MethodImpl(Hot.Inline)]
    private void Measure()
    {
        using Evaluator evaluator = Evaluator.With(engine, parameters.Values);
        if (!isAnchorMeasured)
        {
            Measure(evaluator, anchor);
            isAnchorMeasured = true;
        }

        Measure(evaluator, latest);
    }

    [MethodImpl(Hot.Method)]
    private void Measure(Evaluator evaluator, Look look)
    {
        double t = schedule.TimeAfter(look.Steps);
        ReadOnlySpan<double> gradientAndEnergy = evaluator.Run(Query.Gradient, look.State, t: t);
        gradientAndEnergy[..look.State.Length].CopyTo(look.Gradient);
        look.Energy = gradientAndEnergy[look.State.Length];
        look.Signs = Poles.Of(look.State, t);
        double rate = engine.HasTime ? Math.Abs((evaluator.Energy(look.State, t + schedule.StepSize) - look.Energy) / schedule.StepSize) : 0;
        ReadOnlySpan<double> forces = evaluator.Forces(look.State, t);
        for (int i = 0; i < forces.Length; i++)
        {
            rate += Math.Abs(look.Gradient[i] * forces[i]);
        }

        power = rate > power ? rate : power;
    }

    /// <summary>
    /// The energy that is in play at a state: Σ |x_i·∂H/∂x_i|, which has no units but H's and ignores a constant in H.
    /// A coordinate far from its origin counts only as far as it is from the other state.
    /// </summary>
    [MethodImpl(Hot.Inline)]
    private static double Scale(Look look, Look other)
    {
        double scale = 0;
        for (int i = 0; i < look.State.Length; i++)
        {
            scale += Math.Abs(look.Gradient[i]) * double.MinNative(Math.Abs(look.State[i]), 2 * Math.Abs(look.State[i] - other.State[i]));
        }

        return scale;
    }

    private sealed class Look(int dimension)
    {
        public double[] State { get; } = new double[dimension];

        public double[] Gradient { get; } = new double[dimension];

        public long Steps { get; set; }

        public double Energy { get; set; }

        public long Signs { get; set; }
    }
}
