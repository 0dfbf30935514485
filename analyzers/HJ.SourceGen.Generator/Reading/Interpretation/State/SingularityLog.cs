using HJ.SourceGen.Algebra;
using Microsoft.CodeAnalysis;

namespace HJ.SourceGen.Reading.Interpretation;

/// <summary>An expression that a failure may be blamed on.</summary>
/// <param name="Value">It is not finite where the expression or its derivative is not.</param>
/// <param name="Sentence">What to tell the user then.</param>
internal sealed record Suspect(Expr Value, string Sentence);

/// <summary>Where each division, root, logarithm and outside call was written.</summary>
internal sealed class SingularityLog(Paths paths)
{
    // The check of a larger energy would slow its build.
    private const int MostOperations = 1000;

    private const string TestParticle =
        " For a particle without mass, write its energy per unit of mass, with its velocity in the place of its momentum.";

    private readonly List<(Node Node, Expr Condition, SyntaxNode At)> entries = [];
    private int firstNew;

    /// <summary>Remembers the place of the singular operations that have just been made.</summary>
    public void Note(Expr[] values, SyntaxNode at)
    {
        List<Node> nodes = Node.Reachable(values, node => node.Id >= firstNew && node.Op != Op.Once);
        entries.AddRange(nodes.Where(IsSingular).Select(node => (node, paths.Condition, at)));
        firstNew = nodes.Count > 0 ? nodes[nodes.Count - 1].Id + 1 : firstNew;
    }

    /// <summary>One for each place that the roots use, in the order of evaluation.</summary>
    public Suspect[] In(Expr[] roots)
    {
        HashSet<Node> used = [.. Node.Reachable(roots)];
        var live = entries.FindAll(entry => used.Contains(entry.Node));
        return
        [
            .. from entry in live.Count > MostOperations ? [] : live
               let test = Functions.Select(entry.Condition, Test(entry.Node), 0)
               group Scopes.Close(test, test.Node?.Scope) by (entry.At, IsDivisionByParameter: entry.Node is { Rate: Rate.PerCall, K: < 0 }) into place
               select new Suspect(Expr.Sum(place), Sentence(place.Key.At, place.Key.IsDivisionByParameter)),
        ];
    }

    private static bool IsSingular(Node node) => node.Op is Op.Power or Op.Pow or Op.Log or Op.Asin or Op.Acos or Op.Acosh or Op.Atanh or Op.Cbrt or Op.Atan2 or Op.Call;

    private static Expr Test(Node node) => node.Rate == Rate.PerCall || node.Op == Op.Call ? node : node + Derivatives.Partial(node, 0);

    private static string Sentence(SyntaxNode at, bool isDivisionByParameter)
    {
        FileLinePositionSpan span = at.GetLocation().GetMappedLineSpan();
        string file = span.Path.Split('/', '\\').Last(), place = $"{Refusals.Quote(at)} in {file}, line {Literals.Of(span.StartLinePosition.Line + 1)},";
        return isDivisionByParameter ? $"{place} divides by 0 with these parameters.{TestParticle}" : $"{place} or its derivative is not finite there.";
    }
}
