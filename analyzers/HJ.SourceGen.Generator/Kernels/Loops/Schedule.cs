using HJ.SourceGen.Algebra;

namespace HJ.SourceGen.Kernels.Loops;

/// <summary>What becomes of a term.</summary>
internal enum Effect { Add, Set, Largest }

/// <summary>A number or a term of an array, with where it goes: to the node of a sum, of a stored array or of a port.</summary>
internal sealed record Sink(Expr Term, Node Target, Effect Effect)
{
    /// <summary>The direction of its recurrence, or 0 if it may be taken in any order.</summary>
    public int Direction => Target.Op == Op.Recurrence ? (int)Target.K : 0;

    /// <summary>The outermost loop of its term, if it has one.</summary>
    public Node? Loop => Term.Node is { Op: Op.Sum or Op.Largest } sum && (sum.IsArray || sum == Target) ? sum.A : null;
}

/// <summary>One run of a loop, which serves all the sums over it that are ready, and perhaps a recurrence.</summary>
/// <param name="Scope">The loop.</param>
/// <param name="Sinks">What each iteration gives.</param>
/// <param name="Tiled">For an outermost loop, the inner one whose iterations may be taken in any pieces.</param>
internal sealed record LoopRun(Node Scope, Sink[] Sinks, Node? Tiled = null)
{
    public int Direction => Array.Find(Sinks, sink => sink.Direction != 0)?.Direction ?? 0;
}

/// <summary>Some straight-line code, and the loops that need it.</summary>
/// <param name="Sinks">The terms that it stores, in this order.</param>
/// <param name="Values">The nodes that it computes for later code.</param>
/// <param name="Sums">The sums that start at 0 before the loops.</param>
/// <param name="Loops">The loops.</param>
internal sealed record Phase(Sink[] Sinks, Node[] Values, Node[] Sums, LoopRun[] Loops);

/// <summary>Plans the work of one scope. Sums of one phase share their loop.</summary>
internal sealed class Schedule
{
    private readonly Node? scope;
    private readonly bool splitsPasses;
    private readonly ILookup<Node, Node> users;
    private readonly HashSet<Node> available = [];
    private readonly HashSet<Node?> stored;

    /// <param name="scope">The scope.</param>
    /// <param name="sinks">What each of its iterations gives.</param>
    /// <param name="splitsPasses">Whether outermost loops are to be cut into tiles.</param>
    public Schedule(Node? scope, Sink[] sinks, bool splitsPasses = true)
    {
        (this.scope, this.splitsPasses) = (scope, splitsPasses && scope is null);
        List<Node> nodes = Node.Reachable(sinks.Select(sink => sink.Term), node => Scopes.IsWithin(node.Scope, scope));
        users = nodes.SelectMany(node => Uses(node).Select(link => (link, node))).ToLookup(use => use.link, use => use.node);
        Stored = scope is not null ? [] : [.. nodes.Where(node => node.Op == Op.Get && node.A!.IsArray).Select(node => node.A!).Distinct()];
        stored = [.. sinks.Select(sink => ValueOf(sink.Term).Node)];

        var order = new PhaseOrder(scope, nodes, sinks, Stored);
        Phases = [.. order.Work.Select(Plan), new(order.Closing, [], [], [])];
    }

    /// <summary>The computed arrays that are read. Only the outermost scope has any.</summary>
    public Node[] Stored { get; }

    public Phase[] Phases { get; }

    /// <summary>The terms of an array. They replace what is in memory only if all of them say that they may.</summary>
    public static IEnumerable<Sink> SinksOf(Expr array, Node target)
    {
        Effect effect = Replaces(array) ? Effect.Set : Effect.Add;
        IEnumerable<Expr> terms = array.Node is { Op: Op.Recurrence } recurrence ? Recurrences.InOrder(recurrence) : Arrays.Terms(array);
        return terms.Select(term => new Sink(term, target, effect));
    }

    public static bool Replaces(Expr array) => !array.IsZero && Arrays.Puts(array).All(put => put is { Op: Op.Put, K: Arrays.Sets });

    /// <summary>The number that a term without a loop stores.</summary>
    public static Expr ValueOf(Expr term) => term.Node is { Op: Op.Put } put ? term.Factor * Arrays.Unscaled(put.B!) : term;

    /// <summary>Whether a node is a number of each lane that some code must compute.</summary>
    public static bool IsReal(Node node) => node is { IsWhole: false, IsArray: false, Op: not (Op.Constant or Op.Pair or Op.Symbol or Op.Unknown) };

    /// <summary>Whether a node outside all loops is an element of a port, which each pass can load by itself.</summary>
    public static bool IsGiven(Node node) => node is { Op: Op.Get, Scope: null, A.Op: Op.Symbol };

    /// <summary>A sum or a term applies the constant factor of its value by itself.</summary>
    private static IEnumerable<Node> Uses(Node node) =>
        node is { Op: Op.Put or Op.Sum or Op.Largest, B: { Op: Op.Scale, IsWhole: false } scaled } ? [node.A!, scaled.A!] : node.Links;

    /// <summary>A node, or its items if it is a list.</summary>
    private static IEnumerable<Node> Unlisted(Node node) => node.Op == Op.Pair ? node.Links.SelectMany(Unlisted) : [node];

    /// <summary>What one iteration of a sink's loop gives.</summary>
    private static Sink Inside(Sink sink) => sink with { Term = sink.Term.Factor * Arrays.Unscaled(sink.Term.Node!.B!) };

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

    private bool IsOwn(Node node) => node.Scope == scope;

    private bool IsToCompute(Node node) => IsOwn(node) && IsReal(node) && !IsGiven(node) && !available.Contains(node);

    private Phase Plan(Sink[] sinks)
    {
        (Sink[] looping, Sink[] straight) = ([.. sinks.Where(sink => sink.Loop is not null)], [.. sinks.Where(sink => sink.Loop is null)]);
        Node[] sums = [.. looping.Where(sink => sink.Target == sink.Term.Node && !sink.Target.IsArray).Select(sink => sink.Target)];
        LoopRun[] loops = [.. looping.GroupBy(sink => sink.Loop!, Inside).Select(group => new LoopRun(group.Key, [.. group]))
            .SelectMany(run => splitsPasses && run.Direction == 0 ? Passes(run.Scope, run.Sinks) : [run])];

        // What the loops take from this scope, and what later code shares with that.
        Expr[] terms = [.. loops.SelectMany(loop => loop.Sinks).Select(sink => sink.Term)];
        List<Node> inside = Node.Reachable(terms, node => (!IsOwn(node) || node.Op == Op.Put) && Scopes.IsWithin(node.Scope, scope));
        IEnumerable<Node> used = inside.SelectMany(Uses).Concat(terms.Select(term => term.Node).OfType<Node>());
        HashSet<Node> taken = [.. used.SelectMany(Unlisted).Where(IsToCompute)];
        Expr[] wanted = [.. taken.Select(node => (Expr)node), .. straight.Select(sink => ValueOf(sink.Term))];
        HashSet<Node> computed = [.. Node.Reachable(wanted, node => IsToCompute(node) || (node.Op == Op.Pair && IsOwn(node)))];
        HashSet<Node> finished = [.. computed, .. straight.Select(sink => sink.Term.Node!)];
        bool IsNeededLater(Node node) => taken.Contains(node) || !users[node].All(finished.Contains) || stored.Contains(node);

        Node[] values = [.. computed.Where(node => IsReal(node) && IsNeededLater(node)).OrderBy(node => node.Id)];
        available.UnionWith([.. values, .. sums]);
        return new(straight, values, sums, loops);
    }
}
