using System.Text;

namespace HJ.Trajectories;

/// <summary>The text of a field, without the spaces and the quotes around it.</summary>
internal readonly record struct Field(string Text, bool IsQuoted = false);

/// <summary>The fields of one row, and the number of the line on which it starts.</summary>
internal sealed record Record(long Line, Field[] Fields)
{
    public const string Unclosed = "a quote is opened and never closed.";

    /// <summary>The fields up to the last one that is not empty.</summary>
    public int Length { get; } = Array.FindLastIndex(Fields, each => each.Text.Length > 0) + 1;

    public string this[int index] => index < Fields.Length ? Fields[index].Text : "";

    /// <summary>The rows that are not blank. A field in quotes may hold separators, doubled quotes and line breaks.</summary>
    public static IEnumerable<Record> In(IEnumerable<string> lines, char separator, TextLines source)
    {
        using IEnumerator<string> each = lines.GetEnumerator();
        for (long number = 1; each.MoveNext(); number++)
        {
            (long first, string text) = (number, each.Current);
            Field[]? fields = Split(text, separator);
            for (var joined = new StringBuilder(fields is null ? text : ""); fields is null; number++)
            {
                if (!each.MoveNext() || joined.Append('\n').Append(each.Current).Length > source.Longest)
                {
                    throw TextLines.Fault(first, Unclosed);
                }

                // Only an odd number of quotes can close it.
                fields = each.Current.AsSpan().Count('"') % 2 == 1 ? Split(joined.ToString(), separator) : null;
            }

            if (new Record(first, fields) is { Length: > 0 } record)
            {
                yield return record;
            }
        }
    }

    /// <summary>Null if the line ends inside quotes. A space as the separator stands for any run of white space.</summary>
    private static Field[]? Split(ReadOnlySpan<char> line, char separator)
    {
        var fields = new List<Field>();
        for (ReadOnlySpan<char> rest = separator == ' ' ? line.Trim() : line; ;)
        {
            ReadOnlySpan<char> start = separator == ' ' ? rest.TrimStart() : rest.TrimStart(' ');
            int close = start is ['"', ..] ? ClosingQuote(start) : 0;
            if (close < 0)
            {
                return null;
            }

            int length = separator == ' ' ? start[close..].IndexOfAny(' ', '\t') : start[close..].IndexOf(separator);
            ReadOnlySpan<char> text = (length < 0 ? start : start[..(close + length)]).Trim();
            fields.Add(close > 0 && text.Length == close + 1 ? new(text[1..^1].Trim().ToString().Replace("\"\"", "\"", StringComparison.Ordinal), IsQuoted: true) : new(text.ToString()));
            if (length < 0)
            {
                return [.. fields];
            }

            rest = start[(close + length + 1)..];
        }
    }

    private static int ClosingQuote(ReadOnlySpan<char> text)
    {
        for (int i = 1; i < text.Length; i += text[i] == '"' ? 2 : 1)
        {
            if (text[i..] is ['"'] or ['"', not '"', ..])
            {
                return i;
            }
        }

        return -1;
    }
}
