using HJ.SourceGen.Algebra;
using HJ.SourceGen.Derivation.Looped;
using HJ.SourceGen.Geometry;
using HJ.SourceGen.Geometry.Looped;
using HJ.SourceGen.Kernels;
using HJ.SourceGen.Kernels.Looped;
using HJ.SourceGen.Model;
using static HJ.SourceGen.Derivation.Looped.LoopedProblem;

namespace HJ.SourceGen.Schemes.Looped;

/// <summary>The same scheme as <see cref="Splitting"/>, with its loops kept. A part has the same coordinates of every block.</summary>
internal sealed class LoopedSplitting(LoopedProblem problem)
{
    private LoopedSpace Space => problem.Space;

    private LoopBasis Basis => problem.Basis;

    public LoopKernel Derive()
    {
        var printer = new Printer(node => problem.IsCoordinate(node) ? Space.NameOf(node.B!) : Printer.Omitted);
        if (problem.ReadBy(problem.Energy).FirstOrDefault(address => Space.InModel(address) is null) is { } unknown)
        {
            throw new RefusalException(Reason.DoesNotSplit, null, $"in {Space.NameOf(unknown)}, whose items play different roles,");
        }

        var energy = new EnergyParts(Space.Model, Basis.Graph.Symbols(Space.Model.Dimension), node => problem.IsCoordinate(node) ? Space.InModel(node.B!) : null, printer);
        bool HasOnly(Expr part, Role role) => problem.ReadBy(part).All(address => Space.Model.Roles[Space.InModel(address)!.Value] == role);
        (List<Expr> parts, SplittingContract contract) = Splitting.Arrange(
            energy.Split(problem.Energy),
            isKinetic: part => HasOnly(part, Role.Momentum) && LoopedStages.InverseMassesOf(problem, part) is not null,
            isPotential: part => HasOnly(part, Role.Position),
            Basis.Time);
        return problem.SchemeKernel(contract, keptSize: 2, [LoopedCollocation.NoShift(problem), .. parts.SelectMany((part, k) => Flow(part, k, printer))]);
    }

    private IEnumerable<LoopRoutine> Flow(Expr part, int k, Printer printer)
    {
        (Expr length, Expr time) = (Arrays.Get(Basis[Port.Kept], Basis.Slot(0)), Arrays.Get(Basis[Port.Kept], Basis.Slot(1)));
        HashSet<int> used = [.. problem.ReadBy(part).Select(address => Space.InModel(address)!.Value)];
        Expr Moved(Node address) => Arrays.Get(problem.X, address) + Arrays.Get(Basis[Port.Output], address);

        // A canonical part reads one half of d and writes the other. It stores x + d only if an inner loop would add that again and again.
        bool hasInnerLoops = Node.Reachable([part]).Exists(node => Scopes.Depth(node.Scope) > 1);
        Expr half = Space.Cut.Half, start = Space.HasKnownHalves && used.Contains(1) ? half : 0;
        Reader x = Space.HasKnownHalves && !hasInnerLoops ? Moved
            : ReaderOf(Space.ForEach(start, Space.HasKnownHalves ? half : problem.Dimension, address => Arrays.Set(address, Moved(address))));
        Expr turn = problem.At(problem.GradientOf(length * part), x, time);

        Expr OfBlock(Block block, Node[] at)
        {
            Expr[] times = [.. at.Select((address, i) => used.Contains(block.Indices[i]) ? block.Sign * Arrays.Get(turn, address) : 0)];
            Expr[] change = Splitting.Flow(block, Basis.Graph.Symbols(at.Length), LoopedSpace.Read(x, at), times, () => printer.Show(part));
            return Expr.Sum(at.Select((address, i) => Arrays.Put(address, change[i])));
        }

        Port[] ports = [Port.Frame, Port.Kept, Port.Input, Port.Output];
        yield return new("Flow", $"The exact flow of part {Literals.Of(k)} of the energy, from x + d for a time τ. It adds to d.", ports)
        {
            Number = k,
            Result = !Space.HasKnownHalves ? Space.ForEach(OfBlock)
                : Arrays.Map(turn, (address, slope) => Arrays.Put(LoopedStages.Partner(Space, address), Space.IsPosition(address) ? -slope : slope)),
        };
        yield return new("Turn", $"How far that flow of part {Literals.Of(k)} turns the body.", ports)
        {
            Number = k,
            Result = Space.Copy is null ? 0 : Space.ForEach(0, problem.Dimension, address => Arrays.Set(address, Arrays.Get(turn, address))),
        };
    }
}
