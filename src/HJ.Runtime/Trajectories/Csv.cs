using System.Globalization;
using static System.FormattableString;

namespace HJ;

/// <summary>
/// Samples as CSV: a header of "t" and the coordinates' names, then a line for each sample. Numbers have a decimal
/// point under any locale, and the fewest digits that read back to the same bits.
/// </summary>
public static class Csv
{
    /// <summary>Writes a trajectory's samples.</summary>
    public static void WriteCsv(this Trajectory trajectory, TextWriter writer)
    {
        ArgumentNullException.ThrowIfNull(trajectory);
        trajectory.WriteCsv(writer, trajectory.Coordinates);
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

        writer.Write($"t,{string.Join(',', coordinates)}\n");
        foreach (Sample sample in samples)
        {
            Require.Numbers(sample.State, coordinates.Count, nameof(samples));
            writer.Write(string.Join(',', sample.State.Prepend(sample.Time).Select(value => value.ToString("R", CultureInfo.InvariantCulture))) + "\n");
        }
    }

    /// <summary>Reads what <see cref="WriteCsv(Trajectory, TextWriter)"/> wrote. Blank lines, spaces and quotes around a field are passed over.</summary>
    /// <exception cref="FormatException">The text is something else. The message gives the line.</exception>
    public static Trajectory Read(TextReader reader)
    {
        ArgumentNullException.ThrowIfNull(reader);
        string[]? header = null;
        var samples = new List<Sample>();
        for (long number = 1; reader.ReadLine() is { } line; number++)
        {
            string[] fields = [.. line.TrimStart('\uFEFF').Split(',').Select(field => field.Trim() is ['"', .. var inner, '"'] ? inner.Trim() : field.Trim())];
            FormatException Fault(string fault) => new(Invariant($"Line {number}: {fault}"));
            if (fields.All(field => field.Length == 0))
            {
                continue;
            }

            if (header is null)
            {
                header = fields is ["t" or "T", _, ..] && !fields.Contains("") ? fields : throw Fault("the header must be t and the coordinates' names, with commas between them.");
                continue;
            }

            double[] values = fields.Length != header.Length ? throw Fault(Invariant($"it has {fields.Length} fields, and the header {header.Length}."))
                : [.. fields.Select((field, i) => double.TryParse(field, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value)
                    ? value
                    : throw Fault($"{header[i]} is '{field}', which is no finite number."))];
            samples.Add(new(values[0], values[1..]));
        }

        return new((header ?? throw new FormatException("The text is empty."))[1..], samples, [], samples.Count > 0 ? samples[^1] : new(0, []));
    }
}
