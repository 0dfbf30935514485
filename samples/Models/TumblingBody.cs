namespace HJ.Models;

/// <summary>A free rigid body with any inertia tensor.</summary>
[Hamiltonian(Scheme = Scheme.Collocation, Order = 12)]
[Algebroid(AlgebroidKind.LieAlgebra, LieGroup.SO3)]
public sealed partial class TumblingBody(Mat3 inertia)
{
    private double H(Vec3 m) => 0.5 * m.Dot(inertia.Inverse() * m);
}
