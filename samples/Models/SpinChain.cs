namespace HJ.Models;

/// <summary>A Heisenberg ring of classical spins, in a field along z.</summary>
[Hamiltonian(Scheme = Scheme.Collocation, Order = 8)]
[Algebroid(AlgebroidKind.LieAlgebra, LieGroup.SO3, Copies = Count)]
public sealed partial class SpinChain(double exchange, double field)
{
    public const int Count = 16;

    private double H([Size(Count)] ReadOnlySpan<Vec3> s)
    {
        double energy = 0;
        for (int i = 0; i < Count; i++)
        {
            energy -= exchange * s[i].Dot(s[(i + 1) % Count]) + field * s[i].Z;
        }

        return energy;
    }
}
