using HJ.CompilerServices;
using HJ.Running;
using HJ.Sums;

namespace HJ;

/// <summary>
/// A system whose energy and forces are the sums of its terms'. The terms are generated classes, from any project, with the same
/// state and bracket. Each call reads their parameters afresh.
/// </summary>
public sealed class SystemSum : IHamiltonianSystem, IGenerated
{
    private readonly IGenerated[] terms;
    private Engine? last;

    /// <summary>Adds some systems. A term that is a sum counts as its own terms.</summary>
    /// <exception cref="ArgumentException">There is no term, one was not generated, or two do not fit.</exception>
    public SystemSum(params IEnumerable<IHamiltonianSystem> terms)
    {
        ArgumentNullException.ThrowIfNull(terms);
        this.terms = [.. terms.SelectMany(term => (term as SystemSum)?.terms ?? [Require.Generated(term, nameof(terms))])];
        Require.That(this.terms.Length > 0, nameof(terms), "A sum needs at least one term.");
        if (Engine.Info.Requirements.Count > 0)
        {
            Evaluator.For(this).Dispose();
        }
    }

    /// <inheritdoc/>
    public int Dimension => Engine.Dimension;

    Engine IGenerated.Engine => Engine;

    IReadOnlyList<IGenerated> IGenerated.Terms => terms;

    /// <summary>A term has another engine once its sizes or its lists have changed.</summary>
    private Engine Engine
    {
        get
        {
            Engine? engine = last;
            for (int i = 0; i < terms.Length && engine is not null; i++)
            {
                engine = engine.Terms[i].Engine == terms[i].Engine ? engine : null;
            }

            return engine ?? (last = SumEngine.Of(Array.ConvertAll(terms, term => term.Engine)));
        }
    }

    /// <inheritdoc/>
    public double Energy(ReadOnlySpan<double> x, double t = 0)
    {
        Members.Validate(this, x, t);
        double energy = 0;
        foreach (IGenerated term in terms)
        {
            energy += ((IHamiltonianSystem)term).Energy(x, t);
        }

        return energy;
    }

    /// <inheritdoc/>
    public void VectorField(ReadOnlySpan<double> x, Span<double> dx, double t = 0) => Members.VectorField(this, x, dx, t);

    /// <inheritdoc/>
    public void Step(Span<double> x, double h, double t = 0) => Members.Advance(this, x, h, 1, t);

    /// <inheritdoc/>
    public void Advance(Span<double> x, double h, long steps, double t = 0) => Members.Advance(this, x, h, steps, t);

    /// <inheritdoc/>
    public void AdvanceTo(Span<double> x, double h, double from, double to) => Members.AdvanceTo(this, x, h, from, to);

    /// <inheritdoc/>
    public void AdvanceEnsemble(Span<double> states, double h, long steps, double t = 0) => Members.AdvanceEnsemble(this, states, h, steps, t);

    void IGenerated.ReadParameters(Span<double> values)
    {
        (Engine Engine, int Start)[] engines = Engine.Terms;
        for (int i = 0; i < terms.Length; i++)
        {
            (Engine engine, int start) = engines[i];
            ParameterSet own = Spares.Take(ref engine.Spares.Parameters) ?? new(engine);
            own.Read(terms[i]);
            own.Values.CopyTo(values[start..]);
            engine.Spares.Parameters = own;
        }
    }
}
