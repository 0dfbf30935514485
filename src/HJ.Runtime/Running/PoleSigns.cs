using System.Runtime.CompilerServices;
using HJ.CompilerServices;
using HJ.Lanes;

namespace HJ.Running;

/// <summary>Tells on which side of each singular wall of H a state lies.</summary>
internal abstract class PoleSigns
{
    public abstract void LoadParameters(ReadOnlySpan<double> values);

    /// <summary>A hash of the signs of the real poles. It is the same for two states with no wall between them.</summary>
    public abstract long Of(ReadOnlySpan<double> x, double t);

    /// <summary>The values at whose zeros H is singular or changes fast. They last until the next call.</summary>
    public abstract ReadOnlySpan<double> Values(ReadOnlySpan<double> x, double t);
}

internal sealed class PoleSigns<K>(K kernel) : PoleSigns
    where K : struct, IAdaptiveKernel
{
    private readonly double[] frame = new double[kernel.FrameSize], y = new double[kernel.Variables];
    private readonly int[] places = kernel.Places.ToArray();
    private readonly double[] watched = new double[kernel.Poles + kernel.Angles + 1];

    public override void LoadParameters(ReadOnlySpan<double> values)
    {
        if (kernel.Poles > 0 || K.HasWalls)
        {
            values.CopyTo(frame);
            kernel.Prepare<double, ScalarLanes>(ref frame[0]);
        }
    }

    [MethodImpl(Hot.Method)]
    public override long Of(ReadOnlySpan<double> x, double t)
    {
        if (kernel.RealPoles == 0 && !K.HasWalls)
        {
            return 0;
        }

        Load(x);
        double negativeInLoops = 0;
        if (K.HasWalls)
        {
            kernel.Walls<double, ScalarLanes>(ref frame[0], ref t, ref y[0], ref negativeInLoops);
        }

        kernel.Watch<double, ScalarLanes>(ref frame[0], ref t, ref y[0], ref watched[0]);
        long hash = (long)negativeInLoops;
        for (int i = 0; i < kernel.RealPoles; i++)
        {
            hash = unchecked(hash * 1_000_003 + (watched[i] < 0 ? 1 : 0));
        }

        return hash;
    }

    public override ReadOnlySpan<double> Values(ReadOnlySpan<double> x, double t)
    {
        if (kernel.Poles > 0)
        {
            Load(x);
            kernel.Watch<double, ScalarLanes>(ref frame[0], ref t, ref y[0], ref watched[0]);
        }

        return watched.AsSpan(0, kernel.Poles);
    }

    [MethodImpl(Hot.Inline)]
    private void Load(ReadOnlySpan<double> x)
    {
        for (int i = 0; i < y.Length; i++)
        {
            y[i] = x[places[i]];
        }
    }
}
