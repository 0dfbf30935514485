using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;
using HJ.CompilerServices;

namespace HJ.Lanes;

/// <summary>One member in a plain number.</summary>
internal readonly struct ScalarLanes : IRunLanes<double>
{
    public static MemberSet All => new(1);

    public static bool IsSingle => true;

    public static double Constant(double k) => k;

    public static double Broadcast(in double k) => k;

    public static double Add(double a, double b) => a + b;

    public static double Sub(double a, double b) => a - b;

    public static double Mul(double a, double b) => a * b;

    public static double Div(double a, double b) => a / b;

    public static double Neg(double a) => -a;

    public static double Fma(double a, double b, double c) => double.MultiplyAddEstimate(a, b, c);

    public static double Fms(double a, double b, double c) => double.MultiplyAddEstimate(a, b, -c);

    public static double Fnma(double a, double b, double c) => double.MultiplyAddEstimate(-a, b, c);

    public static double Sqrt(double a) => Math.Sqrt(a);

    [MethodImpl(Hot.Inline)]
    public static double InverseSqrt(double a) => Div(Constant(1), Sqrt(a));

    [MethodImpl(Hot.Inline)]
    public static double Less(double a, double b) => a < b ? 1 : 0;

    [MethodImpl(Hot.Inline)]
    public static double Equal(double a, double b) => a == b ? 1 : 0;

    [MethodImpl(Hot.Inline)]
    public static double Choose(double condition, double a, double b) => condition != 0 ? a : b;

    [MethodImpl(Hot.Inline)]
    public static double SinCos(double a, out double cos) => Trigonometry.SinCos<double, ScalarLanes>(a, out cos);

    public static double ApplyInPlace(Elementary f, double a, double b) => Apply(f, a, b);

    [MethodImpl(Hot.Inline)]
    public static double Apply(Elementary f, double a, double b) => f == Elementary.Exp ? Math.Exp(a) : f == Elementary.Log ? Math.Log(a) : LaneByLane.Apply(f, a, b);

    [MethodImpl(Hot.Inline)]
    public static double Larger(double a, double b) => Sse2.IsSupported ? double.MaxNative(Math.Abs(b), Math.Abs(a)) : double.MaxNumber(Math.Abs(b), Math.Abs(a));

    public static double Ratio(double a, double b) => a / b;

    public static double ProductByLane(double a, double b) => a * b;

    public static double Largest(double a) => a;

    [MethodImpl(Hot.Inline)]
    public static double Round(double a) => Math.Round(a);

    [MethodImpl(Hot.Inline)]
    public static MemberSet AtMost(double a, double b) => new(a <= b ? 1 : 0);

    [MethodImpl(Hot.Inline)]
    public static double Blend(MemberSet members, double a, double b) => members.Any ? a : b;
}
