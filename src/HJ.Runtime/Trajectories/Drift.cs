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
    /// <summary>The drift of the energy, then of each Casimir. A stream is read once, in constant memory. With forces, or an energy that depends on the time, they change by right.</summary>
    public static IReadOnlyList<Drift> MeasureDrift(this IHamiltonianSystem system, IEnumerable<Sample> samples)
    {
        string[] names = ["Energy", .. system.Describe().Casimirs];
        ArgumentNullException.ThrowIfNull(samples);
        double[]? initial = null;
        double[] largest = new double[names.Length], final = new double[names.Length];
        foreach (Sample sample in samples)
        {
            double[] values = [system.Energy(sample.State, sample.Time), .. system.Casimirs(sample.State)];
            initial ??= values;
            for (int i = 0; i < values.Length; i++)
            {
                largest[i] = Math.Max(largest[i], Math.Abs(final[i] = values[i] - initial[i]));
            }
        }

        return initial is null ? throw new ArgumentException("There are no samples.", nameof(samples))
            : [.. names.Select((name, i) => new Drift(name, initial[i], largest[i], final[i]))];
    }
}
