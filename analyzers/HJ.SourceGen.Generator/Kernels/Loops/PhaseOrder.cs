using HJ.SourceGen.Algebra;

namespace HJ.SourceGen.Kernels.Loops;

/// <summary>
/// Puts the work of one scope into phases. A sum is a phase later than all that it needs. The terms of a recurrence keep their
/// order, and what reads its unknown waits for the terms before the first one that needs it. A sum over one of its loops may read
/// it in the same run, since the slots that an iteration names are complete at its end.
/// </summary>
internal sealed class PhaseOrder
{
    private readonly Node? scope;
    private readonly Dictionary<Node, int> phases = [];
    private readonly List<(int Phase, Sink Sink)> work = [];

    // The phase in which a recurrence runs each of its loops, and the last one that any recurrence has.
    private readonly Dictionary<(Node Recurrence, Node Loop), int> runs = [];
    private int lastInOrder;

    /// <param name="scope">The scope.</param>
    /// <param name="nodes">The nodes in it and in those inside it, operands first.</param>
    /// <param name="sinks">What it gives.</param>
    /// <param name="stored">The computed arrays that it reads.</param>
    public PhaseOrder(Node? scope, List<Node> nodes, Sink[] sinks, Node[] stored)
    {
        this.scope = scope;
        if (Array.Find(sinks, sink => sink.Direction != 0) is { Target: var running })
        {
            PlaceInOrder(running, sinks.Where(sink => sink.Direction != 0));
        }

        foreach (Node node in nodes.Where(node => !phases.ContainsKey(node) && (scope is not null || !node.IsOpen)))
        {
            if (node.Op == Op.Recurrence)
            {
                PlaceInOrder(node, Schedule.SinksOf(node, node));
            }
            else
            {
                phases[node] = PhaseFrom(node, earliest: 1);
            }
        }

        IEnumerable<Node> sums = nodes.Where(node => node.Scope == scope && node is { Op: Op.Sum or Op.Largest, IsArray: false });
        work.AddRange(sums.Select(sum => (phases[sum], new Sink(sum, sum, sum.Op == Op.Sum ? Effect.Add : Effect.Largest))));
        IEnumerable<Sink> ofArrays = stored.Where(array => array.Op != Op.Recurrence).SelectMany(array => Schedule.SinksOf(array, array));
        work.AddRange(ofArrays.Select(sink => (PhaseOf(sink.Term.Node), sink)));

        // The results come last, so that no loop reads a port that an earlier one has begun to write.
        Sink[] results = [.. sinks.Where(sink => sink.Direction == 0)], looping = [.. results.Where(IsLoop)];
        int last = looping.Select(sink => PhaseOf(sink.Term.Node)).Append(lastInOrder + 1).Max();
        work.AddRange(looping.Select(sink => (scope is null ? last : PhaseOf(sink.Term.Node), sink)));
        Closing = [.. results.Where(sink => !IsLoop(sink))];
    }

    /// <summary>The sinks of each phase.</summary>
    public IEnumerable<Sink[]> Work =>
        work.GroupBy(each => each.Phase, each => each.Sink).OrderBy(group => group.Key).Select(group => group.ToArray());

    /// <summary>The sinks that follow all phases.</summary>
    public Sink[] Closing { get; }

    private static bool IsLoop(Sink sink) => sink.Term.Node is { Op: Op.Sum, IsArray: true };

    /// <summary>Each term without a loop by itself, and those that follow each other in one loop together.</summary>
    private static List<List<Sink>> Groups(IEnumerable<Sink> sinks)
    {
        List<List<Sink>> groups = [];
        foreach (Sink sink in sinks)
        {
            if (sink.Loop is null || groups.LastOrDefault()?[0].Loop != sink.Loop)
            {
                bool isCut = sink.Loop is { Op: Op.Loop } && groups.Exists(group => group[0].Loop == sink.Loop);
                groups.Add(isCut ? throw new InvalidOperationException("The terms of one loop do not follow each other.") : []);
            }

            groups.Last().Add(sink);
        }

        return groups;
    }

    private int PhaseOf(Node? node) => node is not null && phases.TryGetValue(node, out int phase) ? phase : 0;

    private int PhaseOfLinks(Node node) => RunRead(node) is { } run ? run - 1 : node.Links.Select(PhaseOf).DefaultIfEmpty().Max();

    /// <summary>For a read of a recurrence inside one of its own loops, the phase of that loop.</summary>
    private int? RunRead(Node node) => node is { Op: Op.Get, A.Op: Op.Recurrence }
        && Scopes.Path(node.Scope).ElementAtOrDefault(Scopes.Depth(scope)) is { } loop && runs.TryGetValue((node.A, loop), out int run) ? run : null;

    private int PhaseFrom(Node node, int earliest)
    {
        bool isWork = node.Scope == scope && (node.Op is Op.Sum or Op.Largest || (scope is null && node.Op == Op.Put));
        return isWork ? Math.Max(earliest, PhaseOfLinks(node) + 1) : PhaseOfLinks(node);
    }

    /// <summary>No two recurrences share a phase. In a phase the straight-line code comes before the loops.</summary>
    private void PlaceInOrder(Node recurrence, IEnumerable<Sink> sinks)
    {
        (int earliest, int phase) = (lastInOrder + 1, 0);
        foreach (List<Sink> group in Groups(sinks))
        {
            bool IsNew(Node node) => Scopes.IsWithin(node.Scope, scope) && !phases.ContainsKey(node);
            foreach (Node node in Node.Reachable(group.Select(sink => sink.Term), IsNew))
            {
                phases[node] = PhaseFrom(node, earliest);
            }

            phase = Math.Max(earliest, group.Max(sink => PhaseOfLinks(sink.Term.Node!)) + 1);
            work.AddRange(group.Select(sink => (phase, sink)));
            earliest = group[0].Loop is null ? phase : phase + 1;
            if (group[0].Loop is { } loop)
            {
                runs[(recurrence, loop)] = phase;
            }
        }

        phases[recurrence] = lastInOrder = phase;
    }
}
