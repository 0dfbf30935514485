using HJ.SourceGen.Algebra;
using HJ.SourceGen.Derivation;
using HJ.SourceGen.Geometry;
using HJ.SourceGen.Kernels;
using HJ.SourceGen.Model;

namespace HJ.SourceGen.Schemes;

/// <summary>Gauss collocation of the characteristics of Hamilton–Jacobi: in a realisation where every block has one, else in the chart.</summary>
internal sealed class Collocation(Problem problem, Routine shift)
{
    private readonly StageField stage = new(problem, problem.Settings.Order / 2, problem.HasKinks);

    public static DerivedScheme Derive(Problem problem)
    {
        (Problem shifted, Routine shift) = CasimirShift.Apply(problem, problem.IsPlainField ? _ => 0 : CasimirShift.Median);
        var collocation = new Collocation(shifted, shift);
        if (problem.IsPlainField)
        {
            Kernel plain = StageField.InverseMasses(problem) is { } masses ? collocation.InPositions(masses) : collocation.OnState();
            return new(plain, problem.Settings.Order, IsSymmetric: true);
        }

        // With a constant bracket, collocation in a chart is Gauss's method on the state itself.
        bool isInChart = problem.Space.Blocks.Any(block => block.Structure.Realisation is null)
            || (problem.Settings.Chart != ChartKind.Auto && !problem.Space.IsCanonical);
        if (isInChart && IsExactFlowCheaper(problem))
        {
            return new(Kernel: null, problem.Settings.Order, IsSymmetric: true);
        }

        Kernel kernel = isInChart ? collocation.InChart()
            : StageField.InverseMasses(problem) is { } inverseMasses ? collocation.InPositions(inverseMasses)
            : collocation.InRealisation();
        return new(kernel, problem.Settings.Order, IsSymmetric: !isInChart || problem.Chart.IsSymmetric);
    }

    /// <summary>
    /// The exponential chart of a custom Lie algebra is a long series, and costs more than following the exact flow to round-off.
    /// A lower order or a named chart asks for the chart's own map.
    /// </summary>
    private static bool IsExactFlowCheaper(Problem problem) => problem.Settings is { Order: 2 * Adaptive.Stages, Chart: ChartKind.Auto }
        && !problem.HasKinks && !problem.Space.Blocks.Any(block => block.Structure is Geometry.Custom.UserChart);

    private Kernel InPositions(Expr[] inverseMasses)
    {
        Expr[] k = inverseMasses.Times(problem.StepSize);
        Expr[] inverseK = [.. k.Select(factor => Functions.Select(Functions.Less(1e-300, factor * factor), 1 / factor, 0))];
        (StageShape shape, Routine[] field) = stage.OfPositions();
        return problem.SchemeKernel(new CollocationContract(problem.HasKinks, shape, LiftConstants: problem.Dimension, LiftPeriod: 0),
        [
            shift,
            Lift(problem.State, new("h/m", k), new("m/h", inverseK)),
            Project(problem.X, problem.State),
            .. field,
        ]);
    }

    /// <summary>Gauss's method on the state itself. It keeps every quadratic that the motion keeps, such as the length of a damped spin.</summary>
    private Kernel OnState()
    {
        (StageShape shape, Routine[] field, int[] places) = stage.OfState();
        var y = new Section("y", problem.X.At(places), problem.Names.At(places));
        return problem.SchemeKernel(new CollocationContract(problem.HasKinks, shape, LiftConstants: 0, LiftPeriod: 0), [shift, Lift(y), Project(problem.X, y), .. field]);
    }

    private Kernel InRealisation()
    {
        Lifted[] parts = [.. problem.Space.Blocks.Select(block => new Lifted(block, block.Structure.Realisation!, problem))];
        Dictionary<Block, Lifted> byBlock = parts.ToDictionary(part => part.Block);
        Expr[] x = problem.Space.Gather(block => byBlock[block].Realisation.Project(byBlock[block].Y, byBlock[block].Constants));
        Expr[] gradient = stage.WeightedGradient(x);

        // The positions come last.
        Role[] roles = [.. parts.SelectMany(part => part.Realisation.Roles)];
        int[] order = [.. Enumerable.Range(0, roles.Length).OrderBy(i => roles[i] == Role.Position)];
        T[] Arranged<T>(Func<Lifted, T[]> part) => parts.SelectMany(part).ToArray().At(order);
        var y = new Section("y", Arranged(part => part.Y), Arranged(part => part.Names));
        var constants = new Section("constant", [.. parts.SelectMany(part => part.Constants)]);

        Expr[] rates = Arranged(part => part.Realisation.Field(part.Y, part.Constants, part.Block.Signed(gradient)));
        (StageShape shape, Routine[] field) = stage.Of(y, constants.Values, rates, [.. roles.At(order).Select(role => (role, false))]);
        int period = parts.Max(part => part.Realisation.Period);
        return problem.SchemeKernel(new CollocationContract(problem.HasKinks, shape, constants.Values.Length, period),
        [
            shift,
            Lift(y with { Values = Arranged(part => part.Start.Y) }, constants with { Values = [.. parts.SelectMany(part => part.Start.Constants)] }),
            Project(x, y, constants),
            .. field,
        ]);
    }

    /// <summary>In a symmetric chart K = (H∘α + H∘β)/2, which grows the step from its middle and so is symmetric in time; else K = H∘β.</summary>
    private Kernel InChart()
    {
        // The runtime closes the step with the exact maps, so K needs the chart to the order only.
        Chart chart = problem.Chart.UpTo(problem.Settings.Order);
        Expr[] z = problem.X, xi = problem.Graph.Symbols(problem.Dimension);
        Expr At(ChartMap map, Expr fraction) => problem.EnergyAt(z.Plus(map(z, xi)), problem.Time + fraction * problem.StepSize);
        Expr k = chart.IsSymmetric
            ? (At(chart.Source, (1 - stage.Node) / 2) + At(chart.Target, (1 + stage.Node) / 2)) / 2
            : At(chart.Target, stage.Node);
        Expr[][] slopes = Derivatives.Gradient(k, [.. z, .. xi]).Times(stage.Weight).Split(problem.Dimension);

        Role[] roles = problem.Space.Roles;
        var y = new Section("y", [.. z, .. xi], [.. problem.Names.Select(name => $"z({name})"), .. problem.Names.Select(name => $"ξ({name})")]);
        (StageShape shape, Routine[] field) = stage.Of(
            y, [], [.. slopes[1], .. slopes[0].Times(-1)], [.. roles.Select(role => (role, false)), .. roles.Select(role => (role, true))]);
        return problem.SchemeKernel(new ChartCollocationContract(problem.HasKinks, shape), [shift, problem.ChartRoutine(xi), .. field]);
    }

    private Routine Lift(params Section[] lifted) =>
        new("Lift", "The variables that collocation moves, and their constants.") { Reads = [problem.State], Writes = lifted };

    private Routine Project(Expr[] x, params Section[] lifted) =>
        new("Project", "The state, from those variables.") { Reads = lifted, Writes = [problem.ByCoordinate("x", x)] };

    /// <summary>One block's lifted variables and constants, as symbols.</summary>
    private sealed class Lifted(Block block, Realisation realisation, Problem problem)
    {
        public Block Block { get; } = block;

        public Realisation Realisation { get; } = realisation;

        public (Expr[] Y, Expr[] Constants) Start { get; } = realisation.Lift(block.Of(problem.X));

        public Expr[] Y { get; } = [.. realisation.Roles.Select(role => problem.Graph.Symbol(role == Role.Position ? Rate.PerSweep : Rate.PerEvaluation))];

        public Expr[] Constants => field ??= problem.Graph.Symbols(Start.Constants.Length, Rate.PerStep);

        public string[] Names => Start.Y.SequenceEqual(Block.Of(problem.X))
            ? problem.Names.At(Block.Indices)
            : [.. Realisation.Roles.Select((role, i) => $"{role}{Literals.Of(i)}({problem.Names[Block.Indices[0]]}…)")];
    }
}
