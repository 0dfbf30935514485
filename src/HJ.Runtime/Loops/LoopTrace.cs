using System.ComponentModel;
using System.Runtime.CompilerServices;
using HJ.Lanes;

namespace HJ.CompilerServices;

/// <summary>Learns what the tiles of a pass do: their ranges, their work, and which earlier tiles write the same elements.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class LoopTrace
{
    // For each array and element, the number of the last tile that wrote it, from 1.
    private int[][] writers = [];
    private int tile = 1;
    private bool isRecording = true;

    internal LoopTrace()
    {
    }

    internal (int From, int To) OuterRange { get; private set; }

    /// <summary>It is empty if the pass has no inner loop that could be cut.</summary>
    internal (int From, int To) InnerRange { get; private set; } = (int.MaxValue, int.MinValue);

    /// <summary>Roughly the operations of the present tile.</summary>
    internal long Operations { get; private set; }

    internal long InnerRounds { get; private set; }

    /// <summary>The number of different elements that have been written.</summary>
    internal long Elements { get; private set; }

    /// <summary>The tiles that the present one must wait for, from 0.</summary>
    internal HashSet<int> Earlier { get; } = [];

    /// <summary>The bounds of the outer loop.</summary>
    public void Outer(int from, int to) => OuterRange = (from, to);

    /// <summary>The bounds of the inner loop in one outer iteration.</summary>
    public void Inner(int from, int to)
    {
        if (from < to)
        {
            InnerRange = (Math.Min(InnerRange.From, from), Math.Max(InnerRange.To, to));
            InnerRounds += (long)to - from;
        }
    }

    /// <summary>A round of so many operations.</summary>
    [MethodImpl(Hot.Inline)]
    public void Work(int operations) => Operations += operations;

    /// <summary>A write to an element of the pass's array with that number.</summary>
    [MethodImpl(Hot.Inline)]
    public void Writes(int array, int element)
    {
        int[][] all = writers;
        if (isRecording && (array >= all.Length || element >= all[array].Length || all[array][element] != tile))
        {
            Take(array, element);
        }
    }

    /// <summary>Starts the tile with a number, or without one a tile whose work alone is of interest.</summary>
    internal void Begin(int? number)
    {
        (tile, isRecording, Operations) = (number + 1 ?? 0, number is not null, 0);
        Earlier.Clear();
    }

    [MethodImpl(Hot.Method)]
    private void Take(int array, int element)
    {
        if (array >= writers.Length)
        {
            writers = [.. writers, .. Enumerable.Repeat(Array.Empty<int>(), array + 1 - writers.Length)];
        }

        if (element >= writers[array].Length)
        {
            Array.Resize(ref writers[array], element + element / 2 + 1);
        }

        ref int writer = ref writers[array][element];
        if (writer == 0)
        {
            Elements++;
        }
        else
        {
            Earlier.Add(writer - 1);
        }

        writer = tile;
    }
}
