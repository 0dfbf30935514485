using System.ComponentModel;
using System.Runtime.CompilerServices;
using HJ.Lanes;

namespace HJ.CompilerServices;

/// <summary>Collects all of an instance that its loops and indices depend on. Instances with equal keys share an engine.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class LayoutKey
{
    /// <summary>Stands for a whole number that could not be read.</summary>
    public const int Missing = int.MinValue;

    private int[] items = new int[64];
    private int count;

    internal LayoutKey()
    {
    }

    internal ReadOnlySpan<int> Items => items.AsSpan(0, count);

    /// <summary>Whether an exception says only that an entry of a table is not there.</summary>
    public static bool IsMissing(Exception error) =>
        error is NullReferenceException or IndexOutOfRangeException or ArgumentException or KeyNotFoundException or ArithmeticException or InvalidCastException or InvalidOperationException;

    /// <summary>Adds a size, the length of a row, or a whole entry.</summary>
    [MethodImpl(Hot.Inline)]
    public void Add(int value)
    {
        if (count == items.Length)
        {
            Array.Resize(ref items, (int)Math.Min(2L * count, Array.MaxLength));
        }

        items[count++] = value;
    }

    /// <summary>Adds a number that the bracket is made of.</summary>
    public void Add(double value)
    {
        long bits = BitConverter.DoubleToInt64Bits(value);
        Add((int)bits);
        Add((int)(bits >> 32));
    }

    internal void Clear() => count = 0;
}
