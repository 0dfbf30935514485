using MathNet.Numerics.LinearAlgebra;

namespace HJ.Numerics;

/// <summary>A dense row-major matrix, for work outside the step loop. MathNet factors it.</summary>
internal sealed class Matrix(int rows, int columns)
{
    public int Rows { get; } = rows;

    public int Columns { get; } = columns;

    public double[] Entries { get; } = new double[rows * columns];

    public ref double this[int row, int column] => ref Entries[row * Columns + column];

    public static Matrix operator *(Matrix a, Matrix b)
    {
        var product = new Matrix(a.Rows, b.Columns);
        for (int i = 0; i < a.Rows; i++)
        {
            for (int k = 0; k < a.Columns; k++)
            {
                if (a[i, k] != 0)
                {
                    product.Row(i).AddScaled(a[i, k], b.Row(k));
                }
            }
        }

        return product;
    }

    public static double[] operator *(Matrix a, double[] x) => [.. Enumerable.Range(0, a.Rows).Select(i => a.Row(i).Dot(x))];

    public static Matrix operator +(Matrix a, Matrix b) => Build(a.Rows, a.Columns, (i, j) => a[i, j] + b[i, j]);

    public static Matrix Identity(int n) => Build(n, n, (i, j) => i == j ? 1 : 0);

    public static Matrix Build(int rows, int columns, Func<int, int, double> entry)
    {
        var matrix = new Matrix(rows, columns);
        for (int i = 0; i < matrix.Entries.Length; i++)
        {
            matrix.Entries[i] = entry(i / columns, i % columns);
        }

        return matrix;
    }

    public Span<double> Row(int row) => Entries.AsSpan(row * Columns, Columns);

    public Matrix Transpose() => Build(Columns, Rows, (i, j) => this[j, i]);

    /// <summary>The n×n block with this corner.</summary>
    public Matrix Square(int row, int column, int n) => Build(n, n, (i, j) => this[row + i, column + j]);

    /// <summary>A⁻¹b, where b has as many rows as A. It is not finite if A is singular.</summary>
    public double[] Solve(ReadOnlySpan<double> b) => b.IsEmpty ? [] : ToMathNet().LU().Solve(Wrap(b.ToArray(), Rows)).ToRowMajorArray();

    public double Determinant() => ToMathNet().Determinant();

    /// <summary>The absolute values of the entries.</summary>
    public Matrix Sizes() => Build(Rows, Columns, (i, j) => Math.Abs(this[i, j]));

    public Matrix<double> ToMathNet() => Wrap(Entries, Rows);

    private static Matrix<double> Wrap(double[] rowMajor, int rows) => Matrix<double>.Build.DenseOfRowMajor(rows, rowMajor.Length / rows, rowMajor);
}
