using static HJ.SourceGen.Algebra.Functions;

namespace HJ.SourceGen.Algebra;

/// <summary>Weakens conditions to what can be told from some of their parts.</summary>
/// <param name="isKnown">Whether a condition can be told.</param>
internal sealed class Logic(Func<Node, bool> isKnown)
{
    private readonly Dictionary<(Node, bool), Expr> possible = [];

    /// <summary>A condition, where some of those that it is made of are known to hold.</summary>
    public static Expr Given(Expr condition, params Expr[] holding)
    {
        Dictionary<Expr, Expr> images = holding.Where(each => !each.IsConstant).Distinct().ToDictionary(each => each, _ => (Expr)1);
        Expr Image(Expr part) => images.TryGetValue(part, out Expr image) ? image
            : images[part] = part.Node is { Op: Op.Select } choice ? Select(Image(choice.A), Image(choice.B), Image(choice.C)) : part;

        return images.Count == 0 ? condition : Image(condition);
    }

    /// <summary>A condition that can be told, and holds wherever this one can.</summary>
    public Expr Possible(Expr condition) => Possible(condition, wanted: true);

    private Expr Possible(Expr condition, bool wanted)
    {
        if (condition.Node is not { } node)
        {
            return condition.IsZero == wanted ? 0 : 1;
        }

        if (!possible.TryGetValue((node, wanted), out Expr weaker))
        {
            Expr Side(bool isTaken) => And(Possible(node.A, isTaken), Possible(isTaken ? node.B : node.C, wanted));
            weaker = possible[(node, wanted)] = isKnown(node) ? (wanted ? node : Not(node)) : node.Op == Op.Select ? Or(Side(true), Side(false)) : 1;
        }

        return weaker;
    }
}
