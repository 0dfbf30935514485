namespace HJ;

/// <summary>Complete elliptic integrals of the parameter m = k², for m below 1. An energy may call them on the state.</summary>
public static class Elliptic
{
    // Up to this size the power series is used where a closed form would cancel.
    private const double SeriesReach = 0.5;

    /// <summary>K(m), the integral of 1/√(1 − m·sin²θ) from 0 to π/2.</summary>
    public static double K(double m) => Both(m).K;

    /// <summary>E(m), the integral of √(1 − m·sin²θ) from 0 to π/2.</summary>
    public static double E(double m) => m == 1 ? 1 : Both(m).E;

    /// <summary>
    /// 16·((2 − m)·K − 2·E)/(π·m²), which is 1 at m = 0 and keeps its digits there. A loop of radius a has the vector potential
    /// A_φ = μ₀·I·a²·ρ·Loop(4aρ/d²)/(4d³), where d² = (a + ρ)² + z².
    /// </summary>
    public static double Loop(double m) => OfLoop(m, 0);

    internal static double OfK(double m, int order) => Math.Abs(m) <= SeriesReach
        ? Math.PI / 2 * Series(0.5, 0.5, 1, m, order)
        : ByEquation(0.5, 0.5, 1, m, order, K(m), (E(m) / (1 - m) - K(m)) / (2 * m));

    internal static double OfE(double m, int order) => Math.Abs(m) <= SeriesReach
        ? Math.PI / 2 * Series(-0.5, 0.5, 1, m, order)
        : ByEquation(-0.5, 0.5, 1, m, order, E(m), (E(m) - K(m)) / (2 * m));

    internal static double OfLoop(double m, int order)
    {
        if (Math.Abs(m) <= SeriesReach)
        {
            return Series(1.5, 1.5, 3, m, order);
        }

        (double k, double e) = Both(m);
        double scale = 16 / (Math.PI * m * m), value = scale * ((2 - m) * k - 2 * e);
        return ByEquation(1.5, 1.5, 3, m, order, value, scale * (e / (1 - m) - k) / 2 - 2 * value / m);
    }

    /// <summary>By the arithmetic–geometric mean.</summary>
    private static (double K, double E) Both(double m)
    {
        if (!(m < 1))
        {
            return (m == 1 ? double.PositiveInfinity : double.NaN, double.NaN);
        }

        (double a, double b, double lost, double weight) = (1, Math.Sqrt(1 - m), m / 2, 1);
        for (double gap = 1; Math.Abs(gap) > 1e-9 * a; weight *= 2)
        {
            (gap, a, b) = ((a - b) / 2, (a + b) / 2, Math.Sqrt(a * b));
            lost += weight * gap * gap;
        }

        return (Math.PI / (2 * a), Math.PI / (2 * a) * (1 - lost));
    }

    /// <summary>A derivative of the hypergeometric function F(a, b; c; m).</summary>
    private static double Series(double a, double b, double c, double m, int order)
    {
        if (order > 0)
        {
            return a * b / c * Series(a + 1, b + 1, c + 1, m, order - 1);
        }

        double sum = 1, term = 1;
        for (int n = 0; Math.Abs(term) > 1e-17; n++)
        {
            sum += term *= (a + n) * (b + n) / ((c + n) * (n + 1)) * m;
        }

        return sum;
    }

    /// <summary>The second derivative follows from m·(1 − m)·F″ = a·b·F − (c − (a + b + 1)·m)·F′.</summary>
    private static double ByEquation(double a, double b, double c, double m, int order, double value, double slope) =>
        order == 0 ? value : order == 1 ? slope : (a * b * value - (c - (a + b + 1) * m) * slope) / (m * (1 - m));
}
