using System.Diagnostics;
using System.Runtime.CompilerServices;
using HJ.Lanes;

namespace HJ.Memory;

/// <summary>
/// An array in an <see cref="Arena{T}"/>. It is a bare pointer, so loops take their counts from the kernel, where they
/// are constants. A checked build also keeps its length, and checks each use.
/// </summary>
internal readonly unsafe struct Part<T>
    where T : unmanaged
{
    /// <summary>For the innermost loops, which walk by strides.</summary>
    public readonly T* Address;

#if CHECKED
    private readonly int length;

    public Part(T* address, int length)
    {
        Address = address;
        this.length = length;
    }
#else
    [MethodImpl(Hot.Inline)]
    public Part(T* address, int length) => Address = address;
#endif

    /// <summary>For a kernel's routine.</summary>
    public ref T First => ref *Address;

    public ref T this[nint index]
    {
        [MethodImpl(Hot.Inline)]
        get
        {
            RequireRange(index, 1);
            return ref Address[index];
        }
    }

    [MethodImpl(Hot.Inline)]
    public Part<T> Slice(nint start, int count)
    {
        RequireRange(start, count);
        return new(Address + start, count);
    }

    [MethodImpl(Hot.Inline)]
    public void Clear(int count)
    {
        RequireRange(0, count);
        T* values = Address;
        for (nint i = 0; i < count; i++)
        {
            values[i] = default;
        }
    }

    [MethodImpl(Hot.Inline)]
    public void CopyTo(Part<T> target, int count)
    {
        RequireApart(target, count);
        T* values = Address;
        for (nint i = 0; i < count; i++)
        {
            target.Address[i] = values[i];
        }
    }

    /// <summary>Copies the lanes of some members.</summary>
    [MethodImpl(Hot.Inline)]
    public void CopyTo<L>(Part<T> target, int count, MemberSet members)
        where L : struct, IRunLanes<T>
    {
        RequireApart(target, count);
        T* values = Address;
        for (nint i = 0; i < count; i++)
        {
            target.Address[i] = L.Blend(members, values[i], target.Address[i]);
        }
    }

    /// <summary>One lane of one element.</summary>
    [MethodImpl(Hot.Inline)]
    public ref double Lane(nint index, int lane)
    {
        RequireRange(index, 1);
        return ref ((double*)(Address + index))[lane];
    }

    [MethodImpl(Hot.Inline)]
    public Span<double> ReadLane(int lane, Span<double> values)
    {
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = Lane(i, lane);
        }

        return values;
    }

    /// <summary>Gives one member its values. Where all lanes serve that member, each gets a copy.</summary>
    [MethodImpl(Hot.Inline)]
    public void WriteLane<L>(int lane, ReadOnlySpan<double> values, bool isJoint)
        where L : struct, IRunLanes<T>
    {
        for (int i = 0; i < values.Length; i++)
        {
            if (isJoint)
            {
                this[i] = L.Constant(values[i]);
            }
            else
            {
                Lane(i, lane) = values[i];
            }
        }
    }

    [Conditional("CHECKED")]
    private void RequireRange(nint start, int count)
    {
        if (start < 0 || count < 0 || start + count > KnownLength())
        {
            throw new InvalidOperationException($"Elements {start} to {start + count - 1} overrun a part of {KnownLength()}.");
        }
    }

    [Conditional("CHECKED")]
    private void RequireApart(Part<T> other, int count)
    {
        RequireRange(0, count);
        other.RequireRange(0, count);
        if (Math.Abs(Address - other.Address) < count)
        {
            throw new InvalidOperationException("The two parts of a copy overlap.");
        }
    }

#if CHECKED
    private long KnownLength() => length;
#else
    private long KnownLength() => Address is null ? 0 : long.MaxValue;
#endif
}
