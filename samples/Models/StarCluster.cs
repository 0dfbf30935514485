namespace HJ.Models;

/// <summary>Any number of stars under their own gravity, with G = 1. The softening keeps close pairs from taking all the steps.</summary>
[Hamiltonian]
public sealed partial class StarCluster(double[] masses, double softening)
{
    private double H([Size(nameof(masses))] ReadOnlySpan<Vec3> q, [Size(nameof(masses))] ReadOnlySpan<Vec3> p)
    {
        double energy = 0;
        for (int i = 0; i < q.Length; i++)
        {
            energy += p[i].LengthSquared() / (2 * masses[i]);
            for (int j = 0; j < i; j++)
            {
                energy -= masses[i] * masses[j] / Math.Sqrt((q[i] - q[j]).LengthSquared() + softening * softening);
            }
        }

        return energy;
    }
}
