using HJ.SourceGen.Algebra;
using HJ.SourceGen.Geometry;
using HJ.SourceGen.Geometry.Looped;

namespace HJ.SourceGen.Schemes.Looped;

/// <summary>The variables of collocation where a group repeats: the canonical pairs as they are, then the realisation of each copy.</summary>
internal sealed class LiftedCopies
{
    private readonly LoopedSpace space;
    private readonly Block copy;
    private readonly Expr pairs;

    public LiftedCopies(LoopedSpace space, Block copy)
    {
        (this.space, this.copy, Realisation, pairs) = (space, copy, copy.Structure.Realisation!, Wholes.Multiply(2, space.Cut.Half));
        int constants = Realisation.Lift(space.Graph.Symbols(copy.Indices.Length)).Constants.Length;
        (Variables, Constants) = (space.Stripe(pairs, space.Cut.Copies, Realisation.Roles.Length), space.Stripe(0, space.Cut.Copies, constants));
    }

    public Realisation Realisation { get; }

    public Stripe Variables { get; }

    /// <summary>The constants of the copies, in an array of their own.</summary>
    public Stripe Constants { get; }

    public Expr Length => Wholes.Add(pairs, Wholes.Multiply(Variables.Width, Variables.Count));

    public Expr ConstantsLength => Wholes.Multiply(Constants.Width, Constants.Count);

    /// <summary>The array of the variables, followed by the constants.</summary>
    public Expr Lift(Reader x) => Pairs(x) + space.ForEach(copy, (at, index) =>
    {
        (Expr[] y, Expr[] constants) = Realisation.Lift(LoopedSpace.Read(x, at));
        return Arrays.Set(Variables.Addresses(index), y) + Arrays.Set((Constants with { Start = Length }).Addresses(index), constants);
    });

    /// <summary>The array of the state.</summary>
    public Expr Project(Reader y, Reader constant) => Pairs(y) + space.ForEach(copy, (at, index) =>
        Arrays.Set(at, Realisation.Project(LoopedSpace.Read(y, Variables.Addresses(index)), LoopedSpace.Read(constant, Constants.Addresses(index)))));

    private Expr Pairs(Reader source) => space.ForEach(0, pairs, address => Arrays.Set(address, source(address)));
}
