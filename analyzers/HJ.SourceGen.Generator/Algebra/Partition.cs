namespace HJ.SourceGen.Algebra;

/// <summary>Disjoint sets of whole numbers (union–find).</summary>
internal sealed class Partition
{
    private readonly Dictionary<int, int> parents = [];

    /// <summary>The member that stands for the set of <paramref name="member"/>.</summary>
    public int Find(int member)
    {
        while (parents.TryGetValue(member, out int parent))
        {
            member = parents[member] = parents.TryGetValue(parent, out int grandparent) ? grandparent : parent;
        }

        return member;
    }

    public void Join(int a, int b)
    {
        (a, b) = (Find(a), Find(b));
        if (a != b)
        {
            parents[Math.Max(a, b)] = Math.Min(a, b);
        }
    }
}
