using System.Runtime.CompilerServices;
using HJ.CompilerServices;
using HJ.Lanes;
using HJ.Memory;

namespace HJ.Schemes;

/// <summary>
/// Bounds a step by what happens to the arguments of the functions in H. The slopes cannot show a barrier at which the
/// force has underflowed to 0, or a small body beside a large one; its distance can, however weak it is.
/// </summary>
internal sealed unsafe class Lookout<K, T, L, S>(StageMemory<K, T, L> memory, Arena<T> arena)
    where K : struct, IAdaptiveKernel
    where T : unmanaged
    where L : struct, IRunLanes<T>
    where S : struct, IStages<K, T, L>
{
    // A zero of a pole must stay so many half steps from the middle of the step. A term that is too small for the estimate
    // to see is then still integrated to about six digits of its own.
    private const double LeastDistance = 1.6;

    // An angle may move so many radians in half a step, for the same accuracy.
    private const double WidestAngle = 4;

    // A collision has shrunk a pole by this factor since the start.
    private const double Collapsed = 1e-6;

    private readonly Part<T> values = arena.Take(S.Blocks * ((memory.Kernel.Poles + memory.Kernel.Angles) | 1), nameof(values));
    private readonly Part<T> polesAtStart = arena.Take(memory.Kernel.RealPoles, nameof(polesAtStart));
    private readonly Survey<K, T, L, S> survey = new(memory, arena);

    private int Stride { [MethodImpl(Hot.Inline)] get => (memory.Kernel.Poles + memory.Kernel.Angles) | 1; }

    /// <summary>The square of the step's length over the longest that the watched values allow.</summary>
    [MethodImpl(Hot.Inline)]
    public T ReachSquared()
    {
        if (!K.Surveys)
        {
            return ReachOfListed();
        }

        T reach = survey.Reach();
        return L.Larger(ReachOfListed(), L.ProductByLane(reach, reach));
    }

    [MethodImpl(Hot.Inline)]
    private T ReachOfListed()
    {
        StageMemory<K, T, L> m = memory;
        if (m.Kernel.Poles + m.Kernel.Angles == 0)
        {
            return default;
        }

        Part<T> watched = values;
        for (int block = 0; block < S.Blocks; block++)
        {
            T time = Sweeps<K, T, L, S>.TimeOf(m, block);
            m.Kernel.Watch<T, L>(ref m.Frame.First, ref time, ref m.ValuesOf(block).First, ref watched[block * Stride]);
        }

        // Each value is taken as c0 + c1·x + c2·x², with x from −1 to 1 over the stages. All three are doubled.
        T poles = default, angles = default;
        for (nint i = 0; i < m.Kernel.Poles + m.Kernel.Angles; i++)
        {
            T first = S.At(watched, Stride, i, 0), last = S.At(watched, Stride, i, 7);
            T c0 = L.Add(S.At(watched, Stride, i, 3), S.At(watched, Stride, i, 4));
            T c1 = L.Sub(last, first), c2 = L.Sub(L.Add(first, last), c0);
            if (i < m.Kernel.Poles)
            {
                // 1/|x|² at the nearest zero, exactly for a simple zero, a double one and an imaginary pair.
                T slope = L.Ratio(c1, c0), curve = L.Ratio(c2, c0);
                poles = L.Larger(L.Larger(poles, curve), L.Fms(slope, slope, L.Mul(curve, L.Constant(3))));
            }
            else
            {
                angles = L.Larger(angles, L.Fma(c1, c1, L.Mul(L.Larger(c2, c2), L.Constant(8 * WidestAngle))));
            }
        }

        return L.Larger(L.Mul(poles, L.Constant(LeastDistance * LeastDistance)), L.Mul(angles, L.Constant(0.25 / (WidestAngle * WidestAngle))));
    }

    /// <summary>
    /// Whether some pole changes by more than a factor of three from one stage to the next. A step that has grown from shorter ones
    /// has come near to each zero in good time. One that has not could have its ends and its middle miss them all.
    /// </summary>
    public bool JumpsBetweenStages(int member)
    {
        for (int i = 0; i < memory.Kernel.Poles; i++)
        {
            for (int stage = 1; stage < K.Stages; stage++)
            {
                double ratio = Value(i, stage, member) / Value(i, stage - 1, member);
                if (ratio is < 1.0 / 3 or > 3)
                {
                    return true;
                }
            }
        }

        return false;
    }

    public void Begin(int member)
    {
        MemberSet lanes = S.IsJoint ? L.All : MemberSet.Only(member);
        if (K.Surveys)
        {
            survey.Begin(lanes);
        }

        WatchStart();
        values.CopyTo<L>(polesAtStart, memory.Kernel.RealPoles, lanes);
    }

    /// <summary>Whether a member's state is far nearer to a singularity than it began.</summary>
    public bool IsAtPole(int member)
    {
        WatchStart();
        return (K.Surveys && Collapsed * survey.Collapse(member) >= 1)
            || Enumerable.Range(0, memory.Kernel.RealPoles)
                .Any(i => Math.Abs(values.Lane(i, member)) <= Collapsed * Math.Abs(polesAtStart.Lane(i, member)));
    }

    private void WatchStart() => memory.Kernel.Watch<T, L>(ref memory.Frame.First, ref memory.Frame.Time, ref memory.Start.First, ref values.First);

    private double Value(int index, int stage, int member)
    {
        T value = S.At(values, Stride, index, stage);
        return LaneByLane.Lane(ref value, member);
    }
}
