using System.ComponentModel;
using System.Runtime.InteropServices;
using static System.FormattableString;

namespace HJ.CompilerServices;

/// <summary>Walks through a state, one parameter of the energy after another. It is the body of the generated ToState and FromState.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class StateParts
{
    private readonly IHamiltonianSystem system;
    private readonly SystemInfo info;
    private readonly double[] state;
    private int offset;

    private StateParts(IHamiltonianSystem system, double[] state) => (this.system, info, this.state) = (system, system.Describe(), state);

    /// <summary>A state to be filled.</summary>
    public static StateParts Empty(IHamiltonianSystem system) => new(system, new double[Require.Generated(system).Engine.Dimension]);

    /// <summary>A copy of a state to be read. That of a Lagrangian has velocities.</summary>
    public static StateParts Of(IHamiltonianSystem system, ReadOnlySpan<double> x, double t)
    {
        Require.State(Require.Generated(system).Engine, x);
        var parts = new StateParts(system, x.ToArray());
        if (parts.info.Description.IsLagrangian)
        {
            system.ToVelocities(parts.state, t);
        }

        return parts;
    }

    /// <summary>Writes the next parameter.</summary>
    public StateParts Put<TItem>(string name, params ReadOnlySpan<TItem> items)
        where TItem : struct
    {
        Span<TItem> place = Next<TItem>(name);
        Require.That(items.Length == place.Length, name, Invariant($"{name} must have {place.Length} items, but has {items.Length}."));
        items.CopyTo(place);
        return this;
    }

    /// <summary>Reads the next parameter.</summary>
    public TItem[] Take<TItem>(string name)
        where TItem : struct => Next<TItem>(name).ToArray();

    /// <summary>The state that has been filled. That of a Lagrangian gets momenta.</summary>
    public double[] Finish(double t)
    {
        Require.State(Require.Generated(system).Engine, state, "x");
        if (info.Description.IsLagrangian)
        {
            system.ToMomenta(state, t);
        }

        return state;
    }

    /// <summary>A parameter's coordinates are those that have its name. Bisection finds their end, since a large system makes each name on demand.</summary>
    private Span<TItem> Next<TItem>(string name)
        where TItem : struct
    {
        (int start, int beyond) = (offset, state.Length);
        while (offset < beyond)
        {
            int middle = offset + (beyond - offset) / 2;
            (offset, beyond) = info.Coordinates[middle].Split('.', '[')[0] == name ? (middle + 1, beyond) : (offset, middle);
        }

        return MemoryMarshal.Cast<double, TItem>(state.AsSpan(start, offset - start));
    }
}
