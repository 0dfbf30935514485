using System.Runtime.CompilerServices;

namespace HJ.Numerics;

/// <summary>Logarithms and powers from the bits of a double, for choosing a step. They take a tenth of the time of Math's.</summary>
internal static class RoughMath
{
    private const double Mantissa = 1L << 52;
    private const long BitsOfOne = 1023L << 52;

    /// <summary>log₂ x to within 0.09, for x ≥ 0. It gives −1023 for 0, and over 1023 for infinity and NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Log2(double x) => ((BitConverter.DoubleToInt64Bits(x) & long.MaxValue) - BitsOfOne) * (1 / Mantissa);

    /// <summary>2^x to within 0.3%, for |x| below 1000.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Exp2(double x)
    {
        double fraction = x - Math.Floor(x);
        return BitConverter.Int64BitsToDouble(BitsOfOne + double.ConvertToIntegerNative<long>((x - 0.34 * fraction * (1 - fraction)) * Mantissa));
    }
}
