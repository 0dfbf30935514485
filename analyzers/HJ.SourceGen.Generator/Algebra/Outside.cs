namespace HJ.SourceGen.Algebra;

/// <summary>A scheme needs a derivative of an outside function that nobody has given.</summary>
internal sealed class MissingDerivativeException(int function) : Exception
{
    public int Function { get; } = function;
}

/// <summary>Calls of the user's own C# from within a step. The functions are numbered in the class's model.</summary>
internal static class Outside
{
    /// <param name="function">Its number.</param>
    /// <param name="owner">The symbol that stands for the instance of the class.</param>
    /// <param name="isNeeded">Where this is 0 it is not called, and gives 0.</param>
    /// <param name="arguments">Its arguments.</param>
    public static Expr Call(int function, Expr owner, Expr isNeeded, Expr[] arguments) => owner.Node!.Graph.Make(Op.Call, List([isNeeded, .. arguments], owner), k: function);

    /// <summary>A call whose derivative by each of some values is given.</summary>
    public static Expr WithSlopes(Expr call, IEnumerable<(Expr Argument, Expr Slope)> slopes) =>
        call.Node!.Graph.Make(Op.Sloped, List([.. slopes.SelectMany(pair => new[] { pair.Argument, pair.Slope })], call));

    /// <summary>The derivative of either kind of node by an operand. That of a bare call is a call that cannot be compiled.</summary>
    public static Expr Partial(Node node, int operand)
    {
        Node[] operands = node.Operands;
        return operand == operands.Length - 1 ? 0
            : node.Op == Op.Sloped ? (operand % 2 == 0 ? operands[operand + 1] : default(Expr))
            : operand == 0 ? default(Expr) : node.Graph.Make(Op.Call, node.A, k: node.K < 0 ? node.K : -1 - node.K);
    }

    /// <summary>The number of a call's function.</summary>
    /// <exception cref="MissingDerivativeException">The node stands for a derivative of it.</exception>
    public static int FunctionOf(Node call) => call.K >= 0 ? (int)call.K : throw new MissingDerivativeException(-1 - (int)call.K);

    /// <summary>The same values, without the slopes that only differentiation needed.</summary>
    public static Expr[] WithoutSlopes(Expr[] values) => values.Rewrite((node, list, _, _) => node.Op == Op.Sloped ? Last(list.Node!) : default(Expr?));

    private static Node Last(Node list) => list.Op == Op.Pair ? Last(list.B!) : list;

    public static Node List(Expr[] items, Expr last) => Enumerable.Reverse(items).Aggregate(last, (rest, item) => last.Node!.Graph.Make(Op.Pair, item, rest, k: 0)).Node!;
}
