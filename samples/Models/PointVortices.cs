namespace HJ.Models;

/// <summary>Four point vortices in the plane. A vortex's x and y are conjugate: {x, y} = 1/Γ.</summary>
[Hamiltonian(Scheme = Scheme.Collocation, Order = 12)]
[Algebroid(AlgebroidKind.Custom)]
public sealed partial class PointVortices([Size(4)] double[] circulations)
{
    private double H([Size(4)] ReadOnlySpan<Vec2> r)
    {
        double sum = 0;
        for (int i = 0; i < r.Length; i++)
        {
            for (int j = 0; j < i; j++)
            {
                sum += circulations[i] * circulations[j] * Math.Log((r[i] - r[j]).LengthSquared());
            }
        }

        return -sum / (4 * Math.PI);
    }

    private double Bracket(int i, int j, ReadOnlySpan<double> x) => i % 2 == 0 && j == i + 1 ? 1 / circulations[i / 2] : 0;
}
