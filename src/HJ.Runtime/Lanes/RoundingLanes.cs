using HJ.CompilerServices;

namespace HJ.Lanes;

/// <summary>A number with a bound on its rounding error, to first order.</summary>
internal readonly record struct Rounded(double Value, double Error)
{
    private const double HalfUlp = 1.0 / (1L << 53);

    /// <summary>The result of an operation: it inherits an error, and is rounded once more.</summary>
    public static Rounded Result(double value, double inherited = 0) => new(value, inherited + HalfUlp * Math.Abs(value));
}

/// <summary>Runs a kernel with a running bound on its rounding errors, which tells cancellation from motion.</summary>
internal readonly struct RoundingLanes : ILanes<Rounded>
{
    // An exponential that has underflowed is not exactly 0. This error is far enough from underflow to outlast its products.
    private const double Underflow = 1e-230;

    public static Rounded Constant(double k) => new(k, 0);

    public static Rounded Add(Rounded a, Rounded b) => Rounded.Result(a.Value + b.Value, a.Error + b.Error);

    public static Rounded Sub(Rounded a, Rounded b) => Add(a, Neg(b));

    public static Rounded Mul(Rounded a, Rounded b) => Rounded.Result(a.Value * b.Value, Math.Abs(a.Value) * b.Error + Math.Abs(b.Value) * a.Error);

    public static Rounded Div(Rounded a, Rounded b) =>
        Rounded.Result(a.Value / b.Value, (a.Error + Math.Abs(a.Value / b.Value) * b.Error) / Math.Abs(b.Value));

    public static Rounded Neg(Rounded a) => a with { Value = -a.Value };

    public static Rounded Fma(Rounded a, Rounded b, Rounded c) => Add(Mul(a, b), c);

    public static Rounded Fms(Rounded a, Rounded b, Rounded c) => Sub(Mul(a, b), c);

    public static Rounded Fnma(Rounded a, Rounded b, Rounded c) => Sub(c, Mul(a, b));

    public static Rounded Sqrt(Rounded a) => Rounded.Result(Math.Sqrt(a.Value), a.Error == 0 ? 0 : a.Error / (2 * Math.Sqrt(a.Value)));

    public static Rounded InverseSqrt(Rounded a) => Div(Constant(1), Sqrt(a));

    public static Rounded Less(Rounded a, Rounded b) => Constant(a.Value < b.Value ? 1 : 0);

    public static Rounded Equal(Rounded a, Rounded b) => Constant(a.Value == b.Value ? 1 : 0);

    public static Rounded Choose(Rounded condition, Rounded a, Rounded b) => condition.Value != 0 ? a : b;

    public static Rounded SinCos(Rounded a, out Rounded cos)
    {
        (double s, double c) = Math.SinCos(a.Value);
        cos = Rounded.Result(c, Math.Abs(s) * a.Error);
        return Rounded.Result(s, Math.Abs(c) * a.Error);
    }

    public static Rounded ApplyInPlace(Elementary f, Rounded a, Rounded b) => Apply(f, a, b);

    /// <summary>Each argument's error goes through the function as the slope of a dual number.</summary>
    public static Rounded Apply(Elementary f, Rounded a, Rounded b)
    {
        System.Runtime.Intrinsics.Vector512<double> result = DualLanes.Apply(f, DualLanes.Seed(a.Value, 1, a.Error), DualLanes.Seed(b.Value, 2, b.Error));
        double inherited = Math.Abs(result[1]) + Math.Abs(result[2]) + (f == Elementary.Exp ? Underflow : 0);
        return f is Elementary.Floor or Elementary.Round ? Constant(result[0]) : Rounded.Result(result[0], inherited);
    }
}
