using HJ.SourceGen.Algebra;
using HJ.SourceGen.Derivation;
using HJ.SourceGen.Geometry;
using HJ.SourceGen.Kernels;

namespace HJ.SourceGen.Schemes;

/// <summary>The routines that every form of collocation has: the field of its variables at the stage c_i, times the weight h·b_i.</summary>
internal sealed class StageField(Problem problem, int stages, bool holdsConditions)
{
    // Updating the momenta before the positions nearly halves the sweeps, and is worth this much repeated work.
    private const double LargestRepeat = 1.5;

    private readonly Expr weight = problem.Graph.Symbol(Rate.PerStep);

    /// <summary>c_i.</summary>
    public Expr Node { get; } = problem.Graph.Symbol(Rate.PerStep);

    public Expr Time => problem.Time + Node * problem.StepSize;

    /// <summary>h·b_i.</summary>
    public Expr Weight => weight * problem.StepSize;

    /// <summary>The constants 1/m of q̇ = p/m, if every coordinate moves so and the forces depend on the positions alone.</summary>
    public static Expr[]? InverseMasses(Problem problem)
    {
        if (!problem.Space.Blocks.All(block => block is { Structure: CanonicalPair, Sign: 1 }))
        {
            return null;
        }

        Expr[] q = problem.X.At(problem.Space.Blocks.Select(block => block.Indices[0]));
        Expr[] p = problem.X.At(problem.Space.Blocks.Select(block => block.Indices[1]));
        Expr[] velocities = Derivatives.Gradient(problem.Energy, p);
        HashSet<Node?> momenta = [.. p.Select(momentum => momentum.Node)];
        bool forcesHaveMomenta = Algebra.Node.Reachable(Derivatives.Gradient(problem.Energy, q)).Exists(momenta.Contains)
            || Algebra.Node.Reachable(problem.Forces).Exists(momenta.Contains) || problem.Space.Blocks.Any(block => !problem.Forces[block.Indices[0]].IsZero);
        bool velocitiesJump = Algebra.Node.Reachable(velocities).Exists(node => node.IsJump && node.Rate != Rate.PerCall);
        if (forcesHaveMomenta || velocitiesJump || !velocities.Substitute(p, new Expr[p.Length]).All(velocity => velocity.IsZero))
        {
            return null;
        }

        SortedDictionary<int, Expr>[] rows = Derivatives.Jacobian(velocities, p);
        bool IsConstantDiagonal(int i) => rows[i].All(entry => entry.Key == i && entry.Value.Rate == Rate.PerCall);
        return Enumerable.Range(0, rows.Length).All(IsConstantDiagonal) ? [.. rows.Select(row => row.Values.SingleOrDefault())] : null;
    }

    /// <summary>The indices of the coordinates, with the positions last.</summary>
    public static int[] MomentaFirst(Problem problem) => [.. problem.Space.Roles.Select((role, i) => (role, i)).OrderBy(pair => pair.role == Role.Position).Select(pair => pair.i)];

    /// <summary>Nyström's form, where the state is all q and then all p. Only the positions have stages, which halves the work of mixing them.</summary>
    public (StageShape Shape, Routine[] Routines) OfPositions()
    {
        int count = problem.Dimension / 2;
        var q = new Section("q", problem.X.Slice(0, count), problem.Names.Slice(0, count));
        Expr[] forces = problem.At(Derivatives.Gradient(problem.Energy, q.Values).Minus(problem.Forces.Slice(count, count)), problem.X, Time).Times(-Weight);
        (StageShape shape, Routine[] routines) = Of(q, [], forces, [.. q.Values.Select(_ => (Role.Position, false))], "h·b_i·force on");
        return (shape with { IsNewtonian = true, Variables = problem.Dimension }, routines);
    }

    /// <summary>The field of the state itself. The order of its variables puts the momenta first.</summary>
    public (StageShape Shape, Routine[] Routines) OfState(int[] places)
    {
        Role[] roles = problem.Space.Roles;
        Expr[] x = [.. roles.Select(role => problem.Graph.Symbol(role == Role.Position ? Rate.PerSweep : Rate.PerEvaluation))];
        Expr[] rates = problem.Space.Apply(x, WeightedGradient(x)).Plus(problem.At(problem.Forces, x, Time).Times(Weight));
        return Of(new("y", x.At(places), problem.Names.At(places)), [], rates.At(places), [.. roles.At(places).Select(role => (role, false))]);
    }

    /// <summary>∇H at a state x and the stage's time, with the weight: a field is linear in the gradient.</summary>
    public Expr[] WeightedGradient(Expr[] x)
    {
        Role[] roles = problem.Space.Roles;
        Expr[] gradient = problem.At(Derivatives.Gradient(problem.Energy, problem.X), x, Time).Times(Weight);
        return Vectors.Build(x.Length, i => roles[i] is Role.Position or Role.Momentum ? gradient[i] : Functions.Seal(gradient[i]));
    }

    /// <summary>The routines for variables y. Those that may be swept second come last, and have the rate PerSweep.</summary>
    public (StageShape Shape, Routine[] Routines) Of(
        Section y, Expr[] constants, Expr[] field, (Role Role, bool IsCovector)[] roles, string slopeName = "h·b_i·rate of")
    {
        int count = field.Length;
        int[] families = Families.Of(y.Values, field, roles);
        Expr[] held = holdsConditions ? [.. y.Values.Select(symbol => problem.Graph.Symbol(symbol.Rate))] : [];
        field = holdsConditions ? field.HoldConditions(y.Values, held) : field;

        int first = FirstPart(field, y.Values.Count(symbol => symbol.Rate == Rate.PerEvaluation));
        Section[] inputs = [y, new("held copy", held)];
        Section Slopes(int start, int length) => new(slopeName, field.Slice(start, length), y.Parts?.Slice(start, length));
        return (new(stages, IsNewtonian: false, count, first, families),
        [
            new("Clock", "What is fixed at stage i during a step.", Rate.PerStep)
            {
                Reads = [Section.One("c_i", Node), Section.One("b_i", weight), new("constant", constants)],
                IsHost = true,
            },
            new("FirstField", "The slopes at a stage, or the first part of them.", Rate.PerSweep)
            {
                Reads = inputs,
                Writes = [Slopes(0, first)],
                IsHost = true,
            },
            new("SecondField", "The other slopes, after the variables of the first part have moved.", Rate.PerEvaluation)
            {
                Reads = inputs,
                Writes = [Slopes(first, count - first)],
                OutputStart = first,
            },
        ]);
    }

    /// <summary>The field is cut after the momenta if that repeats little enough work, and else not at all.</summary>
    private static int FirstPart(Expr[] field, int momenta)
    {
        int Cost(int start, int length) => Routine.Cost(field.Slice(start, length), Rate.PerEvaluation);
        int repeated = Cost(0, momenta) + Cost(momenta, field.Length - momenta) - Cost(0, field.Length);
        return Routine.Cost(field) + repeated <= LargestRepeat * Routine.Cost(field) ? momenta : field.Length;
    }
}
