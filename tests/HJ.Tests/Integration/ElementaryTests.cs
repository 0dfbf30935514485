using System.Numerics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using HJ.CompilerServices;
using HJ.Lanes;

namespace HJ.Tests.Integration;

/// <summary>The functions in vector lanes, against series in 320-bit fixed point.</summary>
public class ElementaryTests
{
    private const int Bits = 320;
    private static readonly BigInteger One = BigInteger.One << Bits;

    private static readonly double[] Unusual =
        [0, 1, -1, 2, -2, 0.5, 3, -3, 64, 1e-310, 1e-200, 1e200, -1e200, 709.7, 710.4, -745, double.MaxValue, double.PositiveInfinity, double.NegativeInfinity, double.NaN];

    public static TheoryData<Elementary> Functions => [.. Enum.GetValues<Elementary>()];

    [Theory]
    [MemberData(nameof(Functions))]
    public void EachIsWithinTwoUlpAtEveryWidth(Elementary f)
    {
        var random = new Random((int)f);
        double Draw(double most) => (random.Next(2) * 2 - 1) * most * (random.Next(2) == 0 ? random.NextDouble() : Math.Pow(1e-9, random.NextDouble()));
        double Argument() => f switch
        {
            Elementary.Asin or Elementary.Acos or Elementary.Atanh => Draw(1) is var x && random.Next(3) == 0 ? Math.CopySign(1, x) - x : x,
            Elementary.Acosh => 1 + Math.Abs(Draw(8)),
            Elementary.Log or Elementary.Pow => Math.Exp(Draw(f == Elementary.Log ? 20 : 1.5)),
            _ => Draw(random.Next(4) == 0 ? 30 : 2),
        };

        (double[] a, double[] b) = ([.. Enumerable.Range(0, 1600).Select(_ => Argument())], [.. Enumerable.Range(0, 1600).Select(_ => Draw(f == Elementary.Pow ? 60 : 3))]);
        foreach (double[] values in AtEveryWidth(f, a, b))
        {
            // The exact value lies between the numbers 2 ulp to either side, since each function's inverse is monotonic there.
            Assert.All(Enumerable.Range(0, a.Length), i =>
            {
                double ulps = 2 * (Math.BitIncrement(Math.Abs(values[i])) - Math.Abs(values[i]));
                bool isNear = f is Elementary.Floor or Elementary.Round ? values[i] == LaneByLane.Apply(f, a[i], 0)
                    : Excess(f, Fixed(a[i]), Fixed(b[i]), Fixed(values[i]) - Fixed(ulps)).Sign * Excess(f, Fixed(a[i]), Fixed(b[i]), Fixed(values[i]) + Fixed(ulps)).Sign <= 0;
                Assert.True(isNear && Math.Abs(values[i] - LaneByLane.Apply(f, a[i], b[i])) <= 3 * ulps, $"{f}({a[i]:r}, {b[i]:r}) gave {values[i]:r}");
            });
        }
    }

    [Theory]
    [MemberData(nameof(Functions))]
    public void UnusualArgumentsGiveWhatMathGives(Elementary f)
    {
        (double[] a, double[] b) = ([.. Unusual.SelectMany(x => Unusual.Select(_ => x))], [.. Unusual.SelectMany(_ => Unusual)]);
        double[] expected = [.. a.Zip(b, (x, y) => LaneByLane.Apply(f, x, y))];
        Assert.All(AtEveryWidth(f, a, b).SelectMany(values => values.Index()), each => Assert.True(
            each.Item.Equals(expected[each.Index]) || Math.Abs(each.Item - expected[each.Index]) <= 5e-16 * Math.Abs(expected[each.Index]) + double.Epsilon,
            $"{f}({a[each.Index]}, {b[each.Index]}) gave {each.Item}"));
    }

    private static IEnumerable<double[]> AtEveryWidth(Elementary f, double[] a, double[] b) =>
        [InLanes<Vector<double>, NarrowLanes>(f, a, b), .. System.Runtime.Intrinsics.X86.Avx512DQ.IsSupported ? [InLanes<Vector512<double>, WideLanes>(f, a, b)] : Array.Empty<double[]>()];

    private static double[] InLanes<T, TLanes>(Elementary f, double[] a, double[] b)
        where T : unmanaged where TLanes : struct, ILanes<T> =>
        [.. MemoryMarshal.Cast<T, double>(MemoryMarshal.Cast<double, T>(a).ToArray().Zip(MemoryMarshal.Cast<double, T>(b).ToArray(), (x, y) => TLanes.Apply(f, x, y)).ToArray())];

    /// <summary>A function of y that is 0 where y = f(a, b).</summary>
    private static BigInteger Excess(Elementary f, BigInteger a, BigInteger b, BigInteger y) => f switch
    {
        Elementary.Exp => Exp(a) - y,
        Elementary.Log => Exp(y) - a,
        Elementary.Pow => Exp(Times(b, Log(a))) - y,
        Elementary.Cbrt => Times(y, Times(y, y)) - a,
        Elementary.Sinh => Exp(a) - Exp(-a) - 2 * y,
        Elementary.Cosh => Exp(a) + Exp(-a) - 2 * y,
        Elementary.Tanh => Exp(2 * a) - One - Times(y, Exp(2 * a) + One),
        Elementary.Tan => Series(a, 1, -1) - Times(y, Series(a, 0, -1)),
        Elementary.Asinh => Excess(Elementary.Sinh, y, b, a),
        Elementary.Acosh => Excess(Elementary.Cosh, y, b, a),
        Elementary.Atanh => Excess(Elementary.Tanh, y, b, a),
        Elementary.Atan => Excess(Elementary.Tan, y, b, a),
        Elementary.Asin => Series(y, 1, -1) - a,
        Elementary.Acos => Series(y, 0, -1) - a,
        _ => Times(b, Series(y, 1, -1)) - Times(a, Series(y, 0, -1)),
    };

    private static BigInteger Fixed(double x) => new(Math.ScaleB(x, Bits));

    private static BigInteger Times(BigInteger a, BigInteger b) => a * b >> Bits;

    private static BigInteger Exp(BigInteger x) => x.Sign < 0 ? (One << Bits) / Exp(-x) : Series(x, 0, 1) + Series(x, 1, 1);

    /// <summary>One step of Newton's method doubles the digits.</summary>
    private static BigInteger Log(BigInteger x) => Fixed(Math.Log(Math.ScaleB((double)x, -Bits))) is var rough ? rough + Times(x, Exp(-rough)) - One : 0;

    /// <summary>Σ sign^k x^(2k + first)/(2k + first)!.</summary>
    private static BigInteger Series(BigInteger x, int first, int sign)
    {
        (BigInteger sum, BigInteger term, BigInteger square) = (0, first == 0 ? One : x, sign * Times(x, x));
        for (int power = first; BigInteger.Abs(term) >> 100 > 0; power += 2)
        {
            (sum, term) = (sum + term, Times(term, square) / ((power + 1) * (power + 2)));
        }

        return sum;
    }
}
