using HJ.Trajectories;
using static System.FormattableString;

namespace HJ;

/// <summary>How a quantity that should be constant has changed along a run.</summary>
/// <param name="Name">"Energy", or the name of a Casimir.</param>
/// <param name="Initial">Its first value.</param>
/// <param name="Largest">The size of its largest change from that.</param>
/// <param name="Final">Its change at the last sample, with its sign.</param>
public sealed record Drift(string Name, double Initial, double Largest, double Final)
{
    /// <summary>One line for a report.</summary>
    public override string ToString() => Invariant($"{Name}: starts at {Initial:g6}, changes by at most {Largest:0.0e0} and at the end by {Final:0.0e0}");
}

/// <summary>Checks of a run against what it should conserve.</summary>
public static class DriftExtensions
{
    /// <summary>
    /// The drift of the energy, then of each Casimir. A stream is read once, in constant memory. With forces, or an energy that
    /// depends on the time, they change by right. The columns of a file are matched to the system's coordinates by name.
    /// </summary>
    /// <exception cref="ArgumentException">There are no samples, or their columns do not fit the system.</exception>
    public static IReadOnlyList<Drift> MeasureDrift(this IHamiltonianSystem system, IEnumerable<Sample> samples)
    {
        string[] names = NamesOfInvariants(system);
        ArgumentNullException.ThrowIfNull(samples);
        double[]? initial = null;
        double[] largest = new double[names.Length], final = new double[names.Length];
        foreach ((_, double[] values) in Invariants(system, samples))
        {
            initial ??= values;
            for (int i = 0; i < values.Length; i++)
            {
                largest[i] = Math.Max(largest[i], Math.Abs(final[i] = values[i] - initial[i]));
            }
        }

        return initial is null ? throw new ArgumentException("There are no samples.", nameof(samples))
            : [.. names.Select((name, i) => new Drift(name, initial[i], largest[i], final[i]))];
    }

    internal static string[] NamesOfInvariants(IHamiltonianSystem system) => ["Energy", .. system.Describe().Casimirs];

    /// <summary>The energy and the Casimirs at each sample.</summary>
    internal static IEnumerable<(double Time, double[] Values)> Invariants(IHamiltonianSystem system, IEnumerable<Sample> samples)
    {
        (ColumnNames? Names, int[]? Places) matched = default;
        foreach (Sample sample in Trajectory.ToRead(samples))
        {
            if (sample.Names != matched.Names)
            {
                matched = (sample.Names, sample.Names?.PlacesFor(system.Describe(), allowsOtherNames: true, nameof(samples)));
            }

            double[] x = matched.Places is { } places ? Array.ConvertAll(places, place => sample.State[place]) : sample.State;
            yield return (sample.Time, [system.Energy(x, sample.Time), .. system.Casimirs(x)]);
        }
    }
}
