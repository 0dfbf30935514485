using HJ.SourceGen.Algebra;

namespace HJ.SourceGen.Kernels.Loops;

/// <summary>Links a kernel with loops. Each routine becomes some arrays, which are computed from the arrays of its ports.</summary>
internal sealed class LoopLinker : Linker
{
    // What a host reads and repeats is copied whole. It starts the kept values, after those that the runtime sets.
    private readonly (Routine Host, PlacedSection Place)[] keptArrays;
    private readonly int setByRuntime;
    private readonly Expr keptArraysLength;

    public LoopLinker(Kernel kernel)
        : base(kernel)
    {
        (Routine Host, Section Section)[] read =
        [
            .. from host in kernel.Routines
               where host is { IsHost: true, From: Rate.PerStep }
               from section in host.Reads ?? []
               where !section.Shape.IsFixed
               select (host, section),
        ];
        setByRuntime = KeptSlots;
        keptArrays = [.. PlacedSection.InRow(read.Select(each => each.Section), Port.Kept, setByRuntime)
            .Select((place, i) => (read[i].Host, place))];
        keptArraysLength = Wholes.Total(read.Select(each => each.Section.Shape.Length));
    }

    private Graph Graph => Basis.Graph;

    public LinkedKernel Link()
    {
        Dictionary<Routine, LoopRoutine> linked = FastestFirst.ToDictionary(routine => routine, Link);
        Expr frameSize = IndexOf(new(Port.Frame, FrameSlots)), keptSize = IndexOf(new(Port.Kept, KeptSlots));
        return new(Kernel, [.. Kernel.Routines.Select(routine => linked[routine])], frameSize, keptSize);
    }

    /// <summary>Single numbers that are hosted follow the tables and the kept arrays.</summary>
    private Expr IndexOf(Slot slot) => slot.Port == Port.Frame
        ? Wholes.Add(Basis.ParameterCount, slot.Index - Basis.Parameters.Values.Length)
        : Wholes.Add(keptArraysLength, slot.Index);

    private LoopRoutine Link(Routine routine)
    {
        PlacedSection[] outputs =
        [
            .. routine.Outputs,
            .. HostedBy(routine).Select(each => new PlacedSection(each.Slot.Port, IndexOf(each.Slot), Section.One("", each.Value))),
            .. keptArrays.Where(kept => ReferenceEquals(kept.Host, routine)).Select(kept => kept.Place),
        ];
        var values = new Queue<Expr>(InPorts(WithoutSlopes([.. outputs.SelectMany(placed => placed.Section.Values)]), routine));
        var stores = new Stores(Basis);
        foreach (PlacedSection placed in outputs)
        {
            foreach (ValueRun run in placed.Section.Shape.Runs(placed.Start))
            {
                stores.Add(placed.Port, run, Vectors.Build(run.Width, _ => values.Dequeue()));
            }
        }

        Expr[] arrays = WithOwnUnknowns(Hoisting.Apply([.. stores.Results.Select(result => result.Array)]));
        return new(routine, [.. stores.Results.Select((result, i) => (result.Port, arrays[i]))], [.. stores.Cleared]);
    }

    /// <summary>Copies of a recurrence, such as those at two states, must not share what reads its unknown.</summary>
    private Expr[] WithOwnUnknowns(Expr[] arrays) => arrays.Rewrite((node, _, terms, _) =>
    {
        if (node.Op != Op.Recurrence)
        {
            return default(Expr?);
        }

        Node unknown = Recurrences.NewUnknown(Graph);
        return Recurrences.Solve(unknown, Recurrences.With([terms], node.A!, unknown)[0], (int)node.K);
    });

    /// <summary>The values with an element of a port in the place of each symbol, and of each slow number outside the loops.</summary>
    private Expr[] InPorts(Expr[] values, Routine routine)
    {
        var numbers = new Dictionary<Node, Expr>();
        var arrays = new Dictionary<Node, (Port Port, Expr Shift)>();
        foreach (PlacedSection placed in keptArrays.Select(kept => kept.Place).Concat(Basis.Frame).Concat(routine.Inputs))
        {
            foreach (ValueRun run in placed.Section.Shape.Runs(placed.Start))
            {
                Expr[] symbols = placed.Section.Values.Slice(run.First, run.Width);
                if (symbols[0].Node is { Op: Op.Get } element)
                {
                    arrays[element.A!] = (placed.Port, Wholes.Subtract(run.Start, Arrays.StartOf(element.B!)));
                    continue;
                }

                Node[] addresses = run.Addresses(Graph);
                for (int i = 0; i < symbols.Length; i++)
                {
                    numbers[symbols[i].Node!] = Arrays.Get(Basis[placed.Port], addresses[i]);
                }
            }
        }

        bool IsHosted(Node node) => IsSlow(node, routine) && node is { Scope: null, IsWhole: false, IsArray: false }
            && !numbers.ContainsKey(node) && !arrays.ContainsKey(node) && !Schedule.IsGiven(node) && node != Basis[Port.Frame].Node;

        List<Node> own = Node.Reachable(values, node => !IsHosted(node));
        foreach (Node slow in own.SelectMany(node => node.Links).Concat(values.Select(value => value.Node).OfType<Node>()).Where(IsHosted))
        {
            Slot slot = Keep(slow);
            numbers[slow] = Arrays.Get(Basis[slot.Port], Stripe.Slot(Graph, IndexOf(slot)));
        }

        return values.Rewrite((node, _, address, _) =>
        {
            if (node.Op == Op.Get && arrays.TryGetValue(node.A!, out (Port Port, Expr Shift) place))
            {
                return Arrays.Get(Basis[place.Port], Arrays.Shifted(address.Node!, place.Shift));
            }

            return numbers.TryGetValue(node, out Expr number) ? number : default(Expr?);
        });
    }
}
