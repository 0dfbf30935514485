using HJ.SourceGen.Algebra;
using HJ.SourceGen.Model;

namespace HJ.SourceGen.Geometry;

/// <summary>A structure on the state's coordinates at some indices. A sign of −1 flips its bracket.</summary>
internal sealed record Block(int[] Indices, Structure Structure, int Sign = 1)
{
    public Expr[] Of(Expr[] x) => x.At(Indices);

    /// <summary>The block's part of a covector. Flipping a bracket is flipping every covector.</summary>
    public Expr[] Signed(Expr[] covector) => covector.At(Indices).Times(Sign);
}

/// <summary>The whole state: a product of blocks that commute with each other.</summary>
internal sealed class PhaseSpace(int dimension, Block[] blocks)
{
    public int Dimension { get; } = dimension;

    public Block[] Blocks { get; } = blocks;

    public bool IsCanonical => Blocks.All(block => block.Structure is CanonicalPair);

    public Role[] Roles => Gather(block => block.Structure.Roles);

    /// <summary>Π(x) v.</summary>
    public Expr[] Apply(Expr[] x, Expr[] v) => Gather(block => block.Structure.Apply(block.Of(x), block.Signed(v)));

    public Chart ChartOf(ChartKind kind) => Product(Blocks.ToDictionary(
        block => block,
        block => block.Structure.ChartOf(kind == ChartKind.Auto ? block.Structure.Preferred : kind) ?? throw new RefusalException(Reason.NoSuchChart, null, kind.ToString())));

    public IEnumerable<(string Name, Expr Value)> Casimirs(Expr[] x, string[] names) => Blocks.SelectMany(block => block.Structure.Casimirs(block.Of(x), names.At(block.Indices)));

    /// <summary>A state-long array from each block's part of it.</summary>
    public T[] Gather<T>(Func<Block, T[]> part)
    {
        var whole = new T[Dimension];
        foreach (Block block in Blocks)
        {
            T[] values = part(block);
            for (int i = 0; i < values.Length; i++)
            {
                whole[block.Indices[i]] = values[i];
            }
        }

        return whole;
    }

    private Chart Product(Dictionary<Block, Chart> charts) => new(
        (z, xi) => Gather(block => charts[block].Source(block.Of(z), block.Signed(xi))),
        (z, xi) => Gather(block => charts[block].Target(block.Of(z), block.Signed(xi))),
        charts.Values.All(chart => chart.IsSymmetric))
    {
        IsBeyond = (z, xi) => Expr.Sum(Blocks.Select(block => charts[block].IsBeyond(block.Of(z), block.Signed(xi)))),
        Truncation = degree => Product(Blocks.ToDictionary(block => block, block => charts[block].UpTo(degree))),
    };
}
