using HJ.SourceGen.Algebra;

namespace HJ.SourceGen.Kernels;

/// <summary>All that is derived for a class, before it is turned into instructions.</summary>
/// <param name="graph">The graph of its expressions.</param>
/// <param name="frame">The symbols that start the frame: the parameters, h and t.</param>
internal sealed class Kernel(Graph graph, Expr[] frame)
{
    private readonly List<Routine> routines = [new("Prepare", [], []) { IsHost = true }];

    public Graph Graph { get; } = graph;

    public Expr[] Frame { get; } = frame;

    public IReadOnlyList<Routine> Routines => routines;

    /// <summary>The properties of the runtime's IKernel.</summary>
    public SortedDictionary<string, object> Facts { get; } = new(StringComparer.Ordinal);

    /// <summary>The properties of the runtime's Description.</summary>
    public SortedDictionary<string, object> Description { get; } = new(StringComparer.Ordinal);

    public void Add(Routine routine) => routines.Add(routine);
}
