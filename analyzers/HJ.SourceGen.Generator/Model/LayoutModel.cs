namespace HJ.SourceGen.Model;

/// <summary>What a body has when its loops are kept.</summary>
/// <param name="Tables">What the loops read from the class, by number.</param>
/// <param name="DryRun">What they work out before any kernel runs.</param>
internal sealed record LayoutModel(EquatableArray<Table> Tables, DryRunModel DryRun)
{
    /// <summary>The numbers of the parameters that the class's Bracket reads.</summary>
    public EquatableArray<int> BracketParameters { get; init; } = new([]);
}

/// <summary>A state that loops read as an array.</summary>
/// <param name="Spans">The parameters of H that make it up.</param>
/// <param name="Sizes">The members that [Size] names.</param>
/// <param name="Dimension">C# for its length, as a long.</param>
internal sealed record StateArray(EquatableArray<StateSpan> Spans, EquatableArray<RunTimeSize> Sizes, string Dimension);

/// <param name="Name">The parameter's name.</param>
/// <param name="Axes">What follows an item's name in each of its coordinates: ".X" and so on, or nothing.</param>
/// <param name="IsSpan">Whether it has items.</param>
internal sealed record StateSpan(string Name, EquatableArray<string> Axes, bool IsSpan);

internal sealed record RunTimeSize(string Name, string Code);

/// <summary>The values of some code for every index into some arrays. Whole ones go to the layout, and the others to the frame.</summary>
/// <param name="Name">For messages, with {0}, {1}, … for the indices.</param>
/// <param name="Code">An expression in the variables <see cref="Index"/>, or null if nothing reads the table.</param>
/// <param name="Axes">The array of each index. Without any it is one number.</param>
/// <param name="IsWhole">Whether its values are of type int.</param>
internal sealed record Table(string Name, string? Code, EquatableArray<TableAxis> Axes, bool IsWhole)
{
    public bool IsReadByBracket { get; init; }

    public static string Index(int axis) => "__index" + Literals.Of(axis);

    /// <summary>Where the layout has a table's value, or the start and then the length of its first row. An empty row comes first.</summary>
    public static int HeaderOf(int number) => 2 * (number + 1);
}

/// <param name="Holder">The code of the array, in the earlier indices.</param>
/// <param name="Measure">The member that gives its length along this axis.</param>
/// <param name="MayBeNull">Whether it is of a reference type.</param>
internal sealed record TableAxis(string Holder, string Measure, bool MayBeNull);

/// <summary>The C# that goes through a class's loops without a state, and records for each iteration what the kernels need.</summary>
/// <param name="OfWholes">The statements that test the indices and record the whole numbers, once for each layout.</param>
/// <param name="OfReals">Those that record the real numbers, once a call.</param>
/// <param name="Records">How many of each an iteration has, for each loop that has any.</param>
/// <param name="Varies">Whether the whole numbers depend on more than the tables, so that each call must work them out again.</param>
internal sealed record DryRunModel(
    EquatableArray<string> OfWholes, EquatableArray<string> OfReals, EquatableArray<(int Wholes, int Reals)> Records, bool Varies)
{
    /// <summary>Where the layout has the start of a loop's whole numbers, and then that of its real ones.</summary>
    public static int HeaderOf(int record, int tables) => Table.HeaderOf(tables + 3 + record);
}
