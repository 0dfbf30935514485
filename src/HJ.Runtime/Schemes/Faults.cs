using System.Runtime.CompilerServices;
using HJ.Lanes;

namespace HJ.Schemes;

/// <summary>Why a step could not be taken. Where there are several reasons, the first counts.</summary>
internal enum Fault
{
    Unsolved,
    NotFinite,
    OutsideDomain,
    BeyondChart,
}

/// <summary>The members that a step could not move: a byte for the <see cref="MemberSet"/> of each <see cref="Fault"/>.</summary>
internal readonly struct Faults(int bits)
{
    private const int FirstOfEachByte = 0x01010101;

    public static Faults None => default;

    public bool Any => bits != 0;

    public MemberSet Members
    {
        [MethodImpl(Hot.Inline)]
        get => new((bits | bits >> 8 | bits >> 16 | bits >> 24) & 0xFF);
    }

    [MethodImpl(Hot.Inline)]
    public Faults With(Fault fault, MemberSet members) => new(bits | members.Bits << 8 * (int)fault);

    public Fault Of(int member) => (Fault)(int.TrailingZeroCount(bits >>> member & FirstOfEachByte) / 8);
}
