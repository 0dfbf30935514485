namespace HJ.Schemes;

/// <summary>The limits of the iterations that solve a step. An error is a correction divided by the size of its unknown.</summary>
internal static class Thresholds
{
    /// <summary>The spacing of doubles at 1.</summary>
    public const double Ulp = 1.0 / (1L << 52);

    /// <summary>Enough for sixteen digits at a rate of 3/4. A slower iteration means a step that is too long.</summary>
    public const int MostIterations = 128;

    /// <summary>From this iteration on the energy's conditions keep their values: at a kink the equations may have no solution.</summary>
    public const int HoldConditionsAt = 40;

    /// <summary>Larger than any error, so that the first one counts as progress.</summary>
    public const double NoErrorYet = 1e300;

    /// <summary>An error has shrunk if it is below this part of the best so far. Rounding noise rarely does that twice.</summary>
    public const double Progress = 0.9;

    /// <summary>An iteration that has never been this close is not converging.</summary>
    public const double TwoDigits = 0.01;

    /// <summary>Not even a last bit may still be moving: it moves the same way step after step, and the energy would drift.</summary>
    public const double LastBit = Ulp / 2;

    /// <summary>What the rounding of an unknown's own sums can keep moving. It passes only once the error has stopped shrinking.</summary>
    public const double OwnRounding = 8 * Ulp;

    /// <summary>A few times the two ulp by which collocation aims aside. Its closing sweep rounds all that afresh.</summary>
    public const double WithinDither = 6 * Ulp;

    /// <summary>The closing sweep may start if the error that the rate foretells for it is below this.</summary>
    public const double WellBelowLastBit = Ulp / 4;

    /// <summary>Or if the error after it is below this. That error has a bias, so it must stay far under the random walk.</summary>
    public const double FarBelowLastBit = Ulp / 1024;

    /// <summary>The rate of the first sweeps is erratic, so it foretells nothing above this error.</summary>
    public const double RateIsReliable = 1e-12;

    /// <summary>One sweep may gain far more than the next will, so no rate counts as faster than this where a solve may end early.</summary>
    public const double FastestBelieved = 1e-3;

    /// <summary>Among more unknowns than this, the largest error is that of one which is passing through 0, and counts for less.</summary>
    public const int Crowd = 64;

    /// <summary>The smallest of n unknowns is about 1/n of its neighbours, so their rounding shows in it in proportion to n.</summary>
    public const double RoundingPerNeighbour = Ulp / 32;

    /// <summary>What the rounding of a long field can keep moving in a whole family, once its error has stopped shrinking.</summary>
    public const double FamilyRounding = 256 * Ulp;

    /// <summary>Cancellation inside the energy can keep a family circling as high as this, at half the digits.</summary>
    public const double HighestCircle = 1e-8;

    /// <summary>It must also be this small beside the distance that the family moves in the step.</summary>
    public const double CircleBesideMotion = 1e-4;

    /// <summary>A family circles if it has made no progress for so many iterations, which slow convergence would.</summary>
    public const int StallsOfACircle = 12;

    /// <summary>A circle stays within this factor of its best error, which divergence would not.</summary>
    public const double WidthOfACircle = 16;

    /// <summary>After so many stalls of its family, a member's last bits are held still.</summary>
    public const int StallsBeforeDamping = 2;

    /// <summary>A change as small as this is a last bit that flickers.</summary>
    public const double Flicker = 2 * Ulp;
}
