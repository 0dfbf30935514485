using System.Globalization;
using HJ.Trajectories;

namespace HJ;

/// <summary>
/// Samples as CSV: a header of "t" and the coordinates' names, then a line for each sample. Numbers have a decimal
/// point under any locale, and the fewest digits that read back to the same bits.
/// </summary>
public static class Csv
{
    /// <summary>Writes a trajectory's samples. A name that a spreadsheet would take for a formula is written as text, and read back as it was.</summary>
    public static void WriteCsv(this Trajectory trajectory, TextWriter writer)
    {
        ArgumentNullException.ThrowIfNull(trajectory);
        ArgumentNullException.ThrowIfNull(writer);
        Write(trajectory, writer, trajectory.Coordinates);
    }

    /// <summary>Writes any samples, such as a stream or some crossings, as they come.</summary>
    public static void WriteCsv(this IEnumerable<Sample> samples, TextWriter writer, IReadOnlyList<string> coordinates)
    {
        ArgumentNullException.ThrowIfNull(samples);
        ArgumentNullException.ThrowIfNull(writer);
        ArgumentNullException.ThrowIfNull(coordinates);
        if (coordinates.Count == 0 || coordinates.Any(name => string.IsNullOrWhiteSpace(name) || name.AsSpan().ContainsAny(",\"\r\n")))
        {
            throw new ArgumentException("Each coordinate needs a name without commas, quotes or line breaks.", nameof(coordinates));
        }

        Write(samples, writer, coordinates);
    }

    /// <summary>Writes a trajectory's samples to a file, in UTF-8.</summary>
    public static void SaveCsv(this Trajectory trajectory, string path)
    {
        ArgumentNullException.ThrowIfNull(trajectory);
        using StreamWriter file = File.CreateText(path);
        trajectory.WriteCsv(file);
    }

    /// <summary>Reads a table of samples: what <see cref="WriteCsv(Trajectory, TextWriter)"/> wrote, or what a spreadsheet or a data frame made of it.</summary>
    /// <exception cref="FormatException">The text is something else, or can be read in two ways. The message gives the line and the cause.</exception>
    public static Trajectory Read(TextReader reader) => Read(reader, new());

    /// <inheritdoc cref="Read(TextReader)"/>
    public static Trajectory Read(TextReader reader, CsvReadOptions options)
    {
        ArgumentNullException.ThrowIfNull(options);
        using var samples = new TrajectoryReader(reader, options);
        return samples.ToTrajectory();
    }

    /// <summary>Reads a file as <see cref="Read(TextReader)"/> reads a text, and finds its encoding.</summary>
    /// <inheritdoc cref="Read(TextReader)" path="/exception"/>
    public static Trajectory Load(string path, CsvReadOptions? options = null)
    {
        using TrajectoryReader samples = Open(path, options);
        return samples.ToTrajectory();
    }

    /// <summary>Opens a file of any length, to read its samples one by one.</summary>
    /// <inheritdoc cref="Read(TextReader)" path="/exception"/>
    public static TrajectoryReader Open(string path, CsvReadOptions? options = null) => TrajectoryReader.OfFile(path, options ?? new());

    private static void Write(IEnumerable<Sample> samples, TextWriter writer, IReadOnlyList<string> coordinates)
    {
        writer.Write($"t,{string.Join(',', coordinates.Select(NameQuoting.Write))}\n");
        foreach (Sample sample in Trajectory.ToRead(samples))
        {
            Require.Numbers(sample.State, coordinates.Count, nameof(samples));
            writer.Write(string.Join(',', sample.State.Prepend(sample.Time).Select(value => value.ToString("R", CultureInfo.InvariantCulture))) + "\n");
        }
    }
}
