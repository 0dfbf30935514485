using System.Runtime.CompilerServices;
using HJ.Lanes;
using HJ.Numerics;

namespace HJ.Schemes;

/// <summary>
/// One member's clock, and the choice of its next step. It works with the excess of a trial: log₂ of its length over the
/// ideal one. Only ratios of times enter, so the steps do not depend on the unit of time.
/// </summary>
internal sealed class StepControl
{
    /// <summary>A trial with more excess is redone. Its error is about ten times the goal, which leaves room for that.</summary>
    public const double MostExcess = 0.2;

    // In the logarithm, the most that a step grows or shrinks by at once.
    private const double MostGrowth = 2, MostShrinking = 4;

    // A polynomial is not asked to foretell a step that is more times as long as its own: it would give its rounding errors.
    private const double FarthestForetold = 8;

    // The lookout may cut a step down to this part of the longest so far. Then the orbit crosses the pole if the estimate
    // lets it, as it must at the tip of a cone or in sin(q)/q.
    private const double LookoutFloor = 1.0 / (1L << 50);

    // Below this part of the longest step, the run has met a singularity.
    private const double Vanishing = 0.25 / (1L << 62);

    // The square of a shorter step underflows.
    private const double Shortest = 1e-150;

    // A step ends on a time that is a double, unless that would change it by more than one part in this.
    private const double CoarsestClock = 1 << 10;

    // Steps that follow a periodic orbit lock onto it, and the errors from the last bits of Gauss's coefficients then add
    // up. Where round-off is all that is left, each step is shortened by up to this part, which keeps them a random walk.
    private const double JitterAtRoundOff = 0.25;

    // After a solve has failed, steps stay below this part of it. The ceiling rises again a little with each step.
    private const double CeilingAfterFailure = 0.7, CeilingRise = 1.01;

    // Where a field that cannot be watched stays constant, a span is still looked at in so many steps.
    private const int QuietSteps = 128;

    // A kink is hasty if the trial that met it was a vanishing part of the longest that has met one, or hardly moved its switch.
    private const int MostHastyKinks = 64;

    private static readonly double LargestJitteredGoal = Roughness.Goal(Thresholds.Ulp / 2);

    private double longestAtKink, span;
    private int hastyKinks;
    private double logGoal, jitter, ceiling, longest, firstTried, lastFull;
    private Pace pace;
    private Instant end;
    private KinkAim aim;

    public Instant Now { get; private set; }

    /// <summary>The time to go to. A kink that lay ahead is none on the way back.</summary>
    public Instant Target
    {
        get;
        set => (field, span, aim) = (value, Math.Abs(value - Now), (value - Now) * LastStep > 0 ? aim : default);
    }

    /// <summary>The step on trial, with its sign.</summary>
    public double Step { get; private set; }

    /// <summary>The last step that was taken, with its sign, or 0.</summary>
    public double LastStep { get; private set; }

    /// <summary>The step on trial over the last one, or 0 if that cannot foretell it.</summary>
    public double Ratio { get; private set; }

    /// <summary>Whether the step on trial is shorter than the motion asks, to end on the target or on a kink.</summary>
    public bool IsCutShort { get; private set; }

    /// <summary>Whether the last step ended just beyond a kink.</summary>
    public bool IsOnKink { get; private set; }

    public long Steps { get; private set; }

    public long Redone { get; private set; }

    /// <summary>How often the present step has been rejected.</summary>
    public int Rejections { get; private set; }

    /// <summary>The noise in the slopes is measured in every step before the one with this number.</summary>
    public long NoisyUntil { get; set; }

    public bool IsHolding => !pace.IsFollowing;

    public KinkAim Aim => aim;

    /// <summary>The length that the motion asks for next. It is infinite while nothing is known.</summary>
    public double Natural { get; set; }

    public bool HasArrived => Now == Target;

    /// <summary>Whether the step on trial is as short as the lookout can make it.</summary>
    public bool IsAtLookoutFloor => Math.Abs(Step) <= 1.01 * Floor;

    /// <summary>Whether the orbit cannot get past a kink, or meets kinks again and again while no time passes.</summary>
    public bool IsChattering { [MethodImpl(Hot.Inline)] get => aim.Trials > KinkAim.MostTrials || hastyKinks > MostHastyKinks; }

    /// <summary>Whether no step is left to try.</summary>
    public bool IsStuck
    {
        [MethodImpl(Hot.Inline)]
        get => (Natural < Vanishing * longest + Shortest || IsChattering) && !HasArrived;
    }

    // A first trial may be the whole span, which says little about the motion.
    private double Floor { [MethodImpl(Hot.Inline)] get => LookoutFloor * (longest > 0 ? longest : firstTried * 1e-6); }

    public void Begin(Instant now, double goal)
    {
        (Now, Target, logGoal) = (now, now, RoughMath.Log2(goal));
        jitter = goal <= LargestJitteredGoal ? JitterAtRoundOff : 0;
        (Natural, ceiling, longest, firstTried) = (double.PositiveInfinity, double.PositiveInfinity, 0, 0);
        (Steps, Redone, Rejections, LastStep, IsOnKink, NoisyUntil) = (0, 0, 0, 0, false, 0);
        (aim, pace, lastFull, longestAtKink, hastyKinks) = (default, new(), 0, 0, 0);
    }

    /// <summary>Chooses the step on trial.</summary>
    [MethodImpl(Hot.Inline)]
    public void Choose()
    {
        double left = Target - Now, distance = Math.Abs(left), length = aim.IsActive ? aim.Length : Natural;
        IsCutShort = aim.IsActive || distance < 2 * length;
        if (IsCutShort)
        {
            ChooseShort(left, length);
        }
        else
        {
            double h = Math.CopySign(IsHolding ? length : length * (1 - jitter * Scatter(Steps)), left);
            end = Math.Abs(Now.Rounded) * (CoarsestClock * Thresholds.Ulp) < length ? new(Now.Rounded + h) : Now + h;
            Step = end - Now;
        }

        double ratio = Step / LastStep;
        Ratio = ratio > 0 && ratio <= FarthestForetold && !IsOnKink ? ratio : 0;
        firstTried = firstTried == 0 ? Math.Abs(Step) : firstTried;
    }

    /// <summary>The excess of the trial by its estimated error.</summary>
    [MethodImpl(Hot.Inline)]
    public double ExcessOfError(double estimate) => (RoughMath.Log2(estimate) - logGoal) * (1 / Roughness.Order);

    /// <summary>The excess of the trial by the lookout, which cannot ask for less than its floor.</summary>
    [MethodImpl(Hot.Inline)]
    public double ExcessOfReach(double reachSquared)
    {
        double excess = 0.5 * RoughMath.Log2(reachSquared);
        return Math.Abs(Step) > 1024 * Floor ? excess : Math.Min(excess, RoughMath.Log2(Math.Abs(Step) / Floor));
    }

    /// <summary>The excess of a trial that has only the span to go by.</summary>
    public double ExcessOverShareOfSpan() => RoughMath.Log2(Math.Abs(Step) * QuietSteps / span);

    /// <summary>Moves the clock. Its pace gives the next length.</summary>
    [MethodImpl(Hot.Inline)]
    public void Accept(double excess, KinkVerdict kink)
    {
        double length = Math.Abs(Step);
        if (IsCutShort || kink != KinkVerdict.Clear)
        {
            AcceptShort(length, excess, kink);
        }
        else
        {
            double change = pace.Change(lastFull == 0 ? 1 : length / lastFull, excess, wasRedone: Rejections > 0);
            if (change != 0)
            {
                change = double.MaxNative(double.MinNative(change, MostGrowth), -MostShrinking);
                Natural = double.MinNative(length * RoughMath.Exp2(change), ceiling);
            }

            lastFull = length;
        }

        ceiling *= CeilingRise;
        longest = double.MaxNative(longest, length);
        (Now, LastStep, IsOnKink, Rejections) = (end, Step, kink == KinkVerdict.Crosses, 0);

        // The steps on the way to a kink count as one, since their number depends on rounding.
        Steps += aim.IsActive ? 0 : 1;
    }

    /// <summary>Each further rejection of one step cuts deeper, since the excess is then no guide.</summary>
    public void Reject(double excess)
    {
        double shrinking = Math.Min(excess + 0.05 + Math.Max(0, Rejections - 1), MostShrinking);
        Natural = Math.Abs(Step) * RoughMath.Exp2(-shrinking);
        aim = default;
        Rejections++;
        Redone++;
    }

    /// <summary>Rejects a trial that has no measure: its solve failed, or it ended outside the domain.</summary>
    public void RejectFailed(bool isUnsolved)
    {
        bool hasNoGuide = Steps == 0 || double.IsInfinity(Natural);
        ceiling = isUnsolved && Ratio > 0 ? CeilingAfterFailure * Math.Abs(Step) : ceiling;
        Reject(hasNoGuide ? MostShrinking - 1 : 1);
    }

    /// <summary>What the first kink on the trial means for it.</summary>
    public KinkVerdict Judge(KinkSighting sighting)
    {
        KinkVerdict verdict = aim.Judge(Math.Abs(Step), longest, sighting);
        longestAtKink = Math.Max(longestAtKink, aim.FirstLength);
        Redone += verdict == KinkVerdict.Redo ? 1 : 0;
        return verdict;
    }

    /// <summary>The fractional part of n times the golden ratio.</summary>
    [MethodImpl(Hot.Inline)]
    private static double Scatter(long n) => (uint)(n * 0x9E3779B9) * (1.0 / (1L << 32));

    private void ChooseShort(double left, double length)
    {
        // Two equal steps to the target are better than a long one and a sliver.
        bool reachesTarget = Math.Abs(left) <= length;
        Step = reachesTarget ? left : aim.IsActive ? Math.CopySign(length, left) : left / 2;
        end = reachesTarget ? Target : Now + Step;
        if (!reachesTarget && !aim.IsActive && Math.Abs(Now.Rounded) * (CoarsestClock * Thresholds.Ulp) < Math.Abs(Step))
        {
            end = new(end.Rounded);
            Step = end - Now;
        }
    }

    private void AcceptShort(double length, double excess, KinkVerdict kink)
    {
        // The measure of a much shorter step is rounding, and says nothing of the ideal length.
        Natural = excess > -1 ? Math.Min(Natural, length * RoughMath.Exp2(-excess)) : Natural;
        if (aim.IsActive && kink != KinkVerdict.Approaches)
        {
            // A kink that was not where it seemed shows that the trial which saw it was too long.
            Natural = Math.Min(Natural, aim.FirstLength * (kink == KinkVerdict.Crosses ? 1 : 0.5));
            hastyKinks = aim.BeganCoarse || aim.FirstLength < Vanishing * longestAtKink ? hastyKinks + 1 : 0;
            aim = default;
        }
    }
}
