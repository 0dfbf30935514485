using System.Text;
using static System.FormattableString;

namespace HJ.Trajectories;

/// <summary>The lines of a text, with a limit on their length. The first ones can be read more than once.</summary>
internal sealed class TextLines(TextReader reader, int longest)
{
    private readonly char[] buffer = new char[4096];
    private readonly StringBuilder line = new();
    private readonly List<string> remembered = [];
    private int next, end;
    private bool isAfterReturn;
    private long count;

    public int Longest => longest;

    public static FormatException Fault(long line, string fault) => new(Invariant($"Line {line}: {fault}"));

    /// <summary>The lines from the first on, which are remembered.</summary>
    public IEnumerable<string> Preview()
    {
        for (int i = 0; i < remembered.Count || Remember(); i++)
        {
            yield return remembered[i];
        }
    }

    /// <summary>The lines from the first on, for the last time.</summary>
    public IEnumerable<string> All()
    {
        foreach (string known in remembered)
        {
            yield return known;
        }

        remembered.Clear();
        while (Read() is { } text)
        {
            yield return text;
        }
    }

    private FormatException TooLong(long number) =>
        Fault(number, Invariant($"it is longer than {longest:N0} characters. If the file is a table all the same, raise CsvReadOptions.MaxLineLength."));

    private bool Remember()
    {
        string? text = Read();
        remembered.AddRange(text is null ? [] : [text]);
        return text is not null;
    }

    private string? Read()
    {
        line.Clear();
        count++;
        while (next < end || Fill())
        {
            next += isAfterReturn && buffer[next] == '\n' ? 1 : 0;
            ReadOnlySpan<char> rest = buffer.AsSpan(next, end - next);
            int stop = rest.IndexOfAny('\r', '\n');
            line.Append(stop < 0 ? rest : rest[..stop]);
            (next, isAfterReturn) = (stop < 0 ? end : next + stop + 1, stop >= 0 && rest[stop] == '\r');
            if (line.Length > longest)
            {
                throw TooLong(count);
            }

            if (stop >= 0)
            {
                return Finish();
            }
        }

        return line.Length > 0 ? Finish() : null;
    }

    private bool Fill()
    {
        (next, end) = (0, reader.Read(buffer, 0, buffer.Length));
        return end > 0;
    }

    /// <summary>A byte-order mark may start a file, and DOS ends one with a control character.</summary>
    private string Finish() => line.ToString().TrimStart('\uFEFF').TrimEnd('\u001A');
}
