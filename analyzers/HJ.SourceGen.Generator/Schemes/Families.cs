using HJ.SourceGen.Algebra;
using HJ.SourceGen.Geometry;

namespace HJ.SourceGen.Schemes;

internal static class Families
{
    /// <summary>Numbers the unknowns so that those share a number which have one role and are coupled through the field.</summary>
    public static int[] Of(Expr[] unknowns, Expr[] field, IEnumerable<(Role, bool)> roles)
    {
        var coupled = new Partition();
        foreach (Node node in Node.Reachable(field, node => node.Rate >= Rate.PerSweep))
        {
            node.Operands.Where(operand => operand.Rate >= Rate.PerSweep).ToList().ForEach(operand => coupled.Join(node.Id, operand.Id));
        }

        foreach (int i in Enumerable.Range(0, unknowns.Length).Where(i => field[i].Rate >= Rate.PerSweep))
        {
            coupled.Join(unknowns[i].Node!.Id, field[i].Node!.Id);
        }

        var numbers = new Dictionary<(int, (Role, bool)), int>();
        return [.. roles.Select((role, i) => (coupled.Find(unknowns[i].Node!.Id), role))
            .Select(key => numbers.TryGetValue(key, out int number) ? number : numbers[key] = numbers.Count)];
    }
}
