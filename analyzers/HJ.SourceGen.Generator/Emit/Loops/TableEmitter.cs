using HJ.SourceGen.Model;

namespace HJ.SourceGen.Emit.Loops;

/// <summary>Writes the statements in the user's class that read its sizes and tables.</summary>
internal static class TableEmitter
{
    // The method need not read every entry, so one that cannot be read is an error only once a loop comes to it.
    private const string Catch = "catch (global::System.Exception __error) when (global::HJ.CompilerServices.LayoutKey.IsMissing(__error))";

    /// <summary>Gives a key the sizes, the length of each row, the whole tables, and all that the bracket is made of.</summary>
    public static IEnumerable<string> Layout(Body body, LayoutModel loops, IEnumerable<string> preconditions) =>
    [
        .. body.Array?.Sizes.Select(size => $"__key.Add({size.Code});") ?? [],
        $"__key.Add({Dimension(body)});",
        .. preconditions,
        .. loops.Tables.SelectMany(table => Walk(table, length => $"__key.Add({length});", table.IsWhole ? value => $"__key.Add({value});" : null)),
        .. loops.Tables.Where(table => table is { IsReadByBracket: true, IsWhole: false }).SelectMany(table => Walk(table, row: null, value => $"__key.Add({value});")),
        .. loops.BracketParameters.Select(number => $"__key.Add((double)({body.Parameters[number].Code}));"),
    ];

    /// <summary>Writes the tables of real numbers to a span, after the other parameters.</summary>
    public static IEnumerable<string> Values(Body body, LayoutModel loops, string span) =>
    [
        $"int __next = {Literals.Of(body.Parameters.Count)};",
        .. loops.Tables.Where(table => !table.IsWhole).SelectMany(table => Walk(table, row: null, value => $"{span}[__next++] = {value};")),
        .. !body.ListsBracket ? [] : new[] { $"global::HJ.Generated.Kernels.Engines.ReadBracket(this, {span}.Slice(__next));" },
    ];

    public static string Dimension(Body body) =>
        body.Array is { } array ? $"global::HJ.CompilerServices.Members.Dimension({array.Dimension})" : Literals.Of(body.Coordinates.Count);

    /// <summary>Visits each row of a table, and then what is in it.</summary>
    private static IEnumerable<string> Walk(Table table, Func<string, string>? row, Func<string, string>? entry)
    {
        List<(string Holder, string Variable)> held = [];
        string Short(string code) => held.Aggregate(code, (text, each) => text.Replace(each.Holder + "[", each.Variable + "["));

        IEnumerable<string> From(int axis)
        {
            if (axis == table.Axes.Count)
            {
                string missing = table.IsWhole ? "int __value = global::HJ.CompilerServices.LayoutKey.Missing;" : "double __value = double.NaN;";
                return [missing, $"try {{ __value = {Short(table.Code!)}; }} {Catch} {{ }}", entry!("__value")];
            }

            (string holder, string measure, bool mayBeNull) = table.Axes[axis];
            (string index, string length, string variable) = (Table.Index(axis), "__length" + Literals.Of(axis), "__row" + Literals.Of(axis));
            holder = Short(holder);
            held.Add((holder, variable));
            string[] measured = [$"int {length} = 0;", $"try {{ {length} = {(mayBeNull ? $"{holder}?.{measure} ?? 0" : $"{holder}.{measure}")}; }} {Catch} {{ }}", .. row is null ? [] : new[] { row(length) }];
            return entry is null && axis == table.Axes.Count - 1 ? measured :
            [
                .. measured, $"if ({length} > 0)",
                .. CodeWriter.Braced([$"var {variable} = {holder};", $"for (int {index} = 0; {index} < {length}; {index}++)", .. CodeWriter.Braced(From(axis + 1))]),
            ];
        }

        return table.Code is null ? [] : ["// " + table.Name, .. CodeWriter.Braced(From(0))];
    }
}
