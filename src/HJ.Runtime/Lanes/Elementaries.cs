using System.Runtime.CompilerServices;
using HJ.CompilerServices;

namespace HJ.Lanes;

/// <summary>
/// The functions of <see cref="Math"/> in all lanes at once, within 2 ulp. A lane whose argument is unusual, such as 0, infinite
/// or outside the domain, gets the value of Math itself. No lane's result depends on its neighbours.
/// </summary>
internal static class Elementaries<T, L>
    where T : unmanaged where L : struct, IVectorLanes<T>
{
    // Between this and its reciprocal, a square and its rounding error are normal numbers.
    private const double Huge = 1e130;

    // Beyond this, e^x needs the last power of two, or loses digits to underflow.
    private const double LargestExponent = 700;

    // The logarithm has about five bits to spare, which a larger exponent would use up.
    private const double LargestPower = 64;

    // Below this, an odd function that starts as x is x.
    private const double Linear = 1e-8;

    [MethodImpl(Hot.Inline)]
    public static T Apply(Elementary f, T a, T b) =>
        f == Elementary.Exp ? Exp(a) : f == Elementary.Floor ? L.Floor(a) : f == Elementary.Round ? L.Round(a) : Call(f, a, b);

    /// <summary>The last bits rest on fused multiply-add.</summary>
    [MethodImpl(Hot.Inline)]
    public static T ApplyInPlace(Elementary f, T a, T b) => !Trigonometry.IsFused ? LaneByLane.Apply(f, a, b)
        : f == Elementary.Log ? Log(a)
        : f == Elementary.Pow ? Pow(a, b)
        : f == Elementary.Tanh ? Tanh(a)
        : f == Elementary.Sinh ? Sinh(a)
        : f == Elementary.Cosh ? Cosh(a)
        : f == Elementary.Atan ? Atan(a)
        : Rarer(f, a, b);

    /// <summary>The JIT would not inline all of them into one method.</summary>
    [MethodImpl(Hot.Inline)]
    private static T Call(Elementary f, T a, T b) => !Trigonometry.IsFused ? LaneByLane.Apply(f, a, b)
        : f is Elementary.Log or Elementary.Pow ? LogOrPow(f, a, b)
        : f is Elementary.Tanh or Elementary.Sinh or Elementary.Cosh ? OfHyperbola(f, a)
        : Rarer(f, a, b);

    [MethodImpl(Hot.Method)]
    private static T LogOrPow(Elementary f, T a, T b) => f == Elementary.Log ? Log(a) : Pow(a, b);

    [MethodImpl(Hot.Method)]
    private static T OfHyperbola(Elementary f, T a) => f == Elementary.Tanh ? Tanh(a) : f == Elementary.Sinh ? Sinh(a) : Cosh(a);

    [MethodImpl(Hot.Method)]
    private static T Rarer(Elementary f, T a, T b) => f switch
    {
        Elementary.Atan => Atan(a),
        Elementary.Atan2 => Atan2(a, b),
        Elementary.Tan => Tan(a),
        Elementary.Asin or Elementary.Acos => AsinOrAcos(f, a),
        Elementary.Asinh => Asinh(a),
        Elementary.Acosh => Acosh(a),
        Elementary.Atanh => Atanh(a),
        _ => Cbrt(a),
    };

    /// <summary>A NaN stays one.</summary>
    [MethodImpl(Hot.Inline)]
    private static T Exp(T x) => L.Scale(Exponential.Reduced<T, L>(L.Clamp(x, Exponential.Limit), out T k), k);

    [MethodImpl(Hot.Inline)]
    private static T Log(T x) => Mended(Elementary.Log, x, x, LogOf(x).Sum, L.AtMost(C(1e-300), x) & L.AtMost(x, C(1e300)));

    [MethodImpl(Hot.Inline)]
    private static T Pow(T x, T y)
    {
        T size = Abs(x);
        Twofold<T, L> power = LogOf(size).Normalised.Times(y);
        T value = ExpOf(power);
        MemberSet usual = IsModerate(size) & L.AtMost(Abs(y), C(LargestPower)) & L.AtMost(Abs(power.High), C(LargestExponent));
        MemberSet negative = L.AtMost(x, default);
        if (negative.Any)
        {
            // It is 0 for an even exponent, and 1 for an odd one.
            T parity = Abs(L.Fnma(C(2), L.Round(L.Mul(y, C(0.5))), y));
            value = L.IfLess(default, parity, L.TimesSignOf(value, x), value);
            usual -= negative - L.AtMost(Abs(L.Sub(y, L.Round(y))), default);
        }

        return Mended(Elementary.Pow, x, y, value, usual);
    }

    [MethodImpl(Hot.Method)]
    private static T Cbrt(T x)
    {
        Twofold<T, L> log = LogOf(Abs(x)).Normalised;
        T third = L.Mul(log.High, C(1.0 / 3)), rest = L.Mul(L.Add(L.Fnma(third, C(3), log.High), log.Low), C(1.0 / 3));
        return Mended(Elementary.Cbrt, x, x, L.TimesSignOf(ExpOf(new(third, rest)), x), IsModerate(Abs(x)));
    }

    [MethodImpl(Hot.Inline)]
    private static T Sinh(T x) => Mended(Elementary.Sinh, x, x, Hyperbolic(x, out _).Sum, L.AtMost(Abs(x), C(LargestExponent)));

    [MethodImpl(Hot.Inline)]
    private static T Cosh(T x)
    {
        Hyperbolic(x, out Twofold<T, L> cosh);
        return Mended(Elementary.Cosh, x, x, cosh.Sum, L.AtMost(Abs(x), C(LargestExponent)));
    }

    /// <summary>From 20 on it is 1 to the last bit.</summary>
    [MethodImpl(Hot.Inline)]
    private static T Tanh(T x) => Hyperbolic(L.Clamp(x, 20), out Twofold<T, L> cosh).Over(cosh).Sum;

    [MethodImpl(Hot.Method)]
    private static T Tan(T x)
    {
        // x = kπ/2 + r. An odd k makes it −cot r.
        T k = L.Round(L.Mul(x, C(2 / Math.PI))), isOdd = Abs(L.Fnma(C(2), L.Round(L.Mul(k, C(0.5))), k));
        Twofold<T, L> r = Twofold<T, L>.Add(L.Fnma(k, C(Trigonometry.QuarterTurn), x), L.Mul(k, C(-Trigonometry.QuarterTurnMiddle))).Plus(L.Mul(k, C(-Trigonometry.QuarterTurnLow))).Normalised;
        T s = L.Mul(r.High, r.High), cosLessOne = Trigonometry.CosLessOne<T, L>(s);
        Twofold<T, L> sin = new(r.High, L.Fma(L.Mul(r.High, s), Trigonometry.SinTail<T, L>(s), r.Low)), cos = new(C(1), L.Fnma(r.High, r.Low, cosLessOne));
        Twofold<T, L> top = new(L.Choose(isOdd, C(-1), sin.High), L.Choose(isOdd, L.Neg(cos.Low), sin.Low));
        Twofold<T, L> bottom = new(L.Choose(isOdd, sin.High, cos.High), L.Choose(isOdd, sin.Low, cos.Low));
        return Mended(Elementary.Tan, x, x, top.Over(bottom).Sum, L.AtMost(Abs(x), C(1e5)));
    }

    [MethodImpl(Hot.Inline)]
    private static T Atan(T x) => L.TimesSignOf(Angle(Abs(L.Clamp(x, Huge)), C(1), default), x);

    [MethodImpl(Hot.Method)]
    private static T Atan2(T y, T x) => Mended(Elementary.Atan2, y, x, L.TimesSignOf(Angle(Abs(y), x, default), y), IsModerate(Abs(x)) & IsModerate(Abs(y)));

    /// <summary>The angle of a point on the unit circle. What rounding takes from its other coordinate turns it by x times that.</summary>
    [MethodImpl(Hot.Method)]
    private static T AsinOrAcos(Elementary f, T x)
    {
        Twofold<T, L> other = Twofold<T, L>.Product(x, L.Neg(x)).PlusExactly(C(1)).Root;
        bool isSine = f == Elementary.Asin;
        T angle = Angle(isSine ? Abs(x) : other.High, isSine ? other.High : x, L.Mul(other.Low, isSine ? L.Neg(Abs(x)) : x));
        return Mended(f, x, x, isSine ? L.TimesSignOf(angle, x) : angle, L.AtMost(Abs(x), C(1 - 1e-16)));
    }

    [MethodImpl(Hot.Method)]
    private static T Asinh(T x)
    {
        T size = Abs(x), log = LogOf(Twofold<T, L>.Product(x, x).PlusExactly(C(1)).Root.PlusExactly(size));
        return Mended(Elementary.Asinh, x, x, L.IfLess(size, C(Linear), x, L.TimesSignOf(log, x)), L.AtMost(size, C(Huge)));
    }

    [MethodImpl(Hot.Method)]
    private static T Acosh(T x) =>
        Mended(Elementary.Acosh, x, x, LogOf(Twofold<T, L>.Product(x, x).PlusExactly(C(-1)).Root.PlusExactly(x)), L.AtMost(C(1 + 2e-16), x) & L.AtMost(x, C(Huge)));

    [MethodImpl(Hot.Method)]
    private static T Atanh(T x)
    {
        T log = LogOf(Twofold<T, L>.Add(C(1), x).Over(Twofold<T, L>.Add(C(1), L.Neg(x))));
        return Mended(Elementary.Atanh, x, x, L.IfLess(Abs(x), C(Linear), x, L.Mul(log, C(0.5))), L.AtMost(Abs(x), C(1 - 1e-16)));
    }

    /// <summary>ln x = k·ln 2 + 2 atanh s, where x = 2^k·m and s = (m − 1)/(m + 1) is below 0.172.</summary>
    [MethodImpl(Hot.Inline)]
    private static Twofold<T, L> LogOf(T x)
    {
        T k = L.Exponent(L.Mul(x, C(1.4142135623730951))), m = L.Scale(x, L.Neg(k));
        T f = L.Sub(m, C(1)), inverse = L.Div(C(1), L.Add(m, C(1))), s = L.Mul(f, inverse), twice = L.Add(s, s);

        // f − 2s is exact, and f − s·(2 + f) is what the quotient left.
        T rest = L.Mul(L.Fnma(s, f, L.Sub(f, twice)), inverse), z = L.Mul(s, s), z2 = L.Mul(z, z);
        T series = L.Fma(L.Mul(z2, z2), Cubic(z, z2, 0.18181795600060788, 0.15386241881938825, 0.13268714792342884, 0.13087236196706833),
            Cubic(z, z2, 0.6666666666666666, 0.4000000000000088, 0.28571428570801954, 0.22222222392089008));
        T whole = L.Mul(k, C(Exponential.LogOfTwo)), high = L.Add(whole, twice), lost = L.Add(L.Sub(whole, high), twice);
        return new(high, L.Fma(L.Mul(s, z), series, L.Fma(L.Fma(z, C(2), C(2)), rest, L.Fma(k, C(Exponential.LogOfTwoLow), lost))));
    }

    [MethodImpl(Hot.Inline)]
    private static T LogOf(Twofold<T, L> x) => LogOf(x.High).Plus(L.Div(x.Low, x.High)).Sum;

    [MethodImpl(Hot.Inline)]
    private static T ExpOf(Twofold<T, L> x) => L.Scale(Exponential.Reduced<T, L>(x.High, x.Low, out T k), k);

    /// <summary>With x = k·ln 2 + r, sinh x = sinh(k ln 2)·cosh r + cosh(k ln 2)·sinh r, and likewise cosh x. Nothing is divided.</summary>
    [MethodImpl(Hot.Inline)]
    private static Twofold<T, L> Hyperbolic(T x, out Twofold<T, L> cosh)
    {
        T k = L.Round(L.Mul(x, C(Exponential.InverseLogOfTwo))), high = L.Fnma(k, C(Exponential.LogOfTwo), x), low = L.Mul(k, C(-Exponential.LogOfTwoLow));
        T r = L.Add(high, low), z = L.Mul(r, r), z2 = L.Mul(z, z), z4 = L.Mul(z2, z2);
        T even = L.Mul(z, L.Fma(z4, L.Fma(z, C(1.0 / 479001600), C(1.0 / 3628800)), Cubic(z, z2, 1.0 / 2, 1.0 / 24, 1.0 / 720, 1.0 / 40320)));
        T odd = L.Fma(L.Mul(r, z), L.Fma(z4, L.Fma(z, C(1.0 / 6227020800), C(1.0 / 39916800)), Cubic(z, z2, 1.0 / 6, 1.0 / 120, 1.0 / 5040, 1.0 / 362880)), low);
        T up = L.Scale(C(0.5), k), down = L.Scale(C(0.5), L.Neg(k)), plus = L.Add(up, down), minus = L.Sub(up, down);
        cosh = Turned(plus, minus, high, even, odd);
        return Turned(minus, plus, high, even, odd);
    }

    /// <summary>a·(1 + even) + b·(r + odd).</summary>
    [MethodImpl(Hot.Inline)]
    private static Twofold<T, L> Turned(T a, T b, T r, T even, T odd)
    {
        T high = L.Fma(b, r, a);
        return new(high, L.Fma(a, even, L.Fma(b, odd, L.Fma(b, r, L.Sub(a, high)))));
    }

    /// <summary>The angle of (x, y) with y ≥ 0, plus a small correction. The point is first turned by a multiple of π/4 to within π/8 of the axis.</summary>
    [MethodImpl(Hot.Inline)]
    private static T Angle(T y, T x, T correction)
    {
        const double Tangent = 0.41421356237309503, Eighth = Math.PI / 4, EighthLow = 3.061616997868383e-17;
        T run = Abs(x), cos = L.IfLess(run, L.Mul(y, C(Tangent)), default, C(1)), sin = L.IfLess(y, L.Mul(run, C(Tangent)), default, C(1));
        Twofold<T, L> top = Twofold<T, L>.Add(L.Mul(cos, y), L.Neg(L.Mul(sin, run))), bottom = Twofold<T, L>.Add(L.Mul(cos, run), L.Mul(sin, y));
        T inverse = L.Div(C(1), bottom.High), t = L.Mul(top.High, inverse), z = L.Mul(t, t), z2 = L.Mul(z, z), z4 = L.Mul(z2, z2);
        T rest = L.Mul(L.Fnma(t, bottom.Low, L.Add(L.Fnma(t, bottom.High, top.High), top.Low)), L.Fnma(z, inverse, inverse));
        T series = L.Fma(z4, L.Fma(z4, Cubic(z, z2, -0.052304374642507846, 0.045515165635866286, -0.03456859066852122, 0.016283572356395895),
            Cubic(z, z2, -0.09090908753118594, 0.0769229636397995, -0.06666424687246486, 0.05878926715756587)),
            Cubic(z, z2, -0.3333333333333333, 0.19999999999999804, -0.14285714285659748, 0.11111111105147764));
        T eighths = L.Add(L.Sub(sin, cos), C(1)), sign = L.TimesSignOf(C(1), x);
        eighths = L.IfLess(sign, default, L.Sub(C(4), eighths), eighths);
        T tail = L.Fma(sign, L.Fma(L.Mul(t, z), series, rest), L.Fma(eighths, C(EighthLow), correction));
        return L.Fma(eighths, C(Eighth), L.Fma(sign, t, tail));
    }

    [MethodImpl(Hot.Inline)]
    private static T Cubic(T z, T z2, double c0, double c1, double c2, double c3) => L.Fma(z2, L.Fma(z, C(c3), C(c2)), L.Fma(z, C(c1), C(c0)));

    [MethodImpl(Hot.Inline)]
    private static T C(double k) => L.Constant(k);

    [MethodImpl(Hot.Inline)]
    private static T Abs(T x) => L.TimesSignOf(x, x);

    [MethodImpl(Hot.Inline)]
    private static MemberSet IsModerate(T size) => L.AtMost(C(1 / Huge), size) & L.AtMost(size, C(Huge));

    [MethodImpl(Hot.Inline)]
    private static T Mended(Elementary f, T a, T b, T value, MemberSet usual) => usual.Bits == L.All.Bits ? value : LaneByLane.Apply(f, a, b, value, L.All - usual);
}
