using HJ.CompilerServices;

namespace HJ.Lanes;

/// <summary>What the schemes need beyond a kernel's arithmetic.</summary>
internal interface IRunLanes<T> : ILanes<T>
    where T : unmanaged
{
    /// <summary>All the members that a vector can hold.</summary>
    static abstract MemberSet All { get; }

    /// <summary>Whether a vector can hold only one member.</summary>
    static abstract bool IsSingle { get; }

    /// <summary>A constant straight from memory. Through a local, the JIT would load it and then shuffle it.</summary>
    static abstract T Broadcast(in double k);

    /// <summary>a/b in each lane, to a few digits.</summary>
    static abstract T Ratio(T a, T b);

    /// <summary>a·b in each lane, even where the lanes are a value and its slopes.</summary>
    static abstract T ProductByLane(T a, T b);

    /// <summary>The largest lane, as a constant.</summary>
    static abstract T Largest(T a);

    /// <summary>The members in which a ≤ b.</summary>
    static abstract MemberSet AtMost(T a, T b);

    /// <summary>a for some members, and b for the others.</summary>
    static abstract T Blend(MemberSet members, T a, T b);

    /// <summary>The nearest multiple of 1, for |a| below 2^51.</summary>
    static abstract T Round(T a);
}
