using HJ.SourceGen.Algebra;
using HJ.SourceGen.Model;

namespace HJ.SourceGen.Geometry.Custom;

/// <summary>Π(x) = Π₀ + Σ x_k Π_k: a constant bracket, a Lie algebra's, or the sum of the two.</summary>
internal sealed class AffineBracket(BracketEntry[] constant, BracketEntry[][] slopes) : Structure
{
    private readonly bool isConstant = slopes.All(slope => slope.Length == 0);

    public override Role[] Roles => [.. slopes.Select(_ => Role.Other)];

    public override Realisation? Realisation => isConstant ? Realisation.Itself(this) : null;

    public override int CasimirDegree => isConstant ? 1 : UnknownDegree;

    /// <summary>The bracket with these entries in the symbols x, or null if it is not affine.</summary>
    public static AffineBracket? Recognise(BracketEntry[] entries, Expr[] x, Sampler sampler)
    {
        Expr[] zero = new Expr[x.Length];
        SortedDictionary<int, Expr>[] rows = Derivatives.Jacobian([.. entries.Select(entry => entry.Value)], x);
        BracketEntry[] constant = BracketEntry.Substitute(entries, x, zero);
        bool Fits(BracketEntry entry, int e) =>
            rows[e].Values.All(slope => slope.Rate == Rate.PerCall)
                && sampler.Vanishes(entry.Value - constant[e].Value - Expr.Sum(rows[e].Select(slope => slope.Value * x[slope.Key])));

        ILookup<int, BracketEntry> slopes = entries.SelectMany((entry, e) => rows[e].Select(slope => (slope.Key, Entry: entry with { Value = slope.Value })))
            .ToLookup(pair => pair.Key, pair => pair.Entry);
        return entries.Select(Fits).All(fits => fits) ? new([.. constant.Where(entry => !entry.Value.IsZero)], [.. x.Select((_, k) => slopes[k].ToArray())]) : null;
    }

    public override Expr[] Apply(Expr[] x, Expr[] v) => BracketEntry.Apply(constant, v).Plus(Linear(v)(x));

    public override Chart? ChartOf(ChartKind kind) =>
        kind == ChartKind.Exponential || (kind == ChartKind.Cayley && isConstant) ? ExponentialChart.Of(Apply, Linear) : null;

    public override IEnumerable<Expr> UnnamedCasimirs(Expr[] x)
    {
        (BracketEntry Entry, string Monomial)[] terms =
            [.. constant.Select(entry => (entry, "")), .. slopes.SelectMany((slope, k) => slope.Select(entry => (entry, ((char)k).ToString())))];
        return terms.All(term => term.Entry.Value.IsConstant) ? PolynomialCasimirs.Of([.. terms.Select(term => (term.Entry.I, term.Entry.J, term.Entry.Value.Factor, term.Monomial))], x) : [];
    }

    /// <summary>x ↦ Σ x_k Π_k v. The matrix is formed first, since the exponential chart applies it many times.</summary>
    private Func<Expr[], Expr[]> Linear(Expr[] v)
    {
        (int K, Expr[] Column)[] columns =
            [.. slopes.Select((slope, k) => (k, slope)).Where(pair => pair.slope.Length > 0).Select(pair => (pair.k, BracketEntry.Apply(pair.slope, v)))];
        return x => Vectors.Sum(x.Length, columns.Select(column => column.Column.Times(x[column.K])));
    }
}
