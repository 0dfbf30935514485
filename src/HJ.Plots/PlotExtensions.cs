using ScottPlot;

namespace HJ.Plots;

/// <summary>
/// Plots of a run. Each returns ScottPlot's own plot, to change or to <see cref="Save"/>. What would not show at the size of a
/// screen is left out, so millions of samples draw quickly. A coordinate goes by its name, such as <c>q.X</c>.
/// </summary>
public static class PlotExtensions
{
    // More lines than the palette has colours cannot be told apart.
    private const int MostLines = 10;

    // Where a change that is exactly 0 is drawn, as a power of ten.
    private const double NoChange = -17;

    /// <summary>Coordinates against the time: those named, or else all, up to ten.</summary>
    /// <exception cref="KeyNotFoundException">The run has no coordinate of such a name.</exception>
    public static Plot PlotCoordinates(this Trajectory run, params IReadOnlyList<string> names)
    {
        RequireSamples(run);
        ArgumentNullException.ThrowIfNull(names);
        IReadOnlyList<string> shown = names.Count > 0 ? names : [.. run.Coordinates.Take(MostLines)];
        Plot plot = Look.New("t", shown.Count <= 3 ? string.Join(", ", shown) : "");
        plot.Title(names.Count == 0 && run.Coordinates.Count > MostLines ? FormattableString.Invariant($"The first {MostLines} of {run.Coordinates.Count} coordinates") : "");
        double[] times = run.Times();
        foreach (string name in shown)
        {
            var envelope = new Envelope();
            foreach ((double time, double value) in times.Zip(run[name]))
            {
                envelope.Add(time, value);
            }

            Look.AddLine(plot, envelope.Points(), plot.Add.GetNextColor()).LegendText = name;
        }

        return shown.Count > 1 ? Look.WithLegend(plot) : plot;
    }

    /// <summary>One coordinate against another, with the samples joined: an orbit, or a phase portrait. Two components of one vector get equal scales.</summary>
    /// <inheritdoc cref="PlotCoordinates" path="/exception"/>
    public static Plot PlotOrbit(this Trajectory run, string x, string y) => Look.Plane(x, y).AddOrbit(run, x, y);

    /// <summary>One coordinate against another, with a dot for each sample, as for a Poincaré section.</summary>
    /// <inheritdoc cref="PlotCoordinates" path="/exception"/>
    public static Plot PlotSection(this Trajectory section, string x, string y) => Look.Plane(x, y).AddSection(section, x, y);

    /// <summary>Adds another orbit to a plot, in the next colour.</summary>
    /// <inheritdoc cref="PlotCoordinates" path="/exception"/>
    public static Plot AddOrbit(this Plot plot, Trajectory run, string x, string y)
    {
        ArgumentNullException.ThrowIfNull(plot);
        RequireSamples(run);
        new Cloud(run[x], run[y]).DrawLine(plot, plot.Add.GetNextColor());
        return plot;
    }

    /// <summary>Adds the dots of another section to a plot, in the next colour. An orbit that never crossed adds none.</summary>
    /// <inheritdoc cref="PlotCoordinates" path="/exception"/>
    public static Plot AddSection(this Plot plot, Trajectory section, string x, string y)
    {
        ArgumentNullException.ThrowIfNull(plot);
        ArgumentNullException.ThrowIfNull(section);
        new Cloud(section[x], section[y]).DrawDots(plot, plot.Add.GetNextColor());
        return plot;
    }

    /// <summary>
    /// How far the energy and each Casimir have moved from their first values, on a logarithmic axis. A change is relative to
    /// that value unless the legend says otherwise. A long run shows the largest change of each short stretch, and many Casimirs share one line. A stream is read once.
    /// </summary>
    /// <exception cref="ArgumentException">There are no samples, or their columns do not fit the system.</exception>
    public static Plot PlotDrift(this IHamiltonianSystem system, IEnumerable<Sample> samples)
    {
        string[] names = DriftExtensions.NamesOfInvariants(system);
        ArgumentNullException.ThrowIfNull(samples);
        string[] labels = names.Length <= MostLines ? names : [names[0], FormattableString.Invariant($"The worst of {names.Length - 1} Casimirs")];
        Envelope[] lines = [.. labels.Select(_ => new Envelope(keepsLows: false))];
        double[]? initial = null;
        double[] changes = new double[lines.Length];
        foreach ((double time, double[] values) in DriftExtensions.Invariants(system, samples))
        {
            initial ??= values;
            changes.AsSpan().Clear();
            for (int i = 0; i < values.Length; i++)
            {
                ref double worst = ref changes[Math.Min(i, lines.Length - 1)];
                worst = Math.Max(worst, Math.Abs((values[i] - initial[i]) / (initial[i] == 0 ? 1 : initial[i])));
            }

            for (int line = 0; line < lines.Length; line++)
            {
                lines[line].Add(time, changes[line] == 0 ? NoChange : Math.Log10(changes[line]));
            }
        }

        Require.That(initial is not null, nameof(samples), "There are no samples.");
        Plot plot = Look.Logarithmic("t", "relative change");
        foreach ((int i, Envelope line) in lines.Index())
        {
            Look.AddLine(plot, line.Points(), plot.Add.GetNextColor()).LegendText = labels[i] + (labels[i] == names[i] && initial[i] == 0 ? " (absolute)" : "");
        }

        // Whole powers of ten, and enough of them to show that a steady error is steady.
        double[] powers = [.. lines.SelectMany(line => line.Points()).Select(point => point.Y).Where(double.IsFinite)];
        plot.Axes.AutoScale();
        plot.Axes.SetLimitsY(Math.Floor(powers.Min()) - 1, Math.Ceiling(powers.Max()) + 1);
        return Look.WithLegend(plot);
    }

    /// <summary>Saves a plot as PNG or SVG, by the path's extension, and returns it.</summary>
    /// <exception cref="ArgumentException">The extension is another.</exception>
    public static Plot Save(this Plot plot, string path)
    {
        ArgumentNullException.ThrowIfNull(plot);
        ArgumentException.ThrowIfNullOrEmpty(path);
        ImageFormat format = Path.GetExtension(path).ToUpperInvariant() switch
        {
            ".PNG" => ImageFormat.Png,
            ".SVG" => ImageFormat.Svg,
            _ => throw new ArgumentException($"'{path}' must end in .png or .svg.", nameof(path)),
        };
        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        plot.Save(path, Look.Width, Look.Height, format);
        return plot;
    }

    private static void RequireSamples(Trajectory run)
    {
        ArgumentNullException.ThrowIfNull(run);
        Require.That(run.Count > 0, nameof(run), "The run has no samples to plot.");
    }
}
