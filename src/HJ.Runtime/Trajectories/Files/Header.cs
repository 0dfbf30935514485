using System.Text.RegularExpressions;
using static System.FormattableString;

namespace HJ.Trajectories;

/// <summary>The row of a file that names the columns, with the first rows below it. It is the first that names a time and has numbers there.</summary>
/// <param name="Separator">What cuts it into fields.</param>
/// <param name="Line">Its number, or that of a row of units below it.</param>
/// <param name="Names">A name for each column, which may be empty.</param>
/// <param name="Rows">The first rows of data.</param>
internal sealed partial record Header(char Separator, long Line, string[] Names, Record[] Rows)
{
    // A title may be so many lines long. The kinds of the columns are judged by so many rows, or fewer that have so many fields in all.
    private const int LongestTitle = 200, MostRows = 200, MostFields = 100_000;

    // A comma comes after a tab and a semicolon, since it may also stand inside their fields.
    private const string Separators = "\t;,| ";

    /// <summary>Whether it is as this library writes it. Every column is then a coordinate, whatever its name.</summary>
    public bool IsOwn => Separator == ',' && Names is ["t" or "T", _, ..] && !Names.Contains("") && Rows.All(row => row.Fields.Length == Names.Length);

    public static Header Find(TextLines text, CsvReadOptions options)
    {
        char? stated = options.Separator ?? StatedSeparator(text.Preview().FirstOrDefault() ?? "");
        Header[] candidates = [.. (stated?.ToString() ?? Separators).Select(separator => Find(text, separator, options)).OfType<Header>()];
        return candidates.OrderByDescending(header => header.Rows.Length > 0 && NumberStyle.IsNumber(header.Rows[0][0]) && header.IsOwn)
            .ThenByDescending(header => header.Rows.Length > 0 && header.TimeColumns(options).Any(time => NumberStyle.IsNumber(header.Rows[0][time])))
            .ThenBy(header => header.Line).ThenByDescending(header => header.IsOwn).FirstOrDefault() ?? throw Missing(text, options);
    }

    public int[] TimeColumns(CsvReadOptions options) => [.. Enumerable.Range(0, Names.Length).Where(i =>
        options.TimeColumn is { } name ? Names[i].Equals(name, StringComparison.OrdinalIgnoreCase) : Time().IsMatch(Names[i]))];

    /// <summary>Whether a row holds data, as against a comment.</summary>
    public static bool IsData(Record row) => !row[0].StartsWith('#') || NumberStyle.LooksNumeric(row[0]) && row.Length > 1 && NumberStyle.IsNumber(row[1]);

    private static char? StatedSeparator(string first) => Stated().Match(first) is { Success: true } match ? match.Groups[1].Value[0] : null;

    /// <summary>The last row with a time's name before the numbers start. A title may have such a word too.</summary>
    private static Header? Find(TextLines text, char separator, CsvReadOptions options)
    {
        Header? found = null;
        var rows = new List<Record>();
        foreach (Record record in Readable(Record.In(text.Preview(), separator, text)))
        {
            var candidate = new Header(separator, record.Line, NamesIn(record, separator), []);
            bool isNumbers = found is not null && (rows.Count > 0 || found.TimeColumns(options).Any(time => NumberStyle.IsNumber(record[time])));
            if (!isNumbers && candidate.Names.Count(name => name.Length > 0) > 1 && candidate.TimeColumns(options).Length > 0)
            {
                found = candidate;
            }
            else if (isNumbers && IsData(record))
            {
                rows.Add(record);
            }
            else if (found is not null && record.Line == found.Line + 1 && !record.Fields.Any(each => NumberStyle.LooksNumeric(each.Text)) && found.TimeColumns(options).Any(time => Unit().IsMatch(record[time])))
            {
                found = found with { Line = record.Line };
            }

            if (rows.Count >= MostRows || (long)rows.Count * record.Fields.Length > MostFields || (rows.Count == 0 && record.Line > LongestTitle))
            {
                break;
            }
        }

        return found is null ? null : found with { Rows = [.. rows], Names = HasUnnamedLabels(found, rows) ? ["", .. found.Names] : found.Names };
    }

    /// <summary>With the wrong separator a quote may seem never to close. With the right one, the reading proper reports that.</summary>
    private static IEnumerable<Record> Readable(IEnumerable<Record> records)
    {
        using IEnumerator<Record> each = records.GetEnumerator();
        bool Next()
        {
            try
            {
                return each.MoveNext();
            }
            catch (FormatException fault) when (fault.Message.EndsWith(Record.Unclosed, StringComparison.Ordinal))
            {
                return false;
            }
        }

        while (Next())
        {
            yield return each.Current;
        }
    }

    /// <summary>NumPy and Octave make the header a comment.</summary>
    private static string[] NamesIn(Record record, char separator)
    {
        string[] names = [.. record.Fields.Select(NameQuoting.Read)];
        return separator == ' ' && names[0] is "#" or "%" ? names[1..] : [names[0].TrimStart('#', '%', ' '), .. names[1..]];
    }

    /// <summary>R labels each row in quotes, and gives the labels no place in the header.</summary>
    private static bool HasUnnamedLabels(Header header, List<Record> rows) =>
        rows.Count > 0 && rows.All(row => row.Length == header.Names.Length + 1 && row.Fields[0].IsQuoted && !row.Fields[1].IsQuoted);

    private static FormatException Missing(TextLines text, CsvReadOptions options)
    {
        (int index, string? first) = text.Preview().Take(LongestTitle).Index().FirstOrDefault(line => line.Item.AsSpan().Trim(" \t,;").Length > 0);
        string wanted = options.TimeColumn is { } name ? $"the column {name}" : "a column t or time";
        return first is null ? new("The text is empty.")
            : first.StartsWith("PK\u0003\u0004", StringComparison.Ordinal) ? new("This is a workbook or an archive, not text. Save it as CSV.")
            : first.Contains('\0') ? TextLines.Fault(index + 1, "it holds zero bytes, as UTF-16 does when it is read as UTF-8. Csv.Load finds a file's encoding.")
            : TextLines.Fault(index + 1, Invariant(
                $"no header starts here or in the first {LongestTitle} lines. It must name {wanted} and the coordinates. If the time has another name, set CsvReadOptions.TimeColumn."));
    }

    [GeneratedRegex(@"^(?:t|time)(?:\s*(?:\(.*\)|\[.*\])|_m?s)?$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Time();

    [GeneratedRegex(@"^(?:\(.*\)|\[.*\]|-|[mµunpf]?s|sec(?:onds)?|min|h|d(?:ays)?|yr|years)$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Unit();

    [GeneratedRegex("^\"?sep=(.)", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Stated();
}
