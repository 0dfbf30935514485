using System.Runtime.CompilerServices;

namespace HJ.Lanes;

/// <summary>Some of the trajectories that share a vector, with one bit for each.</summary>
internal readonly struct MemberSet
{
    public readonly int Bits;

    [MethodImpl(Hot.Inline)]
    public MemberSet(int bits) => Bits = bits;

    public static MemberSet None => default;

    public bool Any => Bits != 0;

    public bool IsEmpty => Bits == 0;

    [MethodImpl(Hot.Inline)]
    public static MemberSet operator |(MemberSet a, MemberSet b) => new(a.Bits | b.Bits);

    [MethodImpl(Hot.Inline)]
    public static MemberSet operator &(MemberSet a, MemberSet b) => new(a.Bits & b.Bits);

    /// <summary>The members of a that are not in b.</summary>
    [MethodImpl(Hot.Inline)]
    public static MemberSet operator -(MemberSet a, MemberSet b) => new(a.Bits & ~b.Bits);

    [MethodImpl(Hot.Inline)]
    public static MemberSet Only(int member) => new(1 << member);

    [MethodImpl(Hot.Inline)]
    public bool Contains(int member) => (Bits >> member & 1) != 0;
}
