using HJ.SourceGen.Algebra;
using HJ.SourceGen.Derivation.Looped;
using HJ.SourceGen.Geometry;
using HJ.SourceGen.Geometry.Looped;
using HJ.SourceGen.Kernels;
using HJ.SourceGen.Kernels.Looped;
using static HJ.SourceGen.Derivation.Looped.LoopedProblem;

namespace HJ.SourceGen.Schemes.Looped;

/// <summary>What <see cref="StageField"/> is to unrolled code. The kept values are the stage's time, its weight h·b_i, and any constants.</summary>
internal sealed class LoopedStages
{
    private const int TimeAndWeight = 2;

    private readonly LoopedProblem problem;
    private readonly int stages;
    private readonly bool holdsConditions;
    private readonly Expr time, gradient, forces;

    public LoopedStages(LoopedProblem problem, int stages, bool holdsConditions)
    {
        (this.problem, this.stages, this.holdsConditions) = (problem, stages, holdsConditions);
        time = Arrays.Get(Basis[Port.Kept], Basis.Slot(0));
        Expr weight = Arrays.Get(Basis[Port.Kept], Basis.Slot(1));
        gradient = problem.GradientOf(weight * problem.Energy);
        forces = Arrays.Map(problem.Forces, (address, value) => Arrays.Put(address, weight * value));
        InverseMasses = Space.HasKnownHalves && Arrays.Puts(forces).All(put => !Space.IsPosition(put.A!)) && problem.ReadBy(PartOf(gradient, ofPositions: true), forces).All(Space.IsPosition)
            ? InverseMassesOf(problem, problem.Energy) : null;

        // Updating the momenta before the positions nearly halves the sweeps. It pays unless the velocities repeat the forces' inner loops.
        IsSwapped = Space.HasKnownHalves && InverseMasses is null && Node.Reachable([PartOf(gradient, ofPositions: false)]).TrueForAll(node => Scopes.Depth(node.Scope) < 2 || !IsInLoopOf(node, PartOf(gradient, true)));
    }

    /// <summary>The array of the constants 1/m, if every coordinate moves by q̇ = p/m and the forces depend on the positions alone.</summary>
    public Expr? InverseMasses { get; }

    /// <summary>Whether the variables are the momenta and then the positions.</summary>
    public bool IsSwapped { get; }

    private LoopedSpace Space => problem.Space;

    private LoopBasis Basis => problem.Basis;

    private Expr Half => Space.Cut.Half;

    /// <summary>The array of the 1/m in ∂f/∂p = p/m, or null if the derivative has another form.</summary>
    public static Expr? InverseMassesOf(LoopedProblem problem, Expr f)
    {
        bool fits = true;
        Expr masses = Arrays.Map(problem.GradientOf(f), (address, velocity) =>
        {
            if (problem.Space.IsPosition(address))
            {
                return 0;
            }

            Expr momentum = Arrays.Get(problem.X, address), slope = Derivatives.Gradient(velocity, [momentum])[0];

            // Inside a sum over its own loop, the same node stands for all the momenta.
            fits &= !Node.Reachable([velocity]).Exists(node => node is { Op: Op.Sum, Rate: not Rate.PerCall } && Scopes.IsWithin(address.Scope, node.A));
            fits &= slope.Rate == Rate.PerCall && velocity.Substitute([momentum], [0]).IsZero;
            return Arrays.Put(Shifted(address, Wholes.Subtract(0, problem.Space.Cut.Half)), slope);
        });
        return fits ? masses : default(Expr?);
    }

    /// <summary>Where a coordinate is among the variables.</summary>
    public Node Arranged(Node address) => IsSwapped ? Partner(Space, address) : address;

    /// <summary>The momentum of a position, or the position of a momentum.</summary>
    public static Node Partner(LoopedSpace space, Node address) => Shifted(address, space.IsPosition(address) ? space.Cut.Half : Wholes.Subtract(0, space.Cut.Half));

    /// <summary>The field of the state itself, in Nyström's form where it has one.</summary>
    public (StageShape Shape, Expr KeptSize, LoopRoutine[] Routines) OfState()
    {
        Reader y = address => Arrays.Get(problem.X, Arranged(address));
        Expr At(Expr array) => problem.At(array, y, time);
        Expr Rates(bool ofPositions) => At(
            Arrays.Map(PartOf(gradient, !ofPositions), (address, slope) => Arrays.Put(IsSwapped || InverseMasses is not null ? address : Partner(Space, address), ofPositions ? slope : -slope))
            + Arrays.Map(PartOf(forces, ofPositions), (address, rate) => Arrays.Put(IsSwapped || InverseMasses is not null ? Partner(Space, address) : address, rate)));

        WholeRun[] families = [new(Half, [0]), new(Half, [1]), .. Families(Space.Copy?.Structure.Roles, inStateOrder: true), new(Space.IsListed ? problem.Dimension : 0, [0])];
        if (InverseMasses is not null)
        {
            (StageShape shape, Expr kept, LoopRoutine[] routines) = Of(Half, Half, Rates(ofPositions: false), 0, constants: 0, [families[0]]);
            return (shape with { IsNewtonian = true, Variables = problem.Dimension }, kept, routines);
        }

        Expr n = problem.Dimension;
        return IsSwapped ? Of(n, Half, Rates(ofPositions: false), Rates(ofPositions: true), constants: 0, families)
            : Of(n, n, Space.HasKnownHalves ? Rates(false) + Rates(true) : Space.Apply(y, ReaderOf(At(gradient))) + At(forces), 0, constants: 0, families);
    }

    /// <summary>The field of the canonical pairs, followed by the variables of each copy's realisation.</summary>
    public (StageShape Shape, Expr KeptSize, LoopRoutine[] Routines) OfLifted(LiftedCopies lifted)
    {
        Reader y = ReaderOf(problem.X), constant = problem.ReaderOf(Port.Kept, TimeAndWeight);
        Reader slope = ReaderOf(problem.At(gradient, ReaderOf(lifted.Project(y, constant)), time));
        Expr rates = Expr.Sum(Space.Model.Blocks.Select(block => Space.ForEach(block, (at, index) =>
        {
            (Node[] variables, Expr[] constants) = block == Space.Copy ? (lifted.Variables.Addresses(index), LoopedSpace.Read(constant, lifted.Constants.Addresses(index))) : (at, []);
            return Arrays.Set(variables, block.Structure.Realisation!.Field(LoopedSpace.Read(y, variables), constants, LoopedSpace.Read(slope, at).Times(block.Sign)));
        })));
        return Of(lifted.Length, lifted.Length, rates, 0, lifted.ConstantsLength, [new(Half, [0]), new(Half, [1]), .. Families(lifted.Realisation.Roles, inStateOrder: false)]);
    }

    private static bool IsInLoopOf(Node node, Expr array) => Node.Reachable([array]).Contains(node.Scope!);

    private Expr PartOf(Expr array, bool ofPositions) => Arrays.Map(array, (address, value) => Space.IsPosition(address) == ofPositions ? Arrays.Put(address, value) : 0);

    /// <summary>Like variables of all copies are one family. In the state, the vectors of all copies come before their momenta.</summary>
    private WholeRun[] Families(Role[]? roles, bool inStateOrder)
    {
        if (roles is null)
        {
            return [];
        }

        int first = Half.IsZero ? 0 : 2;
        int[] numbers = [.. roles.Select(role => first + roles.Distinct().ToList().IndexOf(role))];
        if (!inStateOrder)
        {
            return [new(Space.Cut.Copies, numbers)];
        }

        int[] inModel = [.. Space.Copy!.Indices.Zip(numbers, (index, number) => (index, number)).OrderBy(pair => pair.index).Select(pair => pair.number)];
        return [new(Space.Cut.Copies, [.. inModel.Take(Space.Cut.VectorsLength)]), new(Space.Cut.Copies, [.. inModel.Skip(Space.Cut.VectorsLength)])];
    }

    private (StageShape Shape, Expr KeptSize, LoopRoutine[] Routines) Of(Expr count, Expr firstPart, Expr first, Expr second, Expr constants, WholeRun[] families)
    {
        Expr Given(int index) => Arrays.Get(problem.X, Basis.Slot(index));
        Expr clock = Arrays.Set([Basis.Slot(0), Basis.Slot(1)], [Basis.Time + Given(0) * Basis.StepSize, Given(1) * Basis.StepSize])
            + Space.ForEach(TimeAndWeight, constants, address => Arrays.Set(address, Arrays.Get(problem.X, address)));
        Port[] ports = [Port.Frame, Port.Kept, Port.Input, Port.Output];
        return (new(stages, IsNewtonian: false, count, firstPart, new(families)), Wholes.Add(TimeAndWeight, constants),
        [
            new("Clock", "What is fixed at stage i during a step: its time, h·b_i, and the constants.", [Port.Frame, Port.Kept, Port.Input]) { Result = clock, Target = Port.Kept },
            new("FirstField", "The slopes h·b_i·ẏ at a stage, or the first part of them.", ports) { Result = Held(first, count), Length = firstPart },
            new("SecondField", "The other slopes, after the variables of the first part have moved.", ports)
            {
                Result = Held(second, count),
                Start = firstPart,
                Length = Wholes.Subtract(count, firstPart),
            },
        ]);
    }

    /// <summary>The field with its conditions judged at the held copy of the variables, which follows them.</summary>
    private Expr Held(Expr field, Expr count)
    {
        Expr[] jumps = [.. Node.Reachable([field]).Where(node => holdsConditions && node.IsJump && node.Rate == Rate.PerEvaluation).Select(node => (Expr)node)];
        return field.Substitute(jumps, [.. jumps.Select(jump => problem.At(jump, problem.ReaderOf(Port.Input, count)))]);
    }
}
