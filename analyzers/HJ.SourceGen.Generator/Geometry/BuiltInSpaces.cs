using System.Globalization;
using HJ.SourceGen.Geometry.Groups;
using HJ.SourceGen.Model;

namespace HJ.SourceGen.Geometry;

/// <summary>Lays out the state of each built-in kind.</summary>
internal static class BuiltInSpaces
{
    public static PhaseSpace Create(Settings settings, int n)
    {
        if (settings.Group is not { } name)
        {
            return n % 2 == 0 ? new(n, [.. Pairs(n / 2)]) : throw Misfit(n, "all positions, then as many momenta. For another bracket, add [Algebroid(...)]");
        }

        (Group group, int[] rotation, int[] translation) = Describe(name);
        int size = settings.GroupDimension, copies = settings.Copies;
        long momenta = settings.MomentaLength, rest = n - momenta;
        string m = Text($"the {momenta} components of m");
        long vectorsLength = settings.Kind switch
        {
            AlgebroidKind.LieAlgebra => rest == 0 ? 0 : throw Misfit(n, m + ". Copies repeats the group"),
            AlgebroidKind.Atiyah => rest >= 0 && rest % 2 == 0 ? 0 : throw Misfit(n, "all positions, as many momenta, then " + m),
            _ => rest > 0 && rest % (group.VectorSize * copies) == 0 ? rest / copies
                : throw Misfit(n, Text($"one or more vectors of {group.VectorSize} components for each copy of the group, then {m}")),
        };

        var structure = new Semidirect(group, (int)(vectorsLength + translation.Length) / group.VectorSize);
        IEnumerable<Block> groups = Enumerable.Range(0, copies).Select(copy => new Block(
            [.. Enumerable.Range(copy * (int)vectorsLength, (int)vectorsLength), .. translation.Concat(rotation).Select(i => (int)rest + copy * size + i)],
            structure,
            settings.Sign == BracketSign.Plus ? -1 : 1));
        return new(n, [.. Pairs(settings.Kind == AlgebroidKind.Atiyah ? (int)rest / 2 : 0), .. groups]);
    }

    /// <summary>Each group's linear part, with the places in m of that part's momentum and of the linear momentum.</summary>
    private static (Group Linear, int[] Rotation, int[] Translation) Describe(LieGroup group) => group switch
    {
        LieGroup.SO3 => (new SO3(), [0, 1, 2], []),
        LieGroup.SE2 => (new SO2(), [2], [0, 1]),
        LieGroup.SE3 => (new SO3(), [0, 1, 2], [3, 4, 5]),
        LieGroup.Triangular2 => (new Triangular2(), [0, 1, 2], []),
        _ => throw new ArgumentOutOfRangeException(nameof(group)),
    };

    private static IEnumerable<Block> Pairs(int count) => Enumerable.Range(0, count).Select(i => new Block([i, count + i], new CanonicalPair()));

    private static RefusalException Misfit(int n, string layout) => new(Reason.WrongDimension, null, Text($"{n}"), layout);

    private static string Text(FormattableString text) => text.ToString(CultureInfo.InvariantCulture);
}
