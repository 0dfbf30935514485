namespace HJ.Support;

/// <summary>Large systems of any size.</summary>
public static class Chains
{
    public static string Fput(int masses, string settings) => $$"""
        [Hamiltonian({{settings}})]
        public partial class C
        {
            public double Alpha = 0.25, Beta = 0.1;

            double H([Size({{masses}})] ReadOnlySpan<double> q, [Size({{masses}})] ReadOnlySpan<double> p)
            {
                double energy = Spring(q[0]);
                for (int i = 0; i < q.Length; i++) energy += p[i] * p[i] / 2 + Spring((i + 1 < q.Length ? q[i + 1] : 0) - q[i]);
                return energy;
            }

            double Spring(double r) => r * r / 2 + Alpha * r * r * r / 3 + Beta * r * r * r * r / 4;
        }
        """;

    public static string Spins(int spins, string settings) => $$"""
        [Hamiltonian({{settings}}), Algebroid(AlgebroidKind.LieAlgebra, LieGroup.SO3, Copies = {{spins}})]
        public partial class C
        {
            public double Exchange = 1;

            double H([Size({{spins}})] ReadOnlySpan<Vec3> s)
            {
                double energy = 0;
                for (int i = 0; i < s.Length; i++) energy -= Exchange * s[i].Dot(s[(i + 1) % s.Length]);
                return energy;
            }
        }
        """;

    /// <summary>The manual's N-body class. The size is a number, or nameof(masses).</summary>
    public static string Bodies(string size, string settings) => $$"""
        [Hamiltonian({{settings}})]
        public partial class C(double[] masses)
        {
            double H([Size({{size}})] ReadOnlySpan<Vec3> q, [Size({{size}})] ReadOnlySpan<Vec3> p)
            {
                double energy = 0;
                for (int i = 0; i < q.Length; i++)
                {
                    energy += p[i].LengthSquared() / (2 * masses[i]);
                    for (int j = 0; j < i; j++) energy -= masses[i] * masses[j] / Vec3.Distance(q[i], q[j]);
                }
                return energy;
            }
        }
        """;

    /// <summary>A star of mass 1 at rest, and light planets on nearly circular orbits, with radii from 1 to 30.</summary>
    public static (double[] Masses, double[] State) Planets(int bodies)
    {
        double[] masses = [.. Enumerable.Range(0, bodies).Select(i => i == 0 ? 1 : 1e-8 * (1.5 + Math.Sin(i)))], x = new double[6 * bodies];
        for (int i = 1; i < bodies; i++)
        {
            (double radius, double tilt, (double sin, double cos)) = (Math.Pow(30, (i - 1.0) / bodies), 0.02 * Math.Sin(5 * i), Math.SinCos(2.4 * i));
            double momentum = masses[i] * (1 + 0.01 * Math.Cos(3 * i)) / Math.Sqrt(radius);
            (x[3 * i], x[3 * i + 1], x[3 * i + 2]) = (radius * cos, radius * sin, radius * tilt);
            (x[3 * (bodies + i)], x[3 * (bodies + i) + 1]) = (-momentum * sin, momentum * cos);
        }

        return (masses, x);
    }

    /// <summary>Heisenberg's ferromagnet on a periodic square.</summary>
    public static string Lattice(string settings) => $$"""
        [Hamiltonian({{settings}}), Algebroid(AlgebroidKind.LieAlgebra, LieGroup.SO3)]
        public partial class C(int side)
        {
            int Sites => side * side;
            double H([Size(nameof(Sites))] ReadOnlySpan<Vec3> s)
            {
                double energy = 0;
                for (int y = 0; y < side; y++)
                    for (int x = 0; x < side; x++) energy -= s[y * side + x].Dot(s[y * side + (x + 1) % side] + s[(y + 1) % side * side + x]);
                return energy;
            }
        }
        """;

    /// <summary>Unit spins that lean from z by an angle, in a direction that turns so many times along each row.</summary>
    public static double[] SpinWave(int side, int turns, double angle, double phase = 0) =>
    [
        .. Enumerable.Range(0, side * side).Select(site => Math.SinCos(2 * Math.PI * (turns * (site % side) % side) / side + phase))
            .SelectMany(direction => new[] { Math.Sin(angle) * direction.Cos, Math.Sin(angle) * direction.Sin, Math.Cos(angle) }),
    ];
}
