using HJ.SourceGen.Algebra;

namespace HJ.SourceGen.Kernels;

internal static class SymbolNames
{
    /// <summary>A printer that knows the symbols of some sections by their names.</summary>
    public static Printer PrinterFor(IEnumerable<Section> sections, Func<Node, string?>? otherwise = null)
    {
        var names = new Dictionary<Node, string>();
        foreach (Section section in sections)
        {
            for (int i = 0; i < section.Values.Length; i++)
            {
                names[section.Values[i].Node!] = section.Parts?[i] ?? (section.Values.Length == 1 ? section.Name : $"{section.Name}[{Literals.Of(i)}]");
            }
        }

        return new(symbol => names.TryGetValue(symbol, out string? name) ? name : otherwise?.Invoke(symbol) ?? Printer.Omitted);
    }
}
