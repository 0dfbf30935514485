namespace HJ.Released.Second;

// The files in Emitted are what the generator of release 0.2.0 made of these classes. Change neither.

[Hamiltonian(Order = 2, Chart = Chart.TypeII)]
public sealed partial class SeriesPendulum : Pendulum;

[Hamiltonian(Scheme = Scheme.Collocation, Order = 16)]
public sealed partial class GaussPendulum : Pendulum;

[Hamiltonian(Scheme = Scheme.Collocation, Order = 8), Algebroid(AlgebroidKind.LieAlgebra, LieGroup.SO3)]
public sealed partial class LiftedBody : Body;

[Hamiltonian(Scheme = Scheme.Collocation, Chart = Chart.Cayley), Algebroid(AlgebroidKind.LieAlgebra, LieGroup.SO3)]
public sealed partial class CayleyBody : Body;

[Hamiltonian(Scheme = Scheme.Splitting), Algebroid(AlgebroidKind.LieAlgebra, LieGroup.SO3)]
public sealed partial class SplitBody : Body;

/// <summary>Its fixed steps follow the exact flow.</summary>
[Hamiltonian(Scheme = Scheme.Collocation, Order = 16), Algebroid(AlgebroidKind.Custom)]
public sealed partial class CustomBody : Body
{
    private static double Bracket(int i, int j, ReadOnlySpan<double> x) => j == i + 1 ? -x[(j + 1) % 3] : x[1];
}

/// <summary>It has a force, and calls an outside function.</summary>
[Lagrangian(Scheme = Scheme.Collocation, Order = 12)]
public sealed partial class DampedBead
{
    private readonly Func<double, double> drive = Math.Sin;

    private double L(double q, double v, [Time] double t) => (1 + q * q) * v * v / 2 - q * q + q * drive(t);

    [Force("v")]
    private static double Drag(double v) => -v / 10;
}

/// <summary>Loops with tables, a local array and a singular wall.</summary>
public abstract class Chain
{
    public double[] Masses { get; } = [1, 2, 3];

    public List<(int I, int J)> Bonds { get; } = [(0, 1), (2, 1)];

    protected double H([Size(nameof(Masses))] ReadOnlySpan<double> q, [Size(nameof(Masses))] ReadOnlySpan<double> p)
    {
        double energy = 0;
        double[] heights = new double[q.Length];
        for (int i = 0; i < q.Length; i++)
        {
            heights[(i + 1) % q.Length] = 1 / (q[i] + 4);
            energy += p[i] * p[i] / (2 * Masses[i]);
        }

        foreach ((int i, int j) in Bonds)
        {
            energy += heights[i] - Math.Cos(q[i] - q[j]);
        }

        return energy;
    }
}

[Hamiltonian(Scheme = Scheme.Collocation, Order = 12)]
public sealed partial class GaussChain : Chain;

[Hamiltonian(Scheme = Scheme.Splitting, Order = 6)]
public sealed partial class SplitChain : Chain;

[Hamiltonian, Algebroid(AlgebroidKind.LieAlgebra, LieGroup.SO3)]
public sealed partial class SpinRing
{
    public int Count { get; set; } = 3;

    private double H([Size(nameof(Count))] ReadOnlySpan<Vec3> s)
    {
        double energy = 0;
        for (int i = 0; i < Count; i++)
        {
            energy -= s[i].Dot(s[(i + 1) % Count]);
        }

        return energy;
    }
}

/// <summary>The layout lists its bracket.</summary>
[Hamiltonian, Algebroid(AlgebroidKind.Custom)]
public sealed partial class Vortices
{
    public double[] Strengths { get; } = [1, 2, -1];

    private double H([Size(nameof(Strengths))] ReadOnlySpan<Vec2> r)
    {
        double energy = 0;
        for (int i = 0; i < r.Length; i++)
        {
            for (int j = 0; j < i; j++)
            {
                energy -= Strengths[i] * Strengths[j] * Math.Log((r[i] - r[j]).LengthSquared()) / 40;
            }
        }

        return energy;
    }

    private double Bracket(int i, int j, ReadOnlySpan<double> x) => i % 2 == 0 && j == i + 1 ? 1 / Strengths[i / 2] : 0;
}

[GeneratingFunction(Chart = Chart.TypeII)]
public sealed partial class Drift
{
    private static double S(double q, double p, [Time] double t) => -t * p * p / 2;
}
