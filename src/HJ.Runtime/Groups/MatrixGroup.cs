using System.Runtime.CompilerServices;
using HJ.Numerics;

namespace HJ.Groups;

/// <summary>A built-in group as matrices. The top left block acts on advected vectors; a further column is a translation.</summary>
internal sealed class MatrixGroup
{
    private const double Tolerance = 1e-6;

    private static readonly Matrix4[] Rotations = [Unit(2, 1) - Unit(1, 2), Unit(0, 2) - Unit(2, 0), Unit(1, 0) - Unit(0, 1)];

    private static readonly MatrixGroup[] Known =
    [
        new(LieGroup.SO3, 3, 3, Rotations),
        new(LieGroup.SE2, 3, 2, [Unit(0, 2), Unit(1, 2), Rotations[2]]),
        new(LieGroup.SE3, 4, 3, [.. Rotations, Unit(0, 3), Unit(1, 3), Unit(2, 3)]),
        new(LieGroup.Triangular2, 2, 2, [Unit(0, 0), Unit(0, 1), Unit(1, 1)]),
    ];

    private readonly Matrix4[] basis;

    private MatrixGroup(LieGroup name, int size, int vectorSize, Matrix4[] basis) => (Name, Size, VectorSize, this.basis) = (name, size, vectorSize, basis);

    public LieGroup Name { get; }

    /// <summary>The number of rows of an element.</summary>
    public int Size { get; }

    /// <summary>The number of entries of an element.</summary>
    public int Length => Size * Size;

    public int VectorSize { get; }

    public int Dimension => basis.Length;

    public double[] Identity => Write(Matrix4.Identity);

    public static MatrixGroup Of(LieGroup group) =>
        Array.Find(Known, known => known.Name == group) ?? throw new ArgumentOutOfRangeException(nameof(group), group, "There is no such group.");

    /// <summary>Whether a component of a velocity moves the body without turning it.</summary>
    public bool IsTranslation(int component) => Name == LieGroup.SE2 ? component < 2 : Name == LieGroup.SE3 && component >= 3;

    public Matrix4 Hat(ReadOnlySpan<double> omega)
    {
        Matrix4 sum = default;
        for (int i = 0; i < basis.Length; i++)
        {
            sum += omega[i] * basis[i];
        }

        return sum;
    }

    /// <summary>An element, with ones on the padded part of the diagonal.</summary>
    public Matrix4 Read(ReadOnlySpan<double> g)
    {
        Matrix4 matrix = Matrix4.From(g, Size);
        for (int i = Size; i < 4; i++)
        {
            matrix[i, i] = 1;
        }

        return matrix;
    }

    public double[] Write(Matrix4 g)
    {
        double[] entries = new double[Length];
        g.CopyTo(entries, Size);
        return entries;
    }

    public double[] Multiply(ReadOnlySpan<double> g, ReadOnlySpan<double> h) => Write(Read(g) * Read(h));

    public double[] Inverse(ReadOnlySpan<double> g) => Write(Matrix4.Solve(Read(g), Matrix4.Identity));

    /// <summary>The momentum in the frame of space of a momentum m in the frame of the body: ⟨result, e⟩ = ⟨m, g⁻¹ e g⟩.</summary>
    public double[] ToSpace(ReadOnlySpan<double> g, ReadOnlySpan<double> m)
    {
        Matrix4 element = Read(g), covector = default;
        for (int i = 0; i < basis.Length; i++)
        {
            covector += m[i] / Matrix4.Dot(basis[i], basis[i]) * basis[i];
        }

        return [.. basis.Select(e => Matrix4.Dot(covector, Matrix4.Solve(element, e * element)))];
    }

    /// <summary>The block of an element that acts on advected vectors.</summary>
    public Matrix Linear(ReadOnlySpan<double> g) => Linear(Read(g));

    /// <summary>The momentum map of the action: component i is v · e_i Γ.</summary>
    public double[] Moment(double[] gamma, double[] v) => [.. basis.Select(e => v.Dot(Linear(e) * gamma))];

    /// <summary>The element, less one, that the type II chart gives to coordinates ω.</summary>
    public Matrix4 TypeIILessOne(ReadOnlySpan<double> omega)
    {
        Matrix4 x = Hat(omega), translation = default;
        for (int i = 0; i < VectorSize && Size > VectorSize; i++)
        {
            translation[i, VectorSize] = x[i, VectorSize];
        }

        return Name == LieGroup.Triangular2 ? x : translation + (VectorSize == 3 ? Matrix4.CayleyLessOne(x - translation) : Matrix4.ExpLessOne(x - translation));
    }

    /// <summary>Refuses a matrix that is not in the group, to the accuracy of single precision.</summary>
    public void RequireElement(ReadOnlySpan<double> g, [CallerArgumentExpression(nameof(g))] string? name = null)
    {
        Require.Numbers(g, Length, name);
        if (Name == LieGroup.Triangular2 ? g[2] != 0 || g[0] == 0 || g[3] == 0 : !IsRigidMotion(Read(g)))
        {
            throw new ArgumentException($"{name} is not a row-major matrix of the group {Name}. LieGroup.{Name}.Identity() gives one to start from.", name);
        }
    }

    private static Matrix4 Unit(int row, int column)
    {
        Matrix4 matrix = default;
        matrix[row, column] = 1;
        return matrix;
    }

    private Matrix Linear(Matrix4 g) => Matrix.Build(VectorSize, VectorSize, (i, j) => g[i, j]);

    private bool IsRigidMotion(Matrix4 g)
    {
        Matrix rotation = Linear(g), square = rotation.Transpose() * rotation;
        Matrix defect = Matrix.Build(Size, Size, (i, j) => i < VectorSize && j >= VectorSize ? 0 : (i < VectorSize ? square[i, j] : g[i, j]) - (i == j ? 1 : 0));
        return defect.Entries.Norm() < Tolerance && rotation.Determinant() > 0;
    }
}
