using HJ.CompilerServices;
using HJ.Numerics;
using HJ.Running;

namespace HJ;

/// <summary>A system's names, bracket, Casimirs and chart.</summary>
public static class StructureExtensions
{
    /// <summary>The names of the coordinates and Casimirs, and what the generator chose.</summary>
    public static SystemInfo Describe(this IHamiltonianSystem system) => Require.Generated(system).Engine.Info;

    /// <summary>Like <see cref="IHamiltonianSystem.Step"/>, but returns false, with the state untouched, where that throws <see cref="ConvergenceException"/>.</summary>
    public static bool TryStep(this IHamiltonianSystem system, Span<double> x, double h, double t = 0) =>
        Runs.TryAdvance(Require.Generated(system), x, h, 1, t, isChecked: false) is null;

    /// <summary>The values of the Casimirs, in the order of <see cref="SystemInfo.Casimirs"/>.</summary>
    public static double[] Casimirs(this IHamiltonianSystem system, ReadOnlySpan<double> x)
    {
        IGenerated generated = Require.Generated(system);
        Require.State(generated.Engine, x);
        using Evaluator evaluator = Evaluator.For(generated);
        return evaluator.Casimirs(x).ToArray();
    }

    /// <summary>Writes ∂H/∂x. Its entries for the momenta are the velocities.</summary>
    public static void Gradient(this IHamiltonianSystem system, ReadOnlySpan<double> x, Span<double> gradient, double t = 0)
    {
        using Evaluator evaluator = Evaluator.At(Require.Generated(system), x, t);
        Require.Length(gradient, x.Length);
        evaluator.Defined(evaluator.Gradient(x, t), "The gradient", x, t).CopyTo(gradient);
    }

    /// <summary>Writes the brackets {x_i, x_j}, row-major.</summary>
    public static void PoissonMatrix(this IHamiltonianSystem system, ReadOnlySpan<double> x, Span<double> matrix)
    {
        IGenerated generated = Require.Generated(system);
        Require.State(generated.Engine, x);
        Require.RoomForMatrices(generated.Engine, 1);
        Require.Length(matrix, (long)x.Length * x.Length);
        using Evaluator evaluator = Evaluator.For(generated);
        PoissonMatrix(evaluator, x).Entries.CopyTo(matrix);
    }

    /// <summary>Writes the chart's source α(z, ξ). A step of <see cref="Scheme.Taylor"/> takes α(z, ∇S) to β(z, ∇S).</summary>
    public static void Source(this IHamiltonianSystem system, ReadOnlySpan<double> z, ReadOnlySpan<double> xi, Span<double> x) => Chart(system, z, xi, x, 0);

    /// <summary>Writes the chart's target β(z, ξ).</summary>
    public static void Target(this IHamiltonianSystem system, ReadOnlySpan<double> z, ReadOnlySpan<double> xi, Span<double> x) => Chart(system, z, xi, x, 1);

    internal static Matrix PoissonMatrix(Evaluator evaluator, ReadOnlySpan<double> x)
    {
        var matrix = new Matrix(x.Length, x.Length);
        double[] unit = new double[x.Length];
        for (int i = 0; i < x.Length; i++)
        {
            // Π is antisymmetric, so its row i is Π(−e_i).
            unit[i] = -1;
            evaluator.Run(Query.Bracket, x, unit)[..x.Length].CopyTo(matrix.Row(i));
            unit[i] = 0;
        }

        return matrix;
    }

    private static void Chart(IHamiltonianSystem system, ReadOnlySpan<double> z, ReadOnlySpan<double> xi, Span<double> x, int side)
    {
        IGenerated generated = Require.Generated(system);
        Require.Chart(generated.Engine);
        Require.State(generated.Engine, z);
        Require.Numbers(xi, z.Length);
        Require.Length(x, z.Length);
        using Evaluator evaluator = Evaluator.For(generated);
        ReadOnlySpan<double> maps = evaluator.Run(Query.Chart, z, xi);
        Require.That(maps[2 * z.Length] == 0, nameof(xi), "ξ is too large for the exponential chart.");
        Require.Defined(z.Plus(1, maps[(side * z.Length)..]), "The chart", nameof(xi)).CopyTo(x);
    }
}
