using HJ.SourceGen.Kernels;

namespace HJ.SourceGen.Emit;

/// <summary>Comments that say what is in each slot, in the user's names.</summary>
internal static class Key
{
    private const int MostNames = 12;

    public static string NameOf(Port port) => port switch
    {
        Port.Frame => "frame",
        Port.Kept => "kept",
        Port.Input => "input",
        _ => "output",
    };

    public static IEnumerable<string> Of(IEnumerable<PlacedSection> sections) =>
        sections.Where(placed => placed.Section.Values.Length > 0).Select(placed => $"//   {Slots(placed)}: {Contents(placed.Section)}");

    private static string Slots(PlacedSection placed)
    {
        if (!placed.End.IsConstant)
        {
            return NameOf(placed.Port) + (placed.Start.IsZero ? "" : ", next");
        }

        (long first, long last) = ((long)placed.Start.Factor, (long)placed.End.Factor - 1);
        return $"{NameOf(placed.Port)} {Literals.Of(first)}{(last == first ? "" : " to " + Literals.Of(last))}";
    }

    private static string Contents(Section section)
    {
        if (section.Parts is not { } parts || !section.Shape.IsFixed)
        {
            return section.Name;
        }

        IEnumerable<string> shown = parts.Length <= MostNames ? parts : [.. parts.Take(MostNames / 2), "…", parts[parts.Length - 1]];
        return $"{section.Name} ({string.Join(", ", shown)})";
    }
}
