using System.Runtime.CompilerServices;
using HJ.CompilerServices;
using HJ.Lanes;
using HJ.Memory;

namespace HJ.Schemes;

/// <summary>
/// An outside function may have jumps and kinks that nothing announces, as a spline has at its knots, and the usual estimate
/// takes the field to be smooth. So the field at both ends of a step is compared with the polynomial through its stages.
/// </summary>
internal sealed unsafe class EndDefects<K, T, L, S>(StageMemory<K, T, L> memory, Arena<T> arena)
    where K : struct, IAdaptiveKernel
    where T : unmanaged
    where L : struct, IRunLanes<T>
    where S : struct, IStages<K, T, L>
{
    // Inside the step, for a function that jumps at t = 0.
    private const double JustAfterStart = 1e-30;

    // The defect sums the slopes with weights several times those of a tail.
    private const double NoiseOverTail = 4;

    private readonly Part<T> kept = arena.Take(memory.KeptStride, nameof(kept));
    private readonly Part<T> atStart = arena.Take(memory.Unknowns, nameof(atStart));
    private readonly Part<T> atEnd = arena.Take(memory.Unknowns, nameof(atEnd));

    [MethodImpl(Hot.Method)]
    public void Evaluate(Part<T> end)
    {
        Field(memory.Start, JustAfterStart, atStart);
        Field(end, 1, atEnd);
    }

    /// <summary>The largest defect, each unknown on its own scale.</summary>
    [MethodImpl(Hot.Method)]
    public T Largest(Part<T> noise, Part<T> floors)
    {
        StageMemory<K, T, L> m = memory;
        Part<T> start = K.IsNewtonian ? m.Momenta : m.Start;
        T largest = default;
        for (nint i = 0; i < m.Unknowns; i++)
        {
            (T early, T late) = (atStart[i], atEnd[i]);
            for (int j = 0; j < K.Stages; j++)
            {
                T slope = S.At(m.Solved, m.SlopeStride, i, j);
                early = L.Fnma(slope, L.Constant(SlopeSeries.FromStart[SlopeSeries.Terms * j]), early);
                late = L.Fnma(slope, L.Constant(SlopeSeries.FromStart[SlopeSeries.Terms * (K.Stages - 1 - j)]), late);
            }

            T excused = L.Mul(noise[i], L.Constant(NoiseOverTail)), defect = L.Sub(L.Larger(excused, L.Larger(early, late)), excused);
            largest = L.Larger(largest, L.Ratio(defect, L.Larger(L.Larger(floors[i], start[i]), L.Larger(atStart[i], atEnd[i]))));
        }

        return largest;
    }

    /// <summary>Whether a member's field is finite at the end, which no stage has looked at.</summary>
    public bool IsDefined(int member)
    {
        double sum = 0;
        for (int i = 0; i < memory.Unknowns; i++)
        {
            sum += atEnd.Lane(i, member);
        }

        return double.IsFinite(sum);
    }

    /// <summary>Whether a member's field is the same at both ends, so that nothing in it sets a time scale.</summary>
    public bool IsQuiet(int member)
    {
        int i = 0;
        while (i < memory.Unknowns && atStart.Lane(i, member) == atEnd.Lane(i, member))
        {
            i++;
        }

        return i == memory.Unknowns;
    }

    private void Field(Part<T> y, double node, Part<T> slopes)
    {
        StageMemory<K, T, L> m = memory;
        (m.Node[0], m.Node[1]) = (L.Constant(node), L.Constant(1));
        m.Kernel.Clock<T, L>(ref m.Frame.First, ref kept.First, ref m.Node.First);
        StageField.Whole<K, T, L>(m.Kernel, ref m.Frame.First, ref kept.First, ref y.First, ref slopes.First);
    }
}
