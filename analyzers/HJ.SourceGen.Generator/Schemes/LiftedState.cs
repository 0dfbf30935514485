using HJ.SourceGen.Algebra;
using HJ.SourceGen.Derivation;
using HJ.SourceGen.Geometry;
using HJ.SourceGen.Kernels;

namespace HJ.SourceGen.Schemes;

/// <summary>The variables y of the realisations of all blocks, and their constants. The positions come last.</summary>
internal sealed class LiftedState
{
    private readonly Part[] parts;
    private readonly int[] order;

    public LiftedState(Problem problem)
    {
        parts = [.. problem.Space.Blocks.Select(block => new Part(block, problem))];
        Dictionary<Block, Part> byBlock = parts.ToDictionary(part => part.Block);
        X = problem.Space.Gather(block => byBlock[block].Project());

        Role[] roles = [.. parts.SelectMany(part => part.Realisation.Roles)];
        order = [.. Enumerable.Range(0, roles.Length).OrderBy(i => roles[i] == Role.Position)];
        Y = new("y", Arranged(part => part.Y), Arranged(part => part.Names)) { Shape = new(Arranged(part => part.ShapeOfY.Repeats)) };
        Constants = new("constant", [.. parts.SelectMany(part => part.Constants)])
        {
            Shape = new([.. parts.SelectMany(part => part.ShapeOfConstants.Repeats)]),
        };
    }

    public Section Y { get; }

    public Section Constants { get; }

    /// <summary>The state, from y and the constants.</summary>
    public Expr[] X { get; }

    public Role[] Roles => Arranged(part => part.Realisation.Roles);

    public int Period => parts.Max(part => part.Realisation.Period);

    /// <summary>y and the constants, from the state.</summary>
    public Section[] Start =>
        [Y with { Values = Arranged(part => part.Start.Y) }, Constants with { Values = [.. parts.SelectMany(part => part.Start.Constants)] }];

    /// <summary>ẏ, from ∇H.</summary>
    public Expr[] Field(Expr[] gradient) => Arranged(part => part.Realisation.Field(part.Y, part.Constants, part.Block.Signed(gradient)));

    private T[] Arranged<T>(Func<Part, T[]> values) => parts.SelectMany(values).ToArray().At(order);

    /// <summary>One block's share.</summary>
    private sealed class Part
    {
        public Part(Block block, Problem problem)
        {
            (Block, Realisation) = (block, block.Structure.Realisation!);
            Start = Realisation.Lift(block.Of(problem.X));
            Repeat? repeat = problem.Shape.Repeats[block.Indices[0]];
            Shape Repeated(int count) => new([.. Enumerable.Repeat(repeat is null ? null : new Repeat(repeat.Index), count)]);

            bool isItself = Start.Y.SequenceEqual(block.Of(problem.X));
            ShapeOfY = isItself ? problem.Shape.At(block.Indices) : Repeated(Start.Y.Length);
            ShapeOfConstants = Repeated(Start.Constants.Length);
            Y = ShapeOfY.Symbols(problem.Graph, i => StageField.RateOf(Realisation.Roles[i]));
            Names = isItself ? problem.Names.At(block.Indices)
                : [.. Realisation.Roles.Select((role, i) => $"{role}{Literals.Of(i)}({problem.Names[block.Indices[0]]}…)")];
        }

        public Block Block { get; }

        public Realisation Realisation { get; }

        public (Expr[] Y, Expr[] Constants) Start { get; }

        public Shape ShapeOfY { get; }

        public Shape ShapeOfConstants { get; }

        public Expr[] Y { get; }

        public Expr[] Constants => field ??= ShapeOfConstants.Symbols(Y[0].Node!.Graph, _ => Rate.PerStep);

        public string[] Names { get; }

        public Expr[] Project() => Realisation.Project(Y, Constants);
    }
}
