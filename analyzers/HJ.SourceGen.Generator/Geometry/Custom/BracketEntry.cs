using HJ.SourceGen.Algebra;

namespace HJ.SourceGen.Geometry.Custom;

/// <summary>The entry (I, J) above the diagonal of an antisymmetric matrix.</summary>
internal sealed record BracketEntry(int I, int J, Expr Value)
{
    /// <summary>The matrix of these entries, times v.</summary>
    public static Expr[] Apply(IEnumerable<BracketEntry> entries, Expr[] v)
    {
        ILookup<int, Expr> terms = entries.SelectMany(e => new[] { (Row: e.I, Term: e.Value * v[e.J]), (Row: e.J, Term: -e.Value * v[e.I]) })
            .ToLookup(pair => pair.Row, pair => pair.Term);
        return Vectors.Build(v.Length, i => Expr.Sum(terms[i]));
    }

    public static BracketEntry[] Substitute(BracketEntry[] entries, Expr[] symbols, Expr[] values) =>
        [.. entries.Select(entry => entry.Value).ToArray().Substitute(symbols, values).Select((value, k) => entries[k] with { Value = value })];
}
