using System.ComponentModel;

namespace HJ.CompilerServices;

/// <summary>Derivatives of special functions, for generated code.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class SpecialSlopes
{
    // From here on the asymptotic series of the polygamma functions is good to round-off.
    private const double Asymptotic = 16;

    private static ReadOnlySpan<double> Bernoulli => [1.0 / 6, -1.0 / 30, 1.0 / 42, -1.0 / 30, 5.0 / 66, -691.0 / 2730, 7.0 / 6];

    /// <summary>The first or second derivative of <see cref="Elliptic.K"/>.</summary>
    public static double EllipticK(double m, int order) => Elliptic.OfK(m, order);

    /// <summary>The first or second derivative of <see cref="Elliptic.E"/>.</summary>
    public static double EllipticE(double m, int order) => Elliptic.OfE(m, order);

    /// <summary>The first or second derivative of <see cref="Elliptic.Loop"/>.</summary>
    public static double EllipticLoop(double m, int order) => Elliptic.OfLoop(m, order);

    /// <summary>The digamma function ψ, or its first or second derivative.</summary>
    public static double Polygamma(int order, double x)
    {
        if (x < 0)
        {
            // ψ(x) = ψ(1 − x) − π·cot πx, and its derivatives.
            double cot = Math.PI / double.TanPi(x), square = Math.PI * Math.PI + cot * cot;
            return order == 0 ? Polygamma(0, 1 - x) - cot : order == 1 ? square - Polygamma(1, 1 - x) : Polygamma(2, 1 - x) - 2 * cot * square;
        }

        double sum = 0;
        for (; x < Asymptotic; x++)
        {
            sum -= OfPower(1, x, order);
        }

        // ψ(x) = ln x − 1/2x − Σ B_2k/(2k·x^2k).
        for (int k = Bernoulli.Length; k > 0; k--)
        {
            sum -= Bernoulli[k - 1] / (2 * k) * OfPower(2 * k, x, order);
        }

        return sum - OfPower(1, x, order) / 2 + (order == 0 ? Math.Log(x) : OfPower(1, x, order - 1));
    }

    /// <summary>A derivative of a Bessel function with 2·f′(n) = below·f(n − 1) + above·f(n + 1). It asks for no negative order.</summary>
    public static double Bessel(Func<double, double, double> f, int below, int above, double n, double x, int order)
    {
        ArgumentNullException.ThrowIfNull(f);
        double Lower(double index) => Bessel(f, below, above, index, x, order - 1);
        return order == 0 ? f(n, x)
            : n == 0 ? above * Lower(1)
            : n >= 1 ? (below * Lower(n - 1) + above * Lower(n + 1)) / 2
            : n / x * Lower(n) + above * Lower(n + 1) - (order == 2 ? n / (x * x) * f(n, x) : 0);
    }

    /// <summary>A derivative of a spherical Bessel function of whole order.</summary>
    public static double SphericalBessel(Func<double, double, double> f, double n, double x, int order)
    {
        ArgumentNullException.ThrowIfNull(f);
        double Lower(double index) => SphericalBessel(f, index, x, order - 1);
        return order == 0 ? f(n, x) : ((n == 0 ? 0 : n * Lower(n - 1)) - (n + 1) * Lower(n + 1)) / (2 * n + 1);
    }

    /// <summary>The first or second derivative by x of γ(a, x)/e^logNorm. Its factors may each leave the range of double, so their logarithms are added.</summary>
    public static double IncompleteGamma(double a, double x, double logNorm, int order)
    {
        double Term(double power) => Math.Exp(LogOfPower(x, power) - x - logNorm);

        return order == 1 ? Term(a - 1) : (a == 1 ? 0 : (a - 1) * Term(a - 2)) - Term(a - 1);
    }

    /// <summary>The same for B(x; a, b)/e^logNorm.</summary>
    public static double IncompleteBeta(double a, double b, double x, double logNorm, int order)
    {
        double Term(double ofX, double ofRest) => Math.Exp(LogOfPower(x, ofX) + LogOfPower(1 - x, ofRest) - logNorm);

        return order == 1 ? Term(a - 1, b - 1) : (a == 1 ? 0 : (a - 1) * Term(a - 2, b - 1)) - (b == 1 ? 0 : (b - 1) * Term(a - 1, b - 2));
    }

    private static double LogOfPower(double x, double power) => power == 0 ? 0 : power * Math.Log(x);

    /// <summary>A derivative of 1/xⁿ.</summary>
    private static double OfPower(int n, double x, int order) => order > 0 ? -n * OfPower(n + 1, x, order - 1) : n == 1 ? 1 / x : Math.Pow(x, -n);
}
