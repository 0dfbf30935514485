using System.Numerics;

namespace HJ.Numerics;

internal static class Eigenvalues
{
    /// <summary>The eigenvalues of a small real matrix, by the QR algorithm in complex arithmetic with Wilkinson's shift.</summary>
    public static Complex[] Of(Matrix matrix)
    {
        int n = matrix.Rows;
        Matrix balanced = Balance(matrix);
        Complex[][] a = [.. Enumerable.Range(0, n).Select(i => balanced.Row(i).ToArray().Select(entry => (Complex)entry).ToArray())];
        double negligible = 1e-16 * balanced.Entries.Norm();
        for (int j = 0; j < n; j++)
        {
            for (int i = n - 1; i > j + 1; i--)
            {
                RotateColumns(a, i, RotateRows(a, i, j));
            }
        }

        for (int last = n - 1, sweeps = 0; last > 0; sweeps++)
        {
            if (!(a[last][last - 1].Magnitude > negligible * (1 + sweeps)))
            {
                (last, sweeps) = (last - 1, 0);
                continue;
            }

            // The pairs ±λ of a Hamiltonian matrix can hold the plain shift in a cycle, which an odd one breaks.
            Complex half = (a[last - 1][last - 1] - a[last][last]) / 2, root = Complex.Sqrt(half * half + a[last][last - 1] * a[last - 1][last]);
            Complex shift = a[last][last] + ((half + root).Magnitude < (half - root).Magnitude
                ? half + root : half - root) + (sweeps % 10 == 9 ? new Complex(0.7, 0.4) * a[last][last - 1] : 0);
            Enumerable.Range(0, last + 1).ToList().ForEach(i => a[i][i] -= shift);
            Enumerable.Range(1, last).Select(i => (i, Rotation: RotateRows(a, i, i - 1))).ToList().ForEach(step => RotateColumns(a, step.i, step.Rotation));
            Enumerable.Range(0, last + 1).ToList().ForEach(i => a[i][i] += shift);
        }

        return [.. a.Select((row, i) => row[i])];
    }

    /// <summary>A similar matrix in which each row is about as large as its column, whatever the units of the coordinates.</summary>
    private static Matrix Balance(Matrix matrix)
    {
        for (int k = 0; k < 8 * matrix.Rows; k++)
        {
            int i = k % matrix.Rows;
            Matrix old = matrix;
            double Size(Func<int, double> entry) => Enumerable.Range(0, old.Rows).Where(j => j != i).Sum(j => Math.Abs(entry(j)));
            double factor = Math.Sqrt(Size(j => old[i, j]) / Size(j => old[j, i]));
            matrix = double.IsNormal(factor) ? Matrix.Build(old.Rows, old.Rows, (row, column) => old[row, column] * (column == i ? factor : 1) / (row == i ? factor : 1)) : old;
        }

        return matrix;
    }

    /// <summary>Turns rows i − 1 and i so that the entry (i, column) becomes 0.</summary>
    private static (Complex C, Complex S) RotateRows(Complex[][] a, int i, int column)
    {
        double length = double.Hypot(a[i - 1][column].Magnitude, a[i][column].Magnitude);
        (Complex c, Complex s) = length == 0 ? (1, 0) : (a[i - 1][column] / length, a[i][column] / length);
        for (int j = 0; j < a.Length; j++)
        {
            (a[i - 1][j], a[i][j]) = (Complex.Conjugate(c) * a[i - 1][j] + Complex.Conjugate(s) * a[i][j], c * a[i][j] - s * a[i - 1][j]);
        }

        return (c, s);
    }

    private static void RotateColumns(Complex[][] a, int i, (Complex C, Complex S) turn)
    {
        foreach (Complex[] row in a)
        {
            (row[i - 1], row[i]) = (row[i - 1] * turn.C + row[i] * turn.S, row[i] * Complex.Conjugate(turn.C) - row[i - 1] * Complex.Conjugate(turn.S));
        }
    }
}
