using HJ.SourceGen.Algebra;

namespace HJ.SourceGen.Geometry;

/// <summary>Looks for enough Casimirs to cut out the symplectic leaves: as many independent ones as the bracket lacks in rank.</summary>
internal static class Leaves
{
    // The rank takes the cube of this, and the Casimirs' gradients several times their operations.
    private const int LargestBlock = 64, MostOperations = 5000;

    /// <summary>Such Casimirs of one block, or null if some are missing. Linear ones need not be among them, since any step keeps those.</summary>
    public static Expr[]? Of(Block block, Expr[] state, string[] names, Expr[] declared)
    {
        if (block.Structure.CasimirDegree == 1)
        {
            return [];
        }

        Expr[] x = block.Of(state);
        var sampler = new Sampler();
        if (x.Length > LargestBlock || Rank(block.Structure, x, sampler) is not { } rank)
        {
            return null;
        }

        HashSet<Node?> foreign = [.. state.Except(x).Select(symbol => symbol.Node)];
        using IEnumerator<Expr> candidates = block.Structure.Casimirs(x, names.At(block.Indices)).Select(casimir => casimir.Value)
            .Concat(declared.Where(casimir => Node.Reachable([casimir]) is { Count: <= MostOperations } nodes && !nodes.Exists(node => foreign.Contains(node) || node.IsJump || node.Op == Op.Call)))
            .Concat(block.Structure.UnnamedCasimirs(x)).GetEnumerator();
        var gradients = new LinearDependence<int>();
        var found = new List<Expr>();
        while (found.Count < x.Length - rank && candidates.MoveNext())
        {
            if (Sampled(Derivatives.Gradient(candidates.Current, x), sampler) is { } gradient && gradients.Add(gradient) is null)
            {
                found.Add(candidates.Current);
            }
        }

        return found.Count == x.Length - rank ? [.. found] : null;
    }

    /// <summary>The rank at a general point, or null if it may be another for some values of the parameters. From 2 it can only fall to where nothing moves.</summary>
    private static int? Rank(Structure structure, Expr[] x, Sampler sampler)
    {
        Expr[][] columns = [.. x.Select((_, k) => structure.Apply(x, Vectors.Unit(x.Length, k)))];
        var span = new LinearDependence<int>();
        foreach (Expr[] column in columns)
        {
            if (Sampled(column, sampler) is not { } values)
            {
                return null;
            }

            span.Add(values);
        }

        bool hasParameters = Node.Reachable(columns.SelectMany(column => column)).Exists(node => node is { Op: Op.Symbol, Rate: Rate.PerCall });
        return span.Rank % 2 == 1 || (hasParameters && span.Rank > 2) ? null : span.Rank;
    }

    private static (int, double)[]? Sampled(Expr[] vector, Sampler sampler)
    {
        (int Index, double Value)[] values = [.. vector.Select((entry, i) => (i, sampler.Vanishes(entry) ? 0 : sampler.Value(entry)))];
        return values.Any(entry => double.IsNaN(entry.Value) || double.IsInfinity(entry.Value)) ? null : values;
    }
}
