using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using HJ.CompilerServices;
using X86 = System.Runtime.Intrinsics.X86;

namespace HJ.Lanes;

/// <summary>The platform's own vector: four lanes with AVX2, two with SSE or NEON.</summary>
internal readonly struct NarrowLanes : IVectorLanes<Vector<double>>
{
    public static MemberSet All { [MethodImpl(Hot.Inline)] get => new((1 << Vector<double>.Count) - 1); }

    public static bool IsSingle => false;

    public static Vector<double> Constant(double k) => Vector.Create(k);

    public static Vector<double> Broadcast(in double k) => Vector.Create(k);

    public static Vector<double> Add(Vector<double> a, Vector<double> b) => a + b;

    public static Vector<double> Sub(Vector<double> a, Vector<double> b) => a - b;

    public static Vector<double> Mul(Vector<double> a, Vector<double> b) => a * b;

    public static Vector<double> Div(Vector<double> a, Vector<double> b) => a / b;

    public static Vector<double> Neg(Vector<double> a) => -a;

    public static Vector<double> Fma(Vector<double> a, Vector<double> b, Vector<double> c) => Vector.MultiplyAddEstimate(a, b, c);

    [MethodImpl(Hot.Inline)]
    public static Vector<double> Fms(Vector<double> a, Vector<double> b, Vector<double> c) =>
        X86.Fma.IsSupported && Vector<double>.Count == 4 ? X86.Fma.MultiplySubtract(a.AsVector256(), b.AsVector256(), c.AsVector256()).AsVector() : Fma(a, b, -c);

    [MethodImpl(Hot.Inline)]
    public static Vector<double> Fnma(Vector<double> a, Vector<double> b, Vector<double> c) =>
        X86.Fma.IsSupported && Vector<double>.Count == 4 ? X86.Fma.MultiplyAddNegated(a.AsVector256(), b.AsVector256(), c.AsVector256()).AsVector() : Fma(-a, b, c);

    public static Vector<double> Sqrt(Vector<double> a) => Vector.SquareRoot(a);

    [MethodImpl(Hot.Inline)]
    public static Vector<double> InverseSqrt(Vector<double> a) => Div(Constant(1), Sqrt(a));

    [MethodImpl(Hot.Inline)]
    public static Vector<double> Less(Vector<double> a, Vector<double> b) => Vector.LessThan<double>(a, b) & Vector<double>.One;

    [MethodImpl(Hot.Inline)]
    public static Vector<double> Equal(Vector<double> a, Vector<double> b) => Vector.Equals<double>(a, b) & Vector<double>.One;

    [MethodImpl(Hot.Inline)]
    public static Vector<double> Choose(Vector<double> condition, Vector<double> a, Vector<double> b) =>
        Vector.ConditionalSelect(Vector.Equals<double>(condition, Vector<double>.Zero), b, a);

    [MethodImpl(Hot.Inline)]
    public static Vector<double> SinCos(Vector<double> a, out Vector<double> cos) => Trigonometry.SinCos<Vector<double>, NarrowLanes>(a, out cos);

    [MethodImpl(Hot.Inline)]
    public static Vector<double> Apply(Elementary f, Vector<double> a, Vector<double> b) => Elementaries<Vector<double>, NarrowLanes>.Apply(f, a, b);

    [MethodImpl(Hot.Inline)]
    public static Vector<double> ApplyInPlace(Elementary f, Vector<double> a, Vector<double> b) => Elementaries<Vector<double>, NarrowLanes>.ApplyInPlace(f, a, b);

    public static Vector<double> Round(Vector<double> a) => Vector.Round(a);

    [MethodImpl(Hot.Inline)]
    public static Vector<double> Larger(Vector<double> a, Vector<double> b) =>
        X86.Sse2.IsSupported ? Vector.MaxNative(Vector.Abs(b), Vector.Abs(a)) : Vector.MaxNumber(Vector.Abs(b), Vector.Abs(a));

    public static Vector<double> Ratio(Vector<double> a, Vector<double> b) => a / b;

    public static Vector<double> ProductByLane(Vector<double> a, Vector<double> b) => a * b;

    [MethodImpl(Hot.Inline)]
    public static Vector<double> Largest(Vector<double> a)
    {
        if (Vector<double>.Count != 4)
        {
            return Constant(Math.Max(a[0], a[1]));
        }

        Vector256<double> pairs = Vector256.MaxNative(a.AsVector256(), Vector256.Shuffle(a.AsVector256(), Vector256.Create(2L, 3, 0, 1)));
        return Vector256.MaxNative(pairs, Vector256.Shuffle(pairs, Vector256.Create(1L, 0, 3, 2))).AsVector();
    }

    [MethodImpl(Hot.Inline)]
    public static MemberSet AtMost(Vector<double> a, Vector<double> b) => new((int)(Vector<double>.Count == 4
        ? Vector.LessThanOrEqual(a, b).AsVector256().ExtractMostSignificantBits()
        : Vector.LessThanOrEqual(a, b).AsVector128().ExtractMostSignificantBits()));

    [MethodImpl(Hot.Inline)]
    public static Vector<double> Blend(MemberSet members, Vector<double> a, Vector<double> b) =>
        Vector.ConditionalSelect(Vector.Equals(Vector.Create((long)members.Bits) & Vector256.Create(1L, 2, 4, 8).AsVector(), Vector<long>.Zero), b, a);

    /// <summary>The bits of the exponent become the last ones of a number beside 2^52.</summary>
    [MethodImpl(Hot.Inline)]
    public static Vector<double> Exponent(Vector<double> a) => (Vector.AsVectorDouble(Vector.AsVectorInt64(a) >>> 52) | Constant(1L << 52)) - Constant((1L << 52) + 1023);

    /// <summary>2^k comes in two halves, so that each is a normal number.</summary>
    [MethodImpl(Hot.Inline)]
    public static Vector<double> Scale(Vector<double> a, Vector<double> k)
    {
        Vector<double> half = Round(k * 0.5);
        return a * PowerOfTwo(half) * PowerOfTwo(k - half);
    }

    public static Vector<double> Floor(Vector<double> a) => Vector.Floor(a);

    [MethodImpl(Hot.Inline)]
    public static Vector<double> Clamp(Vector<double> a, double limit) => IfLess(Constant(limit), Vector.Abs(a), TimesSignOf(Constant(limit), a), a);

    [MethodImpl(Hot.Inline)]
    public static Vector<double> IfLess(Vector<double> a, Vector<double> b, Vector<double> then, Vector<double> otherwise) =>
        Vector.ConditionalSelect(Vector.LessThan<double>(a, b), then, otherwise);

    [MethodImpl(Hot.Inline)]
    public static Vector<double> TimesSignOf(Vector<double> a, Vector<double> other) => a ^ (other & Constant(-0.0));

    /// <summary>Beside 2^52 the last bits of a number are a whole number, which then moves into the exponent.</summary>
    [MethodImpl(Hot.Inline)]
    private static Vector<double> PowerOfTwo(Vector<double> k) => Vector.AsVectorDouble(Vector.AsVectorInt64(k + Constant((1L << 52) + 1023)) << 52);
}
