namespace HJ.Trajectories;

/// <summary>Samples as rows of bare numbers, the time first, in blocks that are never copied once they are full.</summary>
internal sealed class SampleStore(int dimension)
{
    private const int NumbersInBlock = 1 << 16;

    private readonly List<double[]> blocks = [];
    private readonly int width = dimension + 1, rowsInBlock = Math.Max(1, NumbersInBlock / (dimension + 1));

    public int Dimension { get; } = dimension;

    public int Count { get; private set; }

    /// <summary>The most samples that there is room for, which leaves a quarter of the memory to all else.</summary>
    public static long Capacity(int dimension) => Math.Min(Array.MaxLength, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes * 3 / 4 / ((dimension + 1L) * sizeof(double)));

    public ref double TimeOf(int index) => ref Row(index)[0];

    public Span<double> StateOf(int index) => Row(index)[1..];

    public void Add(double time, ReadOnlySpan<double> state)
    {
        (int block, int row) = Math.DivRem(Count, rowsInBlock);
        if (block == blocks.Count)
        {
            blocks.Add(new double[(block == 0 ? 1 : rowsInBlock) * width]);
        }
        else if (row * width == blocks[block].Length)
        {
            Resize(block, Math.Min(2 * row, rowsInBlock));
        }

        TimeOf(Count) = time;
        state.CopyTo(StateOf(Count++));
    }

    /// <summary>Keeps the first so many samples, and gives back the room behind them.</summary>
    public void Trim(int count)
    {
        int needed = (int)((count + (long)rowsInBlock - 1) / rowsInBlock);
        blocks.RemoveRange(needed, blocks.Count - needed);
        Count = count;
        if (needed > 0)
        {
            Resize(needed - 1, count - (needed - 1) * rowsInBlock);
        }
    }

    private Span<double> Row(int index) => blocks[index / rowsInBlock].AsSpan(index % rowsInBlock * width, width);

    private void Resize(int block, int rows)
    {
        double[] numbers = blocks[block];
        Array.Resize(ref numbers, rows * width);
        blocks[block] = numbers;
    }
}
