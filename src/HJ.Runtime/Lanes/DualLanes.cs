using HJ.CompilerServices;
using Dual = System.Runtime.Intrinsics.Vector512<double>;
using Vector = System.Runtime.Intrinsics.Vector512;

namespace HJ.Lanes;

/// <summary>One member with its derivatives: lane 0 is a value, and the other lanes are its slopes in seven directions.</summary>
internal readonly struct DualLanes : IRunLanes<Dual>
{
    public const int Directions = 7;

    public static MemberSet All => new(1);

    public static bool IsSingle => true;

    public static Dual Constant(double k) => Vector.CreateScalar(k);

    /// <summary>A value with a slope in one direction, from 1.</summary>
    public static Dual Seed(double value, int direction, double slope) => Vector.WithElement(Constant(value), direction, slope);

    public static Dual Broadcast(in double k) => Constant(k);

    public static Dual Add(Dual a, Dual b) => a + b;

    public static Dual Sub(Dual a, Dual b) => a - b;

    public static Dual Mul(Dual a, Dual b) => a * b[0] + Vector.WithElement(b, 0, 0) * a[0];

    public static Dual Div(Dual a, Dual b) => Mul(a, Chain(b, 1 / b[0], -1 / b[0] / b[0]));

    public static Dual Neg(Dual a) => -a;

    public static Dual Fma(Dual a, Dual b, Dual c) => Mul(a, b) + c;

    public static Dual Fms(Dual a, Dual b, Dual c) => Mul(a, b) - c;

    public static Dual Fnma(Dual a, Dual b, Dual c) => c - Mul(a, b);

    public static Dual Sqrt(Dual a) => Chain(a, Math.Sqrt(a[0]), 0.5 / Math.Sqrt(a[0]));

    public static Dual InverseSqrt(Dual a) => Div(Constant(1), Sqrt(a));

    public static Dual Less(Dual a, Dual b) => Constant(a[0] < b[0] ? 1 : 0);

    public static Dual Equal(Dual a, Dual b) => Constant(a[0] == b[0] ? 1 : 0);

    public static Dual Choose(Dual condition, Dual a, Dual b) => condition[0] != 0 ? a : b;

    public static Dual SinCos(Dual a, out Dual cos)
    {
        (double s, double c) = Math.SinCos(a[0]);
        cos = Chain(a, c, -s);
        return Chain(a, s, c);
    }

    public static Dual ApplyInPlace(Elementary f, Dual a, Dual b) => Apply(f, a, b);

    public static Dual Apply(Elementary f, Dual a, Dual b)
    {
        double x = a[0], y = b[0], value = LaneByLane.Apply(f, x, y);
        return f switch
        {
            Elementary.Pow => Chain(a, value, y == 0 ? 0 : y * Math.Pow(x, y - 1)) + Chain(b, 0, value * Math.Log(x)),
            Elementary.Atan2 => Chain(a, value, y / (x * x + y * y)) + Chain(b, 0, -x / (x * x + y * y)),
            _ => Chain(a, value, f switch
            {
                Elementary.Tan => 1 + value * value,
                Elementary.Asin => 1 / Math.Sqrt(1 - x * x),
                Elementary.Acos => -1 / Math.Sqrt(1 - x * x),
                Elementary.Atan => 1 / (1 + x * x),
                Elementary.Sinh => Math.Cosh(x),
                Elementary.Cosh => Math.Sinh(x),
                Elementary.Tanh => 1 - value * value,
                Elementary.Asinh => 1 / Math.Sqrt(x * x + 1),
                Elementary.Acosh => 1 / Math.Sqrt(x * x - 1),
                Elementary.Atanh => 1 / (1 - x * x),
                Elementary.Exp => value,
                Elementary.Log => 1 / x,
                Elementary.Cbrt => value / (3 * x),
                _ => 0,
            }),
        };
    }

    public static Dual Round(Dual a) => Constant(Math.Round(a[0]));

    public static Dual Larger(Dual a, Dual b) => Vector.MaxNumber(Vector.Abs(a), Vector.Abs(b));

    public static Dual Ratio(Dual a, Dual b) => a / b;

    public static Dual ProductByLane(Dual a, Dual b) => a * b;

    public static Dual Largest(Dual a)
    {
        double largest = 0;
        for (int i = 0; i < Dual.Count; i++)
        {
            largest = Math.Max(largest, a[i]);
        }

        return Constant(largest);
    }

    /// <summary>Compares the values. A slope that is NaN fails the comparison too.</summary>
    public static MemberSet AtMost(Dual a, Dual b) => a[0] <= b[0] && !double.IsNaN(Vector.Sum(a)) ? All : MemberSet.None;

    public static Dual Blend(MemberSet members, Dual a, Dual b) => members.Any ? a : b;

    // A slope of 0 stays 0 where the derivative is infinite, as for the root of a parameter that is 0.
    private static Dual Chain(Dual a, double value, double derivative) =>
        Vector.WithElement(Vector.ConditionalSelect(Vector.Equals(a, Dual.Zero), a, a * derivative), 0, value);
}
