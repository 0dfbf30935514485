using System.Runtime.InteropServices;

namespace HJ.Schemes;

/// <summary>
/// Matrices, by columns of 8, that turn the slopes L_j of a step into the coefficients of power series. The slopes sample
/// G(τ) = h·F at the nodes, τ from 0 to 1, and the polynomial through them is Σ a_n P_n(2τ − 1) with Legendre's P_n.
/// </summary>
internal static unsafe class SlopeSeries
{
    public const int Terms = GaussTableau.MostStages;

    /// <summary>Gives u_k such that the integral of G from the end on is s·Σ u_k s^k, with s = τ − 1.</summary>
    public static readonly double* Onward = Matrix((k, j) => About(1, k, j) / (k + 1));

    /// <summary>The same for the double integral, s²·Σ u_k s^k.</summary>
    public static readonly double* OnwardTwice = Matrix((k, j) => About(1, k, j) / ((k + 1) * (k + 2)));

    /// <summary>Gives g_k such that G = Σ g_k τ^k.</summary>
    public static readonly double* FromStart = Matrix((k, j) => About(-1, k, j));

    /// <summary>The share of L_j in a_n, which Gauss's rule gives exactly: (2n + 1)·P_n at node j.</summary>
    public static double Legendre(int n, int j)
    {
        double x = 2 * GaussTableau.Of(Terms)[GaussTableau.Nodes + j] - 1;
        (double p, double below) = (1, 0);
        for (int k = 1; k <= n; k++)
        {
            (p, below) = (((2 * k - 1) * x * p - (k - 1) * below) / k, p);
        }

        return (2 * n + 1) * p;
    }

    /// <summary>The share of L_j in the k-th Taylor coefficient of G at its end (side 1) or start (−1): P_n(1 + 2s) = Σ C(n, k)·C(n + k, k)·s^k.</summary>
    private static double About(int side, int k, int j) =>
        Enumerable.Range(k, Terms - k).Sum(n => Legendre(n, j) * Binomial(n, k) * Binomial(n + k, k) * ((n + k) % 2 == 0 ? 1 : side));

    private static double Binomial(int n, int k) => Enumerable.Range(1, k).Aggregate(1.0, (product, i) => product * (n - k + i) / i);

    private static double* Matrix(Func<int, int, double> entry)
    {
        double* matrix = (double*)NativeMemory.AlignedAlloc(Terms * Terms * sizeof(double), 64);
        for (int index = 0; index < Terms * Terms; index++)
        {
            matrix[index] = entry(index % Terms, index / Terms);
        }

        return matrix;
    }
}
