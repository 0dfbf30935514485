using System.Runtime.CompilerServices;
using HJ.CompilerServices;
using HJ.Lanes;
using HJ.Memory;

namespace HJ.Schemes;

/// <summary>
/// Puts a state back on the Casimirs with which its run began. That is done to what is read, and only rarely to the run
/// itself: errors of equal steps cancel over an orbit, and a correction in every step would add them up.
/// </summary>
internal sealed class LeafKeeper<K, T, L, S>(StageMemory<K, T, L> memory, Arena<T> arena)
    where K : struct, IAdaptiveKernel
    where T : unmanaged
    where L : struct, IRunLanes<T>
    where S : struct, IStages<K, T, L>
{
    private const int MostIterations = 8;

    // Newton's method squares the error, so a correction below this part of the size is the last.
    private const double LastCorrection = 1e-9;

    // A larger correction is no mending of a step's error. The Casimirs are near a point where their gradients vanish.
    private const double LargestCorrection = 0.1;

    // The kernel's input is y, the largest size that each variable has had, and the targets. Its output is the correction and the Casimirs.
    private readonly Part<T> input = arena.Take(K.KnowsLeaves ? 2 * memory.Kernel.Variables + CasimirsOf(memory.Kernel) : 0, nameof(input));
    private readonly Part<T> output = arena.Take(K.KnowsLeaves ? memory.Kernel.Variables + CasimirsOf(memory.Kernel) : 0, nameof(output));
    private readonly int casimirs = CasimirsOf(memory.Kernel);

    /// <summary>The members whose states are put back.</summary>
    public MemberSet Kept { get; private set; }

    private int N { [MethodImpl(Hot.Inline)] get => memory.Kernel.Variables; }

    private Part<T> Sizes { [MethodImpl(Hot.Inline)] get => input.Slice(N, N); }

    /// <summary>Takes a member's Casimirs from its start, if they are wanted and finite there.</summary>
    [MethodImpl(Hot.Method)]
    public void Begin(int member, MemberSet lanes, bool isWanted)
    {
        Kept -= MemberSet.Only(member);
        if (isWanted)
        {
            memory.Start.CopyTo(input, N);
            memory.Start.CopyTo<L>(Sizes, N, lanes);
            Evaluate();
            output.Slice(N, casimirs).CopyTo<L>(input.Slice(2 * N, casimirs), casimirs, lanes);
            Evaluate();
            Kept |= LargestShare(member) == 0 ? MemberSet.Only(member) : MemberSet.None;
        }
    }

    [MethodImpl(Hot.Inline)]
    public void NoteSizes()
    {
        Part<T> sizes = Sizes, y = memory.Start;
        for (nint i = 0; i < N; i++)
        {
            sizes[i] = L.Larger(sizes[i], y[i]);
        }
    }

    /// <summary>The variables with one member's lanes on its leaf, or as they are if that cannot be found.</summary>
    public Part<T> Restored(int member) => Solve(member) ? input : memory.Start;

    /// <summary>Moves a member's own variables there.</summary>
    [MethodImpl(Hot.Method)]
    public void Restore(int member, MemberSet lanes)
    {
        if (Solve(member))
        {
            input.CopyTo<L>(memory.Start, N, lanes);
        }
    }

    [MethodImpl(Hot.Method)]
    private bool Solve(int member)
    {
        memory.Start.CopyTo(input, N);
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            Evaluate();
            for (nint i = 0; i < N; i++)
            {
                input[i] = L.Add(input[i], output[i]);
            }

            double share = LargestShare(member);
            if (share <= LastCorrection || !(share <= LargestCorrection))
            {
                return share <= LastCorrection;
            }
        }

        return false;
    }

    private static int CasimirsOf(K kernel) => Math.Max(K.Casimirs, kernel.CasimirCount);

    private void Evaluate() => memory.Kernel.Leaf<T, L>(ref memory.Frame.First, ref input.First, ref output.First);

    /// <summary>The largest correction over its variable's size. It is NaN if any is.</summary>
    private double LargestShare(int member)
    {
        double largest = 0;
        for (int i = 0; i < N; i++)
        {
            double correction = output.Lane(i, member);
            largest = Math.Max(largest, correction == 0 ? 0 : Math.Abs(correction / Sizes.Lane(i, member)));
        }

        return largest;
    }
}
