using HJ.Groups;

namespace HJ;

/// <summary>A rotation as a unit quaternion W + X·i + Y·j + Z·k in Hamilton's convention, in double precision.</summary>
/// <param name="W">The cosine of half the angle.</param>
/// <param name="X">The first component of the axis, times the sine of half the angle.</param>
/// <param name="Y">The second.</param>
/// <param name="Z">The third.</param>
public readonly record struct Quat(double W, double X, double Y, double Z)
{
    /// <summary>The quaternion, with W ≥ 0, of a row-major matrix of SO3, or of the rotation in a matrix of SE3.</summary>
    public static Quat FromMatrix(ReadOnlySpan<double> g)
    {
        MatrixGroup group = MatrixGroup.Of(g.Length == 16 ? LieGroup.SE3 : LieGroup.SO3);
        group.RequireElement(g);
        Matrix4 r = group.Read(g);

        // Each row of 4qqᵀ is a multiple of q. The one with the largest diagonal entry loses no digits.
        double trace = r[0, 0] + r[1, 1] + r[2, 2];
        double wx = r[2, 1] - r[1, 2], wy = r[0, 2] - r[2, 0], wz = r[1, 0] - r[0, 1], xy = r[0, 1] + r[1, 0], xz = r[0, 2] + r[2, 0], yz = r[1, 2] + r[2, 1];
        double largest = Math.Max(Math.Max(trace, r[0, 0]), Math.Max(r[1, 1], r[2, 2])), diagonal = 1 + 2 * largest - trace;
        (double w, double x, double y, double z) =
            largest == trace ? (diagonal, wx, wy, wz) : largest == r[0, 0] ? (wx, diagonal, xy, xz) : largest == r[1, 1] ? (wy, xy, diagonal, yz) : (wz, xz, yz, diagonal);
        double scale = (w < 0 ? -1 : 1) / Math.Sqrt(w * w + x * x + y * y + z * z);
        return new(scale * w, scale * x, scale * y, scale * z);
    }

    /// <summary>The row-major 3×3 matrix of the rotation. The quaternion's length does not matter.</summary>
    /// <exception cref="InvalidOperationException">The quaternion is 0 or not finite.</exception>
    public double[] ToMatrix()
    {
        double scale = 2 / (W * W + X * X + Y * Y + Z * Z);
        MatrixGroup group = MatrixGroup.Of(LieGroup.SO3);
        Matrix4 hat = group.Hat([X, Y, Z]);
        return double.IsNormal(scale) ? group.Write(Matrix4.Identity + scale * (W * hat + hat * hat))
            : throw new InvalidOperationException("A rotation needs a finite quaternion that is not 0.");
    }
}
