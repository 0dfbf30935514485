using System.Runtime.CompilerServices;

namespace HJ.Lanes;

/// <summary>The exponential of a vector to about one ulp, without a call, which would spill every register.</summary>
internal static class Exponential
{
    /// <summary>Beyond this e^x is 0 or infinite.</summary>
    public const double Limit = 800;

    /// <summary>ln 2 in two parts. The first has 32 bits, so its product with a whole exponent is exact.</summary>
    public const double LogOfTwo = 0.6931471803691238, LogOfTwoLow = 1.9082149292705877e-10;

    public const double InverseLogOfTwo = 1.4426950408889634;

    /// <summary>e^x / 2^k, with the whole number k, for |x| up to <see cref="Limit"/>.</summary>
    [MethodImpl(Hot.Inline)]
    public static T Reduced<T, L>(T x, out T k)
        where T : unmanaged
        where L : struct, IRunLanes<T>
    {
        k = L.Round(L.Mul(x, L.Constant(InverseLogOfTwo)));
        return Near<T, L>(L.Fnma(k, L.Constant(LogOfTwoLow), L.Fnma(k, L.Constant(LogOfTwo), x)));
    }

    /// <summary>The same for x + low.</summary>
    [MethodImpl(Hot.Inline)]
    public static T Reduced<T, L>(T x, T low, out T k)
        where T : unmanaged
        where L : struct, IRunLanes<T>
    {
        k = L.Round(L.Mul(x, L.Constant(InverseLogOfTwo)));
        return Near<T, L>(L.Add(L.Fnma(k, L.Constant(LogOfTwoLow), low), L.Fnma(k, L.Constant(LogOfTwo), x)));
    }

    /// <summary>e^r for |r| up to ln 2/2.</summary>
    [MethodImpl(Hot.Inline)]
    private static T Near<T, L>(T r)
        where T : unmanaged
        where L : struct, IRunLanes<T>
    {
        // A Chebyshev fit to (e^r − 1 − r)/r², evaluated in pairs to shorten the chain.
        T r2 = L.Mul(r, r), r4 = L.Mul(r2, r2);
        T low = L.Fma(r2, L.Fma(r, L.Constant(0.008333333333330039), L.Constant(0.041666666666623824)), L.Fma(r, L.Constant(0.16666666666666669), L.Constant(0.5000000000000001)));
        T high = L.Fma(r2, L.Fma(r, L.Constant(2.7557268276905696e-06), L.Constant(2.4801521057868204e-05)),
            L.Fma(r, L.Constant(0.00019841269863171557), L.Constant(0.0013888888917367081)));
        high = L.Fma(r4, L.Fma(r, L.Constant(2.5100472505694996e-08), L.Constant(2.7620201591031547e-07)), high);
        return L.Add(L.Fma(r2, L.Fma(r4, high, low), r), L.Constant(1));
    }
}
