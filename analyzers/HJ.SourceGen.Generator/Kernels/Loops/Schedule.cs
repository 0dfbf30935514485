using HJ.SourceGen.Algebra;

namespace HJ.SourceGen.Kernels.Loops;

/// <summary>What becomes of a term.</summary>
internal enum Effect { Add, Set, Largest }

/// <summary>A number or a term of an array, with where it goes: to the node of a sum, of a stored array or of a port.</summary>
internal sealed record Sink(Expr Term, Node Target, Effect Effect);

/// <summary>One run of a loop, which serves all the sums over it that are ready.</summary>
/// <param name="Scope">The loop.</param>
/// <param name="Sinks">What each round gives.</param>
/// <param name="Tiled">For an outermost loop, the inner one whose rounds may be taken in any pieces.</param>
internal sealed record LoopRun(Node Scope, Sink[] Sinks, Node? Tiled = null);

/// <summary>Some straight-line code, and the loops that need it.</summary>
/// <param name="Values">The nodes that it computes for later code.</param>
/// <param name="Sinks">The terms that it stores.</param>
/// <param name="Sums">The sums that start at 0 before the loops.</param>
/// <param name="Loops">The loops.</param>
internal sealed record Phase(Node[] Values, Sink[] Sinks, Node[] Sums, LoopRun[] Loops);

/// <summary>Orders the work of one scope. A sum is a phase later than all that it needs, and sums of one phase share their loop.</summary>
internal sealed class Schedule
{
    private readonly Node? scope;
    private readonly bool splitsPasses;
    private readonly Dictionary<Node, int> phases = [];
    private readonly ILookup<Node, Node> users;
    private readonly HashSet<Node> available = [];
    private readonly HashSet<Node?> stored;

    /// <param name="scope">The scope.</param>
    /// <param name="sinks">What each of its rounds gives.</param>
    /// <param name="splitsPasses">Whether outermost loops are to be cut into tiles.</param>
    public Schedule(Node? scope, Sink[] sinks, bool splitsPasses = true)
    {
        (this.scope, this.splitsPasses) = (scope, splitsPasses && scope is null);
        Nodes = Node.Reachable(sinks.Select(sink => sink.Term), node => Scopes.IsWithin(node.Scope, scope));
        users = Nodes.SelectMany(node => Uses(node).Select(link => (link, node))).ToLookup(use => use.link, use => use.node);
        Stored = scope is not null ? [] : [.. Nodes.Where(node => node.Op == Op.Get && node.A!.IsArray).Select(node => node.A!).Distinct()];
        stored = [.. sinks.Select(sink => ValueOf(sink.Term).Node)];
        Nodes.ForEach(node => phases[node] = PhaseOfLinks(node) + (IsOwn(node) && (node.Op is Op.Sum or Op.Largest || (scope is null && node.Op == Op.Put)) ? 1 : 0));

        // The results come last, so that no loop reads a port that an earlier one has begun to write.
        int last = sinks.Where(IsLoop).Select(sink => PhaseOf(sink.Term)).DefaultIfEmpty().Max();
        List<(int Phase, Sink Sink)> work =
        [
            .. Nodes.Where(node => IsOwn(node) && node is { Op: Op.Sum or Op.Largest, IsArray: false })
                .Select(sum => (phases[sum], new Sink(sum, sum, sum.Op == Op.Sum ? Effect.Add : Effect.Largest))),
            .. Stored.SelectMany(array => SinksOf(array, array)).Select(sink => (PhaseOf(sink.Term), sink)),
            .. sinks.Where(IsLoop).Select(sink => (scope is null ? last : PhaseOf(sink.Term), sink)),
        ];
        Sink[] closing = [.. sinks.Where(sink => !IsLoop(sink))];
        Phases = [.. work.GroupBy(each => each.Phase, each => each.Sink).OrderBy(group => group.Key).Select(group => Plan([.. group])), new([], closing, [], [])];
    }

    /// <summary>The nodes of the scope and of those inside it, operands first.</summary>
    public List<Node> Nodes { get; }

    /// <summary>The computed arrays that are read. Only the outermost scope has any.</summary>
    public Node[] Stored { get; }

    public Phase[] Phases { get; }

    /// <summary>The terms of an array. They replace what is in memory only if all of them say that they may.</summary>
    public static IEnumerable<Sink> SinksOf(Expr array, Node target) => Arrays.Terms(array).Select(term => new Sink(term, target, Replaces(array) ? Effect.Set : Effect.Add));

    public static bool Replaces(Expr array) => !array.IsZero && Arrays.Puts(array).All(put => put is { Op: Op.Put, K: Arrays.Sets });

    /// <summary>The number that a term without a loop stores.</summary>
    public static Expr ValueOf(Expr term) => term.Node is { Op: Op.Put } put ? term.Factor * Arrays.Unscaled(put.B!) : term;

    /// <summary>Whether a node is a number of each lane that some code must compute.</summary>
    public static bool IsReal(Node node) => node is { IsWhole: false, IsArray: false, Op: not (Op.Constant or Op.Pair or Op.Symbol) };

    /// <summary>Whether a node outside all loops is an element of a port, which each pass can load by itself.</summary>
    public static bool IsGiven(Node node) => node is { Op: Op.Get, Scope: null, A.Op: Op.Symbol };

    private bool IsOwn(Node node) => node.Scope == scope;

    private static bool IsLoop(Sink sink) => sink.Term.Node is { Op: Op.Sum, IsArray: true };

    private int PhaseOf(Expr x) => x.Node is { } node && phases.TryGetValue(node, out int phase) ? phase : 0;

    private int PhaseOfLinks(Node node) => node.Links.Select(link => PhaseOf(link)).DefaultIfEmpty().Max();

    private Phase Plan(Sink[] sinks)
    {
        ILookup<bool, Sink> byKind = sinks.ToLookup(sink => sink.Term.Node!.Op is Op.Sum or Op.Largest);
        Node[] sums = [.. byKind[true].Where(sink => sink.Target == sink.Term.Node && !sink.Target.IsArray).Select(sink => sink.Target)];
        LoopRun[] loops =
        [
            .. byKind[true].GroupBy(sink => sink.Term.Node!.A!, sink => sink with { Term = sink.Term.Factor * (sink.Term.Node!.IsArray ? sink.Term.Node.B : Arrays.Unscaled(sink.Term.Node.B!)) })
                .SelectMany(group => splitsPasses ? Passes(group.Key, [.. group]) : [new LoopRun(group.Key, [.. group])]),
        ];

        // What the loops take from this scope, and what later code shares with that.
        List<Node> inside = Node.Reachable(loops.SelectMany(loop => loop.Sinks).Select(sink => sink.Term), node => (!IsOwn(node) || node.Op == Op.Put) && Scopes.IsWithin(node.Scope, scope));
        HashSet<Node> taken = [.. inside.SelectMany(Uses).Concat(loops.SelectMany(loop => loop.Sinks).Select(sink => sink.Term.Node).OfType<Node>())
            .SelectMany(Unlisted).Where(IsToCompute)];
        HashSet<Node> computed = [.. Node.Reachable([.. taken.Select(node => (Expr)node), .. byKind[false].Select(sink => ValueOf(sink.Term))], node => IsToCompute(node) || (node.Op == Op.Pair && IsOwn(node)))];
        Node[] values = [.. computed.Where(node => IsReal(node) && (taken.Contains(node) || stored.Contains(node) || !users[node].All(computed.Contains))).OrderBy(node => node.Id)];
        available.UnionWith([.. values, .. sums]);
        return new(values, [.. byKind[false]], sums, loops);
    }

    /// <summary>A sum or a term applies the constant factor of its value by itself.</summary>
    private static IEnumerable<Node> Uses(Node node) =>
        node is { Op: Op.Put or Op.Sum or Op.Largest, B: { Op: Op.Scale, IsWhole: false } scaled } ? [node.A!, scaled.A!] : node.Links;

    /// <summary>A node, or its items if it is a list.</summary>
    private static IEnumerable<Node> Unlisted(Node node) => node.Op == Op.Pair ? node.Links.SelectMany(Unlisted) : [node];

    private bool IsToCompute(Node node) => IsOwn(node) && IsReal(node) && !IsGiven(node) && !available.Contains(node);

    /// <summary>The terms that are linear in the sums of one inner loop get a pass of their own, which can be cut into tiles.</summary>
    private static IEnumerable<LoopRun> Passes(Node loop, Sink[] sinks)
    {
        IEnumerable<Sink> Pieces(Sink sink) => sink switch
        {
            { Effect: Effect.Add, Term.Node: { Op: Op.Put } put } when InnerSums.Of(put, loop).Count > 0 =>
                Sums.Terms(ValueOf(sink.Term)).Select(term => sink with { Term = Arrays.Put(put.A!, term) }),
            { Effect: Effect.Add, Term.Node.IsArray: false } => Sums.Terms(sink.Term).Select(term => sink with { Term = term }),
            _ => [sink],
        };

        Node? TiledBy(Sink sink) => InnerSums.LinearLoop(sink.Term, loop);
        return sinks.SelectMany(sink => Pieces(sink).ToArray() is var pieces && pieces.Any(piece => TiledBy(piece) != TiledBy(sink)) ? pieces : [sink])
            .GroupBy(TiledBy).Select(group => new LoopRun(loop, [.. group], group.Key));
    }
}
