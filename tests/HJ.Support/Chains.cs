namespace HJ.Support;

/// <summary>Large sparse systems of any length.</summary>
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
}
