using HJ.SourceGen.Algebra;
using HJ.SourceGen.Model;
using static HJ.SourceGen.Algebra.Functions;

namespace HJ.SourceGen.Geometry.Custom;

/// <summary>{x_i, x_j} = a_ij x_i x_j, which is constant in the logarithms of the coordinates.</summary>
internal sealed class LogCanonicalBracket(int dimension, BracketEntry[] a) : Structure
{
    public override Role[] Roles => [.. Enumerable.Repeat(Role.Other, dimension)];

    /// <summary>x = c·exp(y), which serves negative coordinates and zeros too.</summary>
    public override Realisation Realisation => new(Roles, x => (new Expr[dimension], x), Project, (y, c, gradient) => Rates(Project(y, c), gradient));

    /// <summary>The bracket with these entries in the symbols x, or null if it has another form.</summary>
    public static LogCanonicalBracket? Recognise(BracketEntry[] entries, Expr[] x, Sampler sampler)
    {
        BracketEntry[] a = BracketEntry.Substitute(entries, x, Vectors.Build(x.Length, _ => 1));
        return entries.Select((entry, k) => entry.Value - a[k].Value * x[entry.I] * x[entry.J]).All(sampler.Vanishes) ? new(x.Length, a) : null;
    }

    public override Expr[] Apply(Expr[] x, Expr[] v) => Each(x, Rates(x, v), rate => rate);

    public override Chart? ChartOf(ChartKind kind) => kind == ChartKind.Exponential ? Chart.Symmetric((z, xi) => Each(z, Rates(z, xi), rate => ExpLessOne(rate / 2))) : null;

    public override Expr[] CoordinateFlow(Expr[] x, int k, Expr s) => Each(x, Rates(x, Vectors.Unit(dimension, k)), rate => ExpLessOne(rate * s));

    /// <summary>Σ k_i ln x_i² for each k in the kernel of a. For three coordinates that has a formula, which serves parameters too.</summary>
    public override IEnumerable<Expr> UnnamedCasimirs(Expr[] x)
    {
        Expr[][] columns = [.. x.Select((_, j) => BracketEntry.Apply(a, Vectors.Unit(dimension, j)))];
        Expr[] logs = [.. x.Select(component => Log(component * component))];
        if (dimension == 3)
        {
            return [logs.Dot([columns[2][1], columns[0][2], columns[1][0]])];
        }

        var span = new LinearDependence<int>();
        return a.Any(entry => !entry.Value.IsConstant) ? [] : columns.Select(column => span.Add(column.Select((entry, i) => (i, entry.Factor))))
            .OfType<Dictionary<int, double>>().Select(k => Expr.Sum(k.OrderBy(pair => pair.Key).Select(pair => pair.Value * logs[pair.Key])));
    }

    private static Expr ExpLessOne(Expr u) => 2 * Exp(u / 2) * Call(Op.Sinh, u / 2);

    private static Expr[] Each(Expr[] x, Expr[] y, Func<Expr, Expr> f) => Vectors.Build(x.Length, i => x[i] * f(y[i]));

    private static Expr[] Project(Expr[] y, Expr[] c) => Each(c, y, Exp);

    /// <summary>Σ_j a_ij x_j v_j.</summary>
    private Expr[] Rates(Expr[] x, Expr[] v) => BracketEntry.Apply(a, Each(x, v, component => component));
}
