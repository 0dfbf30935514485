using System.ComponentModel;
using HJ.Loops;

namespace HJ.CompilerServices;

/// <summary>The rounds of a pass in which the outer index, and perhaps one inner index, lie in a range.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct Tile
{
    internal static readonly Tile All = new(int.MinValue, int.MaxValue, int.MinValue, int.MaxValue);

    internal Tile(int outerFrom, int outerTo, int innerFrom, int innerTo) => (OuterFrom, OuterTo, InnerFrom, InnerTo) = (outerFrom, outerTo, innerFrom, innerTo);

    /// <summary>The first outer index.</summary>
    public int OuterFrom { get; }

    /// <summary>The outer index after the last.</summary>
    public int OuterTo { get; }

    /// <summary>The first inner index.</summary>
    public int InnerFrom { get; }

    /// <summary>The inner index after the last.</summary>
    public int InnerTo { get; }

    /// <summary>The threads that share the pass, if any do.</summary>
    internal Team? Team { get; init; }

    internal int Number { get; init; }

    /// <summary>Waits until the tiles before this one have ended.</summary>
    public void AwaitTurn() => Team?.Await(Number - 1);
}
