namespace HJ.Gallery.Paper;

// The three systems of §5.2 of Ferraro, de León, Marrero, Martín de Diego and Vaquero, On the Geometry of the
// Hamilton–Jacobi Equation and Generating Functions, with its values. Each is a base class, so that every order can share it.
internal abstract class RigidBody
{
    protected static double H(Vec3 m) => 0.5 * (m.X * m.X / 0.81 + m.Y * m.Y + m.Z * m.Z / 0.21);
}

internal abstract class HeavyTop
{
    private const double Mass = 0.1, Gravity = 9.8, Arm = 0.2;

    protected static double H(Vec3 gamma, Vec3 m) =>
        0.5 * (m.X * m.X + m.Y * m.Y / 1.5 + m.Z * m.Z / 2) + Mass * Gravity * Arm * gamma.Dot(Vec3.Normalize(new(0.1, 0.2, 0.5)));
}

internal abstract class Beanie
{
    private const double Mass = 3, I1 = 5, I2 = 1;

    protected static double H(double psi, double pPsi, Vec2 p, double p3) =>
        p.LengthSquared() / (2 * Mass) + pPsi * pPsi / (2 * I2) + Math.Pow(p3 - pPsi, 2) / (2 * I1) + Math.Cos(2 * psi);
}
