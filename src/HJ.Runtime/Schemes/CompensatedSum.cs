using System.Runtime.CompilerServices;
using HJ.Lanes;
using HJ.Memory;

namespace HJ.Schemes;

/// <summary>Variables that move by increments. The carry keeps what rounding took from the last one (Kahan's summation).</summary>
internal readonly struct CompensatedSum<T, L>(Part<T> value, Part<T> proposed, int length, Arena<T> arena)
    where T : unmanaged
    where L : struct, IRunLanes<T>
{
    public readonly Part<T> Value = value;
    public readonly Part<T> Proposed = proposed;
    public readonly Part<T> Carry = arena.Take(length, nameof(Carry));

    /// <summary>The next change, which a scheme forms with the carry in it.</summary>
    public readonly Part<T> Increment = arena.Take(length, nameof(Increment));

    /// <summary>The members in which value + increment is not finite. If it is to be kept, it goes to <see cref="Proposed"/>.</summary>
    [MethodImpl(Hot.Inline)]
    public MemberSet Propose(int count, bool keep)
    {
        Part<T> value = Value, increment = Increment;
        T zeroIfFinite = default;
        for (nint i = 0; i < count; i++)
        {
            T sum = L.Add(value[i], increment[i]);
            zeroIfFinite = L.Add(zeroIfFinite, L.Sub(sum, sum));
            if (keep)
            {
                Proposed[i] = sum;
            }
        }

        return L.All - L.AtMost(zeroIfFinite, default);
    }

    /// <summary>Adds the increment for some members.</summary>
    [MethodImpl(Hot.Inline)]
    public void Commit(int count, MemberSet members)
    {
        Part<T> value = Value, carry = Carry, increment = Increment;
        bool areAll = members.Bits == L.All.Bits;
        for (nint i = 0; i < count; i++)
        {
            T old = value[i], change = increment[i];
            T sum = L.Add(old, change), lost = L.Add(L.Sub(old, sum), change);
            if (!areAll)
            {
                sum = L.Blend(members, sum, old);
                lost = L.Blend(members, lost, carry[i]);
            }

            value[i] = sum;
            carry[i] = lost;
        }
    }
}
