using HJ.SourceGen.Algebra;
using HJ.SourceGen.Derivation;
using HJ.SourceGen.Geometry;
using HJ.SourceGen.Kernels;
using HJ.SourceGen.Model;

namespace HJ.SourceGen.Schemes;

/// <summary>Gauss collocation of the characteristics of Hamilton–Jacobi: in a realisation where every block has one, else in the chart.</summary>
internal sealed class Collocation(Problem problem, Kernel kernel)
{
    // Updating the momenta before the positions nearly halves the sweeps, and is worth this much repeated work.
    private const double LargestRepeat = 1.5;

    private readonly Graph graph = problem.Graph;
    private readonly Expr node = problem.Graph.Symbol(Rate.PerStep), weight = problem.Graph.Symbol(Rate.PerStep);

    public static void Build(Problem problem, Kernel kernel)
    {
        var collocation = new Collocation(CasimirShift.Apply(problem, kernel, CasimirShift.Median), kernel);

        // With a constant bracket, collocation in a chart is Gauss's method on the state itself.
        bool isInChart = problem.Space.Blocks.Any(block => block.Structure.Realisation is null)
            || (problem.Settings.Chart != ChartKind.Auto && !problem.Space.IsCanonical);
        if (isInChart)
        {
            collocation.InChart();
        }
        else if (InverseMasses(problem) is { } inverseMasses)
        {
            collocation.InPositions(inverseMasses);
        }
        else
        {
            collocation.InRealisation();
        }

        kernel.Facts["IsInChart"] = isInChart;
        kernel.Facts["Stages"] = problem.Settings.Order / 2;
        kernel.Description["Order"] = problem.Settings.Order;
        kernel.Description["IsSymmetric"] = !isInChart || problem.Chart.IsSymmetric;
    }

    /// <summary>The constants 1/m of q̇ = p/m, if every coordinate moves so and the forces depend on the positions alone.</summary>
    private static Expr[]? InverseMasses(Problem problem)
    {
        if (!problem.Space.Blocks.All(block => block is { Structure: CanonicalPair, Sign: 1 }))
        {
            return null;
        }

        Expr[] p = problem.X.At(problem.Space.Blocks.Select(block => block.Indices[1])), velocities = Derivatives.Gradient(problem.Energy, p);
        HashSet<Node?> momenta = [.. p.Select(momentum => momentum.Node)];
        Expr[] forces = Derivatives.Gradient(problem.Energy, problem.X.At(problem.Space.Blocks.Select(block => block.Indices[0])));
        if (Node.Reachable(forces).Exists(momenta.Contains) || Node.Reachable(velocities).Exists(node => node.IsJump && node.Rate != Rate.PerCall)
            || !velocities.Substitute(p, new Expr[p.Length]).All(velocity => velocity.IsZero))
        {
            return null;
        }

        SortedDictionary<int, Expr>[] rows = Derivatives.Jacobian(velocities, p);
        return rows.Select((row, i) => row.All(entry => entry.Key == i && entry.Value.Rate == Rate.PerCall)).All(isConstant => isConstant)
            ? [.. rows.Select(row => row.Values.SingleOrDefault())] : null;
    }

    /// <summary>Nyström's form of the same method. Only the positions have stages, which halves the work of mixing them.</summary>
    private void InPositions(Expr[] inverseMasses)
    {
        int[] order = [.. Enumerable.Range(0, problem.Dimension).Select(i => problem.Space.Blocks[i % inverseMasses.Length].Indices[i / inverseMasses.Length])];
        Expr[] y = problem.X.At(order), q = y.Slice(0, inverseMasses.Length), k = inverseMasses.Times(problem.StepSize);
        Expr[] forces = problem.At(Derivatives.Gradient(problem.Energy, q), problem.X, problem.Time + node * problem.StepSize).Times(-weight * problem.StepSize);
        kernel.Add(new("Lift", problem.X, [.. y, .. k, .. k.Select(factor => Functions.Select(Functions.Less(1e-300, factor * factor), 1 / factor, 0))]));
        kernel.Add(new("Project", y, problem.X));
        kernel.Facts["LiftConstants"] = y.Length;
        AddField(q, [], forces, [.. q.Select(_ => (Role.Position, false))]);
        kernel.Facts["Lifted"] = y.Length;
        kernel.Facts["IsNewtonian"] = true;
    }

    private void InRealisation()
    {
        Lifted[] parts = [.. problem.Space.Blocks.Select(block => new Lifted(block, block.Structure.Realisation!, problem))];
        Dictionary<Block, Lifted> byBlock = parts.ToDictionary(part => part.Block);
        Expr[] x = problem.Space.Gather(block => byBlock[block].Realisation.Project(byBlock[block].Y, byBlock[block].Constants));
        Expr[] gradient = problem.At(Derivatives.Gradient(problem.Energy, problem.X), x, problem.Time + node * problem.StepSize);

        // The field is linear in the gradient, which therefore takes the weight h·b_i.
        Role[] stateRoles = problem.Space.Roles;
        gradient = [.. gradient.Times(weight * problem.StepSize).Select((component, i) => stateRoles[i] is Role.Position or Role.Momentum ? component : Functions.Seal(component))];

        // The positions come last.
        Role[] roles = [.. parts.SelectMany(part => part.Realisation.Roles)];
        int[] order = [.. Enumerable.Range(0, roles.Length).OrderBy(i => roles[i] == Role.Position)];
        Expr[] Arranged(Func<Lifted, Expr[]> part) => parts.SelectMany(part).ToArray().At(order);
        Expr[] y = Arranged(part => part.Y), constants = [.. parts.SelectMany(part => part.Constants)];
        kernel.Add(new("Lift", problem.X, [.. Arranged(part => part.Start.Y), .. parts.SelectMany(part => part.Start.Constants)]));
        kernel.Add(new("Project", [.. y, .. constants], x));
        kernel.Facts["LiftConstants"] = constants.Length;
        kernel.Facts["LiftPeriod"] = parts.Max(part => part.Realisation.Period);
        AddField(y, constants, Arranged(part => part.Realisation.Field(part.Y, part.Constants, part.Block.Signed(gradient))), [.. roles.At(order).Select(role => (role, false))]);
    }

    /// <summary>In a symmetric chart K = (H∘α + H∘β)/2, which grows the step from its middle and so is symmetric in time; else K = H∘β.</summary>
    private void InChart()
    {
        int n = problem.Dimension;

        // The runtime closes the step with the exact maps, so K needs the chart to the order only.
        Chart chart = problem.Chart.UpTo(problem.Settings.Order);
        Expr[] z = problem.X, xi = graph.Symbols(n);
        Expr At(ChartMap map, Expr fraction) => problem.EnergyAt(z.Plus(map(z, xi)), problem.Time + fraction * problem.StepSize);
        Expr k = chart.IsSymmetric ? (At(chart.Source, (1 - node) / 2) + At(chart.Target, (1 + node) / 2)) / 2 : At(chart.Target, node);
        Expr[][] slopes = Derivatives.Gradient(k, [.. z, .. xi]).Times(weight * problem.StepSize).Split(n);
        Role[] roles = problem.Space.Roles;
        AddField([.. z, .. xi], [], [.. slopes[1], .. slopes[0].Times(-1)], [.. roles.Select(role => (role, false)), .. roles.Select(role => (role, true))]);
    }

    private void AddField(Expr[] y, Expr[] constants, Expr[] field, (Role Role, bool IsCovector)[] roles)
    {
        kernel.Facts["Lifted"] = y.Length;
        kernel.Facts["Families"] = Families.Of(y, field, roles);
        Expr[] held = problem.HasKinks ? [.. y.Select(symbol => graph.Symbol(symbol.Rate))] : [], inputs = [.. y, .. held];
        field = problem.HasKinks ? field.HoldConditions(y, held) : field;

        int first = y.Count(symbol => symbol.Rate == Rate.PerEvaluation);
        Expr[] momenta = field.Slice(0, first), positions = field.Slice(first, y.Length - first);
        int repeated = Routine.Cost(momenta, Rate.PerEvaluation) + Routine.Cost(positions, Rate.PerEvaluation) - Routine.Cost(field, Rate.PerEvaluation);
        first = Routine.Cost(field) + repeated <= LargestRepeat * Routine.Cost(field) ? first : y.Length;
        kernel.Facts["FirstPart"] = first;
        kernel.Add(new("Clock", [node, weight, .. constants], [], Rate.PerStep) { IsHost = true });
        kernel.Add(new("FirstField", inputs, field.Slice(0, first), Rate.PerSweep) { IsHost = true });
        kernel.Add(new("SecondField", inputs, field.Slice(first, y.Length - first), Rate.PerEvaluation) { OutputStart = first });
    }

    /// <summary>One block's lifted variables and constants, as symbols.</summary>
    private sealed class Lifted(Block block, Realisation realisation, Problem problem)
    {
        public Block Block { get; } = block;

        public Realisation Realisation { get; } = realisation;

        public (Expr[] Y, Expr[] Constants) Start { get; } = realisation.Lift(block.Of(problem.X));

        public Expr[] Y { get; } = [.. realisation.Roles.Select(role => problem.Graph.Symbol(role == Role.Position ? Rate.PerSweep : Rate.PerEvaluation))];

        public Expr[] Constants => field ??= problem.Graph.Symbols(Start.Constants.Length, Rate.PerStep);
    }
}
