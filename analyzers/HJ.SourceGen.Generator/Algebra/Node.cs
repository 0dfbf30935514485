namespace HJ.SourceGen.Algebra;

/// <summary>How often a value changes, and so how far out of the step loop it can move.</summary>
internal enum Rate
{
    /// <summary>Depends on parameters and the step size alone.</summary>
    PerCall,

    /// <summary>Depends on the time, but not on the state.</summary>
    PerStep,

    /// <summary>Depends on a part of the state that stays put over several routines.</summary>
    PerSweep,

    /// <summary>Depends on the state.</summary>
    PerEvaluation,
}

/// <summary>One operation of a <see cref="Algebra.Graph"/>. Its operands have lower ids than it has.</summary>
internal sealed class Node(Graph graph, int id, Op op, Node? a, Node? b, Node? c, double k, Rate rate)
{
    private object? mark;

    public Graph Graph { get; } = graph;

    public int Id { get; } = id;

    public Op Op { get; } = op;

    public Node? A { get; } = a;

    public Node? B { get; } = b;

    public Node? C { get; } = c;

    public double K { get; } = k;

    public Rate Rate { get; } = rate;

    /// <summary>The innermost loop that it depends on, if any. See <see cref="Scopes"/>.</summary>
    public Node? Scope { get; set; }

    /// <summary>Whether it is an int that depends on the layout and on indices alone, and so is the same in every lane.</summary>
    public bool IsWhole { get; } = op switch
    {
        Op.Whole or Op.Word or Op.Loop or Op.Where or Op.Item or Op.Address or Op.Slot or Op.Recorded or Op.RecordedAt => true,
        Op.Constant => Wholes.FitsInt(k),
        Op.Less or Op.Equal or Op.Select => a!.IsWhole && b!.IsWhole && c?.IsWhole != false,
        Op.Scale => k == -1 && a!.IsWhole,
        _ => false,
    };

    /// <summary>Whether it is a computed array. See <see cref="Arrays"/>.</summary>
    public bool IsArray { get; } = op switch
    {
        Op.Put or Op.Check or Op.Recurrence => true,
        Op.Add or Op.Scale => a!.IsArray,
        Op.Sum => b!.IsArray,
        _ => false,
    };

    /// <summary>Whether it reads an <see cref="Op.Unknown"/>, and so has a value only inside its recurrence.</summary>
    public bool IsOpen { get; } = op == Op.Unknown || (op != Op.Recurrence && (a?.IsOpen == true || b?.IsOpen == true || c?.IsOpen == true));

    /// <summary>A, B and C, as far as it has them.</summary>
    public Node[] Links => A is null ? [] : B is null ? [A] : C is null ? [A, B] : [A, B, C];

    /// <summary>The values that it takes: its links, or the items of its list.</summary>
    public Node[] Operands => Op is Op.Call or Op.Sloped or Op.Check ? A!.Items : Links;

    /// <summary>Whether the operation is constant between jumps.</summary>
    public bool IsJump => Op is Op.Less or Op.Equal or Op.Floor or Op.Round;

    private Node[] Items => Op == Op.Pair ? [A!, .. B!.Items] : [this];

    public override int GetHashCode() => Id;

    /// <summary>The nodes that the roots depend on and <paramref name="include"/> admits, operands first.</summary>
    public static List<Node> Reachable(IEnumerable<Expr> roots, Func<Node, bool>? include = null)
    {
        // A fresh mark stands in for a set of the nodes that have been seen.
        object mark = new();
        var found = new List<Node>();
        void Visit(Node? node)
        {
            if (node is not null && node.mark != mark && (include is null || include(node)))
            {
                node.mark = mark;
                found.Add(node);
            }
        }

        foreach (Expr root in roots)
        {
            Visit(root.Node);
        }

        for (int i = 0; i < found.Count; i++)
        {
            Visit(found[i].A);
            Visit(found[i].B);
            Visit(found[i].C);
        }

        Node[] sorted = [.. found];
        Array.Sort(Array.ConvertAll(sorted, node => node.Id), sorted);
        return [.. sorted];
    }
}
