using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using HJ.Analysis;
using HJ.Running;

namespace HJ;

/// <summary>A state at rest. In a system with a group it is a relative equilibrium: the body turns or drifts steadily.</summary>
public sealed class Equilibrium
{
    internal Equilibrium(double[] state, double energy, Complex[] eigenvalues, bool isStable) => (State, Energy, Eigenvalues, IsStable) = (state, energy, eigenvalues, isStable);

    /// <summary>The state.</summary>
    public double[] State { get; }

    /// <summary>Its energy.</summary>
    public double Energy { get; }

    /// <summary>The eigenvalues of the linearised motion along the leaf, by falling real part.</summary>
    public IReadOnlyList<Complex> Eigenvalues { get; }

    /// <summary>Whether no small disturbance grows exponentially: no eigenvalue has a positive real part beyond its own rounding error.</summary>
    public bool IsStable { get; }
}

/// <summary>
/// States of rest on a symplectic leaf, which is where the Casimirs have given values. They are the critical points of the
/// generating function there. The results do not depend on the units of the coordinates or of the time.
/// </summary>
[SuppressMessage("ApiDesign", "RS0027", Justification = Oversight.WhyTwoOverloads)]
public static class EquilibriumExtensions
{
    // The starts that a single guess gets if Newton's method leads nowhere from it.
    private const int SpareStarts = 16;

    /// <summary>An equilibrium near <paramref name="x"/> on its leaf, or null if the search finds none. A time-dependent energy is held at <paramref name="t"/>.</summary>
    public static Equilibrium? FindEquilibrium(this IHamiltonianSystem system, ReadOnlySpan<double> x, double t = 0)
    {
        using Evaluator evaluator = Begin(system, x, t);
        var search = new EquilibriumSearch(evaluator, x, t);
        search.FromGuess();
        for (int start = 0, spare = search.HasFound ? 0 : SpareStarts; start < spare; start++)
        {
            search.FromStart(start);
        }

        return search.Nearest();
    }

    /// <summary>
    /// The distinct equilibria found from <paramref name="x"/> and from other starts on its leaf, by rising energy. The starts lie
    /// around x, and as many again near the energy's singularities. A search cannot prove that there are no more.
    /// </summary>
    /// <exception cref="CallCanceledException{TResult}">It was cancelled. The exception has the equilibria so far.</exception>
    public static IReadOnlyList<Equilibrium> FindEquilibria(
        this IHamiltonianSystem system, ReadOnlySpan<double> x, int starts = 64, double t = 0, IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(starts);
        using Evaluator evaluator = Begin(system, x, t);
        var search = new EquilibriumSearch(evaluator, x, t);
        var oversight = new Oversight(progress, cancellation);
        search.FromGuess();
        for (int done = 1; done < starts && oversight.GoesOn((double)done / starts); done++)
        {
            search.FromStart(done - 1);
        }

        return oversight.Conclude<IReadOnlyList<Equilibrium>>(search.ByEnergy(), t, steps: 0);
    }

    /// <inheritdoc cref="FindEquilibria(IHamiltonianSystem, ReadOnlySpan{double}, int, double, IProgress{double}, CancellationToken)"/>
    public static IReadOnlyList<Equilibrium> FindEquilibria(this IHamiltonianSystem system, ReadOnlySpan<double> x, int starts, double t) => system.FindEquilibria(x, starts, t, progress: null);

    private static Evaluator Begin(IHamiltonianSystem system, ReadOnlySpan<double> x, double t)
    {
        Evaluator evaluator = Evaluator.At(Require.Generated(system), x, t);
        Require.NoForces(evaluator.Engine, "this search looks for critical points of the energy on a leaf, which forces do not keep");
        Require.Chart(evaluator.Engine);
        Require.RoomForMatrices(evaluator.Engine, 32, nameof(FindEquilibrium));
        evaluator.Defined(evaluator.Field(x, t), "The vector field", x, t);
        return evaluator;
    }
}
