using System.Runtime.CompilerServices;
using HJ.CompilerServices;
using HJ.Lanes;
using HJ.Memory;

namespace HJ.Schemes;

/// <summary>The values that change their sign at the kinks of H, over the step on trial.</summary>
internal sealed class Switches<K, T, L, S>(StageMemory<K, T, L> memory, Arena<T> arena)
    where K : struct, IAdaptiveKernel
    where T : unmanaged
    where L : struct, IRunLanes<T>
    where S : struct, IStages<K, T, L>
{
    // The errors of the polynomial near a start on a kink are far below the first, unless the orbit is not smooth there.
    private const double StrictExcursion = 1e-9, LenientExcursion = 1e-3;

    private readonly Part<T> atStart = arena.Take(memory.Kernel.Switches, nameof(atStart));
    private readonly Part<T> atStages = arena.Take(S.Blocks * (memory.Kernel.Switches | 1), nameof(atStages));
    private readonly Part<T> atEnd = arena.Take(memory.Kernel.Switches, nameof(atEnd));
    private readonly KinkFinder finder = new();

    // By member: the switch that it aims at, and that switch's sign before the kink.
    private readonly (int Index, int Sign)[] targets = new (int, int)[LaneByLane.Width<T>()];

    private int Stride => memory.Kernel.Switches | 1;

    [MethodImpl(Hot.Method)]
    public void Evaluate(Part<T> end)
    {
        StageMemory<K, T, L> m = memory;
        T endTime = L.Add(m.Frame.Time, m.Frame.StepSize);
        m.Kernel.Kinks<T, L>(ref m.Frame.First, ref m.Frame.Time, ref m.Start.First, ref atStart.First);
        m.Kernel.Kinks<T, L>(ref m.Frame.First, ref endTime, ref end.First, ref atEnd.First);
        for (int block = 0; block < S.Blocks; block++)
        {
            T time = Sweeps<K, T, L, S>.TimeOf(m, block);
            m.Kernel.Kinks<T, L>(ref m.Frame.First, ref time, ref m.ValuesOf(block).First, ref atStages[block * Stride]);
        }
    }

    /// <summary>The first kink on a member's trial. It becomes the member's target; if there is none, the last target is reported on.</summary>
    [MethodImpl(Hot.Method)]
    public KinkSighting Sight(int member, KinkAim aim)
    {
        double earliest = double.PositiveInfinity, end = aim.IsActive ? 1 + KinkFinder.Margin : 1;
        bool isCoarse = true;
        for (int i = 0; i < memory.Kernel.Switches; i++)
        {
            Gather(i, member);
            (double fraction, int sign) = finder.First(end, aim.IsLenient ? LenientExcursion : StrictExcursion);

            // A switch that moves in jumps, by rounding or with another condition, must not take the place of a smooth one, nor of a target that is being crossed.
            bool comesFirst = double.IsFinite(fraction) && (finder.IsCoarse ? isCoarse && !aim.IsFinal && fraction < earliest : isCoarse || fraction < earliest);
            if (comesFirst)
            {
                (earliest, isCoarse, targets[member]) = (fraction, finder.IsCoarse, (i, sign));
            }
        }

        if (!aim.IsActive && double.IsInfinity(earliest))
        {
            return new(earliest, IsCrossed: false, IsCoarse: false);
        }

        Gather(targets[member].Index, member);
        return new(earliest, IsCrossed: finder.Values[^1] * targets[member].Sign < 0, finder.IsCoarse);
    }

    /// <summary>Whether a member's last trial began exactly on a kink.</summary>
    public bool StartsOnKink(int member) => Enumerable.Range(0, memory.Kernel.Switches).Any(i => atStart.Lane(i, member) == 0);

    /// <summary>On dual numbers: the slope in one lane of the switch that was just crossed, at a point with a time.</summary>
    public double SlopeOfTarget(Part<T> y, T time, int lane)
    {
        memory.Kernel.Kinks<T, L>(ref memory.Frame.First, ref time, ref y.First, ref atEnd.First);
        return atEnd.Lane(targets[0].Index, lane);
    }

    [MethodImpl(Hot.Inline)]
    private void Gather(int index, int member)
    {
        double[] values = finder.Values;
        (values[0], values[^1]) = (atStart.Lane(index, member), atEnd.Lane(index, member));
        for (int stage = 0; stage < K.Stages; stage++)
        {
            T value = S.At(atStages, Stride, index, stage);
            values[stage + 1] = LaneByLane.Lane(ref value, member);
        }
    }
}
