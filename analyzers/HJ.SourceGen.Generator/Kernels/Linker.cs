using HJ.SourceGen.Algebra;
using HJ.SourceGen.Kernels.Loops;

namespace HJ.SourceGen.Kernels;

/// <summary>Gives each slow value to the routine that hosts its rate, and lays out the memory.</summary>
internal abstract class Linker
{
    private readonly Dictionary<Node, Slot> slots = [];
    private readonly List<Node> hosted = [];

    protected Linker(Kernel kernel)
    {
        Kernel = kernel;
        IEnumerable<PlacedSection> extras = kernel.Routines.SelectMany(routine => routine.Extras);
        KeptSlots = extras.Where(extra => extra is { Port: Port.Kept, End.IsConstant: true }).Select(extra => (int)extra.End.Factor)
            .DefaultIfEmpty().Max();
        FrameSlots = kernel.Basis.Frame.Sum(placed => placed.Section.Values.Length);
    }

    protected Kernel Kernel { get; }

    protected Basis Basis => Kernel.Basis;

    /// <summary>The single numbers in the frame so far.</summary>
    protected int FrameSlots { get; private set; }

    protected int KeptSlots { get; private set; }

    /// <summary>A host learns what to keep from the faster routines, so those come first.</summary>
    protected IEnumerable<Routine> FastestFirst => Kernel.Routines.OrderByDescending(routine => routine.From).ThenBy(routine => routine.IsHost);

    public static LinkedKernel Link(Kernel kernel) => kernel.Basis.Ports is null ? new StraightLinker(kernel).Link() : new LoopLinker(kernel).Link();

    protected static bool IsSlow(Node node, Routine routine) => node.Rate < routine.From && node.Op is not (Op.Constant or Op.Pair);

    protected (Node Value, Slot Slot)[] HostedBy(Routine routine) =>
        [.. hosted.Where(node => routine.IsHost && node.Rate == routine.From).Select(node => (node, slots[node]))];

    protected Expr[] WithoutSlopes(Expr[] values) => Basis.HasCalls ? Outside.WithoutSlopes(values) : values;

    /// <summary>The place in which a slow value's host will leave it.</summary>
    protected Slot Keep(Node node)
    {
        if (!slots.TryGetValue(node, out Slot slot))
        {
            slot = slots[node] = node.Rate == Rate.PerCall ? new(Port.Frame, FrameSlots++) : new(Port.Kept, KeptSlots++);
            hosted.Add(node);
        }

        return slot;
    }
}
