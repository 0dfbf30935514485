using System.Runtime.CompilerServices;
using HJ.Lanes;
using HJ.Memory;

namespace HJ.Schemes;

/// <summary>What a predictor missed by in its last four steps. That is smooth along the orbit, and a cubic carries it on.</summary>
internal readonly struct MissHistory<T, L>(int unknowns, Arena<T> arena)
    where T : unmanaged
    where L : struct, IRunLanes<T>
{
    private const int Depth = 4;

    /// <summary>The miss of the step in progress.</summary>
    public readonly Part<T> Newest = arena.Take(unknowns, nameof(Newest));

    // For each unknown its misses, the latest first.
    private readonly Part<T> history = arena.Take(Depth * unknowns, nameof(history));

    [MethodImpl(Hot.Inline)]
    public void Forget(int count) => history.Clear(Depth * count);

    /// <summary>4m₁ − 6m₂ + 4m₃ − m₄.</summary>
    [MethodImpl(Hot.Inline)]
    public T Foretell(nint unknown)
    {
        Part<T> m = history.Slice(Depth * unknown, Depth);
        return L.Fma(L.Constant(4), L.Add(m[0], m[2]), L.Fms(L.Constant(-6), m[1], m[3]));
    }

    /// <summary>Adds the newest miss, or 0 for a member whose miss was not smooth. A first one fills the whole history.</summary>
    [MethodImpl(Hot.Inline)]
    public void Remember(int count, MemberSet smooth, bool isFirst)
    {
        for (nint i = 0; i < count; i++)
        {
            Part<T> m = history.Slice(Depth * i, Depth);
            T newest = L.Blend(smooth, Newest[i], default);
            m[3] = isFirst ? newest : m[2];
            m[2] = isFirst ? newest : m[1];
            m[1] = isFirst ? newest : m[0];
            m[0] = newest;
        }
    }
}
