using HJ.SourceGen.Algebra;

namespace HJ.SourceGen.Geometry.Custom;

/// <summary>Makes a phase space from a class's Bracket.</summary>
internal static class CustomSpaces
{
    /// <summary>Cuts the bracket into parts that commute, and recognises each. The entries of one that has no known form are made <paramref name="regular"/>.</summary>
    public static PhaseSpace Create(BracketEntry[] entries, Expr[] x, Func<Expr, Expr> regular)
    {
        var parts = new Partition();
        Dictionary<Node, int> indices = x.Select((symbol, i) => (symbol.Node, i)).ToDictionary(pair => pair.Node!, pair => pair.i);
        foreach (BracketEntry entry in entries)
        {
            parts.Join(entry.I, entry.J);
            Node.Reachable([entry.Value]).Where(indices.ContainsKey).ToList().ForEach(symbol => parts.Join(entry.I, indices[symbol]));
        }

        var sampler = new Sampler();
        ILookup<int, BracketEntry> byPart = entries.ToLookup(entry => parts.Find(entry.I));
        Block Recognise(IGrouping<int, int> part)
        {
            int[] members = [.. part];
            BracketEntry[] local = [.. byPart[part.Key].Select(entry => new BracketEntry(Array.BinarySearch(members, entry.I), Array.BinarySearch(members, entry.J), entry.Value))];
            bool isSmooth = !Node.Reachable(local.Select(entry => entry.Value)).Any(node => (node.IsJump && node.Rate != Rate.PerCall) || node.Op == Op.Call);
            Structure? structure = isSmooth ? KnownForm(local, x.At(members), sampler) : null;
            return new(members, structure ?? new GeneralBracket([.. local.Select(entry => entry with { Value = regular(entry.Value) })], x.At(members)));
        }

        return new(x.Length, [.. Enumerable.Range(0, x.Length).GroupBy(parts.Find).Select(Recognise)]);
    }

    /// <summary>The structure of a bracket in the symbols x, or null if it has no known form.</summary>
    public static Structure? KnownForm(BracketEntry[] entries, Expr[] x, Sampler sampler) =>
        (Structure?)AffineBracket.Recognise(entries, x, sampler) ?? LogCanonicalBracket.Recognise(entries, x, sampler);

    /// <summary>The terms of {x_i, {x_j, x_k}} + cyclic, for each i &lt; j &lt; k that has any.</summary>
    public static IEnumerable<((int I, int J, int K) Triple, Expr Sum)> Jacobiators(BracketEntry[] entries, Expr[] x)
    {
        ILookup<int, (int Row, Expr Value)> columns = entries.SelectMany(e => new[] { (e.J, Entry: (e.I, e.Value)), (J: e.I, Entry: (e.J, -e.Value)) })
            .ToLookup(pair => pair.J, pair => pair.Entry);
        SortedDictionary<int, Expr>[] slopes = Derivatives.Jacobian([.. entries.Select(entry => entry.Value)], x);
        return (from e in Enumerable.Range(0, entries.Length)
                let j = entries[e].I
                let k = entries[e].J
                from slope in slopes[e]
                from outer in columns[slope.Key]
                let i = outer.Row
                where i != j && i != k
                group (i > j && i < k ? -1 : 1) * outer.Value * slope.Value by i < j ? (i, j, k) : i < k ? (j, i, k) : (j, k, i))
            .OrderBy(terms => terms.Key).Select(terms => (terms.Key, Expr.Sum(terms)));
    }

    /// <summary>The three terms of the Jacobi identity for three linear functions that look random, at a point that does.</summary>
    public static Expr[] JacobiTerms(BracketEntry[] entries, Expr[] x)
    {
        Expr[][] random = Vectors.Build(4 * x.Length, i => Sampler.Scatter(i) - 0.9).Split(x.Length);
        BracketEntry[] atPoint = BracketEntry.Substitute(entries, x, random[3]);
        return Vectors.Build(3, i =>
        {
            Expr[] inner = Derivatives.Gradient(random[(i + 1) % 3].Dot(BracketEntry.Apply(entries, random[(i + 2) % 3])), x).Substitute(x, random[3]);
            return random[i].Dot(BracketEntry.Apply(atPoint, inner));
        });
    }
}
