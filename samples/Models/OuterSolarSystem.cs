namespace HJ.Models;

/// <summary>The Sun and five outer bodies, in AU, days and solar masses. Data of Hairer, Lubich and Wanner, Geometric Numerical Integration, I.2.4.</summary>
[Hamiltonian(Scheme = Scheme.Collocation, Order = 16)]
public sealed partial class OuterSolarSystem
{
    private const double G = 2.95912208286e-4;

    private readonly double[] masses = [1.00000597682, 0.000954786104043, 0.000285583733151, 0.0000437273164546, 0.0000517759138449, 1 / 1.3e8];

    /// <summary>The state on 5 September 1994.</summary>
    public double[] Start()
    {
        double[] positions = [0, 0, 0, -3.5023653, -3.8169847, -1.5507963, 9.0755314, -3.0458353, -1.6483708, 8.3101420,
            -16.2901086, -7.2521278, 11.4707666, -25.7294829, -10.8169456, -15.5387357, -25.2225594, -3.1902382];
        double[] velocities = [0, 0, 0, 0.00565429, -0.00412490, -0.00190589, 0.00168318, 0.00483525, 0.00192462, 0.00354178,
            0.00137102, 0.00055029, 0.00288930, 0.00114527, 0.00039677, 0.00276725, -0.00170702, -0.00136504];
        return [.. positions, .. velocities.Select((v, i) => masses[i / 3] * v)];
    }

    private double H([Size(6)] ReadOnlySpan<Vec3> q, [Size(6)] ReadOnlySpan<Vec3> p)
    {
        double energy = 0;
        for (int i = 0; i < q.Length; i++)
        {
            energy += p[i].LengthSquared() / (2 * masses[i]);
            for (int j = 0; j < i; j++)
            {
                energy -= G * masses[i] * masses[j] / Vec3.Distance(q[i], q[j]);
            }
        }

        return energy;
    }
}
