using HJ.SourceGen.Algebra;

namespace HJ.SourceGen.Kernels;

internal sealed record CompiledRoutine(Routine Routine, List<List<Instruction>> Chunks);

/// <summary>Gives each slow value to the routine that hosts its rate, lays out the memory, and compiles every routine.</summary>
internal sealed class Linker(Kernel kernel)
{
    private readonly Dictionary<Node, Slot> slots = [];
    private readonly List<Node> hosted = [];
    private int frameSize = kernel.Frame.Length;
    private int keptSize = kernel.Routines.SelectMany(routine => routine.Extras).Where(extra => extra.Slot.Port == Port.Kept)
        .Select(extra => extra.Slot.Index + 1).DefaultIfEmpty().Max();

    public List<CompiledRoutine> Link()
    {
        // A host learns what to keep from the faster routines, so those come first.
        var lowered = new List<(Routine Routine, List<Instruction> Order)>();
        int operations = 0;
        foreach (Routine routine in kernel.Routines.OrderByDescending(routine => routine.From).ThenBy(routine => routine.IsHost))
        {
            lowered.Add((routine, Lower(routine)));
            if ((operations += lowered.Last().Order.Count(instruction => !instruction.IsLeaf)) > Limits.KernelOperations)
            {
                throw new TooLargeException($"its code has more than {Limits.Show(Limits.KernelOperations)} operations");
            }
        }

        var compiled = new List<CompiledRoutine>();
        int largestFrame = frameSize;
        foreach ((Routine routine, List<Instruction> order) in lowered.Where(pair => pair.Order.Count > 0))
        {
            (List<List<Instruction>> chunks, int size) = Chunking.Split(order, frameSize);
            largestFrame = Math.Max(largestFrame, size);
            compiled.Add(new(routine, chunks));
        }

        kernel.Facts["FrameSize"] = largestFrame;
        kernel.Facts["KeptSize"] = keptSize;
        kernel.Facts["PortSize"] = kernel.Routines.Max(routine => Math.Max(routine.Inputs.Length, routine.OutputStart + routine.Outputs.Length));
        return compiled;
    }

    private List<Instruction> Lower(Routine routine)
    {
        var given = new Dictionary<Node, Slot>();
        IEnumerable<(Expr, Slot)> InPort(Expr[] values, Port port, int start = 0) => values.Select((value, i) => (value, new Slot(port, start + i)));
        foreach ((Expr symbol, Slot slot) in InPort(kernel.Frame, Port.Frame).Concat(InPort(routine.Inputs, Port.Input)).Concat(routine.Extras))
        {
            given[symbol.Node!] = slot;
        }

        Node[] kept = routine.IsHost ? [.. hosted.Where(node => node.Rate == routine.From)] : [];
        Expr[] values = [.. routine.Outputs, .. kept.Select(node => (Expr)node)];
        values = routine.From == Rate.PerCall ? values : Regrouping.Apply(values, routine.From);
        Slot[] targets = [.. routine.Outputs.Select((_, i) => new Slot(Port.Output, routine.OutputStart + i)), .. kept.Select(node => slots[node])];

        Slot? SlotOf(Node node) => given.TryGetValue(node, out Slot slot) ? slot : node.Rate < routine.From && node.Op != Op.Constant ? Keep(node) : null;
        bool IsInPlace(Expr value, Slot target) => value.Factor == 1 && value.Node is { } node && given.TryGetValue(node, out Slot slot) && slot == target;
        kernel.Graph.Spend(1);
        return new Lowering(SlotOf).Lower([.. values.Zip(targets, (value, target) => (value, target)).Where(store => !IsInPlace(store.value, store.target))]);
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
