namespace HJ.Models;

/// <summary>A charged particle in a field that grows along the axis as B₀(1 + z²/L²).</summary>
[Hamiltonian(Scheme = Scheme.Collocation, Order = 12)]
public sealed partial class MagneticMirror(double mass, double charge, double b0, double length)
{
    public Vec3 VectorPotential(Vec3 r) => 0.5 * b0 * (1 + r.Z * r.Z / (length * length)) * new Vec3(-r.Y, r.X, 0);

    public double[] Start(Vec3 r, Vec3 velocity)
    {
        Vec3 p = mass * velocity + charge * VectorPotential(r);
        return [r.X, r.Y, r.Z, p.X, p.Y, p.Z];
    }

    private double H(Vec3 r, Vec3 p) => (p - charge * VectorPotential(r)).LengthSquared() / (2 * mass);
}
