using System.Runtime.CompilerServices;

namespace HJ.Numerics;

/// <summary>A time as the sum of two doubles, so that a close encounter may take steps below the last bit of the clock.</summary>
internal readonly record struct Instant(double Rounded, double Rest = 0)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double operator -(Instant a, Instant b) => a.Rounded - b.Rounded + (a.Rest - b.Rest);

    /// <summary>Knuth's exact sum of two numbers, with what was left over before.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Instant operator +(Instant a, double span)
    {
        double sum = a.Rounded + span, taken = sum - a.Rounded;
        double rest = a.Rounded - (sum - taken) + (span - taken) + a.Rest, rounded = sum + rest;
        return new(rounded, rest - (rounded - sum));
    }
}
