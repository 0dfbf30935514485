using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace HJ.Lanes;

/// <summary>Sine and cosine to about one ulp, without a call, and with the same bits in any lanes.</summary>
internal static class Trigonometry
{
    /// <summary>π/2 in three parts.</summary>
    public const double QuarterTurn = 1.5707963267341256, QuarterTurnMiddle = 6.077100506303966e-11, QuarterTurnLow = 2.0222662487959506e-21;

    // Times this, an angle of 2^46 overflows. Its last bit is a degree.
    private const double Overflowing = 2.5546755962044414e294;

    public static bool IsFused { [MethodImpl(Hot.Inline)] get => Fma.IsSupported || AdvSimd.Arm64.IsSupported; }

    /// <summary>The first two parts of π/2 have 33 bits, so below 1e6 their products with k are exact even if they are not fused.</summary>
    private static double Limit { [MethodImpl(Hot.Inline)] get => IsFused ? 1L << 46 : 1e6; }

    [MethodImpl(Hot.Inline)]
    public static T SinCos<T, L>(T x, out T cos)
        where T : unmanaged
        where L : struct, IRunLanes<T>
    {
        // x = kπ/2 + r, with |r| ≤ π/4. A lone small angle, as the turns of splitting are, need not wait to learn that k = 0.
        bool isSmall = L.IsSingle && L.AtMost(L.Mul(x, x), L.Constant(0.6)).Any;

        // A call for huge angles, even one that is never made, would spill a vector's registers. There they give NaN, and the step fails.
        bool refusesFar = !L.IsSingle && IsFused;
        T k = default, r = refusesFar ? L.Fma(L.Mul(x, L.Constant(Overflowing)), L.Constant(0), x) : x;
        if (!isSmall)
        {
            k = L.Round(L.Mul(x, L.Constant(2 / Math.PI)));
            r = L.Fnma(k, L.Constant(QuarterTurnLow), L.Fnma(k, L.Constant(QuarterTurnMiddle), L.Fnma(k, L.Constant(QuarterTurn), r)));
        }

        T s = L.Mul(r, r), sinR = L.Fma(L.Mul(r, s), SinTail<T, L>(s), r), cosR = L.Add(CosLessOne<T, L>(s), L.Constant(1));
        if (isSmall)
        {
            cos = cosR;
            return sinR;
        }

        // With j = k mod 4 in −2..2: cos(jπ/2) = 1 − |j| and sin(jπ/2) = j(2 − |j|). Both are 0 or ±1, so the turn is exact.
        T j = L.Fnma(L.Constant(4), L.Round(L.Mul(k, L.Constant(0.25))), k), size = L.Larger(j, j);
        T c = L.Sub(L.Constant(1), size), d = L.Mul(j, L.Sub(L.Constant(2), size));
        T sin = L.Fma(cosR, d, L.Mul(sinR, c));
        cos = L.Fnma(sinR, d, L.Mul(cosR, c));
        if (!refusesFar && L.AtMost(L.Larger(default, x), L.Constant(Limit)).Bits != L.All.Bits)
        {
            cos = Far<T, L>(x, cos, isSine: false);
            return Far<T, L>(x, sin, isSine: true);
        }

        return sin;
    }

    /// <summary>(sin r − r)/r³ at s = r². This and the next are Chebyshev fits, evaluated in pairs to shorten the chain.</summary>
    [MethodImpl(Hot.Inline)]
    public static T SinTail<T, L>(T s)
        where T : unmanaged
        where L : struct, IRunLanes<T>
    {
        T s2 = L.Mul(s, s);
        return L.Fma(L.Mul(s2, s2), L.Fma(s, L.Constant(1.5917848524808034e-10), L.Constant(-2.5051127944014184e-08)),
            L.Fma(s2, L.Fma(s, L.Constant(2.755731608381636e-06), L.Constant(-0.00019841269836722418)), L.Fma(s, L.Constant(0.008333333333330925), L.Constant(-1.0 / 6))));
    }

    [MethodImpl(Hot.Inline)]
    public static T CosLessOne<T, L>(T s)
        where T : unmanaged
        where L : struct, IRunLanes<T>
    {
        T s2 = L.Mul(s, s), tail = L.Fma(L.Mul(s2, s2), L.Fma(s, L.Constant(-1.1382456778061164e-11), L.Constant(2.087614382799313e-09)),
            L.Fma(s2, L.Fma(s, L.Constant(-2.7557317260008837e-07), L.Constant(2.480158729874307e-05)), L.Fma(s, L.Constant(-0.0013888888888887382), L.Constant(1.0 / 24))));
        return L.Fma(s2, tail, L.Mul(s, L.Constant(-0.5)));
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static T Far<T, L>(T x, T near, bool isSine)
        where T : unmanaged
        where L : struct, IRunLanes<T> => LaneByLane.Beyond<T, L>(Limit, x, near, isSine ? Math.Sin : Math.Cos);
}
