using System.Runtime.CompilerServices;
using HJ.CompilerServices;
using HJ.Lanes;
using HJ.Memory;

namespace HJ.Schemes;

/// <summary>The <see cref="Lookout{K, T, L, S}"/> of a kernel with loops. The kernel compares its watched values at two states, and gives the largest change.</summary>
internal sealed class Survey<K, T, L, S>(StageMemory<K, T, L> memory, Arena<T> arena)
    where K : struct, IAdaptiveKernel where T : unmanaged where L : struct, IRunLanes<T> where S : struct, IStages<K, T, L>
{
    // The kernel's kept values: the time of its input, then the time and the variables of the state to compare with.
    private const int Time = 0, OtherTime = 1, Other = 2;

    private readonly Part<T> kept = arena.Take(K.Surveys ? Other + memory.Unknowns : 0, nameof(kept));
    private readonly Part<T> beginning = arena.Take(K.Surveys ? 1 + memory.Unknowns : 0, nameof(beginning));
    private readonly Part<T> changes = arena.Take(2, nameof(changes));

    /// <summary>The step's length over the longest that the watched values allow, from their change between its middle and each stage.</summary>
    [MethodImpl(Hot.Method)]
    public T Reach()
    {
        StageMemory<K, T, L> m = memory;
        Part<T> middle = kept.Slice(Other, m.Unknowns), values = m.Values;
        nint apart = m.ValueStride;
        for (nint i = 0; i < m.Unknowns; i++)
        {
            middle[i] = L.Mul(L.Add(S.At(values, apart, i, 3), S.At(values, apart, i, 4)), L.Constant(0.5));
        }

        // The first and the last stage speak for all, unless the others come with them at no cost.
        kept[OtherTime] = L.Fma(m.Frame.StepSize, L.Constant(0.5), m.Frame.Time);
        T reach = default;
        for (int block = 0; block < S.Blocks; block += Math.Max(1, S.Blocks - 1))
        {
            kept[Time] = Sweeps<K, T, L, S>.TimeOf(m, block);
            m.Kernel.Survey<T, L>(ref m.Frame.First, ref kept.First, ref m.ValuesOf(block).First, ref changes.First);
            reach = L.Larger(L.Larger(reach, changes[0]), changes[1]);
        }

        return S.IsJoint ? L.Largest(reach) : reach;
    }

    /// <summary>Remembers where some members began.</summary>
    public void Begin(MemberSet members)
    {
        beginning[0] = L.Blend(members, memory.Frame.Time, beginning[0]);
        memory.Start.CopyTo<L>(beginning.Slice(1, memory.Unknowns), memory.Unknowns, members);
    }

    /// <summary>About the largest factor by which a real pole of a member has shrunk since then.</summary>
    public double Collapse(int member)
    {
        (kept[Time], kept[OtherTime]) = (beginning[0], memory.Frame.Time);
        memory.Start.CopyTo(kept.Slice(Other, memory.Unknowns), memory.Unknowns);
        memory.Kernel.Survey<T, L>(ref memory.Frame.First, ref kept.First, ref beginning[1], ref changes.First);
        return changes.Lane(0, member);
    }
}
