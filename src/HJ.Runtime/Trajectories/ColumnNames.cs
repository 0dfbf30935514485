namespace HJ.Trajectories;

/// <summary>The names of the coordinates in some samples. A name is found as it is written, or else in any letter case.</summary>
internal sealed class ColumnNames(IReadOnlyList<string> names)
{
    private const int MostListed = 12;

    public IReadOnlyList<string> All { get; } = names;

    private ILookup<string, int> Indices => field ??= Enumerable.Range(0, All.Count).ToLookup(i => All[i], StringComparer.OrdinalIgnoreCase);

    public int IndexOf(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        int[] found = Find(name);
        return found.Length == 1 ? found[0]
            : throw new KeyNotFoundException($"There is {(found.Length == 0 ? "no" : "more than one")} coordinate named '{name}'. The coordinates are {List(All)}.");
    }

    /// <summary>For each coordinate of a system, its place among these; or null if they are in that order already.</summary>
    /// <param name="system">The system.</param>
    /// <param name="allowsOtherNames">Whether names that the system does not know may stand in for its own, each in its place.</param>
    /// <param name="parameter">The argument to blame.</param>
    public int[]? PlacesFor(SystemInfo system, bool allowsOtherNames, string parameter)
    {
        IReadOnlyList<string> wanted = system.Coordinates;
        if (ReferenceEquals(wanted, All) || wanted.SequenceEqual(All))
        {
            return null;
        }

        int[][] found = [.. wanted.Select(Find)];
        if (found.All(places => places.Length == 1) && found.DistinctBy(places => places[0]).Count() == found.Length)
        {
            return [.. found.Select(places => places[0])];
        }

        bool noneIsMisplaced = wanted.Count == All.Count && found.Index().All(each => each.Item.Length == 0 || each.Item.Contains(each.Index));
        string[] lacking = [.. wanted.Where((_, i) => found[i].Length != 1 || found.All(places => places.Length == 1))];
        return allowsOtherNames && noneIsMisplaced ? null : throw new ArgumentException(
            $"{system.Name} needs exactly one column for each of {List(lacking)}, but the columns are {List(All)}. Rename them, or give the right system.", parameter);
    }

    private static string List(IReadOnlyList<string> names) => string.Join(", ", names.Take(MostListed)) + (names.Count > MostListed ? " and more" : "");

    private int[] Find(string name) => Indices[name].Where(i => All[i] == name).ToArray() is { Length: > 0 } exact ? exact : [.. Indices[name]];
}
