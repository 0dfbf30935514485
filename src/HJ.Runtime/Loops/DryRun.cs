using System.ComponentModel;
using System.Runtime.CompilerServices;
using HJ.Lanes;

namespace HJ.CompilerServices;

/// <summary>
/// A class goes through its loops without a state, and records what depends on the counters and the parameters alone. Whole
/// numbers join the layout, and real ones the parameters.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class DryRun
{
    [ThreadStatic]
    private static DryRun? spare;

    private Layout layout = null!;
    private Heap<int>[] records = [];
    private int[] iterations = [];
    private Heap<int> wholes;
    private Heap<double> reals;

    private DryRun()
    {
    }

    /// <summary>The tests, or null if the layout has passed them.</summary>
    public LayoutCheck? Check { get; private set; }

    /// <summary>A word of the layout.</summary>
    public int this[int address] => layout[address];

    /// <summary>Begins an iteration of a loop, and returns the place of its first whole number.</summary>
    [MethodImpl(Hot.Inline)]
    public int NextWholes(int loop)
    {
        iterations[loop]++;
        return records[loop].Take(layout.Shape.Records[loop].Wholes);
    }

    /// <summary>Records one of those.</summary>
    [MethodImpl(Hot.Inline)]
    public void Record(int loop, int place, int value) => records[loop].Items[place] = value;

    /// <summary>Makes a local array of zeros, and returns where it starts.</summary>
    public int NewWholes(int length) => wholes.Take(length);

    /// <inheritdoc cref="NewWholes"/>
    public int NewReals(int length) => reals.Take(length);

    /// <summary>An element of a local array.</summary>
    public ref int Whole(int place) => ref wholes.Items[place];

    /// <inheritdoc cref="Whole"/>
    public ref double Real(int place) => ref reals.Items[place];

    internal static DryRun Begin(Layout layout, LayoutCheck? check)
    {
        DryRun run = spare ?? new();
        (spare, run.layout, run.Check) = (null, layout, check);
        if (run.records.Length < layout.Shape.Records.Count)
        {
            (run.records, run.iterations) = (new Heap<int>[layout.Shape.Records.Count], new int[layout.Shape.Records.Count]);
        }

        for (int loop = 0; loop < run.records.Length; loop++)
        {
            (run.records[loop].Count, run.iterations[loop]) = (0, 0);
        }

        (run.wholes.Count, run.reals.Count) = (0, 0);
        return run;
    }

    /// <summary>Gives its memory to the next run on this thread.</summary>
    internal void End() => (spare, layout, Check) = (this, null!, null);

    internal ReadOnlySpan<int> WholesOf(int loop) => records[loop].Items.AsSpan(0, records[loop].Count);

    internal int IterationsOf(int loop) => iterations[loop];

    private struct Heap<T>
    {
        public T[] Items;
        public int Count;

        [MethodImpl(Hot.Inline)]
        public int Take(int length)
        {
            int start = Count;
            Count = LoopMath.Total(start, length);
            if (Items is null || Count > Items.Length)
            {
                Array.Resize(ref Items, (int)Math.Min(2L * Count, Array.MaxLength));
            }

            Items.AsSpan(start, length).Clear();
            return start;
        }
    }
}
