using HJ.SourceGen.Algebra;
using HJ.SourceGen.Derivation;
using HJ.SourceGen.Geometry;
using HJ.SourceGen.Kernels;

namespace HJ.SourceGen.Schemes;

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

    /// <summary>Nyström's form, where the state is all q and then all p. Only the positions have stages, which halves the work of mixing them.</summary>
    public (StageShape Shape, Routine[] Routines) OfPositions()
    {
        int count = problem.Dimension / 2;
        var q = new Section("q", problem.X.Slice(0, count), problem.Names.Slice(0, count));
        Expr[] forces = problem.At(Derivatives.Gradient(problem.Energy, q.Values).Minus(problem.Forces.Slice(count, count)), problem.X, Time).Times(-Weight);
        (StageShape shape, Routine[] routines) = Of(q, [], forces, [.. q.Values.Select(_ => (Role.Position, false))], "h·b_i·force on");
        return (shape with { IsNewtonian = true, Variables = problem.Dimension }, routines);
    }

    /// <summary>The field of the state itself, and the place in the state of each variable. Their order is by colour, or else with the momenta first.</summary>
    public (StageShape Shape, Routine[] Routines, int[] Places) OfState()
    {
        Role[] roles = problem.Space.Roles;
        Expr[] x = [.. roles.Select(role => problem.Graph.Symbol(role == Role.Position ? Rate.PerSweep : Rate.PerEvaluation))];
        Expr[] rates = problem.Space.Apply(x, WeightedGradient(x)).Plus(problem.At(problem.Forces, x, Time).Times(Weight));
        int[]? colours = SweepParts.Colouring(x, rates);
        int[] places = [.. Enumerable.Range(0, x.Length).OrderBy(i => colours?[i] ?? (roles[i] == Role.Position ? 1 : 0))];
        (StageShape shape, Routine[] routines) = Of(
            new("y", x.At(places), problem.Names.At(places)), [], rates.At(places), [.. roles.At(places).Select(role => (role, false))], colours: colours);
        return (shape, routines, places);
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
        Section y, Expr[] constants, Expr[] field, (Role Role, bool IsCovector)[] roles, string slopeName = "h·b_i·rate of", int[]? colours = null)
    {
        int count = field.Length;
        int[] families = Families.Of(y.Values, field, roles);
        Expr[] held = holdsConditions ? [.. y.Values.Select(symbol => problem.Graph.Symbol(symbol.Rate))] : [];
        field = holdsConditions ? field.HoldConditions(y.Values, held) : field;

        int first = colours?.Count(colour => colour == 0) ?? SweepParts.Momenta(y.Values, field), third = colours?.Count(colour => colour < 2) ?? count;
        Section[] inputs = [y, new("held copy", held)];
        Section Slopes(int start, int length) => new(slopeName, field.Slice(start, length), y.Parts?.Slice(start, length));
        Routine Later(string name, string summary, int start, int end) =>
            new(name, summary, Rate.PerEvaluation) { Reads = inputs, Writes = [Slopes(start, end - start)], OutputStart = start };
        return (new(stages, IsNewtonian: false, count, first, families) { ThirdPart = colours is null ? null : third },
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
            Later("SecondField", "The next slopes, after the variables of the first part have moved.", first, third),
            .. colours is null ? Array.Empty<Routine>() : [Later("ThirdField", "The last slopes, after those of the second part have moved too.", third, count)],
        ]);
    }
}
