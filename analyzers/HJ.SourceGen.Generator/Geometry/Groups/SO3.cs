using HJ.SourceGen.Algebra;

namespace HJ.SourceGen.Geometry.Groups;

/// <summary>Rotations of space. Collocation moves them as quaternions (w, v).</summary>
internal sealed class SO3 : Group
{
    public override int Dimension => 3;

    public override int VectorSize => 3;

    public override Expr[] One => [1, 0, 0, 0];

    public override Chart TypeII => Chart.Symmetric(Cayley);

    /// <summary>The exponential chart's series, summed: α = z + z×ξ/2 + c·(z×ξ)×ξ with c = (1 − (θ/2)·cot(θ/2))/θ².</summary>
    public static Chart Exponential => Chart.Symmetric((z, xi) => ExponentialSource(z, xi)) with
    {
        IsBeyond = (_, xi) => Functions.Less(9, xi.Dot(xi)),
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

    private static Expr[] ExponentialSource(Expr[] z, Expr[] xi, int? degree = null)
    {
        Expr[] turned = z.Cross(xi);
        Expr square = xi.Dot(xi);
        Expr c = degree is { } last
            ? Vectors.Horner(ExponentialChart.Weights.Take(last / 2).Select((weight, k) => (Expr)(k % 2 == 0 ? weight : -weight)), square) : Fraction(square / 4);
        return turned.Times(0.5).Plus(turned.Cross(xi).Times(c));
    }

    /// <summary>Lambert's fraction c = (1/4)/(3 − y/(5 − y/(7 − …))) with y = θ²/4, as one quotient. Ten levels are exact up to θ = 3.</summary>
    private static Expr Fraction(Expr y)
    {
        double[] top = [21], bottom = [1];
        for (int level = 19; level >= 3; level -= 2)
        {
            (top, bottom) = ([.. Enumerable.Range(0, bottom.Length + 1).Select(k => level * top.ElementAtOrDefault(k) - bottom.ElementAtOrDefault(k - 1))], top);
        }

        Expr Polynomial(double[] coefficients) => Vectors.Horner(coefficients.Select(coefficient => (Expr)(coefficient / top[0])), y);
        return Polynomial(bottom) / (4 * Polynomial(top));
    }
}
