using HJ.CompilerServices;
using HJ.Running;

namespace HJ;

/// <summary>
/// The truncated solution S = Σ S_k h^k of the Hamilton–Jacobi equation that a system of <see cref="Scheme.Taylor"/> steps
/// with, in its chart. Under <see cref="Chart.Auto"/> it belongs to the energy less any Casimir that was subtracted.
/// </summary>
public static class SeriesExtensions
{
    /// <summary>S_1, S_2, … at the point z. In a symmetric chart the even ones are 0, and <paramref name="t"/> is the middle of the step; else it is the start.</summary>
    /// <exception cref="NotSupportedException">The system has another scheme.</exception>
    public static double[] SeriesTerms(this IHamiltonianSystem system, ReadOnlySpan<double> z, double t = 0)
    {
        IGenerated generated = Require.Generated(system);
        SystemInfo info = generated.Engine.Info;
        Require.State(generated.Engine, z);
        using Evaluator evaluator = Evaluator.At(generated, z, t);
        double[] terms = generated.Engine.FixedStep.SeriesTerms(evaluator.Parameters, z, t, info.IsSymmetric ? info.Order - 1 : info.Order)
            ?? throw new NotSupportedException($"{info.Name} has Scheme.{info.Scheme}, which forms no series. Use Scheme.Taylor.");
        Require.Defined(terms, "The series", nameof(z));
        return terms;
    }

    /// <summary>S at the point z, for a step of size <paramref name="h"/> from time <paramref name="t"/>.</summary>
    /// <inheritdoc cref="SeriesTerms" path="/exception"/>
    public static double SeriesSum(this IHamiltonianSystem system, ReadOnlySpan<double> z, double h, double t = 0)
    {
        Require.Steps(h, 1, t);
        return Enumerable.Reverse(system.SeriesTerms(z, system.Describe().IsSymmetric ? t + h / 2 : t)).Aggregate(0.0, (sum, term) => h * (sum + term));
    }
}
