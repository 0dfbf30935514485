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
        double[] growth = new double[generated.Engine.Dimension];
        Advance(generated, x, Matrix.Identity(growth.Length).Entries, h, steps, t, growth);
        return [.. growth.Select(sum => sum / (steps * Math.Abs(h))).OrderDescending()];
    }

    /// <summary>One step from x, with up to seven tangents, or with the derivative by h in the place of the first.</summary>
    internal static void Step(FixedStepRunner dual, ReadOnlySpan<double> x, Span<double> tangents, double h, double t, long stepsBefore, bool varyStep = false)
    {
        int n = x.Length;
        dual.Load(0, x);
        for (int lane = 1; lane <= DualLanes.Directions; lane++)
        {
            // Spare lanes repeat a tangent.
            dual.Load(lane, tangents.Slice(Math.Min(lane * n, tangents.Length) - n, n));
        }

        dual.Start(h, t, stepsBefore, varyStep);
        dual.AdvanceOrThrow(1);
        for (int lane = 1; lane * n <= tangents.Length; lane++)
        {
            dual.Read(lane, tangents.Slice((lane - 1) * n, n));
        }
    }

    /// <summary>With <paramref name="growth"/>, the tangents are made orthonormal after each step, and the logarithms of their stretches add up there.</summary>
    private static void Advance(IGenerated system, Span<double> x, Span<double> tangents, double h, long steps, double t, double[]? growth)
    {
        Require.State(system.Engine, x);
        int n = x.Length, batch = DualLanes.Directions * n;
        Require.That(tangents.Length % n == 0, nameof(tangents), "The length of tangents must be a multiple of the state's.");
        Require.Numbers(tangents, tangents.Length);
        Require.Steps(h, steps, t);
        using FixedStepRunner runner = Runs.Begin(system, RunnerKind.Single, x, h, t), dual = FixedStepRunner.Rent(system.Engine, RunnerKind.Tangent);
        dual.Bind(system);
        double[] moved = tangents.ToArray();
        while (runner.Steps < steps)
        {
            // Each batch starts from the one true orbit: in chaos, orbits of their own would part.
            for (int first = 0; first < moved.Length; first += batch)
            {
                Step(dual, x, moved.AsSpan(first, Math.Min(batch, moved.Length - first)), h, t, runner.Steps);
            }

            runner.AdvanceOrThrow(1);
            runner.Read(0, x);
            for (int i = 0; i < growth?.Length; i++)
            {
                growth[i] += Math.Log(moved.AsSpan(i * n, n).Orthonormalise(moved.AsSpan(0, i * n)));
            }

            moved.CopyTo(tangents);
        }
    }
}
