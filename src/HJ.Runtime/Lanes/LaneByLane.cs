using System.Runtime.CompilerServices;
using HJ.CompilerServices;

namespace HJ.Lanes;

/// <summary>Work on one lane at a time. No lane's result may depend on its neighbours, or an ensemble would depend on its order.</summary>
internal static class LaneByLane
{
    public static int Width<T>() => Unsafe.SizeOf<T>() / sizeof(double);

    public static ref double Lane<T>(ref T vector, int index) => ref Unsafe.Add(ref Unsafe.As<T, double>(ref vector), index);

    [MethodImpl(Hot.Method)]
    public static T Apply<T>(Elementary f, T a, T b)
        where T : unmanaged
    {
        for (int i = 0; i < Width<T>(); i++)
        {
            ref double x = ref Lane(ref a, i);
            x = f switch
            {
                Elementary.Pow => Math.Pow(x, Lane(ref b, i)),
                Elementary.Atan2 => Math.Atan2(x, Lane(ref b, i)),
                Elementary.Tan => Math.Tan(x),
                Elementary.Asin => Math.Asin(x),
                Elementary.Acos => Math.Acos(x),
                Elementary.Atan => Math.Atan(x),
                Elementary.Sinh => Math.Sinh(x),
                Elementary.Cosh => Math.Cosh(x),
                Elementary.Tanh => Math.Tanh(x),
                Elementary.Asinh => Math.Asinh(x),
                Elementary.Acosh => Math.Acosh(x),
                Elementary.Atanh => Math.Atanh(x),
                Elementary.Exp => Math.Exp(x),
                Elementary.Log => Math.Log(x),
                Elementary.Cbrt => Math.Cbrt(x),
                Elementary.Floor => Math.Floor(x),
                Elementary.Round => Math.Round(x),
                _ => throw new ArgumentOutOfRangeException(nameof(f)),
            };
        }

        return a;
    }

    /// <summary>A value, but the function of a and b in some of its lanes.</summary>
    [MethodImpl(Hot.Method)]
    public static T Apply<T>(Elementary f, T a, T b, T value, MemberSet lanes)
        where T : unmanaged
    {
        for (int i = 0; i < Width<T>(); i++)
        {
            Lane(ref value, i) = lanes.Contains(i) ? Apply(f, Lane(ref a, i), Lane(ref b, i)) : Lane(ref value, i);
        }

        return value;
    }

    /// <summary><paramref name="fast"/>, but <paramref name="exact"/>(a) in the lanes where |a| passes the limit or is NaN.</summary>
    public static T Beyond<T, TLanes>(double limit, T a, T fast, Func<double, double> exact)
        where T : unmanaged
        where TLanes : struct, IRunLanes<T>
    {
        if ((TLanes.All - TLanes.AtMost(TLanes.Mul(a, a), TLanes.Constant(limit * limit))).IsEmpty)
        {
            return fast;
        }

        for (int i = 0; i < Width<T>(); i++)
        {
            if (!(Lane(ref a, i) * Lane(ref a, i) <= limit * limit))
            {
                Lane(ref fast, i) = exact(Lane(ref a, i));
            }
        }

        return fast;
    }
}
