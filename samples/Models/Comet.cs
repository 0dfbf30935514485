namespace HJ.Models;

/// <summary>A comet, the Sun and Jupiter on a circle, in astronomical units and years.</summary>
[Hamiltonian]
public sealed partial class Comet
{
    public const double JupiterRadius = 5.203;

    private const double Sun = 4 * Math.PI * Math.PI, Jupiter = Sun / 1047.35;

    /// <summary>The state at the perihelion, going round against Jupiter.</summary>
    public static double[] Start(double perihelion, double eccentricity) => [perihelion, 0, 0, -Math.Sqrt(Sun * (1 + eccentricity) / perihelion)];

    private static double H(Vec2 q, Vec2 p, [Time] double t)
    {
        double angle = Math.Sqrt((Sun + Jupiter) / Math.Pow(JupiterRadius, 3)) * t;
        Vec2 planet = JupiterRadius * new Vec2(Math.Cos(angle), Math.Sin(angle));

        // The origin is the Sun, which Jupiter pulls as well.
        double tide = 1 / Vec2.Distance(q, planet) - q.Dot(planet) / Math.Pow(JupiterRadius, 3);
        return p.LengthSquared() / 2 - Sun / q.Length() - Jupiter * tide;
    }
}
