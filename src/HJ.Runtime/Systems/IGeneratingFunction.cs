namespace HJ;

/// <summary>The Poisson map that a function S(t, z) generates: α(z, ∇S) ↦ β(z, ∇S). The generator implements it for a class marked <see cref="GeneratingFunctionAttribute"/>.</summary>
public interface IGeneratingFunction
{
    /// <summary>The number of coordinates in a state.</summary>
    int Dimension { get; }

    /// <summary>The value of S.</summary>
    double Evaluate(ReadOnlySpan<double> z, double t = 0);

    /// <summary>Applies the map in place. Where S solves the Hamilton–Jacobi equation, this is the flow from time 0 to <paramref name="t"/>.</summary>
    /// <exception cref="ConvergenceException">S is degenerate there, so that it defines no map. The state is untouched.</exception>
    void Map(Span<double> x, double t = 0);

    /// <summary>Undoes <see cref="Map"/>.</summary>
    /// <exception cref="ConvergenceException">S is degenerate there. The state is untouched.</exception>
    void InverseMap(Span<double> x, double t = 0);

    /// <summary>K = H ∘ Map + ∂S/∂t, the Hamiltonian that moves y = InverseMap(x) while <paramref name="system"/> moves x.</summary>
    double TransformedHamiltonian(IHamiltonianSystem system, ReadOnlySpan<double> y, double t = 0);
}
