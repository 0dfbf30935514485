using HJ.SourceGen.Algebra;

namespace HJ.SourceGen.Kernels;

/// <summary>Gives each slow value to the routine that hosts its rate, lays out the memory, and compiles every routine.</summary>
internal sealed class Linker
{
    private readonly Kernel kernel;
    private readonly Dictionary<Node, Slot> slots = [];
    private readonly List<Node> hosted = [];
    private int frameSize, keptSize;

    private Linker(Kernel kernel)
    {
        this.kernel = kernel;
        frameSize = End(kernel.Basis.Frame, Port.Frame);
        keptSize = End(kernel.Routines.SelectMany(routine => routine.Extras), Port.Kept);
    }

    public static CompiledKernel Link(Kernel kernel) => new Linker(kernel).Link();

    private static int End(IEnumerable<PlacedSection> sections, Port port) => sections.Where(placed => placed.First.Port == port)
        .Select(placed => placed.First.Index + placed.Section.Values.Length).DefaultIfEmpty().Max();

    private CompiledKernel Link()
    {
        // A host learns what to keep from the faster routines, so those come first.
        var lowered = new Dictionary<Routine, List<Instruction>>();
        int operations = 0;
        foreach (Routine routine in kernel.Routines.OrderByDescending(routine => routine.From).ThenBy(routine => routine.IsHost))
        {
            lowered[routine] = Lower(routine);
            if (routine.From >= Rate.PerSweep)
            {
                Chunking.InlineFunctions(lowered[routine]);
            }

            operations += lowered[routine].Count(instruction => !instruction.IsLeaf);
            if (operations > Limits.KernelOperations)
            {
                throw new TooLargeException($"its code has more than {Limits.Show(Limits.KernelOperations)} operations");
            }
        }

        var compiled = new List<CompiledRoutine>();
        int largestFrame = frameSize;
        foreach (Routine routine in kernel.Routines)
        {
            (List<List<Instruction>> chunks, int size) = Chunking.Split(lowered[routine], frameSize);
            largestFrame = Math.Max(largestFrame, size);
            compiled.Add(new(routine, chunks, HostedBy(routine).ToDictionary(node => slots[node])));
        }

        int portSize = kernel.Routines.Max(routine => Math.Max(End(routine.Inputs, Port.Input), End(routine.Outputs, Port.Output)));
        return new(kernel, compiled, largestFrame, keptSize, portSize);
    }

    private Node[] HostedBy(Routine routine) => routine.IsHost ? [.. hosted.Where(node => node.Rate == routine.From)] : [];

    private List<Instruction> Lower(Routine routine)
    {
        var given = new Dictionary<Node, Slot>();
        foreach ((Expr symbol, Slot slot) in kernel.Basis.Frame.Concat(routine.Inputs).SelectMany(placed => placed.Slots))
        {
            given[symbol.Node!] = slot;
        }

        (Expr Value, Slot Slot)[] stores =
            [.. routine.Outputs.SelectMany(placed => placed.Slots), .. HostedBy(routine).Select(node => ((Expr)node, slots[node]))];
        Expr[] values = [.. stores.Select(store => store.Value)];
        values = kernel.Basis.HasCalls ? Outside.WithoutSlopes(values) : values;
        values = routine.From == Rate.PerCall ? values : Regrouping.Apply(values, routine.From);

        Slot? SlotOf(Node node) => given.TryGetValue(node, out Slot slot) ? slot
            : node.Rate < routine.From && node.Op is not (Op.Constant or Op.Pair) ? Keep(node)
            : null;
        bool IsInPlace((Expr Value, Slot Slot) store) =>
            store.Value is { Factor: 1, Node: { } node } && given.TryGetValue(node, out Slot slot) && slot == store.Slot;

        kernel.Basis.Graph.Spend(1);
        return new Lowering(SlotOf).Lower([.. values.Select((value, i) => (value, stores[i].Slot)).Where(store => !IsInPlace(store))]);
    }

    private Slot Keep(Node node)
    {
        if (!slots.TryGetValue(node, out Slot slot))
        {
            slot = slots[node] = node.Rate == Rate.PerCall ? new(Port.Frame, frameSize++) : new(Port.Kept, keptSize++);
            hosted.Add(node);
        }

        return slot;
    }
}
