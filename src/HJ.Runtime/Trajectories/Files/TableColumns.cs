using System.Globalization;
using System.Text.RegularExpressions;
using static System.FormattableString;

namespace HJ.Trajectories;

/// <summary>Which columns of a table are the time and the coordinates, and how a row becomes a sample.</summary>
internal sealed partial class TableColumns
{
    private readonly Header header;
    private readonly NumberStyle numbers;
    private readonly int time, lastRead;
    private readonly int[] coordinates, blank;

    public TableColumns(Header header, CsvReadOptions options)
    {
        (this.header, time) = (header, TimeColumn(header, options));
        int[] others = [.. Enumerable.Range(0, header.Names.Length).Where(i => i != time)];
        blank = options.Columns is null ? [.. others.Where(IsBlank)] : [];
        coordinates = options.Columns is { } wanted ? [.. wanted.Select(Find)] : [.. others.Where(i => !IsBlank(i) && !IsIndex(i) && !IsText(i))];
        if (coordinates.Length == 0)
        {
            throw TextLines.Fault(header.Line, "no column beside the time holds numbers.");
        }

        if (Array.FindIndex(coordinates, i => header.Names[i].Length == 0) is var unnamed and >= 0)
        {
            throw TextLines.Fault(header.Line, Invariant($"column {coordinates[unnamed] + 1} holds numbers, but has no name. Name it, or list the others in CsvReadOptions.Columns."));
        }

        lastRead = Math.Max(time, coordinates.Max());
        numbers = new([.. header.Rows.SelectMany(row => coordinates.Prepend(time).Select(i => row[i]))], header.Separator, options.DecimalMark);
        Names = new(Array.AsReadOnly(Array.ConvertAll(coordinates, i => header.Names[i])));
    }

    public ColumnNames Names { get; }

    public Sample Read(Record row)
    {
        if (row.Length > header.Names.Length || row.Fields.Length <= lastRead)
        {
            int named = Array.FindLastIndex(header.Names, name => name.Length > 0) + 1;
            string hint = header.Separator == ',' && row.Length > named ? " Decimal commas need another separator, or quotes around each number." : "";
            throw TextLines.Fault(row.Line, Invariant($"it has {row.Length} fields, and the header {named}.{hint}"));
        }

        if (Array.FindIndex(blank, i => NumberStyle.IsNumber(row[i])) is var late and >= 0)
        {
            throw TextLines.Fault(row.Line, Invariant($"column {blank[late] + 1} has a number here, but none in the first rows. List the columns to read in CsvReadOptions.Columns."));
        }

        double Value(int column) => numbers.Read(row[column]) switch
        {
            (double value, null) => value,
            (_, string fault) => throw TextLines.Fault(row.Line, $"{header.Names[column]} is '{Shortened(row[column])}', {fault}."),
        };
        return new Sample(Value(time), Array.ConvertAll(coordinates, Value)).Named(Names);
    }

    private static string Shortened(string text) => text.Length > 60 ? text[..60] + "…" : text;

    /// <summary>A first column t is the time, whatever follows. Beside one t, a T is a coordinate.</summary>
    private static int TimeColumn(Header header, CsvReadOptions options)
    {
        int[] all = [.. header.TimeColumns(options).OrderBy(i => header.Rows.Length > 0 && !NumberStyle.IsNumber(header.Rows[0][i]))];
        int[] numeric = [.. all.Where(i => i == all[0] || header.Rows.Length == 0 || NumberStyle.IsNumber(header.Rows[0][i]))];
        int[] likely = numeric[0] == 0 && header.Names[0] is "t" or "T" && options.TimeColumn is null ? [0]
            : numeric.Where(i => header.Names[i] == (options.TimeColumn ?? "t")).ToArray() is [int exact] && numeric.All(i => header.Names[i].Length == header.Names[exact].Length) ? [exact]
            : numeric;
        return likely.Length == 1 ? likely[0] : throw TextLines.Fault(
            header.Line, $"the time may be {string.Join(" or ", likely.Select(i => header.Names[i]))}. Name it in CsvReadOptions.TimeColumn.");
    }

    private int Find(string name)
    {
        try
        {
            return new ColumnNames(header.Names).IndexOf(name);
        }
        catch (KeyNotFoundException missing)
        {
            throw TextLines.Fault(header.Line, missing.Message);
        }
    }

    private IEnumerable<string> Cells(int column) => header.Rows.Select(row => row[column]);

    /// <summary>A single row is too little to tell a column without numbers from a row that is damaged.</summary>
    private bool IsBlank(int column) => Cells(column).All(cell => cell.Length == 0) && (header.Names[column].Length == 0 || header.Rows.Length > 1);

    private bool IsText(int column) =>
        Cells(column).Any(cell => cell.Length > 0) && !Cells(column).Any(NumberStyle.LooksNumeric) && (header.Rows.Length > 1 || !header.IsOwn);

    /// <summary>A column of whole numbers before the time counts the rows, if it has no name, or a counter's, or goes up by one from 0 or 1.</summary>
    private bool IsIndex(int column)
    {
        long?[] values = [.. Cells(column).Select(cell => long.TryParse(cell, CultureInfo.InvariantCulture, out long value) ? value : default(long?))];
        bool counts = values is [0 or 1, _, _, ..] && values.Index().All(each => each.Item == values[0] + each.Index);
        return column < time && values.All(value => value is not null) && (counts || Counter().IsMatch(header.Names[column]));
    }

    [GeneratedRegex(@"^(?:|unnamed: \d+(?:\.\d+)?|index|idx|level_0|row|id|no\.?|nr\.?|step|sample|column1)$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Counter();
}
