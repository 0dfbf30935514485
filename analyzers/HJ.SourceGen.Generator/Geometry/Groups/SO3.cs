using HJ.SourceGen.Algebra;

namespace HJ.SourceGen.Geometry.Groups;

/// <summary>Rotations of space. Collocation moves them as quaternions (w, v).</summary>
internal sealed class SO3 : Group
{
    public override int Dimension => 3;

    public override int VectorSize => 3;

    public override Expr[] One => [1, 0, 0, 0];

    public override Chart TypeII => Chart.Symmetric(Cayley);

    /// <summary>The exponential chart's series, summed, for some vectors followed by m.</summary>
    public static Chart Exponential => Chart.Symmetric((z, xi) => ExponentialSource(z, xi)) with
    {
        IsBeyond = (_, xi) => Functions.Less(9, xi.Split(3).Last().Dot(xi.Split(3).Last())),
        Truncation = degree => Chart.Symmetric((z, xi) => ExponentialSource(z, xi, degree)),
    };

    public override Expr[] Bracket(Expr[] m, Expr[] omega) => m.Cross(omega);

    public override Expr[] Act(Expr[] omega, Expr[] vector) => omega.Cross(vector);

    public override Expr[] Cayley(Expr[] z, Expr[] xi) => z.Cross(xi).Times(0.5).Plus(xi.Times(z.Dot(xi) / 4));

    public override Expr[] CarryTypeII(Expr[] xi, Expr[] vector) => xi.Cross(vector).Plus(xi.Cross(xi.Cross(vector)).Times(0.5)).Times(1 / (1 + xi.Dot(xi) / 4));

    public override Expr[] Move(Expr[] g, Expr[] omega) => Product(g, [0, .. omega.Times(0.5).Select(Functions.Seal)]);

    public override Expr[] Carry(Expr[] g, Expr[] vector)
    {
        // q̄ Γ q, in a form with short chains: one trajectory waits for them.
        (Expr w, Expr[] v, Expr[] twice) =
            (g[0], g.Slice(1, 3), [.. vector.Select(component => component.Node is { } node ? node.Graph.Materialise(2 * component) : 2 * component)]);
        return twice.Cross(v).Times(w).Plus(vector.Times(w * w - v[0] * v[0] - (v[1] * v[1] + v[2] * v[2]))).Plus(v.Times(v.Dot(twice)));
    }

    public override Expr[] Force(Expr[] g, Expr[] vector, Expr[] f) => Product(Product([0, .. vector], g), [0, .. f.Times(2).Select(Functions.Seal)]);

    public override IEnumerable<(string Name, Expr Value)> Casimirs(Named m, Named[] vectors) => vectors.Length switch
    {
        0 => Products([m]),
        1 => [.. Products(vectors), ($"{m.Name}.{vectors[0].Name}", m.Value.Dot(vectors[0].Value))],
        _ => Products(vectors),
    };

    private static Expr[] Product(Expr[] a, Expr[] b) =>
    [
        a[0] * b[0] - a[1] * b[1] - a[2] * b[2] - a[3] * b[3],
        a[0] * b[1] + a[1] * b[0] + a[2] * b[3] - a[3] * b[2],
        a[0] * b[2] + a[2] * b[0] + a[3] * b[1] - a[1] * b[3],
        a[0] * b[3] + a[3] * b[0] + a[1] * b[2] - a[2] * b[1],
    ];

    /// <summary>
    /// With ω the part of ξ that belongs to m, each vector u of z moves by u×ω/2 + c·(u×ω)×ω, where c = (1 − (θ/2)·cot(θ/2))/θ².
    /// To that, m adds the derivative of each other vector's move by ω, in the direction of that vector's own part v of ξ.
    /// </summary>
    private static Expr[] ExponentialSource(Expr[] z, Expr[] xi, int? degree = null)
    {
        (Expr[][] vectors, Expr[][] parts) = (z.Split(3), xi.Split(3));
        Expr[] omega = parts.Last();
        (Expr c, Expr slope) = degree is { } last ? Truncated(omega.Dot(omega), last) : Fraction(omega.Dot(omega) / 4);
        Expr[] Move(Expr[] turned, Expr[] more) => turned.Times(0.5).Plus(turned.Cross(omega).Plus(more).Times(c));
        Expr[] Sum(Func<Expr[], Expr[], Expr[]> term) => Vectors.Sum(3, Enumerable.Range(0, vectors.Length - 1).Select(k => term(vectors[k], parts[k])));
        Expr[] ofMomentum = Move(vectors.Last().Cross(omega).Plus(Sum((u, v) => u.Cross(v))), Sum((u, v) => u.Cross(omega).Cross(v)))
            .Plus(Sum((u, v) => u.Cross(omega).Cross(omega).Times(2 * slope * omega.Dot(v))));
        return [.. vectors.Take(vectors.Length - 1).SelectMany(u => Move(u.Cross(omega), new Expr[3])), .. ofMomentum];
    }

    /// <summary>c and dc/dθ², up to a degree of the chart in ξ.</summary>
    private static (Expr Value, Expr Slope) Truncated(Expr square, int degree)
    {
        double[] coefficients = [.. ExponentialChart.Weights.Take(degree / 2).Select((weight, k) => k % 2 == 0 ? weight : -weight)];
        return (Polynomial(coefficients, square), Polynomial(Slopes(coefficients), square));
    }

    /// <summary>The same by Lambert's fraction c = (1/4)/(3 − y/(5 − y/(7 − …))) with y = θ²/4, as one quotient. Ten levels are exact up to θ = 3.</summary>
    private static (Expr Value, Expr Slope) Fraction(Expr y)
    {
        double[] top = [21], bottom = [1];
        for (int level = 19; level >= 3; level -= 2)
        {
            (top, bottom) = ([.. Enumerable.Range(0, bottom.Length + 1).Select(k => level * top.ElementAtOrDefault(k) - bottom.ElementAtOrDefault(k - 1))], top);
        }

        Expr At(IEnumerable<double> coefficients) => Polynomial(coefficients.Select(coefficient => coefficient / top[0]), y);
        Expr c = At(bottom) / (4 * At(top));
        return (c, (At(Slopes(bottom)) / 4 - c * At(Slopes(top))) / (4 * At(top)));
    }

    private static Expr Polynomial(IEnumerable<double> coefficients, Expr x) => Vectors.Horner(coefficients.Select(coefficient => (Expr)coefficient), x);

    private static IEnumerable<double> Slopes(double[] coefficients) => coefficients.Select((coefficient, k) => k * coefficient).Skip(1);
}
