namespace HJ.Tests.Support;

/// <summary>Systems as a newcomer writes them, and runs without a step as values.</summary>
public static class Plain
{
    public static IHamiltonianSystem Line(string energy, string settings = "") => Of("double q, double p", energy, settings);

    public static IHamiltonianSystem Plane(string energy, string settings = "") => Of("Vec2 q, Vec2 p", energy, settings);

    public static IHamiltonianSystem Of(string coordinates, string energy, string settings = "") =>
        Compiler.System($"[Hamiltonian({settings})] public partial class C {{ double H({coordinates}, [Time] double t) => {energy}; }}");

    public static IHamiltonianSystem Kepler(string settings = "") => Plane("p.LengthSquared() / 2 - 1 / q.Length()", settings);

    /// <summary>The far end of an orbit of period 2π.</summary>
    public static double[] Apocentre(double e) => [1 + e, 0, 0, Math.Sqrt((1 - e) / (1 + e))];

    /// <summary>That orbit at a time, from Kepler's equation by bisection.</summary>
    public static double[] OnEllipse(double e, double t)
    {
        (double low, double high) = (t - 1, t + 1);
        for (int i = 0; i < 100; i++)
        {
            double middle = (low + high) / 2;
            (low, high) = middle + e * Math.Sin(middle) < t ? (middle, high) : (low, middle);
        }

        (double sin, double cos) = Math.SinCos(low);
        double minor = Math.Sqrt((1 - e) * (1 + e)), rate = 1 / (1 + e * cos);
        return [cos + e, minor * sin, -sin * rate, minor * cos * rate];
    }

    public static double[] At(this IHamiltonianSystem system, double[] x, double to, double from = 0, double tolerance = 0)
    {
        double[] moved = [.. x];
        system.Propagate(moved, from, to, tolerance);
        return moved;
    }
}
