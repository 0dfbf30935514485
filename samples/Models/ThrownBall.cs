namespace HJ.Models;

/// <summary>A ball in free flight, per unit of mass.</summary>
[Hamiltonian]
public sealed partial class ThrownBall
{
    private static double H(Vec2 q, Vec2 p) => p.LengthSquared() / 2 + 9.8 * q.Y;
}
