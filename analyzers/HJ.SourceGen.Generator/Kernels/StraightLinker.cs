using HJ.SourceGen.Algebra;

namespace HJ.SourceGen.Kernels;

/// <summary>Links a kernel without loops. Every value has a place that is known now, and every routine is straight-line code.</summary>
internal sealed class StraightLinker(Kernel kernel) : Linker(kernel)
{
    public LinkedKernel Link()
    {
        var lowered = new Dictionary<Routine, List<Instruction>>();
        int operations = 0;
        foreach (Routine routine in FastestFirst)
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

        var linked = new List<LinkedRoutine>();
        int largestFrame = FrameSlots;
        foreach (Routine routine in Kernel.Routines)
        {
            (List<List<Instruction>> chunks, int size) = Chunking.Split(lowered[routine], FrameSlots);
            largestFrame = Math.Max(largestFrame, size);
            linked.Add(new StraightRoutine(routine, chunks, HostedBy(routine).ToDictionary(each => each.Slot, each => each.Value)));
        }

        return new(Kernel, linked, largestFrame, KeptSlots);
    }

    private List<Instruction> Lower(Routine routine)
    {
        var given = new Dictionary<Node, Slot>();
        foreach ((Expr symbol, Slot slot) in Basis.Frame.Concat(routine.Inputs).SelectMany(placed => placed.Slots))
        {
            given[symbol.Node!] = slot;
        }

        (Expr Value, Slot Slot)[] stores =
            [.. routine.Outputs.SelectMany(placed => placed.Slots), .. HostedBy(routine).Select(each => ((Expr)each.Value, each.Slot))];
        Expr[] values = WithoutSlopes([.. stores.Select(store => store.Value)]);
        values = routine.From == Rate.PerCall ? values : Regrouping.Apply(values, routine.From);

        Slot? SlotOf(Node node) => given.TryGetValue(node, out Slot slot) ? slot : IsSlow(node, routine) ? Keep(node) : null;
        bool IsInPlace((Expr Value, Slot Slot) store) =>
            store.Value is { Factor: 1, Node: { } node } && given.TryGetValue(node, out Slot slot) && slot == store.Slot;

        Basis.Graph.Spend(1);
        return new Lowering(SlotOf).Lower([.. values.Select((value, i) => (value, stores[i].Slot)).Where(store => !IsInPlace(store))]);
    }
}
