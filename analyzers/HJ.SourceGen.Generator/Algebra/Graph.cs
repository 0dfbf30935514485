namespace HJ.SourceGen.Algebra;

/// <summary>Owns nodes, and makes each distinct operation once (hash-consing).</summary>
internal sealed class Graph(CancellationToken cancellation = default)
{
    private readonly Dictionary<Key, Node> nodes = [];
    private int lastNumber;
    private long work;
    private long workLimit = Limits.GraphWork;

    public int Count { get; private set; }

    /// <summary>The size at which to give up, if that is less than the limit of its work allows.</summary>
    public int? MostNodes { get; init; }

    public Expr Symbol(Rate rate = Rate.PerEvaluation) => new Node(this, Count++, Op.Symbol, null, null, null, 0, rate);

    public Expr[] Symbols(int count, Rate rate = Rate.PerEvaluation) => Vectors.Build(count, _ => Symbol(rate));

    public Node Make(Op op, Node? a, Node? b = null, Node? c = null, double k = 0)
    {
        Spend(1);
        var key = new Key(op, a?.Id ?? -1, b?.Id ?? -1, c?.Id ?? -1, k);
        if (!nodes.TryGetValue(key, out Node? node))
        {
            lastNumber = op is Op.Loop or Op.Unknown ? Math.Max(lastNumber, (int)k) : lastNumber;
            nodes.Add(key, node = new Node(this, Count++, op, a, b, c, k, RateOf(op, a, b, c)));
            node.Scope = Scopes.Of(node);
        }

        return node;
    }

    public Node Make(Op op, Expr a, Expr b, double k) => Make(op, Materialise(a), Materialise(b), null, k);

    /// <summary>The first of some numbers that no loop, unknown array or value of the dry run has yet.</summary>
    public int NewNumber(int count = 1) => (lastNumber += count) - count + 1;

    /// <summary>One node with the value of <paramref name="value"/>, its factor included.</summary>
    public Node Materialise(Expr value) =>
        value.Node is null ? Make(Op.Constant, null, k: value.Factor)
        : value.Factor == 1 ? value.Node
        : Make(Op.Scale, value.Node, k: value.Factor);

    /// <summary>Runs an optional derivation, and gives up once it has cost <paramref name="budget"/> operations.</summary>
    public T? Attempt<T>(long budget, Func<T?> derive)
        where T : class
    {
        long outer = workLimit;
        workLimit = Math.Min(outer, work + budget);
        try
        {
            return derive();
        }
        catch (TooLargeException) when (work <= outer)
        {
            return null;
        }
        finally
        {
            workLimit = outer;
        }
    }

    /// <summary>Gives the next scheme the whole limit again.</summary>
    public void RenewBudget() => work = 0;

    /// <summary>Counts work against the limit that keeps a build short.</summary>
    public void Spend(int amount)
    {
        cancellation.ThrowIfCancellationRequested();
        if ((work += amount) > workLimit || Count > MostNodes)
        {
            throw new TooLargeException($"deriving it takes more than {Limits.Show(Limits.GraphWork)} operations");
        }
    }

    private static Rate RateOf(Op op, Node? a, Node? b, Node? c)
    {
        var rate = (Rate)Math.Max((int)(a?.Rate ?? 0), Math.Max((int)(b?.Rate ?? 0), (int)(c?.Rate ?? 0)));
        return op switch
        {
            // An outside function may change between two runs with the same parameters, so its value is never kept that long.
            Op.Call when rate == Rate.PerCall => Rate.PerStep,
            Op.Once => Rate.PerCall,
            Op.Unknown => Rate.PerEvaluation,
            _ => rate,
        };
    }

    private readonly record struct Key(Op Op, int A, int B, int C, double K);
}
