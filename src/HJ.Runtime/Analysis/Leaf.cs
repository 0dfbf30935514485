using HJ.Numerics;
using HJ.Running;

namespace HJ.Analysis;

/// <summary>The symplectic leaf through a point, with orthonormal coordinates on its tangent space.</summary>
internal sealed class Leaf
{
    private readonly Evaluator evaluator;
    private readonly Matrix poisson;

    public Leaf(Evaluator evaluator, double[] point)
    {
        (this.evaluator, Point, poisson) = (evaluator, point, StructureExtensions.PoissonMatrix(evaluator, point));

        // The rows of Π span the tangent space. The one with the most left over goes next, so that rounding is never taken for a direction.
        double[] basis = [];
        double least = 1e-10 * poisson.Entries.Norm();
        while (basis.Length < poisson.Entries.Length && Enumerable.Range(0, point.Length).Select(i => poisson.Row(i).ToArray())
            .Select(row => (Row: row, Left: row.Orthonormalise(basis))).MaxBy(row => row.Left) is var next && next.Left > least)
        {
            basis = [.. basis, .. next.Row];
        }

        Tangents = Matrix.Build(basis.Length / point.Length, point.Length, (i, j) => basis[i * point.Length + j]);
    }

    public double[] Point { get; }

    /// <summary>A tangent vector in each row.</summary>
    public Matrix Tangents { get; }

    public int Dimension => Tangents.Rows;

    /// <summary>The point of the leaf that is displaced by about these coordinates, or null. A constant ξ generates a Poisson map, which keeps even the Casimirs that nobody declared.</summary>
    public double[]? Move(double[] coordinates, double t)
    {
        int n = Point.Length;
        Matrix columns = Tangents.Transpose();
        double[] xi = columns * (Tangents * poisson * columns).Solve(coordinates).Times(-1);
        return new Bisection(evaluator, _ => (xi, new Matrix(n, n))).Try(Point) is { } moved
            && evaluator.IsInDomain(moved, t) && Require.FirstNotFinite(evaluator.Field(moved, t)) < 0 ? moved : null;
    }

    /// <summary>The derivative of the vector field in the whole space.</summary>
    public Matrix FieldDerivative(double t)
    {
        int n = Point.Length;
        return evaluator.Derivative(Query.Bracket, n, [.. Point, .. evaluator.Gradient(Point, t)], t)
            .Square(0, 0, n) + poisson * evaluator.Derivative(Query.Gradient, n, Point, t).Square(0, 0, n);
    }
}
