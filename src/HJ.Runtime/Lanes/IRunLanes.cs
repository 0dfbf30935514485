using HJ.CompilerServices;

namespace HJ.Lanes;

/// <summary>What the drivers need beyond a kernel's arithmetic. A mask has one bit for each member, from the lowest.</summary>
internal interface IRunLanes<T> : ILanes<T>
    where T : unmanaged
{
    /// <summary>The mask of all members.</summary>
    static abstract int All { get; }

    /// <summary>A constant straight from memory. Through a local, the JIT would load it and then shuffle it.</summary>
    static abstract T Broadcast(in double k);

    /// <summary>The larger of |a| and |b| in each lane. A NaN in b is passed over.</summary>
    static abstract T Larger(T a, T b);

    /// <summary>a/b in each lane, to a few digits.</summary>
    static abstract T Ratio(T a, T b);

    /// <summary>The largest lane, as a constant.</summary>
    static abstract T Largest(T a);

    /// <summary>The members in which a ≤ b.</summary>
    static abstract int AtMost(T a, T b);

    /// <summary>a for the members of the mask, and b for the others.</summary>
    static abstract T Blend(int mask, T a, T b);

    /// <summary>The nearest multiple of 1, for |a| below 2^51.</summary>
    static abstract T Round(T a);
}
