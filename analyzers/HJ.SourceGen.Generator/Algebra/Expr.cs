namespace HJ.SourceGen.Algebra;

/// <summary>
/// Factor·Node, or the constant Factor. Keeping factors outside the nodes lets products that differ by a constant
/// share one node.
/// </summary>
internal readonly record struct Expr
{
    // A factor beyond this goes into a node. Else SI constants, raised to the order, would leave the range of double.
    private const double LargestFactor = 1L << 32;

    private Expr(double factor, Node? node)
    {
        Factor = factor;
        Node = node;
    }

    public double Factor { get; }

    public Node? Node { get; }

    public bool IsConstant => Node is null;

    public bool IsZero => Node is null && Factor == 0;

    public Rate Rate => Node?.Rate ?? Rate.PerCall;

    public static implicit operator Expr(double value) => new(value, null);

    public static implicit operator Expr(Node? node) =>
        node is null ? default : node.Op == Op.Constant ? node.K : new Expr(1, node);

    public static Expr operator -(Expr x) => new(-x.Factor, x.Node);

    public static Expr operator -(Expr x, Expr y) => x + -y;

    public static Expr operator +(Expr x, Expr y)
    {
        if (x.Node == y.Node)
        {
            return Scaled(x.Factor + y.Factor, x.Node);
        }

        if (x.IsZero || y.IsZero)
        {
            return x.IsZero ? y : x;
        }

        if (x.Node is null || y.Node?.Id < x.Node.Id)
        {
            (x, y) = (y, x);
        }

        return new(x.Factor, x.Node!.Graph.Make(Op.Add, x.Node, y.Node, k: y.Factor / x.Factor));
    }

    public static Expr operator *(Expr x, Expr y)
    {
        if (x.Node is null || y.Node is null)
        {
            return Scaled(x.Factor * y.Factor, x.Node ?? y.Node);
        }

        return Scaled(x.Factor * y.Factor, Product(x.Node, y.Node));
    }

    public static Expr operator /(Expr x, Expr y) =>
        y.IsConstant ? Scaled(x.Factor / y.Factor, x.Node) : x * Functions.Power(y, -1);

    /// <summary>Adds terms in a canonical order: slow-changing ones first, equal factors together, so that each product fuses with its addition.</summary>
    public static Expr Sum(IEnumerable<Expr> terms)
    {
        List<Expr> sorted = [.. terms.Where(term => !term.IsZero)];
        if (sorted.Count <= 2)
        {
            return sorted.Count == 0 ? 0 : sorted.Count == 1 ? sorted[0] : sorted[0] + sorted[1];
        }

        sorted.Sort((x, y) => x.Node == y.Node ? x.Factor.CompareTo(y.Factor) : (x.Node?.Id ?? -1) - (y.Node?.Id ?? -1));
        var groups = new List<(Rate Rate, double Size, Expr Sum)>();
        for (int i = 0; i < sorted.Count;)
        {
            Expr term = sorted[i++];
            for (Node? node = term.Node; i < sorted.Count && sorted[i].Node == node; i++)
            {
                term += sorted[i];
            }

            int group = groups.Count > 32 ? -1 : groups.FindIndex(g => g.Rate == term.Rate && g.Size == Math.Abs(term.Factor));
            if (group < 0)
            {
                groups.Add((term.Rate, Math.Abs(term.Factor), term));
            }
            else
            {
                groups[group] = groups[group] with { Sum = groups[group].Sum + term };
            }
        }

        return groups.OrderBy(g => g.Rate).Aggregate(default(Expr), (sum, g) => sum + g.Sum);
    }

    private static Expr Scaled(double factor, Node? node)
    {
        double size = Math.Abs(factor);
        return node is null || factor == 0 ? factor
            : size is <= LargestFactor and >= 1 / LargestFactor ? new Expr(factor, node)
            : new Expr(factor < 0 ? -1 : 1, node.Graph.Make(Op.Scale, node, k: size));
    }

    private static Node Product(Node x, Node y) => x.Graph.Make(Op.Multiply, x.Id < y.Id ? x : y, x.Id < y.Id ? y : x);
}
