using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using HJ.CompilerServices;

namespace HJ.Lanes;

/// <summary>Eight lanes, for machines with AVX-512.</summary>
internal readonly struct WideLanes : IVectorLanes<Vector512<double>>
{
    public static MemberSet All => new(0xFF);

    public static bool IsSingle => false;

    public static Vector512<double> Constant(double k) => Vector512.Create(k);

    public static Vector512<double> Broadcast(in double k) => Vector512.Create(k);

    public static Vector512<double> Add(Vector512<double> a, Vector512<double> b) => a + b;

    public static Vector512<double> Sub(Vector512<double> a, Vector512<double> b) => a - b;

    public static Vector512<double> Mul(Vector512<double> a, Vector512<double> b) => a * b;

    public static Vector512<double> Div(Vector512<double> a, Vector512<double> b) => a / b;

    public static Vector512<double> Neg(Vector512<double> a) => -a;

    public static Vector512<double> Fma(Vector512<double> a, Vector512<double> b, Vector512<double> c) => Vector512.MultiplyAddEstimate(a, b, c);

    public static Vector512<double> Fms(Vector512<double> a, Vector512<double> b, Vector512<double> c) => Avx512F.FusedMultiplySubtract(a, b, c);

    public static Vector512<double> Fnma(Vector512<double> a, Vector512<double> b, Vector512<double> c) => Avx512F.FusedMultiplyAddNegated(a, b, c);

    public static Vector512<double> Sqrt(Vector512<double> a) => Vector512.Sqrt(a);

    /// <summary>From a 14-bit estimate y and e = 1 − a·y², by the series of y/√(1 − e). The divider would take three times as long.</summary>
    [MethodImpl(Hot.Inline)]
    public static Vector512<double> InverseSqrt(Vector512<double> a)
    {
        Vector512<double> y = Avx512F.ReciprocalSqrt14(a), e = Fnma(a * y, y, Constant(1));
        return Fma(y * e, Fma(Fma(e, Constant(5.0 / 16), Constant(3.0 / 8)), e, Constant(0.5)), y);
    }

    [MethodImpl(Hot.Inline)]
    public static Vector512<double> Less(Vector512<double> a, Vector512<double> b) => Vector512.LessThan<double>(a, b) & Vector512<double>.One;

    [MethodImpl(Hot.Inline)]
    public static Vector512<double> Equal(Vector512<double> a, Vector512<double> b) => Vector512.Equals<double>(a, b) & Vector512<double>.One;

    [MethodImpl(Hot.Inline)]
    public static Vector512<double> Choose(Vector512<double> condition, Vector512<double> a, Vector512<double> b) =>
        Vector512.ConditionalSelect(Vector512.Equals<double>(condition, Vector512<double>.Zero), b, a);

    [MethodImpl(Hot.Inline)]
    public static Vector512<double> SinCos(Vector512<double> a, out Vector512<double> cos) => Trigonometry.SinCos<Vector512<double>, WideLanes>(a, out cos);

    [MethodImpl(Hot.Inline)]
    public static Vector512<double> Apply(Elementary f, Vector512<double> a, Vector512<double> b) => Elementaries<Vector512<double>, WideLanes>.Apply(f, a, b);

    [MethodImpl(Hot.Inline)]
    public static Vector512<double> ApplyInPlace(Elementary f, Vector512<double> a, Vector512<double> b) => Elementaries<Vector512<double>, WideLanes>.ApplyInPlace(f, a, b);

    public static Vector512<double> Round(Vector512<double> a) => Vector512.Round(a);

    public static Vector512<double> Larger(Vector512<double> a, Vector512<double> b) => Avx512DQ.Range(a, b, 0b1011);

    [MethodImpl(Hot.Inline)]
    public static Vector512<double> Ratio(Vector512<double> a, Vector512<double> b) => a * Avx512F.Reciprocal14(b);

    public static Vector512<double> ProductByLane(Vector512<double> a, Vector512<double> b) => a * b;

    [MethodImpl(Hot.Inline)]
    public static Vector512<double> Largest(Vector512<double> a)
    {
        a = Avx512F.Max(a, Avx512F.Shuffle4x128(a, a, 0b01_00_11_10));
        a = Avx512F.Max(a, Avx512F.Shuffle4x128(a, a, 0b10_11_00_01));
        return Avx512F.Max(a, Avx512F.Permute2x64(a, 0b0101_0101));
    }

    [MethodImpl(Hot.Inline)]
    public static MemberSet AtMost(Vector512<double> a, Vector512<double> b) => new((int)Vector512.LessThanOrEqual(a, b).ExtractMostSignificantBits());

    [MethodImpl(Hot.Inline)]
    public static Vector512<double> Blend(MemberSet members, Vector512<double> a, Vector512<double> b) =>
        Vector512.ConditionalSelect(Vector512.Equals(Vector512.Create((long)members.Bits) & Vector512.Create(1L, 2, 4, 8, 16, 32, 64, 128), Vector512<long>.Zero).AsDouble(), b, a);

    public static Vector512<double> Exponent(Vector512<double> a) => Avx512F.GetExponent(a);

    public static Vector512<double> Scale(Vector512<double> a, Vector512<double> k) => Avx512F.Scale(a, k);

    public static Vector512<double> Floor(Vector512<double> a) => Vector512.Floor(a);

    /// <summary>Min and Max give their second operand where it is NaN.</summary>
    [MethodImpl(Hot.Inline)]
    public static Vector512<double> Clamp(Vector512<double> a, double limit) => Avx512F.Min(Constant(limit), Avx512F.Max(Constant(-limit), a));

    [MethodImpl(Hot.Inline)]
    public static Vector512<double> IfLess(Vector512<double> a, Vector512<double> b, Vector512<double> then, Vector512<double> otherwise) =>
        Vector512.ConditionalSelect(Vector512.LessThan<double>(a, b), then, otherwise);

    [MethodImpl(Hot.Inline)]
    public static Vector512<double> TimesSignOf(Vector512<double> a, Vector512<double> other) => a ^ (other & Constant(-0.0));
}
