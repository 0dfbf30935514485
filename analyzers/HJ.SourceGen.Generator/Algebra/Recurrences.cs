namespace HJ.SourceGen.Algebra;

/// <summary>
/// What loops carry from one iteration to the next. Each value that they write has a slot of its own in one array A, and each
/// read names the slot that it needs. So A = F(A), where every term reads only slots that earlier terms have set. The adjoint
/// solves Ā = (∂F/∂A)ᵀĀ + the adjoint from outside, which is such a recurrence too, taken backward.
/// </summary>
internal static class Recurrences
{
    public const int Forward = 1, Backward = -1;

    public static Node NewUnknown(Graph graph) => graph.Make(Op.Unknown, null, k: graph.NewNumber());

    /// <summary>The array that is equal to some terms, in which the unknown stands for that array itself.</summary>
    public static Expr Solve(Node unknown, Expr terms, int direction) =>
        terms.Node is { IsOpen: true } ? unknown.Graph.Make(Op.Recurrence, unknown, terms, direction) : terms;

    /// <summary>The address of one component of a slot.</summary>
    /// <param name="slot">Where the slot starts.</param>
    /// <param name="order">Its place in the order of the program.</param>
    /// <param name="isUsed">A whole condition, without which the slot is 0.</param>
    /// <param name="length">The length of the array.</param>
    /// <param name="component">Which component.</param>
    public static Node Address(Expr slot, int order, Expr isUsed, Node length, int component) =>
        length.Graph.Make(Op.Address, length.Graph.Make(Op.Slot, slot, isUsed, order), length, k: component);

    /// <summary>The terms in the order in which they must be taken.</summary>
    public static IEnumerable<Expr> InOrder(Node recurrence) =>
        Arrays.Terms(recurrence.B).OrderBy(term => recurrence.K * Arrays.Core(term.Node!).A!.A!.K);

    public static List<Node> In(params IEnumerable<Expr> expressions) => Node.Reachable(expressions).FindAll(node => node.Op == Op.Recurrence);

    /// <summary>Values that read an unknown, with an array in its place.</summary>
    public static Expr[] With(Expr[] values, Node unknown, Expr array) =>
        values.Rewrite((node, _, _, _) => node == unknown ? array : default(Expr?), node => node.IsOpen);

    /// <summary>A value from inside some recurrences, as it reads their solutions.</summary>
    public static Expr Closed(Expr value, IEnumerable<Node> recurrences) =>
        recurrences.Aggregate(value, (closed, recurrence) => With([closed], recurrence.A!, recurrence)[0]);

    /// <summary>The terms, as they read the solution.</summary>
    public static Expr Unfolded(Node recurrence) => Closed(recurrence.B, [recurrence]);

    /// <summary>The same array, with the terms that add to one element in the same loops joined.</summary>
    public static Expr Joined(Expr array)
    {
        static Node? LoopOf(Node term) => term.Op == Op.Sum ? LoopOf(term.B!) ?? term.A : null;

        return Expr.Sum(
            from term in Arrays.Terms(array)
            let put = Arrays.Core(term.Node!)
            group term.Factor * Arrays.Unscaled(put.B!) by (Address: put.A!, Loop: LoopOf(term.Node!)) into values
            select Scopes.Close(Arrays.Put(values.Key.Address, Expr.Sum(values)), values.Key.Loop));
    }
}
