using HJ.SourceGen.Algebra;
using Microsoft.CodeAnalysis;

namespace HJ.SourceGen.Reading.Interpretation;

/// <summary>Where each condition on the state or the time was written.</summary>
internal sealed class KinkLog
{
    // The operands of a new value were made earlier and are noted already, so a short look is enough.
    private const int NodesToInspect = 64;

    private readonly Dictionary<Node, SyntaxNode> places = [];

    /// <summary>Remembers the place of the jumps in a new value, and returns the value.</summary>
    public Expr Note(Expr value, SyntaxNode at)
    {
        int budget = NodesToInspect;
        foreach (Node node in Node.Reachable([value], node => node.Rate != Rate.PerCall && budget-- > 0))
        {
            if (node.IsJump && !places.ContainsKey(node))
            {
                places[node] = at;
            }
        }

        return value;
    }

    public IEnumerable<SyntaxNode> In(Expr[] values) => Node.Reachable(values).Where(places.ContainsKey).Select(jump => places[jump]).Distinct();
}
