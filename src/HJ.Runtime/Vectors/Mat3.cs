namespace HJ;

/// <summary>A 3×3 matrix, such as an inertia tensor.</summary>
/// <param name="Row1">The first row.</param>
/// <param name="Row2">The second row.</param>
/// <param name="Row3">The third row.</param>
public readonly record struct Mat3(Vec3 Row1, Vec3 Row2, Vec3 Row3)
{
    /// <summary>A matrix from its entries, row by row.</summary>
    public Mat3(double m11, double m12, double m13, double m21, double m22, double m23, double m31, double m32, double m33)
        : this(new(m11, m12, m13), new(m21, m22, m23), new(m31, m32, m33))
    {
    }

    /// <summary>The identity matrix.</summary>
    public static Mat3 Identity => Diagonal(1, 1, 1);

    /// <summary>An entry by its row and column, from 0.</summary>
    public double this[int row, int column] => (row switch { 0 => Row1, 1 => Row2, 2 => Row3, _ => throw new ArgumentOutOfRangeException(nameof(row)) })[column];

    /// <summary>The sum.</summary>
    public static Mat3 operator +(Mat3 a, Mat3 b) => new(a.Row1 + b.Row1, a.Row2 + b.Row2, a.Row3 + b.Row3);

    /// <summary>The difference.</summary>
    public static Mat3 operator -(Mat3 a, Mat3 b) => a + -1 * b;

    /// <summary>A multiple.</summary>
    public static Mat3 operator *(double k, Mat3 a) => new(k * a.Row1, k * a.Row2, k * a.Row3);

    /// <summary>A multiple.</summary>
    public static Mat3 operator *(Mat3 a, double k) => k * a;

    /// <summary>The matrix applied to a column vector.</summary>
    public static Vec3 operator *(Mat3 a, Vec3 v) => new(a.Row1.Dot(v), a.Row2.Dot(v), a.Row3.Dot(v));

    /// <summary>The matrix product.</summary>
    public static Mat3 operator *(Mat3 a, Mat3 b) => new(b.Transpose() * a.Row1, b.Transpose() * a.Row2, b.Transpose() * a.Row3);

    /// <summary>A diagonal matrix.</summary>
    public static Mat3 Diagonal(double m11, double m22, double m33) => new(m11, 0, 0, 0, m22, 0, 0, 0, m33);

    /// <summary>The matrix with rows and columns exchanged.</summary>
    public Mat3 Transpose() => new(Row1.X, Row2.X, Row3.X, Row1.Y, Row2.Y, Row3.Y, Row1.Z, Row2.Z, Row3.Z);

    /// <summary>The determinant.</summary>
    public double Determinant() => Row1.Dot(Row2.Cross(Row3));

    /// <summary>The inverse. Its entries are not finite if the matrix is singular.</summary>
    public Mat3 Inverse() => 1 / Determinant() * new Mat3(Row2.Cross(Row3), Row3.Cross(Row1), Row1.Cross(Row2)).Transpose();
}
