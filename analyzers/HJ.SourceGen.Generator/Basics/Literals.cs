using System.Globalization;

namespace HJ.SourceGen;

/// <summary>Values as C#, whatever the culture of the build.</summary>
internal static class Literals
{
    public static string Of(bool value) => value ? "true" : "false";

    public static string Of(long value) => value.ToString(CultureInfo.InvariantCulture);

    public static string Of(double value)
    {
        if (double.IsNaN(value) || double.IsInfinity(value))
        {
            return double.IsNaN(value) ? "double.NaN" : value > 0 ? "double.PositiveInfinity" : "double.NegativeInfinity";
        }

        // The format R loses a bit now and then on .NET Framework, where an editor may run the generator.
        string brief = value.ToString("G15", CultureInfo.InvariantCulture);
        return (double.TryParse(brief, NumberStyles.Float, CultureInfo.InvariantCulture, out double read)
            && read == value ? brief : value.ToString("G17", CultureInfo.InvariantCulture)) + "d";
    }

    public static string Of(string text) => "\"" + text.Replace("\\", "\\\\").Replace("\"", "\\\"").Replace("\n", "\\n") + "\"";
}
