using System.ComponentModel;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using HJ.Lanes;

namespace HJ.CompilerServices;

/// <summary>What generated loops call. A kernel may compute an index that it does not use, so no arithmetic on indices throws.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class LoopMath
{
    // Shorter arrays are cleared faster than a call is made.
    private const int LongestClearedInPlace = 128;

    /// <summary>a / b, or 0 where b is 0.</summary>
    [MethodImpl(Hot.Inline)]
    public static int Divide(int a, int b) => b > 0 ? a / b : b == 0 ? 0 : unchecked((int)((long)a / b));

    /// <summary>a % b, or 0 where b is 0. Most neighbours on a ring need no division.</summary>
    [MethodImpl(Hot.Inline)]
    public static int Remainder(int a, int b) => b > 0 ? ((uint)a < (uint)b ? a : a % b) : b == 0 ? 0 : (int)((long)a % b);

    /// <summary>Sets some elements of an array to 0.</summary>
    [MethodImpl(Hot.Inline)]
    public static void Clear<T>(ref T first, int start, int length)
        where T : unmanaged
    {
        ref T from = ref Unsafe.Add(ref first, start);
        if (length > LongestClearedInPlace)
        {
            MemoryMarshal.CreateSpan(ref from, length).Clear();
            return;
        }

        for (nint i = 0; i < length; i++)
        {
            Unsafe.Add(ref from, i) = default;
        }
    }

    /// <summary>The length of some arrays that follow each other.</summary>
    public static int Total(params ReadOnlySpan<int> lengths)
    {
        long total = 0;
        foreach (int length in lengths)
        {
            total += (uint)length;
        }

        return total <= Array.MaxLength ? (int)total : throw new ArgumentException(FormattableString.Invariant($"The system needs {total:N0} numbers at once, which is more than an array holds."));
    }

    /// <summary>A pattern, so many times over.</summary>
    public static IEnumerable<int> Repeat(int count, int[] pattern) => Enumerable.Repeat(pattern, count).SelectMany(each => each);
}
