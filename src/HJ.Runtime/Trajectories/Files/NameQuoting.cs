using System.Text.RegularExpressions;

namespace HJ.Trajectories;

/// <summary>
/// Keeps a name from being a formula in a spreadsheet, by an apostrophe before it. A spreadsheet may also cut the name at a
/// semicolon or a tab, so the same holds after those. Such a name is put in quotes, which version 0.1.0 never wrote: an
/// apostrophe in one of its files is the name's own.
/// </summary>
internal static partial class NameQuoting
{
    public static string Write(string name) => !Formula().IsMatch(name) && !name.AsSpan().ContainsAny(",\"\r\n") ? name
        : $"\"{Escapable().Replace(name, "'").Replace("\"", "\"\"", StringComparison.Ordinal)}\"";

    public static string Read(Field field) => field.IsQuoted ? Escape().Replace(field.Text, "") : field.Text;

    [GeneratedRegex(@"(^|[;\t\r\n])\s*[=+\-@]")]
    private static partial Regex Formula();

    [GeneratedRegex(@"(?<=^|[;\t\r\n])(?=['""\s]*[=+\-@])")]
    private static partial Regex Escapable();

    [GeneratedRegex(@"(?<=^|[;\t\r\n])'(?=['""\s]*[=+\-@])")]
    private static partial Regex Escape();
}
