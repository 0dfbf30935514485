using System.Diagnostics.CodeAnalysis;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace HJ.Groups;

/// <summary>A matrix of up to 4×4, padded with zeros. Functions named "less one" take or give M − I, which keeps the digits of a small turn.</summary>
internal struct Matrix4(Vector256<double> row0, Vector256<double> row1, Vector256<double> row2, Vector256<double> row3)
{
    private Vector256<double> row0 = row0;
    private readonly Vector256<double> row1 = row1, row2 = row2, row3 = row3;

    public static Matrix4 Identity { get; } = From([1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1], 4);

    /// <summary>The largest entry, in size.</summary>
    public readonly double Size
    {
        get
        {
            Vector256<double> top = Vector256.Abs(Vector256.MaxMagnitude(Vector256.MaxMagnitude(row0, row1), Vector256.MaxMagnitude(row2, row3)));
            return Math.Max(Math.Max(top[0], top[1]), Math.Max(top[2], top[3]));
        }
    }

    [UnscopedRef]
    private Span<double> Entries => MemoryMarshal.Cast<Vector256<double>, double>(MemoryMarshal.CreateSpan(ref row0, 4));

    [UnscopedRef]
    public ref double this[int row, int column] => ref Entries[4 * row + column];

    public static Matrix4 operator +(in Matrix4 a, in Matrix4 b) => new(a.row0 + b.row0, a.row1 + b.row1, a.row2 + b.row2, a.row3 + b.row3);

    public static Matrix4 operator -(in Matrix4 a, in Matrix4 b) => new(a.row0 - b.row0, a.row1 - b.row1, a.row2 - b.row2, a.row3 - b.row3);

    public static Matrix4 operator *(double k, in Matrix4 a) => new(k * a.row0, k * a.row1, k * a.row2, k * a.row3);

    public static Matrix4 operator *(in Matrix4 a, in Matrix4 b) => new(b.Combine(a.row0), b.Combine(a.row1), b.Combine(a.row2), b.Combine(a.row3));

    public static Matrix4 From(ReadOnlySpan<double> rowMajor, int size)
    {
        Matrix4 matrix = default;
        for (int i = 0; i < size; i++)
        {
            rowMajor.Slice(i * size, size).CopyTo(matrix.Entries[(4 * i)..]);
        }

        return matrix;
    }

    /// <summary>Σ a_ij b_ij.</summary>
    public static double Dot(in Matrix4 a, in Matrix4 b) => Vector256.Sum(a.row0 * b.row0 + a.row1 * b.row1 + a.row2 * b.row2 + a.row3 * b.row3);

    /// <summary>a⁻¹b.</summary>
    public static Matrix4 Solve(Matrix4 a, Matrix4 b)
    {
        LinearSystem.Solve(a.Entries, b.Entries, 4);
        return b;
    }

    public static Matrix4 ProductLessOne(in Matrix4 a, in Matrix4 b) => a + b + a * b;

    public static Matrix4 InverseLessOne(in Matrix4 a) => Solve(Identity + a, -1 * a);

    /// <summary>(I − x/2)⁻¹(I + x/2) − I.</summary>
    public static Matrix4 CayleyLessOne(in Matrix4 x) => Solve(Identity - 0.5 * x, x);

    /// <summary>exp(x) − I, from the series of a fraction of x, squared back up.</summary>
    public static Matrix4 ExpLessOne(in Matrix4 x)
    {
        int halvings = x.Size > 1.0 / 16 ? Math.Min(Math.ILogB(x.Size), 1000) + 5 : 0;
        Matrix4 small = Math.ScaleB(1, -halvings) * x, sum = default;
        for (int k = 13; k > 0; k--)
        {
            sum = 1.0 / k * (small + small * sum);
        }

        for (; halvings > 0; halvings--)
        {
            sum = ProductLessOne(sum, sum);
        }

        return sum;
    }

    public void CopyTo(Span<double> rowMajor, int size)
    {
        for (int i = 0; i < size; i++)
        {
            Entries.Slice(4 * i, size).CopyTo(rowMajor[(i * size)..]);
        }
    }

    private readonly Vector256<double> Combine(Vector256<double> k) => k[0] * row0 + k[1] * row1 + (k[2] * row2 + k[3] * row3);
}
