using System.ComponentModel;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using HJ.Lanes;
using HJ.Running;

namespace HJ.CompilerServices;

/// <summary>How a kernel calls C# in the user's class, in each kind of lanes.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class OutsideCalls
{
    // The cube root of the rounding unit, at which a central difference is best.
    private const double Difference = 6e-6;

    /// <summary>Calls a function. The operands are a flag that is 0 where it is not needed, its arguments, and the number of its owner.</summary>
    [MethodImpl(Hot.Method)]
    public static T Call<T, L>(int function, ReadOnlySpan<T> operands)
        where T : unmanaged
        where L : struct, ILanes<T>
    {
        T result = default;
        Span<double> arguments = stackalloc double[operands.Length - 2];
        ReadOnlySpan<double> numbers = MemoryMarshal.Cast<T, double>(operands);
        int width = LaneByLane.Width<T>(), members = typeof(L) == typeof(DualLanes) || typeof(L) == typeof(RoundingLanes) ? 1 : width;
        for (int lane = 0; lane < members; lane++)
        {
            if (numbers[lane] == 0 || Owners.Find(numbers[^(width - lane)]) is not { } owner)
            {
                continue;
            }

            for (int i = 0; i < arguments.Length; i++)
            {
                arguments[i] = numbers[(i + 1) * width + lane];
            }

            double value = LaneByLane.Lane(ref result, lane) = Outside.Evaluate(owner, function, arguments);
            if (typeof(L) == typeof(DualLanes))
            {
                Unsafe.As<T, Vector512<double>>(ref result) = Slopes(owner, function, arguments, MemoryMarshal.Cast<T, Vector512<double>>(operands[1..^1])).WithElement(0, value);
            }
            else if (typeof(L) == typeof(RoundingLanes))
            {
                Unsafe.As<T, Rounded>(ref result) = Rounded.Result(value, Error(owner, function, arguments, MemoryMarshal.Cast<T, Rounded>(operands[1..^1]), value));
            }
        }

        return result;
    }

    private static Vector512<double> Slopes(IGenerated owner, int function, Span<double> arguments, ReadOnlySpan<Vector512<double>> duals)
    {
        SystemInfo info = Outside.EngineOf(owner).Info;
        OutsideFunction called = info.Description.Functions[function];
        Vector512<double> sum = default;
        for (int i = 0; i < arguments.Length; i++)
        {
            Vector512<double> slopes = duals[i].WithElement(0, 0);
            sum += slopes * (slopes == default ? 0 : called.Derivatives[i] switch
            {
                OutsideFunction.Zero => 0,
                OutsideFunction.ByDifferences => Outside.Difference(owner, function, arguments, i, Difference * (arguments[i] == 0 ? 1 : Math.Abs(arguments[i]))),
                OutsideFunction.Missing => throw new NotSupportedException(
                    $"This call needs the derivative of {called.Name}, which {info.Name} does not give. Put [Derivative] on the method that calls it."),
                int derivative => Outside.Evaluate(owner, derivative, arguments),
            });
        }

        return sum;
    }

    /// <summary>What the errors of the arguments do to it, and a few last bits of its own.</summary>
    private static double Error(IGenerated owner, int function, Span<double> arguments, ReadOnlySpan<Rounded> rounded, double value)
    {
        double error = 4 * Schemes.Thresholds.Ulp * Math.Abs(value);
        for (int i = 0; i < arguments.Length; i++)
        {
            bool moves = rounded[i].Error > 0 && Outside.EngineOf(owner).Info.Description.Functions[function].Derivatives[i] != OutsideFunction.Zero;
            error += moves ? Math.Abs(Outside.Difference(owner, function, arguments, i, 64 * rounded[i].Error)) * rounded[i].Error : 0;
        }

        return error;
    }
}
