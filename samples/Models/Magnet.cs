namespace HJ.Models;

/// <summary>A periodic square of spins that like to lie in its plane, with Landau and Lifshitz's damping.</summary>
[Hamiltonian]
[Algebroid(AlgebroidKind.LieAlgebra, LieGroup.SO3)]
public sealed partial class Magnet(int side, double anisotropy, double damping)
{
    private int Sites => side * side;

    private int Site(int x, int y) => (y + side) % side * side + (x + side) % side;

    private double H([Size(nameof(Sites))] ReadOnlySpan<Vec3> s)
    {
        double energy = 0;
        for (int y = 0; y < side; y++)
        {
            for (int x = 0; x < side; x++)
            {
                Vec3 spin = s[y * side + x];
                energy += anisotropy * spin.Z * spin.Z / 2 - spin.Dot(s[Site(x + 1, y)] + s[Site(x, y + 1)]);
            }
        }

        return energy;
    }

    [Force(nameof(s))]
    private void Relax(ReadOnlySpan<Vec3> s, Span<Vec3> rates)
    {
        for (int y = 0; y < side; y++)
        {
            for (int x = 0; x < side; x++)
            {
                Vec3 spin = s[y * side + x];
                Vec3 field = s[Site(x + 1, y)] + s[Site(x - 1, y)] + s[Site(x, y + 1)] + s[Site(x, y - 1)] - anisotropy * spin.Z * Vec3.UnitZ;
                rates[y * side + x] = damping * spin.Cross(field).Cross(spin);
            }
        }
    }
}
