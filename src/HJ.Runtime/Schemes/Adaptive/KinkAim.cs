namespace HJ.Schemes;

/// <summary>What a trial found out about the first kink on its way.</summary>
/// <param name="Fraction">The part of the trial before the kink, or infinity.</param>
/// <param name="IsCrossed">Whether the trial ends strictly beyond it.</param>
/// <param name="IsCoarse">Whether the trial is so short that the switch moves only by its last bits.</param>
internal readonly record struct KinkSighting(double Fraction, bool IsCrossed, bool IsCoarse);

internal enum KinkVerdict
{
    /// <summary>The trial is an ordinary step.</summary>
    Clear,

    /// <summary>It must be redone with <see cref="KinkAim.Length"/>.</summary>
    Redo,

    /// <summary>It ends short of the kink, and the next one goes on toward it.</summary>
    Approaches,

    /// <summary>It ends just beyond the kink.</summary>
    Crosses,
}

/// <summary>
/// The steps that end on a kink. A trial that crosses one gives only a rough place for it, since its later stages lie
/// beyond. So the next stop a little short, and a last tiny one ends just past it. That makes the place as exact as the
/// coordinates are there, and has every condition on its new side when the next step begins.
/// </summary>
internal struct KinkAim
{
    /// <summary>An orbit that needs more is chattering along the kink.</summary>
    public const int MostTrials = 100;

    // An approach stops short by this part of the first trial, and by the second part of its own last correction.
    private const double Margin = 1e-9, ShareOfCorrection = 1e-3;

    // The last step aims past the kink by the first of these parts of its length, and may end past it by the second.
    private const double Overshoot = 1e-13, MostOvershoot = 1e-11;

    // More corrections of the last step would only chase the rounding of the switch.
    private const int MostFinalCorrections = 2;

    // A last step that cannot move the switch is followed by one so many times as long, between these parts of a whole step.
    private const double Growth = 4, ShortestCoarse = Thresholds.Ulp / 16, LongestCoarse = 1e-3;

    private const int StrictTrials = 8;

    private int finalCorrections;

    /// <summary>The trials so far.</summary>
    public int Trials { get; private set; }

    /// <summary>The length of the trial that first met the kink.</summary>
    public double FirstLength { get; private set; }

    /// <summary>Whether that trial moved the switch only by its last bits.</summary>
    public bool BeganCoarse { get; private set; }

    /// <summary>The length to try next.</summary>
    public double Length { get; private set; }

    /// <summary>Whether that is the last tiny step, which is too short to have an error worth measuring.</summary>
    public bool IsFinal { get; private set; }

    public readonly bool IsActive => Trials > 0;

    /// <summary>Whether so many trials have failed that the orbit is probably not smooth where it leaves a kink.</summary>
    public readonly bool IsLenient => Trials > StrictTrials;

    /// <summary>Judges a trial of some length, and plans the next. A short one that moves the switch only by its last bits has placed the kink as well as can be.</summary>
    public KinkVerdict Judge(double length, double longestStep, KinkSighting kink)
    {
        if (kink.IsCoarse && length <= LongestCoarse * Math.Max(FirstLength, longestStep))
        {
            (FirstLength, BeganCoarse) = IsActive || !kink.IsCrossed ? (FirstLength, BeganCoarse) : (length, true);
            return kink.IsCrossed ? Plan(KinkVerdict.Crosses, length, isFinal: true)
                : IsActive ? Plan(KinkVerdict.Approaches, Math.Max(Growth * length, ShortestCoarse * FirstLength), isFinal: true)
                : KinkVerdict.Clear;
        }

        if (double.IsInfinity(kink.Fraction))
        {
            return KinkVerdict.Clear;
        }

        (FirstLength, BeganCoarse) = IsActive ? (FirstLength, BeganCoarse) : (length, kink.IsCoarse);
        if (kink.Fraction > 1 || (kink.Fraction == 1 && !kink.IsCrossed))
        {
            return PlanToward(KinkVerdict.Approaches, Math.Max(kink.Fraction - 1, Thresholds.Ulp) * length, correction: 0);
        }

        if (IsFinal && kink.IsCrossed && (kink.Fraction >= 1 - MostOvershoot || finalCorrections++ >= MostFinalCorrections))
        {
            return KinkVerdict.Crosses;
        }

        return PlanToward(KinkVerdict.Redo, kink.Fraction * length, correction: Math.Min(1 - kink.Fraction, kink.Fraction) * length);
    }

    private KinkVerdict PlanToward(KinkVerdict verdict, double distance, double correction)
    {
        // A margin that the rounding of the switch keeps undoing grows with each trial.
        double margin = Margin * FirstLength * Math.Pow(4, Math.Max(0, Trials - StrictTrials));
        bool isFinal = distance <= 10 * margin;
        return Plan(verdict, isFinal ? distance * (1 + Overshoot) : distance - margin - ShareOfCorrection * correction, isFinal);
    }

    private KinkVerdict Plan(KinkVerdict verdict, double length, bool isFinal)
    {
        (Length, IsFinal) = (length, isFinal);
        Trials++;
        return verdict;
    }
}
