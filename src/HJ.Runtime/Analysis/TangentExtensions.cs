using HJ.Analysis;
using HJ.CompilerServices;
using HJ.Lanes;
using HJ.Numerics;
using HJ.Running;

namespace HJ;

/// <summary>The exact derivative of the numerical step. It runs the step's own code on dual numbers, so it adds nothing to a build.</summary>
public static class TangentExtensions
{
    /// <summary>Writes ∂(new state)/∂x for one step, row-major.</summary>
    public static void StepJacobian(this IHamiltonianSystem system, ReadOnlySpan<double> x, double h, Span<double> jacobian, double t = 0)
    {
        Require.State(Require.Generated(system).Engine, x);
        Require.RoomForMatrices(Require.Generated(system).Engine, 4);
        Require.Length(jacobian, (long)x.Length * x.Length);
        Matrix columns = Matrix.Identity(x.Length);
        system.AdvanceTangents(x.ToArray(), columns.Entries, h, 1, t);
        columns.Transpose().Entries.CopyTo(jacobian);
    }

    /// <summary>Like <see cref="IHamiltonianSystem.Advance"/>, and carries tangent vectors along. They are stored one after another. After a failure they belong to the last good state.</summary>
    public static void AdvanceTangents(this IHamiltonianSystem system, Span<double> x, Span<double> tangents, double h, long steps, double t = 0) =>
        Advance(Require.Generated(system), x, tangents, h, steps, t, null);

    /// <summary>
    /// Advances the state and returns all its Lyapunov exponents over that time, largest first. They come in pairs
    /// ±λ, with a 0 for each Casimir. A 0 shows as a number of the size log(T)/T for a run of length T.
    /// </summary>
    public static double[] LyapunovSpectrum(this IHamiltonianSystem system, Span<double> x, double h, long steps, double t = 0)
    {
        IGenerated generated = Require.Generated(system);
        Require.NonZero(h);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(steps);
        Require.RoomForMatrices(generated.Engine, 3);
        double[] growth = new double[generated.Engine.Dimension];
        Advance(generated, x, Matrix.Identity(growth.Length).Entries, h, steps, t, growth);
        return Rates(growth, steps * h);
    }

    /// <summary>
    /// Like <see cref="PropagationExtensions.Propagate"/>, and carries tangent vectors along. They are stored one after another.
    /// With the rows of the identity, they end as the columns of the state transition matrix.
    /// </summary>
    /// <exception cref="ConvergenceException">The run cannot go on. The state and the tangents are those of a few steps before.</exception>
    public static void PropagateTangents(this IHamiltonianSystem system, Span<double> x, Span<double> tangents, double from, double to, double tolerance = 0)
    {
        IGenerated generated = Require.Generated(system);
        RequireTangents(generated, x, tangents);
        Require.Span(from, to, tolerance);
        if (tangents.IsEmpty)
        {
            system.Propagate(x, from, to, tolerance);
            return;
        }

        AdaptiveTangents.Run(generated, x, tangents, from, to, tolerance, moved: null);
    }

    /// <summary><see cref="LyapunovSpectrum"/> without a step: propagates the state, and returns all its exponents over the span.</summary>
    public static double[] LyapunovExponents(this IHamiltonianSystem system, Span<double> x, double from, double to, double tolerance = 0)
    {
        IGenerated generated = Require.Generated(system);
        Require.State(generated.Engine, x);
        Require.Span(from, to, tolerance);
        Require.That(from != to, nameof(to), "The span must not be empty.");
        Require.RoomForMatrices(generated.Engine, 3);
        double[] growth = new double[x.Length];
        AdaptiveTangents.Run(generated, x, Matrix.Identity(x.Length).Entries, from, to, tolerance, tangents => Orthonormalise(tangents, growth));
        return Rates(growth, to - from);
    }

    /// <summary>One step from x, with up to seven tangents, or with the derivative by h in the place of the first.</summary>
    internal static void Step(FixedStepRunner dual, ReadOnlySpan<double> x, Span<double> tangents, double h, double t, long stepsBefore, bool varyStep = false)
    {
        dual.Load(0, x);
        TangentLanes.Load(dual, tangents);
        dual.Start(h, t, stepsBefore, varyStep);
        dual.AdvanceOrThrow(1);
        TangentLanes.Read(dual, tangents);
    }

    private static void RequireTangents(IGenerated system, ReadOnlySpan<double> x, ReadOnlySpan<double> tangents)
    {
        Require.State(system.Engine, x);
        Require.That(tangents.Length % x.Length == 0, nameof(tangents), "The length of tangents must be a multiple of the state's.");
        Require.Numbers(tangents, tangents.Length);
    }

    private static double[] Rates(double[] growth, double span) => [.. growth.Select(sum => sum / Math.Abs(span)).OrderDescending()];

    /// <summary>Makes the tangents orthonormal, and adds the logarithm of each one's stretch to its growth.</summary>
    private static void Orthonormalise(Span<double> tangents, double[] growth)
    {
        int n = growth.Length;
        for (int i = 0; i < n; i++)
        {
            growth[i] += Math.Log(tangents.Slice(i * n, n).Orthonormalise(tangents[..(i * n)]));
        }
    }

    private static void Advance(IGenerated system, Span<double> x, Span<double> tangents, double h, long steps, double t, double[]? growth)
    {
        RequireTangents(system, x, tangents);
        Require.Steps(h, steps, t);
        using FixedStepRunner runner = Runs.Begin(system, x, h, t), dual = FixedStepRunner.Rent(system.Engine, RunnerKind.Tangent);
        dual.Bind(system, x, t);
        double[] start = x.ToArray(), given = tangents.ToArray(), moved = tangents.ToArray();
        int batch = DualLanes.Directions * x.Length;
        while (runner.Steps < steps)
        {
            // Each batch starts from the one true orbit: in chaos, orbits of their own would part.
            long before = runner.Steps;
            for (int first = 0; first < moved.Length; first += batch)
            {
                Step(dual, x, moved.AsSpan(first, Math.Min(batch, moved.Length - first)), h, t, before);
            }

            runner.AdvanceChecked(1, x, Runs.IsCheckedAfter(before + 1, steps));
            if (runner.Steps < before && growth is null)
            {
                // The check has gone back to an earlier step, and the tangents must belong to that.
                start.CopyTo(x);
                given.CopyTo(tangents);
                Advance(system, x, tangents, h, runner.Steps, t, growth);
            }

            runner.ThrowIfFailed();
            if (growth is not null)
            {
                Orthonormalise(moved, growth);
            }

            moved.CopyTo(tangents);
        }
    }
}
