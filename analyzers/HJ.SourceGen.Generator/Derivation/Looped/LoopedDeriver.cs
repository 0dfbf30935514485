using HJ.SourceGen.Algebra;
using HJ.SourceGen.Geometry;
using HJ.SourceGen.Geometry.Looped;
using HJ.SourceGen.Kernels;
using HJ.SourceGen.Kernels.Looped;
using HJ.SourceGen.Model;
using static HJ.SourceGen.Derivation.Looped.LoopedProblem;

namespace HJ.SourceGen.Derivation.Looped;

/// <summary>From a model whose loops are kept to a problem for the schemes and the kernel of the system.</summary>
internal sealed class LoopedDeriver
{
    private readonly Body body;
    private readonly Expr written, checks;
    private readonly Expr[] suspects, declared;
    private readonly bool isPatched;

    public LoopedDeriver(Settings settings, Body body, CancellationToken cancellation)
    {
        (this.body, LoopModel loops) = (body, body.Loops!);
        var graph = new Graph(cancellation);
        (Expr[] parameters, Expr time) = (graph.Symbols(body.Parameters.Count, Rate.PerCall), graph.Symbol(Rate.PerStep));
        (Expr frame, Expr x) = (graph.Symbol(Rate.PerCall), graph.Symbol());
        var roots = new Queue<Expr>(body.Tape.Replay(graph, [x, frame, time, .. parameters]));
        Expr[] Take(int count) => Vectors.Build(count, _ => roots.Dequeue());

        (written, Expr throws, Expr writtenForces, checks) = (roots.Dequeue(), roots.Dequeue(), roots.Dequeue(), roots.Dequeue());
        var space = new LoopedSpace(settings, new(graph, loops.Spans, Take(loops.Spans.Count)), frame, loops.Tables.Count);
        (suspects, declared) = (Take(body.Suspects), [.. Take(body.Casimirs.Count).Select(casimir => Regularity.Prepare(casimir).Value)]);

        Expr[] formulas = [LoopForms.SkipRounds(written), LoopForms.SkipRounds(writtenForces)];
        (Expr energy, Expr outside, isPatched) = Regularity.Patched(formulas[0]);
        (Expr forces, Expr outsideOfForces, _) = Regularity.Patched(formulas[1]);
        outside += throws + outsideOfForces;
        if (outside.IsConstant && !outside.IsZero)
        {
            throw new RefusalException(Reason.NeverFinite, null);
        }

        var basis = new LoopBasis(
            new("parameters", parameters, [.. body.Parameters.Select(parameter => parameter.Name)]), graph.Symbol(Rate.PerCall), time,
            [frame, graph.Symbol(Rate.PerStep), x, graph.Symbol()], space.Dimension, Wholes.Word(graph, Table.HeaderOf(loops.Tables.Count)))
        {
            HasTime = Node.Reachable([energy, outside, forces]).Contains(time.Node!),
            HasDomain = !outside.IsZero,
        };
        Problem = new(basis, SchemeChoice.For(settings, body, generalBracket: null), space, LoopForms.StoreInnerSums(FlatTails.Tame(energy)), outside, FlatTails.Tame(forces))
        {
            Formulas = formulas,
            Functions = body.Functions,
        };
    }

    public LoopedProblem Problem { get; }

    public SystemFacts Facts => new(
        Casimirs: [], [.. body.Casimirs.Select(name => $"{name} is no Casimir")], Space.Model.Blocks.LastOrDefault()?.Structure.Preferred ?? ChartKind.Exponential)
    {
        HasWrittenForm = isPatched,
    };

    private LoopedSpace Space => Problem.Space;

    private LoopBasis Basis => Problem.Basis;

    private Expr N => Space.Dimension;

    private string[] CasimirsOfCopy => Space.Copy is { } copy
        ? [.. copy.Structure.Casimirs(Basis.Graph.Symbols(copy.Indices.Length), Space.NamesOf(copy)).Select(casimir => casimir.Name)] : [];

    /// <summary>The names, and the tests of the sizes with those of the indices.</summary>
    public LayoutFacts Layout()
    {
        EquatableArray<Test> tests = body.Loops!.Tests;
        IReadOnlyList<(Expr Holds, string Demand)> ofSizes = Space.Cut.Requirements;
        return new(
            [.. Space.CoordinateNames()], [new(Space.Cut.Copies, CasimirsOfCopy), new(1, [.. body.Casimirs])], Space.Copy is null ? 1 : Space.Cut.Copies,
            [Expr.Sum(ofSizes.Select((each, i) => Arrays.Check(Basis.Graph, tests.Count + i, [1, each.Holds]))), checks],
            [.. tests, .. ofSizes.Select(each => new Test(TestKind.Holds, each.Demand))]);
    }

    public LoopKernel SystemKernel()
    {
        (Reader x, Reader second) = (Problem.ReaderOf(Port.Input), Problem.ReaderOf(Port.Input, N));
        Expr ofCopies = Wholes.Multiply(CasimirsOfCopy.Length, Space.Cut.Copies);
        LoopRoutine[] optional =
        [
            Routine("Forces", "What the forces add to the rates.", Problem.Forces, body.Forces.Count > 0 ? N : 0),
            Routine("Written", "The class's method, as it was read.", isPatched ? Listed([written]) : 0, 0),
            Routine("Suspects", "What a vector field that is not finite may be blamed on.", Listed(suspects), 0),
        ];
        LoopRoutine[] routines =
        [
            Routine("Gradient", "The gradient of the energy, and the energy.", Problem.GradientOf(Problem.Energy) + Arrays.Put(Basis.Slot(N), Problem.Energy), Wholes.Add(N, 1)),
            Routine("Bracket", "The Poisson matrix times a covector.", Space.Apply(x, second), N),
            Routine("Casimirs", "The functions that commute with all others.", Casimirs(x) + Listed(declared, ofCopies), 0),
            Routine("Chart", "The chart's source α and target β.", Chart(x, second), Wholes.Add(Wholes.Multiply(2, N), 1)),
            Problem.DomainRoutine(),
            new("Requirements", "Whether the parameters break what could not be checked at compile time.", [Port.Frame, Port.Output]) { Result = Listed([.. declared.Select(IsNoCasimir)]) },
            Routine("Momenta", "Only a Lagrangian has velocities.", 0, 0),
            .. optional.Where(routine => !routine.Result.IsZero || !routine.Length.IsZero),
        ];
        Expr portSize = Wholes.Total(Wholes.Multiply(2, N), ofCopies, 1 + suspects.Length + declared.Length);
        return new(Basis, new SystemContract(), portSize, routines);
    }

    private Expr Listed(Expr[] values, Expr start = default) => Expr.Sum(values.Select((value, i) => Arrays.Set(Basis.Slot(Wholes.Add(start, i)), value)));

    private Expr Casimirs(Reader x) => Space.Copy is not { } copy ? 0 : Space.ForEach(copy, (at, index) =>
    {
        Expr[] values = [.. copy.Structure.Casimirs(LoopedSpace.Read(x, at), Space.NamesOf(copy)).Select(casimir => casimir.Value)];
        return Arrays.Set(Space.Stripe(0, Space.Cut.Copies, values.Length).Addresses(index), values);
    });

    private Expr Chart(Reader z, Reader xi)
    {
        if (Space.IsListed)
        {
            Expr half = Space.Apply(z, address => xi(address) / 2);
            return half - Shifted(half, N);
        }

        Expr OfBlock(Block block, Node[] at)
        {
            Chart chart = block.Structure.ChartOf(block.Structure.Preferred)!;
            (Expr[] point, Expr[] covector) = (LoopedSpace.Read(z, at), LoopedSpace.Read(xi, at).Times(block.Sign));
            return Arrays.Set(at, chart.Source(point, covector)) + Arrays.Set([.. at.Select(address => Shifted(address, N))], chart.Target(point, covector))
                + Arrays.Put(Basis.Slot(Wholes.Multiply(2, N)), chart.IsBeyond(point, covector));
        }

        return Space.ForEach(OfBlock) + Arrays.Set(Basis.Slot(Wholes.Multiply(2, N)), 0);
    }

    /// <summary>∇C · Π r vanishes for every r. It is tried at a state and an r that look random, against the sizes of its terms.</summary>
    private Expr IsNoCasimir(Expr casimir)
    {
        Reader Random(double seed) => address => 1 + Functions.Sin(seed * (((Expr)address.A + address.K) * ((Expr)address.A + address.K) + 1)) / 2;
        (Expr gradient, Expr motion) = (Problem.At(Problem.GradientOf(casimir), Random(0.7)), Space.Apply(Random(0.7), Random(1.9)));
        Expr Total(Func<Expr, Expr> f) => Space.ForEach(0, N, address => f(Arrays.Get(gradient, address) * Arrays.Get(motion, address)));
        Expr sum = Total(term => term);
        return Functions.Less(1e-18 * Total(term => term * term), sum * sum);
    }
}
