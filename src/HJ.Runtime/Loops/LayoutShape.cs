using System.ComponentModel;

namespace HJ.CompilerServices;

/// <summary>What a class whose loops are kept gives to a <see cref="LayoutKey"/>, in this order: its sizes, its dimension, and its tables.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class LayoutShape
{
    private bool? recordsReals;

    /// <inheritdoc cref="SystemInfo.Name"/>
    public string Name { get; init; } = "";

    /// <summary>The members that <see cref="SizeAttribute"/> names.</summary>
    public IReadOnlyList<string> Sizes { get; init; } = [];

    /// <summary>The number of parameters that are in no table.</summary>
    public int Numbers { get; init; }

    /// <summary>The tables, by number. One that nothing reads is null.</summary>
    public IReadOnlyList<TableShape?> Tables { get; init; } = [];

    /// <summary>Whether the class gives its bracket pair by pair.</summary>
    public bool HasBracket { get; init; }

    /// <summary>For each loop that a <see cref="DryRun"/> records, how many numbers of each kind an iteration has.</summary>
    public IReadOnlyList<(int Wholes, int Reals)> Records { get; init; } = [];

    /// <summary>Whether the whole ones among them depend on more than the key.</summary>
    public bool RecordsVary { get; init; }

    internal bool RecordsReals => recordsReals ??= Records.Any(record => record.Reals > 0);
}

/// <summary>A table is given as the length of its row and then each entry, which is a row again down to its depth. Real entries are left out.</summary>
/// <param name="name">For messages, with {0}, {1}, … for its indices.</param>
/// <param name="depth">The number of its indices.</param>
/// <param name="isWhole">Whether its entries are whole. If not, they are parameters.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class TableShape(string name, int depth, bool isWhole)
{
    internal string Name => name;

    internal int Depth => depth;

    internal bool IsWhole => isWhole;
}
