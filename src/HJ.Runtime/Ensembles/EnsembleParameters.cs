using HJ.CompilerServices;
using HJ.Running;
using static System.FormattableString;

namespace HJ.Ensembles;

/// <summary>The checked parameters of an ensemble's members, one set after another. With a stride of 0 they all share one.</summary>
internal readonly record struct EnsembleParameters(Engine Engine, double[] Values, int Stride)
{
    /// <summary>Those of some systems, one for each state; or null if there are none of either.</summary>
    public static EnsembleParameters? OfEach(IReadOnlyList<IHamiltonianSystem> systems, ReadOnlySpan<double> states, double t)
    {
        ArgumentNullException.ThrowIfNull(systems);
        if (systems.Count == 0)
        {
            Require.Length(states, 0);
            return null;
        }

        Engine engine = Require.Generated(systems[0], nameof(systems)).Engine;
        Require.Length(states, (long)systems.Count * engine.Dimension);
        var read = new ParameterSet(engine);
        double[] values = new double[systems.Count * engine.ParameterCount];
        for (int member = 0; member < systems.Count; member++)
        {
            try
            {
                IGenerated system = Require.Generated(systems[member], "system");
                Require.That(system.Engine == engine, "system", $"It is not of the class {engine.Info.Name}, as the first is.");
                read.Read(system);
                ReadingCheck.Confirm(system, read.Values, states.Slice(member * engine.Dimension, engine.Dimension), t);
                read.Values.CopyTo(values, member * engine.ParameterCount);
            }
            catch (ArgumentException error)
            {
                throw new ArgumentException(Invariant($"Member {member}: {error.Message}"), nameof(systems), error);
            }
        }

        return new(engine, values, engine.ParameterCount);
    }

    public ReadOnlySpan<double> Of(int member) => Values.AsSpan(member * Stride, Engine.ParameterCount);
}
