namespace HJ.SourceGen.Algebra;

/// <summary>The operators of <see cref="Op.Whole"/>.</summary>
internal enum WholeOp { Add, Subtract, Multiply, Divide, Remainder, LeftShift, RightShift, And, Or, Xor, Min, Max }

/// <summary>C#'s arithmetic on int, for indices and sizes. Its nodes keep no factors outside, so that they stay whole.</summary>
internal static class Wholes
{
    /// <summary>Whether a value is a whole number that is the same in every lane.</summary>
    public static bool IsWhole(this Expr x) => x.Node is { } node ? node.IsWhole && Math.Abs(x.Factor) == 1 : FitsInt(x.Factor);

    public static bool FitsInt(double value) => value == Math.Floor(value) && Math.Abs(value) <= int.MaxValue;

    public static Expr Add(Expr a, Expr b) => Apply(WholeOp.Add, a, b);

    public static Expr Subtract(Expr a, Expr b) => Apply(WholeOp.Subtract, a, b);

    public static Expr Multiply(Expr a, Expr b) => Apply(WholeOp.Multiply, a, b);

    public static Expr Divide(Expr a, Expr b) => Apply(WholeOp.Divide, a, b);

    public static Expr Max(Expr a, Expr b) => Apply(WholeOp.Max, a, b);

    public static Expr Total(params IEnumerable<Expr> terms) => terms.Aggregate(default(Expr), Add);

    public static Expr Apply(WholeOp op, Expr a, Expr b) => op switch
    {
        _ when a.IsConstant && b.IsConstant => Fold(op, (int)a.Factor, (int)b.Factor),
        WholeOp.Add or WholeOp.Subtract when b.IsZero => a,
        WholeOp.Subtract when a == b => 0,
        WholeOp.Add when a.IsZero => b,
        WholeOp.Add when b is { Factor: 1, Node: { Op: Op.Whole, K: (int)WholeOp.Subtract } difference } && a == difference.B => difference.A,
        WholeOp.Multiply when a.IsZero || b.IsZero => 0,
        WholeOp.Multiply or WholeOp.Divide when b == 1 => a,
        WholeOp.Multiply when a == 1 => b,
        WholeOp.Divide when IsMultiple(a, b) => Multiply(a.Node!.A!.K / b.Factor, a.Node.B),
        WholeOp.Multiply when b.IsConstant => Apply(op, b, a),
        _ => (a.Node ?? b.Node)!.Graph.Make(Op.Whole, a, b, (int)op),
    };

    /// <summary>The entry of the layout at an address.</summary>
    public static Expr Word(Graph graph, Expr address) => graph.Make(Op.Word, graph.Materialise(address));

    /// <summary>The sign with which a term enters a sum of whole numbers, and what is left without it; or null if it enters otherwise.</summary>
    public static (int Sign, Expr Remainder)? Isolate(Expr sum, Node term)
    {
        if (sum.Node == term)
        {
            return ((int)sum.Factor, 0);
        }

        if (!Node.Reachable([sum]).Contains(term))
        {
            return (0, sum);
        }

        if (sum is not { Factor: 1, Node: { Op: Op.Whole, K: (int)WholeOp.Add or (int)WholeOp.Subtract } node }
            || Isolate(node.A, term) is not var (leftSign, left) || Isolate(node.B, term) is not var (rightSign, right))
        {
            return null;
        }

        var op = (WholeOp)node.K;
        return (op == WholeOp.Add ? leftSign + rightSign : leftSign - rightSign, Apply(op, left, right));
    }

    /// <summary>A whole number as stride·index + offset + others, with constants for the first two; or null if it has no such form.</summary>
    public static (int Stride, int Offset, Expr Others)? Affine(Expr x, Node index)
    {
        if (!Scopes.IsWithin(x.Node?.Scope, index))
        {
            return x.IsConstant ? (0, (int)x.Factor, 0) : (0, 0, x);
        }

        if (x.Node == index)
        {
            return ((int)x.Factor, 0, 0);
        }

        if (x is not { Factor: 1, Node: { Op: Op.Whole } node } || Affine(node.A, index) is not { } a || Affine(node.B, index) is not { } b)
        {
            return null;
        }

        return (WholeOp)node.K switch
        {
            WholeOp.Add => (a.Stride + b.Stride, a.Offset + b.Offset, Add(a.Others, b.Others)),
            WholeOp.Subtract => (a.Stride - b.Stride, a.Offset - b.Offset, Subtract(a.Others, b.Others)),
            WholeOp.Multiply when node.A!.Op == Op.Constant => (a.Offset * b.Stride, a.Offset * b.Offset, Multiply(a.Offset, b.Others)),
            _ => null,
        };
    }

    private static bool IsMultiple(Expr a, Expr divisor) =>
        divisor is { IsConstant: true, Factor: > 0 } && a is { Factor: 1, Node: { Op: Op.Whole, K: (int)WholeOp.Multiply, A.Op: Op.Constant } product }
        && product.A.K % divisor.Factor == 0;

    /// <summary>A kernel may compute an index that it does not use, so nothing here throws.</summary>
    private static int Fold(WholeOp op, int a, int b) => op switch
    {
        WholeOp.Add => unchecked(a + b),
        WholeOp.Subtract => unchecked(a - b),
        WholeOp.Multiply => unchecked(a * b),
        WholeOp.Divide => b == 0 ? 0 : unchecked((int)((long)a / b)),
        WholeOp.Remainder => b == 0 ? 0 : (int)((long)a % b),
        WholeOp.LeftShift => a << b,
        WholeOp.RightShift => a >> b,
        WholeOp.And => a & b,
        WholeOp.Or => a | b,
        WholeOp.Xor => a ^ b,
        WholeOp.Min => Math.Min(a, b),
        _ => Math.Max(a, b),
    };
}
