namespace HJ.Schemes;

/// <summary>
/// The measure of a step's error. The tail of an unknown is the last two Legendre coefficients of its slopes. The error
/// of Gauss's rule lies in the sixteenth, so it is about the tail times the factor by which the series has fallen up to
/// there: (tail/size of the slopes)·(tail/size of the unknown). No units are left in that.
/// </summary>
internal static class Roughness
{
    /// <summary>The weight of a_6 beside a_7, which may vanish by symmetry. It is the usual ratio of the two.</summary>
    public const double WeightOfSixth = 0.15;

    /// <summary>The estimate grows like h to this power, and the true error like h to the seventeenth.</summary>
    public const double Order = 14;

    /// <summary>What a tolerance of 0 stands for. The error of a step has a bias, so it must lie far below the rounding errors, which have none.</summary>
    public const double RoundOff = 3e-18;

    /// <summary>Beyond this tolerance the iteration converges so slowly that longer steps are no faster, and the estimate no longer holds.</summary>
    public const double Loosest = 1e-5;

    public static readonly double GoalAtRoundOff = Goal(0);

    /// <summary>The estimate that a step should aim at.</summary>
    public static double Goal(double tolerance) => Math.Pow(Math.Clamp(tolerance, RoundOff, Loosest), Order / 17);

    /// <summary>A jump or a kink of the field spoils a step by about a twentieth of the defect that it leaves at the step's ends.</summary>
    public static double LargestDefect(double tolerance) => 20 * Math.Clamp(tolerance, 1e-15, Loosest);

    /// <summary>The estimate for one quantity with these eight slopes, on the scale of 1 or of its own change.</summary>
    public static double Estimate(ReadOnlySpan<double> slopes, double size, double scale)
    {
        double sixth = 0, seventh = 0;
        for (int j = 0; j < slopes.Length; j++)
        {
            sixth += SixthAndSeventh[j] * slopes[j];
            seventh += SixthAndSeventh[SlopeSeries.Terms + j] * slopes[j];
        }

        double tail = Math.Abs(seventh) + WeightOfSixth * Math.Abs(sixth);
        return tail == 0 ? 0 : tail / size * (tail / scale);
    }

    /// <summary>The estimate for a steady rotation through an angle. Its a_7 is about 15·(angle/2)⁷/15!! of its slopes.</summary>
    public static double OfRotation(double angle) => Math.Pow(15 * Math.Pow(angle / 2, 7) / 2027025, 2) * angle;

    private static double[] SixthAndSeventh { get; } =
        [.. Enumerable.Range(0, 2 * SlopeSeries.Terms).Select(i => SlopeSeries.Legendre(6 + i / SlopeSeries.Terms, i % SlopeSeries.Terms))];
}
