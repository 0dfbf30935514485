using System.Globalization;
using System.Text.RegularExpressions;

namespace HJ.Trajectories;

/// <summary>How one file writes its numbers. The decimal mark is the one that some number leaves no doubt about.</summary>
internal sealed partial class NumberStyle
{
    private char? mark;

    // Whether the file marks thousands. If it does not, 1.234 among decimal commas is a slip, and not 1234.
    private readonly bool hasGroups;

    /// <param name="numbers">The fields of the first rows.</param>
    /// <param name="separator">What lies between the fields.</param>
    /// <param name="given">The mark, if the user has named it.</param>
    public NumberStyle(string[] numbers, char separator, char? given)
    {
        mark = given ?? numbers.Select(CertainMark).FirstOrDefault(found => found is not null);

        // Where the comma is free to be the decimal mark, only semicolons are a sign that it is.
        mark ??= separator != ';' && numbers.Any(number => number.Contains('.')) ? '.' : null;
        hasGroups = given is not null || numbers.Any(number => number.Contains('.') && number.Contains(','));
    }

    /// <summary>Whether a field is meant as a number, though perhaps a bad one. Dates and times of day are text.</summary>
    public static bool LooksNumeric(string text) => Numeric().IsMatch(text) && !Calendar().IsMatch(text);

    public static bool IsNumber(string text) => Parse(text, '.') is not null || Parse(text, ',') is not null;

    /// <summary>The value, or what is wrong with the field.</summary>
    public (double Value, string? Fault) Read(string text)
    {
        if (mark != ',' && (mark is not null || !text.Contains('.')) && Plain(text) is { } plain)
        {
            return (plain, null);
        }

        mark ??= CertainMark(text);
        (double? withPoint, double? withComma) = (Parse(text, '.'), Parse(text, ','));
        bool isUnclear = withPoint != withComma && withPoint is not null && withComma is not null && (mark is null || (!hasGroups && !text.Contains(mark.Value)));
        return isUnclear ? (0, "in which the mark may be a decimal one or one of thousands. Set CsvReadOptions.DecimalMark")
            : (mark == ',' ? withComma : withPoint) is { } value ? (value, null)
            : (0, (withPoint ?? withComma) is null ? "which is no finite number" : $"but the file's other numbers have a decimal {(mark == ',' ? "comma" : "point")}");
    }

    private static char? CertainMark(string text) => (Parse(text, '.'), Parse(text, ',')) switch
    {
        (not null, null) => '.',
        (null, not null) => ',',
        _ => null,
    };

    private static double? Plain(string text) => double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value) ? value : null;

    /// <summary>Thousands may be marked by the other of point and comma, by a space or by an apostrophe. Fortran writes D for E.</summary>
    private static double? Parse(string text, char mark)
    {
        text = text.Replace('−', '-');
        text = Thousands().Match(text) is { Success: true } grouped && grouped.Groups[1].Value[0] != mark ? text.Replace(grouped.Groups[1].Value, "", StringComparison.Ordinal) : text;
        return text.Contains(mark == '.' ? ',' : '.') ? null : Plain(text.Replace(',', '.').Replace('D', 'E').Replace('d', 'e'));
    }

    [GeneratedRegex(@"^[+-]?[1-9][0-9]{0,2}([., \u00A0\u202F'’])[0-9]{3}(?:\1[0-9]{3})*(?:(?!\1)[.,][0-9]+)?$")]
    private static partial Regex Thousands();

    [GeneratedRegex(@"^(?:[(='+\-−$€£]*\s*[.,]?[0-9]|[+\-]?(?:nan|inf|infinity|∞)$|#[a-z/0]+[!?]?$|#+$)", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Numeric();

    [GeneratedRegex(@"^[0-9]{1,4}(?:[-/][0-9a-z]{1,3}[-/][0-9]|\.[0-9]{1,2}\.[0-9]|:[0-9]{2})", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Calendar();
}
