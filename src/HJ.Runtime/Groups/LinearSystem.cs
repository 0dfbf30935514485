using HJ.Numerics;

namespace HJ.Groups;

/// <summary>The small solves inside a step, which must not allocate.</summary>
internal static class LinearSystem
{
    /// <summary>Turns b into A⁻¹b by Gauss–Jordan elimination with row exchanges, and spoils A. Both are row-major with n rows.</summary>
    public static void Solve(Span<double> a, Span<double> b, int n)
    {
        int columns = b.Length / n;
        for (int k = 0; k < n; k++)
        {
            int best = k;
            for (int i = k + 1; i < n; i++)
            {
                best = Math.Abs(a[i * n + k]) > Math.Abs(a[best * n + k]) ? i : best;
            }

            double pivot = a[best * n + k];
            ExchangeAndDivide(a.Slice(k * n, n), a.Slice(best * n, n), pivot);
            ExchangeAndDivide(b.Slice(k * columns, columns), b.Slice(best * columns, columns), pivot);
            for (int i = 0; i < n; i++)
            {
                double factor = a[i * n + k];
                if (i != k && factor != 0)
                {
                    a.Slice(i * n, n).AddScaled(-factor, a.Slice(k * n, n));
                    b.Slice(i * columns, columns).AddScaled(-factor, b.Slice(k * columns, columns));
                }
            }
        }
    }

    private static void ExchangeAndDivide(Span<double> row, Span<double> other, double pivot)
    {
        for (int j = 0; j < row.Length; j++)
        {
            (other[j], row[j]) = (row[j], other[j] / pivot);
        }
    }
}
