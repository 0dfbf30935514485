namespace HJ;

/// <summary>
/// A system that can be integrated. The generator implements this for each class marked
/// <see cref="HamiltonianAttribute"/> or <see cref="LagrangianAttribute"/>; all else is an extension method of it.
/// </summary>
/// <remarks>
/// The state is the energy method's parameters, flattened in order. A wrong length, a value that is not finite or a
/// negative count gives an <see cref="ArgumentException"/> and leaves the state untouched. A step that cannot be
/// solved gives a <see cref="ConvergenceException"/> and leaves the last good state.
/// </remarks>
public interface IHamiltonianSystem
{
    /// <summary>The number of coordinates in a state.</summary>
    int Dimension { get; }

    /// <summary>The energy of the state <paramref name="x"/> at time <paramref name="t"/>.</summary>
    double Energy(ReadOnlySpan<double> x, double t = 0);

    /// <summary>Writes the state's rate of change to <paramref name="dx"/>.</summary>
    void VectorField(ReadOnlySpan<double> x, Span<double> dx, double t = 0);

    /// <summary>Takes one step of size <paramref name="h"/> from time <paramref name="t"/>, in place.</summary>
    void Step(Span<double> x, double h, double t = 0);

    /// <summary>Takes <paramref name="steps"/> steps of size <paramref name="h"/> from time <paramref name="t"/>, in place.</summary>
    void Advance(Span<double> x, double h, long steps, double t = 0);

    /// <summary>Takes equal steps of at most |<paramref name="h"/>| from time <paramref name="from"/> to time <paramref name="to"/>, forward or backward.</summary>
    void AdvanceTo(Span<double> x, double h, double from, double to);

    /// <summary>
    /// Advances many states, stored one after another, in vector lanes and on all cores. If some fail, the others
    /// finish and an <see cref="EnsembleException"/> lists the failures.
    /// </summary>
    void AdvanceEnsemble(Span<double> states, double h, long steps, double t = 0);
}
