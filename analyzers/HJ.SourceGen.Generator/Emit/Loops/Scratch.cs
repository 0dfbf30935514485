using HJ.SourceGen.Algebra;

namespace HJ.SourceGen.Emit.Loops;

/// <summary>The end of the frame, as one routine uses it: its stored arrays, and then the numbers that its passes share.</summary>
internal sealed class Scratch(Expr start, Node[] arrays)
{
    private readonly Dictionary<Node, int> slots = [];

    /// <summary>What the frame's length is the sum of.</summary>
    public IEnumerable<Expr> Parts => [start, slots.Count, .. arrays.Select(LengthOf)];

    public static Expr LengthOf(Node array) => Arrays.Puts(array).Select(put => (Expr)put.A!.B).Distinct().Aggregate(Wholes.Max);

    /// <summary>Where an array or the unknown of a recurrence starts in the frame, or for null where the numbers do.</summary>
    public Expr StartOf(Node? array) =>
        Wholes.Total([start, .. arrays.TakeWhile(other => other != array && !(other.Op == Op.Recurrence && other.A == array)).Select(LengthOf)]);

    public bool Has(Node number) => slots.ContainsKey(number);

    public int SlotOf(Node number) => slots.TryGetValue(number, out int slot) ? slot : slots[number] = slots.Count;
}
