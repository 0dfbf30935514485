using System.ComponentModel;
using System.Runtime.CompilerServices;
using HJ.Lanes;

namespace HJ.CompilerServices;

/// <summary>
/// The array of a recurrence while it is written. Its last two writes stay in registers as well, since each iteration would
/// otherwise wait for what the one before has stored to come back from memory.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public ref struct RunningArray<T>
    where T : unmanaged
{
    private readonly ref T first;
    private int lastIndex, earlierIndex;
    private T last, earlier;

    /// <summary>Takes the array that starts at an element.</summary>
    [MethodImpl(Hot.Inline)]
    public RunningArray(ref T first)
    {
        this.first = ref first;
        lastIndex = earlierIndex = -1;
    }

    /// <summary>An element.</summary>
    public T this[int index]
    {
        [MethodImpl(Hot.Inline)]
        readonly get => index == lastIndex ? last : index == earlierIndex ? earlier : Unsafe.Add(ref first, (nuint)(uint)index);

        [MethodImpl(Hot.Inline)]
        set
        {
            earlierIndex = lastIndex;
            earlier = last;
            lastIndex = index;
            Unsafe.Add(ref first, (nuint)(uint)index) = last = value;
        }
    }
}
