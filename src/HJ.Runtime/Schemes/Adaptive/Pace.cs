using System.Runtime.CompilerServices;
using HJ.Lanes;
using HJ.Numerics;

namespace HJ.Schemes;

/// <summary>
/// Chooses between holding the step and following the ideal one. Equal steps of Gauss's method are symplectic, so their
/// errors cancel over each orbit where those of varying steps add up. That is worth more than the steps that following
/// would save, unless the ideal length ranges widely. All lengths here are logarithms to base 2.
/// </summary>
internal struct Pace()
{
    // The ideal length is looked at over stretches of so many steps, which is a few periods of an orbit that could be held.
    private const int Stretch = 32;

    // The step follows while the ideal length ranges over more than this within a stretch.
    private const double WidestHeld = 2.5;

    // A held step grows once it has been this much too short for a stretch. Each time that it has to shrink back, it waits twice as long.
    private const double Slack = 0.2;
    private const int LongestWait = 16;

    // A trend is carried on warily, since a step that is too long is lost and one that is too short is not.
    private const double ShareOfRise = 0.7, ShareOfFall = 1.2;

    // A step with less excess has no error that can be measured, and says only that it may grow.
    private const double LeastExcess = -4;

    // The measure of a step with less excess may be rounding, which falls as the step does. That is no trend to carry on.
    private const double LeastExcessOfFall = -0.7;

    private double level, lastIdeal = double.NaN;
    private double lowest = double.MaxValue, highest = double.MinValue, lowestWhileWaiting = double.MaxValue;
    private int stepsOfStretch, stretchesWaited, stretchesToWait = 1;

    public bool IsFollowing { get; private set; }

    /// <summary>The change from a step that was taken to the next.</summary>
    /// <param name="ratio">Its length over that of the last step that was seen here.</param>
    /// <param name="excess">Its excess over the ideal length.</param>
    /// <param name="wasRedone">Whether a longer trial came before it.</param>
    [MethodImpl(Hot.Inline)]
    public double Change(double ratio, double excess, bool wasRedone)
    {
        level += RoughMath.Log2(ratio);
        excess = double.MaxNative(excess, LeastExcess);
        bool isFirst = double.IsNaN(lastIdeal);
        double ideal = level - excess, trend = isFirst ? 0 : ideal - lastIdeal;
        trend = excess < LeastExcessOfFall ? double.MaxNative(trend, 0) : trend;
        lastIdeal = ideal;
        lowest = double.MinNative(lowest, ideal);
        highest = double.MaxNative(highest, ideal);
        IsFollowing |= highest - lowest > WidestHeld || excess < -WidestHeld;
        if (wasRedone && !IsFollowing && !isFirst)
        {
            stretchesToWait = Math.Min(2 * stretchesToWait, LongestWait);
            (stretchesWaited, lowestWhileWaiting) = (0, double.MaxValue);
        }

        double whileHeld = ++stepsOfStretch == Stretch ? EndStretch() : 0;

        // The first step is what the rejections of the whole span left, so it is not the one to hold.
        return IsFollowing || isFirst ? double.MinNative(ShareOfRise * trend, ShareOfFall * trend) - excess : whileHeld;
    }

    /// <summary>Decides on the next stretch, and returns the change that a held step makes now.</summary>
    private double EndStretch()
    {
        bool wasFollowing = IsFollowing;
        IsFollowing = highest - lowest > WidestHeld;
        lowestWhileWaiting = wasFollowing ? lowest : Math.Min(lowestWhileWaiting, lowest);
        (stepsOfStretch, lowest, highest) = (0, double.MaxValue, double.MinValue);
        if (IsFollowing || (!wasFollowing && ++stretchesWaited < stretchesToWait))
        {
            return 0;
        }

        double room = lowestWhileWaiting - level;
        (stretchesWaited, lowestWhileWaiting) = (0, double.MaxValue);
        return wasFollowing || room > Slack ? room : 0;
    }
}
