using HJ.SourceGen.Algebra;
using HJ.SourceGen.Model;

namespace HJ.SourceGen.Geometry.Custom;

/// <summary>The structure of a class's own Source and Target, given in the symbols z and ξ. Its bracket is ∂(α − β)/∂ξ at ξ = 0.</summary>
internal sealed class UserChart : Structure
{
    private readonly Expr[] z, xi, source, target;
    private readonly Sampler sampler;

    public UserChart(Expr[] z, Expr[] xi, Expr[] source, Expr[] target)
    {
        (this.z, this.xi, this.source, this.target, sampler) = (z, xi, source, target, new(xi));
        SortedDictionary<int, Expr>[] rows = Derivatives.Jacobian(source.Minus(target), xi);
        BracketEntry[] all = [.. rows.SelectMany((row, i) => row.Where(entry => entry.Key > i).Select(entry => new BracketEntry(i, entry.Key, entry.Value)))];
        Entries = [.. BracketEntry.Substitute(all, xi, new Expr[z.Length]).Where(entry => !sampler.Vanishes(entry.Value))];
    }

    public BracketEntry[] Entries { get; }

    public override Role[] Roles => [.. z.Select(_ => Role.Other)];

    public override ChartKind Preferred => ChartKind.Auto;

    public override Expr[] Apply(Expr[] x, Expr[] v) => BracketEntry.Apply(BracketEntry.Substitute(Entries, z, x), v);

    public override Chart? ChartOf(ChartKind kind)
    {
        ChartMap Of(Expr[] map) => (at, covector) => map.Substitute([.. z, .. xi], [.. at, .. covector]).Minus(at);
        return kind == ChartKind.Auto ? new(Of(source), Of(target), target.Minus(source.Substitute(xi, xi.Times(-1))).All(sampler.Vanishes)) : null;
    }

    public override Expr[]? CoordinateFlow(Expr[] x, int k, Expr s) => CustomSpaces.KnownForm(Entries, z, sampler)?.CoordinateFlow(x, k, s);

    /// <summary>Checks that α and β are the identity at ξ = 0, that β is Poisson and α anti-Poisson, and that they commute.</summary>
    public void RequireDualPair(string[] names, BracketEntry[]? declared)
    {
        int n = z.Length;
        void Require(Expr residual, string method, string fault)
        {
            if (!sampler.Vanishes(residual))
            {
                throw new RefusalException(Reason.NotDualPair, method, fault);
            }
        }

        Func<int, int, Expr> Matrix(BracketEntry[] entries)
        {
            Dictionary<(int, int), Expr> values = entries.ToDictionary(entry => (entry.I, entry.J), entry => entry.Value);
            return (i, j) => values.TryGetValue((i, j), out Expr value) ? value : 0;
        }

        SortedDictionary<int, Expr>[] alpha = Derivatives.Jacobian(source, [.. z, .. xi]), beta = Derivatives.Jacobian(target, [.. z, .. xi]);
        Expr Bracket(SortedDictionary<int, Expr> f, SortedDictionary<int, Expr> g) =>
            Expr.Sum(f.Select(entry => g.TryGetValue((entry.Key + n) % (2 * n), out Expr other) ? (entry.Key < n ? 1 : -1) * entry.Value * other : 0));

        Func<int, int, Expr> own = Matrix(Entries), given = Matrix(declared ?? Entries);
        foreach ((string name, Expr[] map, SortedDictionary<int, Expr>[] rows, int sign) in new[] { ("Source", source, alpha, -1), ("Target", target, beta, 1) })
        {
            Expr[] moved = map.Substitute(xi, new Expr[n]).Minus(z);
            Func<int, int, Expr> image = Matrix(BracketEntry.Substitute(Entries, z, map));
            for (int i = 0; i < n; i++)
            {
                Require(moved[i], name, $"{name}(z, 0) is not z in the coordinate {names[i]}");
            }

            for (int i = 0; i < n; i++)
            {
                for (int j = 0; j < n; j++)
                {
                    Require(Bracket(alpha[i], beta[j]), name, $"{names[i]} of Source does not commute with {names[j]} of Target");
                    Require(own(i, j) - given(i, j), name, $"they give another {{{names[i]}, {names[j]}}} than Bracket does. If only its sign differs, exchange them");
                    Require(i < j ? Bracket(rows[i], rows[j]) - sign * image(i, j) : 0, name, $"{name} does not keep the bracket {{{names[i]}, {names[j]}}}");
                }
            }
        }
    }
}
