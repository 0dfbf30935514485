using HJ.SourceGen.Algebra;

namespace HJ.SourceGen.Model;

/// <summary>Whole numbers as C# in int.</summary>
internal static class WholeCode
{
    /// <summary>One expression, for a size that is worked out once from a variable named layout.</summary>
    public static string Of(Expr x) => Of(x, node => node.Op == Op.Word ? $"layout[{Of(node.A)}]" : $"({Operation(node, Of)})");

    /// <summary>A whole number, from the code of its node.</summary>
    public static string Of(Expr x, Func<Node, string> codeOf) =>
        x.Node is null ? Literals.Of((long)x.Factor) : x.Factor == 1 ? codeOf(x.Node) : $"(-{codeOf(x.Node)})";

    /// <summary>A node's own operation, from the code of its operands. Each caller reads the words of the layout in its own way.</summary>
    public static string Operation(Node node, Func<Expr, string> codeOf)
    {
        string A() => codeOf(node.A);
        string B() => codeOf(node.B);
        string C() => codeOf(node.C);
        string Start() => (((Expr)node.C).IsZero ? "" : C() + " + ") + (node.K == 1 ? "" : Literals.Of((long)node.K) + " * ") + A();
        return node.Op switch
        {
            Op.Slot => A(),
            Op.Scale => "-" + A(),
            Op.Less => $"{A()} < {B()} ? 1 : 0",
            Op.Equal => $"{A()} == {B()} ? 1 : 0",
            Op.Select => $"{A()} != 0 ? {B()} : {C()}",
            Op.Item when node is { A: { Op: Op.Constant, K: 0 }, B: { Op: Op.Constant, K: > 0 } } => C(),
            Op.Item when IsInRange(node.A!, node.B!) => Start(),
            Op.Item => $"unchecked((uint)({A()})) < (uint){B()} ? {Start()} : 0",
            _ => Binary((WholeOp)node.K, A(), B(), isDivisorSafe: node.B is { Op: Op.Constant, K: > 0 }),
        };
    }

    /// <summary>Whether the bounds of its loop keep an index from 0 up to before a count.</summary>
    private static bool IsInRange(Node index, Node count) => IsNonNegative(index) && IsBelow(index, count);

    private static bool IsNonNegative(Node x) => x.Op switch
    {
        Op.Constant => x.K >= 0,
        Op.Loop or Op.Where => IsNonNegative(x.A!),

        // An index is below its bound, so one more does not overflow.
        Op.Whole => x is { K: (int)WholeOp.Add, A.Op: Op.Loop or Op.Where, B: { Op: Op.Constant, K: 1 } } && IsNonNegative(x.A),
        _ => false,
    };

    private static bool IsBelow(Node index, Node count) =>
        index.Op == Op.Where ? IsBelow(index.A!, count) : index.Op == Op.Loop && (index.B == count || IsBelow(index.B!, count));

    private static string Binary(WholeOp op, string a, string b, bool isDivisorSafe) => op switch
    {
        WholeOp.Min or WholeOp.Max => $"int.{op}({a}, {b})",
        WholeOp.Divide or WholeOp.Remainder when !isDivisorSafe => $"global::HJ.CompilerServices.LoopMath.{op}({a}, {b})",
        _ => $"unchecked({a} {Token(op)} {b})",
    };

    private static string Token(WholeOp op) => op switch
    {
        WholeOp.Add => "+",
        WholeOp.Subtract => "-",
        WholeOp.Multiply => "*",
        WholeOp.Divide => "/",
        WholeOp.Remainder => "%",
        WholeOp.LeftShift => "<<",
        WholeOp.RightShift => ">>",
        WholeOp.And => "&",
        WholeOp.Or => "|",
        _ => "^",
    };
}
