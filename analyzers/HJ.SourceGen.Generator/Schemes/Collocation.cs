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

    private Kernel InPositions(Section inverseMasses)
    {
        Expr[] k = inverseMasses.Values.Times(problem.StepSize);
        Expr[] inverseK = [.. k.Select(factor => Functions.Select(Functions.Less(1e-300, factor * factor), 1 / factor, 0))];
        (StageShape shape, Routine[] field) = stage.OfPositions();
        return problem.SchemeKernel(new CollocationContract(problem.HasKinks, shape, LiftConstants: problem.Basis.Dimension, LiftPeriod: 0),
        [
            shift,
            Lift(problem.State, inverseMasses.With("h/m", k), inverseMasses.With("m/h", inverseK)),
            Project(problem.X, problem.State),
            .. field,
        ]);
    }

    /// <summary>Gauss's method on the state itself. It keeps every quadratic that the motion keeps, such as the length of a damped spin.</summary>
    private Kernel OnState()
    {
        ((StageShape shape, Routine[] field), int[] places) = stage.OfState();
        Section y = problem.ByCoordinate("y", problem.Symbols());
        var contract = new CollocationContract(problem.HasKinks, shape, LiftConstants: 0, LiftPeriod: 0);
        return problem.SchemeKernel(contract, [shift, Lift(y.With("y", problem.X).At(places)), Project(y.Values, y.At(places)), .. field]);
    }

    private Kernel InRealisation()
    {
        var lifted = new LiftedState(problem);
        Expr[] rates = lifted.Field(stage.WeightedGradient(lifted.X));
        (StageShape shape, Routine[] field) = stage.Of(lifted.Y, rates, [.. lifted.Roles.Select(role => (role, false))], lifted.Constants);
        return problem.SchemeKernel(
            new CollocationContract(problem.HasKinks, shape, lifted.Constants.Shape.Length, lifted.Period),
            [shift, Lift(lifted.Start), Project(lifted.X, lifted.Y, lifted.Constants), .. field]);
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
            y, [.. slopes[1], .. slopes[0].Times(-1)], [.. roles.Select(role => (role, false)), .. roles.Select(role => (role, true))]);
        return problem.SchemeKernel(new ChartCollocationContract(problem.HasKinks, shape), [shift, problem.ChartRoutine(xi), .. field]);
    }

    private Routine Lift(params Section[] lifted) =>
        new("Lift", "The variables that collocation moves, and their constants.") { Reads = [problem.State], Writes = lifted };

    private Routine Project(Expr[] x, params Section[] lifted) =>
        new("Project", "The state, from those variables.") { Reads = lifted, Writes = [problem.ByCoordinate("x", x)] };
}
