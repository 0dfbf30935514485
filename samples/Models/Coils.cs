namespace HJ.Models;

/// <summary>A particle of unit mass and charge between two loops of radius 1 at z = ±1, which make a magnetic bottle.</summary>
/// <param name="current">μ₀ times the current in each.</param>
[Hamiltonian]
public sealed partial class Coils(double current)
{
    public Vec3 VectorPotential(Vec3 r) => Loop(r - Vec3.UnitZ) + Loop(r + Vec3.UnitZ);

    private Vec3 Loop(Vec3 r)
    {
        double rho = double.Hypot(r.X, r.Y), far = (1 + rho) * (1 + rho) + r.Z * r.Z;
        return current / 4 * Elliptic.Loop(4 * rho / far) / Math.Pow(far, 1.5) * new Vec3(-r.Y, r.X, 0);
    }

    private double H(Vec3 r, Vec3 p) => (p - VectorPotential(r)).LengthSquared() / 2;
}
