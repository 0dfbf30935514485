using System.Globalization;

namespace HJ.SourceGen.Algebra;

/// <summary>Shows an expression in a diagnostic or a comment, cut short where it is deep.</summary>
internal sealed class Printer(Func<Node, string> nameOf)
{
    public const string Omitted = "…";

    private const int Depth = 6;

    public string Show(Expr x) => x.Node is null ? Number(x.Factor) : Show(x.Node, Depth);

    private static string Number(double value) => value.ToString("G6", CultureInfo.InvariantCulture);

    private string Show(Node node, int depth)
    {
        string Of(Node? operand) => Show(operand!, depth - 1);
        string Tight(Node? operand) => operand!.Op == Op.Add ? $"({Of(operand)})" : Of(operand);
        return node.Op switch
        {
            Op.Symbol or Op.Get => nameOf(node),
            Op.Loop or Op.Where or Op.Word or Op.Whole or Op.Unknown => Omitted,
            Op.Constant => Number(node.K),
            _ when depth == 0 => Omitted,
            Op.Sloped => Of(node.Operands.Last()),
            Op.Call => $"f({Omitted})",
            Op.Sum => $"Σ {Tight(node.B)}",
            Op.Seal => Tight(node.A),
            Op.Scale => $"{Number(node.K)} * {Tight(node.A)}",
            Op.Add => $"{Of(node.A)} {(node.K < 0 ? "-" : "+")} " + (node.B is null ? Number(Math.Abs(node.K))
                : (Math.Abs(node.K) == 1 ? "" : Number(Math.Abs(node.K)) + " * ") + Tight(node.B)),
            Op.Multiply => $"{Tight(node.A)} * {Tight(node.B)}",
            Op.Power => $"Pow({Of(node.A)}, {Number(node.K)})",
            _ => $"{node.Op}({string.Join(", ", node.Operands.Select(Of))})",
        };
    }
}
