using System.Collections;
using System.ComponentModel;
using System.Runtime.CompilerServices;
using HJ.Lanes;
using static System.FormattableString;

namespace HJ.CompilerServices;

/// <summary>The tests that a class's loops make of a new layout. Each throws an <see cref="ArgumentException"/> that names the cause.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class LayoutCheck
{
    private readonly Layout layout;
    private readonly Dictionary<(int Loop, int Array), Dictionary<int, int>> claims = [];
    private readonly BitArray isRead;
    private (int Loop, int Array, Dictionary<int, int>? Rounds) lastClaims;

    internal LayoutCheck(Layout layout) => (this.layout, isRead) = (layout, new(layout.FromClass));

    /// <summary>The entries of the real tables that no loop comes to.</summary>
    internal int[] Unread => [.. Enumerable.Range(0, isRead.Length).Skip(layout.Shape.Numbers).Where(index => !isRead[index])];

    private string Name => layout.Shape.Name;

    /// <summary>An index must be in range. Its source is the address of the word that it was made of, or 0.</summary>
    [MethodImpl(Hot.Inline)]
    public void Index(string array, int index, int length, int source)
    {
        if (index < 0 || index >= length)
        {
            throw OutOfRange(array, index, length, source);
        }
    }

    /// <summary>A demand must hold.</summary>
    public void Holds(string demand, int holds)
    {
        if (holds == 0)
        {
            throw new ArgumentException($"In {Name}{layout.SizesText}, {demand}.", layout.Shape.Sizes.Count > 0 ? layout.Shape.Sizes[0] : null);
        }
    }

    /// <summary>A word is used, so it must have been read.</summary>
    [MethodImpl(Hot.Inline)]
    public void Present(int address)
    {
        if (layout[address] == LayoutKey.Missing)
        {
            throw NotPresent(address);
        }
    }

    /// <summary>A parameter is used.</summary>
    [MethodImpl(Hot.Inline)]
    public void Reads(int parameter)
    {
        if (parameter < isRead.Length && !isRead[parameter])
        {
            isRead[parameter] = true;
        }
    }

    /// <summary>An iteration uses an item of a local array, which no other may. Only kernels of release 0.2.0 ask for that.</summary>
    public void Claim(string use, int loop, int array, int item, int round)
    {
        if (lastClaims.Rounds is null || (lastClaims.Loop, lastClaims.Array) != (loop, array))
        {
            lastClaims = (loop, array, claims.TryGetValue((loop, array), out Dictionary<int, int>? known) ? known : claims[(loop, array)] = []);
        }

        if (!lastClaims.Rounds.TryAdd(item, round) && lastClaims.Rounds[item] != round)
        {
            throw new ArgumentException(Invariant($"In {Name}{layout.SizesText}, two iterations of a loop come to item {item} of {use}. ")
                + "A loop that sets or reads the array it writes must give each round its own items. Only add to the array in that loop, and set or read it in another.");
        }
    }

    private static string? Holder(string? entry) => entry?.Split('[')[0];

    private ArgumentException OutOfRange(string array, int index, int length, int source)
    {
        string? entry = layout.NameOfWord(source);
        string from = entry is null ? "" : Invariant($" It comes from {entry}, which is {layout[source]}.");
        return new(Invariant($"In {Name}{layout.SizesText}, the index {index} is out of range for {array}, which has {Math.Max(length, 0)} items.{from}"), Holder(entry ?? array));
    }

    private ArgumentException NotPresent(int address) =>
        new($"{layout.NameOfWord(address)} of {Name} cannot be read. Something on the way to it is null, or throws.", Holder(layout.NameOfWord(address)));
}
