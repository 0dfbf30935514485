using HJ.SourceGen.Algebra;
using HJ.SourceGen.Derivation;
using HJ.SourceGen.Geometry;
using HJ.SourceGen.Kernels;

namespace HJ.SourceGen.Schemes;

/// <summary>The routines of a field at a stage, with the constants that describe them.</summary>
internal sealed record StageRoutines(StageShape Shape, Routine[] Routines);

/// <summary>The routines that every form of collocation has: the field of its variables at the stage c_i, times the weight h·b_i.</summary>
internal sealed class StageField(Problem problem, int stages, bool holdsConditions)
{
    private readonly Expr weight = problem.Graph.Symbol(Rate.PerStep);

    /// <summary>c_i.</summary>
    public Expr Node { get; } = problem.Graph.Symbol(Rate.PerStep);

    public Expr Time => problem.Time + Node * problem.StepSize;

    /// <summary>h·b_i.</summary>
    public Expr Weight => weight * problem.StepSize;

    /// <summary>The constants 1/m of q̇ = p/m, if every coordinate moves so and the forces depend on the positions alone.</summary>
    public static Section? InverseMasses(Problem problem)
    {
        if (!problem.Space.IsCanonical)
        {
            return null;
        }

        (Coordinates state, int[] q, int[] p) = (problem.Coordinates, problem.With(Role.Position), problem.With(Role.Momentum));
        Expr[] gradient = state.Gradient(problem.Energy), velocities = gradient.At(p);
        bool forcesHaveMomenta = state.ReadBy([.. gradient.At(q), .. problem.Forces]).Overlaps(p);
        bool positionsAreDriven = problem.Forces.At(q).Any(force => !force.IsZero);
        bool velocitiesJump = Algebra.Node.Reachable(velocities).Exists(node => node.IsJump && node.Rate != Rate.PerCall);
        if (forcesHaveMomenta || positionsAreDriven || velocitiesJump || !state.AtZero(velocities, p).All(velocity => velocity.IsZero))
        {
            return null;
        }

        static bool IsConstantDiagonal(SortedDictionary<int, Expr> row, int i) =>
            row.All(entry => entry.Key == i && entry.Value.Rate == Rate.PerCall);

        return state.Hessian(problem.Energy, p) is { } rows && rows.Select(IsConstantDiagonal).All(holds => holds)
            ? new("1/m", [.. rows.Select(row => row.Values.SingleOrDefault())]) { Shape = problem.Shape.At(p) }
            : null;
    }

    /// <summary>Nyström's form, where the state is all q and then all p. Only the positions have stages, which halves the work of mixing them.</summary>
    public StageRoutines OfPositions()
    {
        (int[] q, int[] p) = (problem.With(Role.Position), problem.With(Role.Momentum));
        Expr[] forces = WeightedForces(problem.X).At(p).Minus(WeightedGradient(problem.X).At(q));
        StageRoutines field =
            Of(problem.State.At(q) with { Name = "q" }, forces, [.. q.Select(_ => (Role.Position, false))], slopeName: "h·b_i·force on");
        return field with { Shape = field.Shape with { IsNewtonian = true, Variables = problem.Basis.Dimension } };
    }

    /// <summary>The field of the state itself, and the coordinate that each variable is. Their order is by colour, or else with the momenta first.</summary>
    public (StageRoutines Field, int[] Places) OfState()
    {
        Role[] roles = problem.Space.Roles;
        Expr[] x = problem.Symbols(i => RateOf(roles[i]));
        Expr[] rates = problem.Space.Apply(x, WeightedGradient(x)).Plus(WeightedForces(x));
        int[]? colours = problem.Shape.IsFixed ? SweepParts.Colouring(x, rates) : null;
        int[] places = [.. Enumerable.Range(0, x.Length).OrderBy(i => colours?[i] ?? (roles[i] == Role.Position ? 1 : 0))];
        Section y = problem.ByCoordinate("y", x).At(places);
        return (Of(y, rates.At(places), [.. roles.At(places).Select(role => (role, false))], colours: colours), places);
    }

    /// <summary>Positions may be swept second, and then stay put from the first part of a sweep to the next.</summary>
    public static Rate RateOf(Role role) => role == Role.Position ? Rate.PerSweep : Rate.PerEvaluation;

    /// <summary>∇H at a state x and the stage's time, with the weight: a field is linear in the gradient.</summary>
    public Expr[] WeightedGradient(Expr[] x)
    {
        Role[] roles = problem.Space.Roles;
        Expr[] gradient = problem.GradientAt(problem.Energy, Weight, x, Time);
        return Vectors.Build(x.Length, i => roles[i] is Role.Position or Role.Momentum ? gradient[i] : Functions.Seal(gradient[i]));
    }

    /// <summary>The routines for variables y. Those that may be swept second come last, and have the rate PerSweep.</summary>
    public StageRoutines Of(
        Section y, Expr[] field, (Role Role, bool IsCovector)[] roles, Section? constants = null, string slopeName =
            "h·b_i·rate of", int[]? colours = null)
    {
        int count = field.Length;
        int[] families = Families.Of(y.Values, field, roles);
        Section[] inputs = [y];
        if (holdsConditions)
        {
            inputs = [y, new("held copy", y.Shape.Symbols(problem.Graph, i => y.Values[i].Rate)) { Shape = y.Shape }];
            field = field.HoldConditions(y.Values, inputs[1].Values);
        }

        int first = colours?.Count(colour => colour == 0) ?? SweepParts.Momenta(y.Values, field);
        int third = colours?.Count(colour => colour < 2) ?? count;
        Expr StartOf(int variable) => y.Shape.Slice(0, variable).Length;
        Routine Part(string name, string summary, Rate from, int start, int end) => new(name, summary, from)
        {
            Reads = inputs,
            Writes = [y.With(slopeName, field).Slice(start, end - start)],
            OutputStart = StartOf(start),
            IsHost = from == Rate.PerSweep,
        };

        List<Routine> routines =
        [
            new("Clock", "What is fixed at stage i during a step.", Rate.PerStep)
            {
                Reads = [Section.One("c_i", Node), Section.One("b_i", weight), constants ?? new("constant", [])],
                IsHost = true,
            },
            Part("FirstField", "The slopes at a stage, or the first part of them.", Rate.PerSweep, 0, first),
            Part("SecondField", "The next slopes, after the variables of the first part have moved.", Rate.PerEvaluation, first, third),
        ];
        if (colours is not null)
        {
            routines.Add(Part("ThirdField", "The last slopes, after those of the second part have moved too.", Rate.PerEvaluation, third, count));
        }

        var shape = new StageShape(stages, IsNewtonian: false, StartOf(count), StartOf(first), WholeList.Of(families, y.Shape));
        return new(shape with { ThirdPart = colours is null ? null : third }, [.. routines]);
    }

    private Expr[] WeightedForces(Expr[] x) => problem.At(problem.Forces, x, Time).Times(Weight);
}
