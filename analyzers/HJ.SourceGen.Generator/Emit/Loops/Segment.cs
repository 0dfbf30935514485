using HJ.SourceGen.Algebra;
using HJ.SourceGen.Kernels;
using HJ.SourceGen.Kernels.Loops;

namespace HJ.SourceGen.Emit.Loops;

/// <summary>A value, and the C# of the place that it goes to.</summary>
internal sealed record Store(Expr Value, string Place, Effect Effect);

/// <summary>Writes the straight-line code between two loops.</summary>
internal sealed class Segment(Variables variables, List<string> helpers, ICollection<Node> fresh)
{
    private readonly List<(string Place, Effect Effect)> places = [];
    private readonly Dictionary<Node, Slot> slots = [];
    private readonly List<Node> sums = [];

    /// <summary>Computes the values in terms of what has a variable by now.</summary>
    /// <param name="variables">The variables of the method.</param>
    /// <param name="helpers">Where methods go into which a long segment is cut.</param>
    /// <param name="stores">The values and their places.</param>
    /// <param name="fresh">Nodes that have a variable, which this segment is to fill.</param>
    /// <param name="keepsOrder">Whether a value may load what an earlier one has stored.</param>
    public static IEnumerable<string> Write(Variables variables, List<string> helpers, Store[] stores, ICollection<Node> fresh, bool keepsOrder)
    {
        if (stores.Length == 0)
        {
            return [];
        }

        if (new Segment(variables, helpers, fresh).InPlace(stores) is { } lines)
        {
            return lines;
        }

        // Cut code loads all its operands first, so each store that must keep its order is cut by itself.
        return keepsOrder && stores.Length > 1
            ? [.. stores.SelectMany(store => Write(variables, helpers, [store], fresh, keepsOrder))]
            : new Segment(variables, helpers, fresh).Cut(stores);
    }

    /// <summary>The statements, or null if they are too long for the method that they stand in.</summary>
    private IEnumerable<string>? InPlace(Store[] stores)
    {
        List<Instruction> order = new Lowering(SlotOf).Lower([.. stores.Select(store => (Accumulated(store), Add(store.Place, store.Effect)))]);
        return Chunking.WeightOf(order) > Chunking.Weight ? null
            : CodeWriter.Braced(RoutineEmitter.Statements(order, slot => places[slot.Index].Place,
                (slot, value) => Assign(slot, value, isSummed: true)));
    }

    private Slot? SlotOf(Node node)
    {
        if (slots.TryGetValue(node, out Slot slot))
        {
            return slot;
        }

        bool isToCompute = fresh.Contains(node) || sums.Contains(node);
        string? place = !isToCompute ? variables.Find(node) : node.Op == Op.Get ? variables.Element(node.A!, node.B!) : null;
        return place is null ? null : slots[node] = Add(place);
    }

    private Slot Add(string place, Effect effect = Effect.Set)
    {
        places.Add((place, effect));
        return new(Port.Frame, places.Count - 1);
    }

    /// <summary>Each sum loads its place anew, since two of them may be the same element.</summary>
    private Expr Accumulated(Store store)
    {
        if (store.Effect != Effect.Add)
        {
            return store.Value;
        }

        Node old = variables.Graph.Symbol().Node!;
        slots[old] = Add(store.Place);
        sums.Add(variables.Graph.Make(Op.Add, old, store.Value.Node, k: store.Value.Factor));
        return sums.Last();
    }

    private string Assign(Slot slot, string value, bool isSummed) => places[slot.Index] switch
    {
        (var place, Effect.Largest) => $"{place} = L.Larger({place}, {value});",
        (var place, Effect.Add) when !isSummed => $"{place} = L.Add({place}, {value});",
        (var place, _) => $"{place} = {value};",
    };

    /// <summary>Code that is too long for one method gathers its operands on the stack, runs in parts, and scatters its results.</summary>
    private IEnumerable<string> Cut(Store[] stores)
    {
        List<Instruction> order = new Lowering(SlotOf).Lower([.. stores.Select(store => (store.Value, Add(store.Place, store.Effect)))]);
        (List<List<Instruction>> chunks, int size) = Chunking.Split(order, places.Count);
        string room = variables.AtTop("ref T", "room", $"ref (stackalloc T[{Literals.Of(size)}])[0]");
        string At(Slot slot, string array) => $"U.Add<T>(ref {array}, {Literals.Of(slot.Index)})";
        IEnumerable<Slot> Slots(Code code) => order.Where(instruction => instruction.Code == code).Select(instruction => instruction.Slot);

        List<string> calls = [];
        foreach (List<Instruction> chunk in chunks)
        {
            string name = "Part" + Literals.Of(helpers.Count);
            calls.Add($"{name}<T, L>(ref {room});");
            helpers.AddRange(
            [
                "", Marks.Called, $"private static void {name}<T, L>(ref T room) {Marks.Lanes}",
                .. CodeWriter.Braced(RoutineEmitter.Statements(chunk, slot => At(slot, "room"), (slot, value) => $"{At(slot, "room")} = {value};")),
            ]);
        }

        return [.. Slots(Code.Load).Select(slot => $"{At(slot, room)} = {places[slot.Index].Place};"), .. calls, .. Slots(Code.Store).Select(slot => Assign(slot, At(slot, room), isSummed: false))];
    }
}
