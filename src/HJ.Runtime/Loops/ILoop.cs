using System.ComponentModel;

namespace HJ.CompilerServices;

/// <summary>One pass of a routine over an outermost loop. It may be run in tiles, in any order, and on several threads.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface ILoop
{
    /// <summary>Runs the iterations of a tile. The words are those of the layout, and the rest are the routine's ports.</summary>
    static abstract void Run<T, L>(ref int words, ref T frame, ref T kept, ref T input, ref T output, in Tile tile)
        where T : unmanaged where L : struct, ILanes<T>;

    /// <summary>Goes through the same rounds with their indices alone.</summary>
    static abstract void Trace(ref int words, in Tile tile, LoopTrace trace);
}
