using System.Numerics;
using HJ.Analysis;
using HJ.Numerics;
using HJ.Running;

namespace HJ;

/// <summary>A state at rest. In a system with a group it is a relative equilibrium: the body turns or drifts steadily.</summary>
public sealed class Equilibrium
{
    internal Equilibrium(double[] state, double energy, Complex[] eigenvalues) => (State, Energy, Eigenvalues) = (state, energy, eigenvalues);

    /// <summary>The state.</summary>
    public double[] State { get; }

    /// <summary>Its energy.</summary>
    public double Energy { get; }

    /// <summary>The eigenvalues of the linearised motion along the leaf, by falling real part.</summary>
    public IReadOnlyList<Complex> Eigenvalues { get; }

    /// <summary>Whether no small disturbance grows exponentially: no real part passes 1e-6 of the largest eigenvalue.</summary>
    public bool IsStable => Eigenvalues.Count == 0 || Eigenvalues[0].Real <= 1e-6 * Eigenvalues.Max(value => value.Magnitude);
}

/// <summary>
/// Critical points of the generating function on a symplectic leaf, which is where the Casimirs have given values. They
/// are the fixed points of the step, and are the same for every small h as those of its first term, −H.
/// </summary>
public static class EquilibriumExtensions
{
    private const int MostIterations = 80;

    /// <summary>An equilibrium near <paramref name="x"/> on its leaf, or null if the search finds none. A time-dependent energy is held at <paramref name="t"/>.</summary>
    public static Equilibrium? FindEquilibrium(this IHamiltonianSystem system, ReadOnlySpan<double> x, double t = 0)
    {
        using Evaluator evaluator = Evaluator.At(Require.Generated(system), x, t);
        Require.NoForces(evaluator.Engine, "this search looks for critical points of the energy on a leaf, which forces do not keep");
        Require.Chart(evaluator.Engine);
        Require.RoomForMatrices(evaluator.Engine, 16);
        evaluator.Defined(evaluator.Field(x, t), "The vector field", x, t);
        return Descend(evaluator, x.ToArray(), t);
    }

    /// <summary>
    /// The distinct equilibria found from <paramref name="x"/> and from other starts on its leaf, scattered as widely as x
    /// is long, by rising energy. A search cannot prove that there are no more.
    /// </summary>
    public static IReadOnlyList<Equilibrium> FindEquilibria(this IHamiltonianSystem system, ReadOnlySpan<double> x, int starts = 64, double t = 0)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(starts);
        List<Equilibrium> found = system.FindEquilibrium(x, t) is { } nearest ? [nearest] : [];
        using Evaluator evaluator = Evaluator.For(Require.Generated(system));
        var random = new Random(0);
        double size = x.Norm() > 0 ? x.Norm() : 1;
        for (int start = 1; start < starts; start++)
        {
            var leaf = new Leaf(evaluator, x.ToArray());
            for (int hop = 0; hop <= start % 8 && leaf.Dimension > 0; hop++)
            {
                double reach = 3 * size / Math.Sqrt(leaf.Dimension);
                leaf = new(evaluator, leaf.Move([.. Enumerable.Range(0, leaf.Dimension).Select(_ => reach * (random.NextDouble() - 0.5))], t) ?? leaf.Point);
            }

            if (Descend(evaluator, leaf.Point, t) is { } equilibrium && found.TrueForAll(other => other.State.Plus(-1, equilibrium.State).Norm() > 1e-5 * size))
            {
                found.Add(equilibrium);
            }
        }

        return [.. found.OrderBy(equilibrium => equilibrium.Energy)];
    }

    /// <summary>Levenberg–Marquardt on the vector field, each component measured by the length of its row of the derivative.</summary>
    private static Equilibrium? Descend(Evaluator evaluator, double[] start, double t)
    {
        var leaf = new Leaf(evaluator, start);
        double damping = 1e-2, size = start.Norm();
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            Matrix derivative = leaf.FieldDerivative(t), columns = leaf.Tangents.Transpose();
            double[] weights = [.. leaf.Point.Select((_, i) => derivative.Row(i).Norm() is > 0 and var length ? 1 / length : 1)];
            double[] Residual(double[] x) => [.. evaluator.Field(x, t).ToArray().Zip(weights, (component, weight) => component * weight)];
            double[] residual = Residual(leaf.Point);
            Matrix slopes = Matrix.Build(start.Length, start.Length, (i, j) => weights[i] * derivative[i, j]) * columns, normal = slopes.Transpose() * slopes;
            double[]? next = null;
            for (; leaf.Dimension > 0 && residual.Norm() > 1e-17 * size && next is null && damping < 1e4; damping = Math.Max(1e-14, damping * (next is null ? 10 : 0.1)))
            {
                Matrix damped = Matrix.Build(normal.Rows, normal.Rows, (i, j) => normal[i, j] + (i == j ? damping : 0));
                next = leaf.Move(damped.Solve(slopes.Transpose() * residual).Times(-1), t) is { } moved && Residual(moved).Norm() < residual.Norm() ? moved : null;
            }

            if (next is null)
            {
                return residual.Norm() <= 1e-12 * Math.Max(size, leaf.Point.Norm())
                    ? new(leaf.Point, evaluator.Energy(leaf.Point, t), [.. Eigenvalues.Of(leaf.Tangents * derivative * columns).OrderByDescending(value => value.Real)])
                    : null;
            }

            leaf = new(evaluator, next);
        }

        return null;
    }
}
