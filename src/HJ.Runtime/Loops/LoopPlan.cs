using HJ.CompilerServices;

namespace HJ.Loops;

/// <summary>
/// The tiles of a pass, in the order in which their sums are added. It depends on the layout alone. Tiles that write the
/// same element keep that order on any number of threads, and so the result has the same bits.
/// </summary>
internal sealed class LoopPlan
{
    // A pair's operands in vectors of eight take about 450 bytes, so a block of this many stays in the first cache.
    private const int Block = 48;

    // Along each index. More tiles would only grow the plan.
    private const int MostBlocks = 64;

    // About 10 µs. A tile of a loop that is cut along one index has at least this many operations.
    private const long LeastOperations = 30_000;

    // An inner loop is cut too if it writes each element this often. That of a lattice does not, and is best run in long rows.
    private const int LeastReuse = 4;

    // About 200 µs. Less work than this is not worth the traffic between two cores.
    private const long LeastShared = 700_000;

    // Nor is work of which the longest chain of tiles that wait for each other is more than one part in this.
    private const double LeastParallel = 1.5;

    private LoopPlan(Tile[] tiles, int[][] earlier, bool isWorthSharing) => (Tiles, Earlier, IsWorthSharing) = (tiles, earlier, isWorthSharing);

    public Tile[] Tiles { get; }

    /// <summary>For each tile, those that must end before it starts.</summary>
    public int[][] Earlier { get; }

    /// <summary>Whether it is long, and enough of its tiles can run at once.</summary>
    public bool IsWorthSharing { get; }

    public static LoopPlan Of<TLoop>(ref int words)
        where TLoop : struct, ILoop
    {
        var whole = new LoopTrace();
        TLoop.Trace(ref words, Tile.All, whole);
        Tile[] candidates = Cut(whole);
        if (candidates.Length <= 1)
        {
            return new([Tile.All], [[]], isWorthSharing: false);
        }

        (LoopTrace trace, List<Tile> tiles, List<int[]> earlier, List<long> chains) = (new(), [], [], []);
        foreach (Tile tile in candidates)
        {
            // A tile without inner iterations is left out, so the zeros that it would add must not count as writes.
            trace.Begin(number: null);
            TLoop.Trace(ref words, tile, trace);
            if (trace.Operations > 0)
            {
                trace.Begin(tiles.Count);
                TLoop.Trace(ref words, tile, trace);
                tiles.Add(tile);
                earlier.Add([.. trace.Earlier]);
                chains.Add(trace.Operations + trace.Earlier.Select(number => chains[number]).DefaultIfEmpty().Max());
            }
        }

        return new([.. tiles], [.. earlier], whole.Operations >= LeastShared && whole.Operations >= LeastParallel * chains.DefaultIfEmpty().Max());
    }

    /// <summary>Tiles that follow each other in this order seldom write the same elements.</summary>
    private static Tile[] Cut(LoopTrace whole)
    {
        (int From, int To) outer = whole.OuterRange, inner = whole.InnerRange;
        if ((long)inner.To - inner.From <= 2 * Block || whole.InnerRounds < LeastReuse * whole.Elements)
        {
            int count = (int)Math.Clamp(whole.Operations / LeastOperations, 1, MostBlocks);
            return [.. Ranges(outer, ((long)outer.To - outer.From + count - 1) / count).Index().OrderBy(row => row.Index % 2)
                .Select(row => new Tile(row.Item.From, row.Item.To, int.MinValue, int.MaxValue))];
        }

        // Both indices are cut at the same places. The pairs of blocks (I, J) with one sum modulo their number then share no block.
        (int From, int To) both = (Math.Min(outer.From, inner.From), Math.Max(outer.To, inner.To));
        long size = Math.Max(Block, ((long)both.To - both.From + MostBlocks - 1) / MostBlocks);
        (int From, int To)[] blocks = Ranges(both, size);
        return
        [
            .. from row in blocks.Index()
               from column in blocks.Index()
               orderby (row.Index + column.Index) % blocks.Length, row.Index < column.Index, Math.Min(row.Index, column.Index)
               select new Tile(row.Item.From, row.Item.To, column.Item.From, column.Item.To),
        ];
    }

    private static (int From, int To)[] Ranges((int From, int To) range, long size) => range.From >= range.To ? [] :
        [.. Enumerable.Range(0, (int)(((long)range.To - range.From + size - 1) / size)).Select(k => ((int)(range.From + k * size), (int)Math.Min(range.To, range.From + (k + 1) * size)))];
}
