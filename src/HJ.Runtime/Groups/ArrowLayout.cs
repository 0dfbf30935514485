using HJ.Numerics;

namespace HJ.Groups;

/// <summary>An arrow (q₀, q₁, Γ, g) with its momenta. Parts that a groupoid lacks are empty.</summary>
internal readonly record struct Arrow(double[] Q0, double[] Q1, double[] Gamma, double[] G, double[] P0, double[] P1, double[] Y, double[] Mu)
{
    public double[] Flatten(int length) => [.. new[] { Q0, Q1, Gamma, G, P0, P1, Y, Mu }.SelectMany(part => part).Take(length)];
}

/// <summary>The cotangent groupoid of (pair groupoid) × (action groupoid), of which all the others are parts.</summary>
internal sealed record ArrowLayout(int Dimension, int Vectors, MatrixGroup? Group)
{
    public int VectorsLength => Vectors * (Group?.VectorSize ?? 0);

    public int BaseLength => 2 * Dimension + VectorsLength + (Group?.Length ?? 0);

    /// <summary>Momenta that are left out are 0.</summary>
    public Arrow Cut(ReadOnlySpan<double> numbers)
    {
        var rest = new Queue<double>(numbers.ToArray());
        double[] Next(int count) => [.. Enumerable.Range(0, count).Select(_ => rest.TryDequeue(out double value) ? value : 0)];
        return new(Next(Dimension), Next(Dimension), Next(VectorsLength), Next(Group?.Length ?? 0),
            Next(Dimension), Next(Dimension), Next(VectorsLength), Next(Group?.Dimension ?? 0));
    }

    public Arrow Identity(double[] q, double[] p, double[] gamma, double[] m) => new(q, q, gamma, Group?.Identity ?? [], p.Times(-1), p, new double[VectorsLength], m);

    /// <summary>g⁻¹Γ.</summary>
    public double[] Carried(Arrow a) => Each(a.Gamma, vector => Group!.Linear(a.G).Solve(vector));

    /// <summary>g·μ + Σ Γ ⋄ y.</summary>
    public double[] SourceMomentum(Arrow a) => Group is null ? []
        : a.Gamma.Chunk(Group.VectorSize).Zip(a.Y.Chunk(Group.VectorSize), Group.Moment).Aggregate(Group.ToSpace(a.G, a.Mu), (sum, moment) => sum.Plus(1, moment));

    public Arrow Inverse(Arrow a) =>
        new(a.Q1, a.Q0, Carried(a), Group?.Inverse(a.G) ?? [], a.P1.Times(-1), a.P0.Times(-1), Each(a.Y, y => Group!.Linear(a.G).Transpose() * y.Times(-1)), SourceMomentum(a));

    public Arrow Multiply(Arrow a, Arrow b) =>
        new(a.Q0, b.Q1, a.Gamma, Group?.Multiply(a.G, b.G) ?? [], a.P0, b.P1, a.Y.Plus(1, Each(b.Y, y => Group!.Linear(a.G).Transpose().Solve(y))), b.Mu);

    private double[] Each(double[] vectors, Func<double[], double[]> map) => Vectors == 0 ? [] : [.. vectors.Chunk(Group!.VectorSize).SelectMany(map)];
}
