using System.ComponentModel;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using HJ.Lanes;
using HJ.Loops;
using static System.FormattableString;

namespace HJ.CompilerServices;

/// <summary>
/// The sizes and the lists of indices of a system whose loops are kept. It is a private copy that never changes, so no data
/// can lead a kernel outside its memory.
/// </summary>
/// <remarks>
/// Its words start with an empty row, and then have two for each table: its value, or the start and the length of its row.
/// A row lists rows in the same way, or whole entries; or it lies among the parameters. After the class's tables come the
/// number of parameters, the pairs and the values of a bracket, and where the records of each loop start: the whole numbers
/// among the words, and the real ones at the end of the parameters.
/// </remarks>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed unsafe class Layout
{
    private const int RuntimeTables = 3;

    private readonly int[] words;
    private LoopPlan?[] plans = [];

    internal Layout(LayoutShape shape, int[] key, int[] bracketPairs)
    {
        (Shape, Sizes) = (shape, key[..shape.Sizes.Count]);
        List<int> all = [.. new int[HeaderOf(shape.Tables.Count + RuntimeTables + shape.Records.Count)]];
        (int next, int parameters) = (shape.Sizes.Count + 1, shape.Numbers);
        void Read(int address, TableShape table, int depth)
        {
            if (depth == 0)
            {
                all[address] = key[next++];
                return;
            }

            (int length, int width) = (key[next++], depth == 1 ? 1 : 2);
            bool isOfParameters = depth == 1 && !table.IsWhole;
            int start = all[address] = isOfParameters ? parameters : all.Count;
            all[address + 1] = length;
            parameters = isOfParameters ? LoopMath.Total(parameters, length) : parameters;
            CollectionsMarshal.SetCount(all, isOfParameters ? all.Count : start + width * length);
            for (int i = 0; !isOfParameters && i < length; i++)
            {
                Read(start + width * i, table, depth - 1);
            }
        }

        foreach ((int number, TableShape? table) in shape.Tables.Index().Where(each => each.Item is not null))
        {
            Read(HeaderOf(number), table!, table!.Depth);
        }

        FromClass = parameters;
        int pairs = bracketPairs.Length / 2;
        int[] ofRuntime = [LoopMath.Total(parameters, pairs), 0, all.Count, pairs, parameters, pairs];
        ofRuntime.CopyTo(CollectionsMarshal.AsSpan(all)[HeaderOf(shape.Tables.Count)..]);
        words = [.. all, .. bracketPairs];
        (FirstRecordedWord, FirstRecordedParameter) = (words.Length, ofRuntime[0]);
    }

    /// <summary>The tables of another layout, with what a dry run has recorded.</summary>
    internal Layout(Layout tables, DryRun run)
    {
        (Shape, Sizes, FromClass) = (tables.Shape, tables.Sizes, tables.FromClass);
        (FirstRecordedWord, FirstRecordedParameter) = (tables.FirstRecordedWord, tables.FirstRecordedParameter);
        List<int> all = [.. tables.words.AsSpan(0, FirstRecordedWord)];
        int parameters = FirstRecordedParameter;
        for (int loop = 0; loop < Shape.Records.Count; loop++)
        {
            (all[HeaderOfRecords(loop)], all[HeaderOfRecords(loop) + 1]) = (all.Count, parameters);
            all.AddRange(run.WholesOf(loop));
            parameters = LoopMath.Total(parameters, RealsOf(run, loop));
        }

        all[HeaderOf(Shape.Tables.Count)] = parameters;
        words = [.. all];
    }

    /// <summary>The first word.</summary>
    public ref int Words => ref MemoryMarshal.GetArrayDataReference(words);

    internal IEnumerable<int> AllWords => words;

    internal LayoutShape Shape { get; }

    internal int[] Sizes { get; }

    /// <summary>The number of parameters that the class writes itself.</summary>
    internal int FromClass { get; }

    internal int FirstRecordedWord { get; }

    internal int FirstRecordedParameter { get; }

    /// <summary>The parameters that no loop comes to.</summary>
    internal int[] Unread { get; set; } = [];

    /// <summary>Whether passes may run on other threads. The user's own functions may not be made for that.</summary>
    internal bool MayShare { get; set; }

    /// <summary>The sizes, for the middle of a sentence.</summary>
    internal string SizesText => Shape.Sizes.Count == 0 ? "" : " with " + string.Join(" and ", Shape.Sizes.Select((name, i) => Invariant($"the size {name} = {Sizes[i]}")));

    /// <summary>A word.</summary>
    public int this[int address] => words[address];

    /// <summary>Runs a pass of a routine, which has that number among those of its class.</summary>
    [MethodImpl(Hot.Inline)]
    public void Run<TLoop, T, L>(int number, ref T frame, ref T kept, ref T input, ref T output)
        where TLoop : struct, ILoop where T : unmanaged where L : struct, ILanes<T>
    {
        LoopPlan?[] known = plans;
        if ((uint)number < (uint)known.Length && known[number] is { Tiles.Length: 1 })
        {
            TLoop.Run<T, L>(ref Words, ref frame, ref kept, ref input, ref output, in Tile.All);
        }
        else
        {
            RunTiles<TLoop, T, L>(number, ref frame, ref kept, ref input, ref output);
        }
    }

    /// <summary>An entry that is never used may be anything, so it is made harmless.</summary>
    internal void Disarm(Span<double> parameters)
    {
        foreach (int index in Unread)
        {
            parameters[index] = 1;
        }
    }

    internal bool IsSameAs(Layout other) => words.SequenceEqual(other.words) && Sizes.SequenceEqual(other.Sizes);

    /// <summary>Whether it has the records of a dry run on the same tables.</summary>
    internal bool Has(DryRun run)
    {
        (int endOfWholes, int endOfReals) = (words.Length, words[HeaderOf(Shape.Tables.Count)]);
        for (int loop = Shape.Records.Count - 1; loop >= 0; loop--)
        {
            (int wholes, int reals) = (words[HeaderOfRecords(loop)], words[HeaderOfRecords(loop) + 1]);
            if (endOfReals - reals != RealsOf(run, loop) || !words.AsSpan(wholes..endOfWholes).SequenceEqual(run.WholesOf(loop)))
            {
                return false;
            }

            (endOfWholes, endOfReals) = (wholes, reals);
        }

        return true;
    }

    /// <summary>The entry of a table that a word is, if it is one with an index.</summary>
    internal string? NameOfWord(int address) => Find(address, isWhole: true);

    internal string NameOfParameter(int index) =>
        Find(index, isWhole: false) ?? (index < FirstRecordedParameter ? "Bracket" : "a number that a loop works out");

    private static int HeaderOf(int table) => 2 * (table + 1);

    private int HeaderOfRecords(int loop) => HeaderOf(Shape.Tables.Count + RuntimeTables + loop);

    private int RealsOf(DryRun run, int loop) => (int)Math.Min(int.MaxValue, (long)run.IterationsOf(loop) * Shape.Records[loop].Reals);

    private string? Find(int wanted, bool isWhole)
    {
        string? Search(int address, int axis, int depth, string name)
        {
            if (axis == depth)
            {
                return address == wanted ? name : null;
            }

            (int start, int length, string hole) = (words[address], words[address + 1], Invariant($"{{{axis}}}"));
            IEnumerable<int> indices = axis < depth - 1 ? Enumerable.Range(0, length) : wanted >= start && wanted < start + length ? [wanted - start] : [];
            return indices.Select(i => Search(start + (axis < depth - 1 ? 2 : 1) * i, axis + 1, depth, name.Replace(hole, Invariant($"{i}"), StringComparison.Ordinal)))
                .FirstOrDefault(found => found is not null);
        }

        return Shape.Tables.Select((table, number) => table?.IsWhole == isWhole ? Search(HeaderOf(number), 0, table.Depth, table.Name) : null).FirstOrDefault(found => found is not null);
    }

    [MethodImpl(Hot.Method)]
    private void RunTiles<TLoop, T, L>(int number, ref T frame, ref T kept, ref T input, ref T output)
        where TLoop : struct, ILoop where T : unmanaged where L : struct, ILanes<T>
    {
        // Two threads may both make a plan, and one may be lost. They are equal.
        LoopPlan?[] known = plans is var old && number < old.Length ? old : plans = [.. old, .. new LoopPlan?[number + 1 - old.Length]];
        LoopPlan plan = known[number] ??= LoopPlan.Of<TLoop>(ref Words);
        if (MayShare && plan.IsWorthSharing && ThreadLimit.Current is > 1 and var threads)
        {
            var pass = new Pass<TLoop, T, L>(plan, ref Words, ref frame, ref kept, ref input, ref output);
            Team.Share(ref pass, plan.Tiles.Length, threads);
            return;
        }

        foreach (ref readonly Tile tile in plan.Tiles.AsSpan())
        {
            TLoop.Run<T, L>(ref Words, ref frame, ref kept, ref input, ref output, in tile);
        }
    }

    /// <summary>A pass with its arguments, as work for a team.</summary>
    private readonly ref struct Pass<TLoop, T, L> : ISharedWork
        where TLoop : struct, ILoop where T : unmanaged where L : struct, ILanes<T>
    {
        private readonly LoopPlan plan;
        private readonly ref int words;
        private readonly ref T frame, kept, input, output;

        public Pass(LoopPlan plan, ref int words, ref T frame, ref T kept, ref T input, ref T output)
        {
            this.plan = plan;
            this.words = ref words;
            this.frame = ref frame;
            this.kept = ref kept;
            this.input = ref input;
            this.output = ref output;
        }

        [MethodImpl(Hot.Method)]
        public void Do(int piece, Team team)
        {
            foreach (int earlier in plan.Earlier[piece])
            {
                team.Await(earlier);
            }

            TLoop.Run<T, L>(ref words, ref frame, ref kept, ref input, ref output, plan.Tiles[piece] with { Team = team, Number = piece });
        }
    }
}
