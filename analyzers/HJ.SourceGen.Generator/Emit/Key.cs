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
        (int first, int count) = (placed.First.Index, placed.Section.Values.Length);
        return $"{NameOf(placed.First.Port)} {Literals.Of(first)}{(count == 1 ? "" : " to " + Literals.Of(first + count - 1))}";
    }

    private static string Contents(Section section)
    {
        if (section.Parts is not { } parts)
        {
            return section.Name;
        }

        IEnumerable<string> shown = parts.Length <= MostNames ? parts : [.. parts.Take(MostNames / 2), "…", parts[parts.Length - 1]];
        return $"{section.Name} ({string.Join(", ", shown)})";
    }
}
