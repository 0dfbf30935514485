using HJ.SourceGen.Algebra;
using HJ.SourceGen.Geometry;
using HJ.SourceGen.Geometry.Custom;
using HJ.SourceGen.Kernels;
using HJ.SourceGen.Model;

namespace HJ.SourceGen.Derivation;

/// <summary>From a model to a problem for the schemes and the kernel of the system: builds the geometry, and checks what the user claimed.</summary>
internal sealed class Deriver
{
    private readonly Settings settings;
    private readonly Body body;
    private readonly Graph graph;
    private readonly Expr[] x, xi, parameters;
    private readonly Expr time, stepSize;
    private readonly string[] names;
    private readonly Queue<Expr> roots;
    private readonly Sampler sampler = new();
    private readonly List<(string Message, Expr IsBroken)> requirements = [];

    private Deriver(Settings settings, Body body, CancellationToken cancellation)
    {
        (this.settings, this.body, graph, names) = (settings, body, new(cancellation), [.. body.Coordinates]);
        (parameters, stepSize, time) = (graph.Symbols(body.Parameters.Count, Rate.PerCall), graph.Symbol(Rate.PerCall), graph.Symbol(Rate.PerStep));
        (x, xi) = (graph.Symbols(names.Length), graph.Symbols(names.Length));
        roots = new(body.Tape.Replay(graph, [.. x, .. xi, time, .. parameters]));
    }

    public static (Problem Problem, Kernel System, SystemFacts Facts) Derive(Settings settings, Body body, CancellationToken cancellation) =>
        new Deriver(settings, body, cancellation).Derive();

    private Expr[] Take(int count) => Vectors.Build(count, _ => roots.Dequeue());

    private (Problem, Kernel, SystemFacts) Derive()
    {
        (Expr written, Expr throws) = (roots.Dequeue(), roots.Dequeue());
        (Expr energy, Expr outside, bool isPatched) = Regularity.Patched(written);
        (Expr Value, Expr Outside, bool)[] read = [.. Take(body.Forces.Count > 0 ? x.Length : 0).Select(Regularity.Patched)];
        Expr[] forces = read.Length > 0 ? [.. read.Select(force => force.Value)] : new Expr[x.Length];
        outside += throws + Expr.Sum(read.Select(force => force.Outside));
        if (outside.IsConstant && !outside.IsZero)
        {
            throw new RefusalException(Reason.NeverFinite, null);
        }

        Expr[] suspects = Take(body.Suspects), declared = [.. Take(body.Casimirs.Count).Select(casimir => Regularity.Prepare(casimir).Value)];
        PhaseSpace space = settings.Kind == AlgebroidKind.Custom ? CustomSpace() : BuiltInSpaces.Create(settings, x.Length);
        Block[] general = [.. space.Blocks.Where(block => block.Structure is GeneralBracket)];
        string? generalNames = general.Length == 0 ? null : string.Join(", ", names.At(general[0].Indices.Take(8))) + (general[0].Indices.Length > 8 ? ", …" : "");
        Settings chosen = SchemeChoice.For(settings, body, generalNames);
        bool wantsExponential = settings is { Purpose: Purpose.GeneratingFunction, Chart: ChartKind.Auto } && !body.HasChart;
        ChartKind chartKind = SchemeChoice.ChartFor(chosen, space);
        Chart chart = space.ChartOf(wantsExponential ? ChartKind.Exponential : chartKind);
        Expr[] withMomenta = [];
        if (settings.Purpose == Purpose.Lagrangian)
        {
            int[] moving = [.. Enumerable.Range(0, x.Length).Where(i => IsVelocity(space, i))];
            (energy, Expr[] momenta, Expr[] velocities) = Legendre.Transform(energy, x.At(moving), names.At(moving));
            outside = outside.Substitute(x.At(moving), velocities);
            withMomenta = x.Substitute(x.At(moving), momenta);
            forces = Legendre.ToMomenta(forces, x, withMomenta).Substitute(x.At(moving), velocities);
            suspects = [.. suspects.Select(suspect => Node.Reachable([suspect]).Intersect(x.At(moving).Select(v => v.Node)).Any() ? 0 : suspect)];
        }

        var frame = new Section("parameters", parameters, [.. body.Parameters.Select(parameter => parameter.Name)]);
        bool hasTime = Node.Reachable([energy, outside, .. forces]).Contains(time.Node!);
        var basis = new Basis(graph, frame, stepSize, time, x.Length, hasTime, !outside.IsZero) { HasCalls = body.Functions.Count > 0 };
        var problem = new Problem(basis, chosen, space, chart, new("x", x, names), FlatTails.Tame(energy), outside)
        {
            Forces = [.. forces.Select(FlatTails.Tame)],
            Formulas = [energy, .. forces, .. general.SelectMany(block => ((GeneralBracket)block.Structure).Values)],
            Functions = body.Functions,
            DeclaredCasimirs = declared,
        };

        (string Name, Expr Value)[] casimirs =
            [.. space.Casimirs(x, names), .. body.Casimirs.Select((name, i) => (name, RequireCasimir(space, name, declared[i])))];
        var facts = new SystemFacts(
            [.. casimirs.Select(casimir => casimir.Name)],
            [.. requirements.Select(requirement => requirement.Message)],
            chartKind == ChartKind.Auto ? space.Blocks.Last().Structure.Preferred : chartKind)
        {
            HasWrittenForm = isPatched || settings.Purpose == Purpose.Lagrangian,
            GeneralBracket = generalNames,
        };
        Routine[] optional =
        [
            Optional(problem, "Forces", "What the forces add to the rates.", problem.ByCoordinate("rate", read.Length > 0 ? problem.Forces : [])),
            Optional(problem, "Written", "The class's method, as it was read.", new("value", facts.HasWrittenForm ? [written] : [])),
            Optional(problem, "Suspects", "What a vector field that is not finite may be blamed on.", new("not finite if at fault", suspects)),
        ];
        var values = new Section("Casimirs", [.. casimirs.Select(casimir => casimir.Value)], facts.Casimirs);
        return (problem, SystemKernel(problem, values, withMomenta, optional.Where(routine => routine.Writes![0].Values.Length > 0)), facts);
    }

    private static Routine Optional(Problem problem, string name, string summary, Section result) => new(name, summary) { Reads = [problem.State], Writes = [result] };

    private Kernel SystemKernel(Problem problem, Section casimirs, Expr[] withMomenta, IEnumerable<Routine> optional) => new(problem.Basis, new SystemContract(),
    [
        new("Gradient", "The gradient of the energy, and the energy.")
        {
            Reads = [problem.State],
            Writes = [problem.ByCoordinate("∂H/∂x", Derivatives.Gradient(problem.Energy, x)), Section.One("H", problem.Energy)],
        },
        new("Bracket", "The Poisson matrix times a covector.")
        {
            Reads = [problem.State, problem.ByCoordinate("v", xi)],
            Writes = [problem.ByCoordinate("Π(x) v", problem.Space.Apply(x, xi))],
        },
        new("Casimirs", "The functions that commute with all others.") { Reads = [problem.State], Writes = [casimirs] },
        problem.ChartRoutine(xi),
        problem.DomainRoutine(),
        new("Requirements", "Whether the parameters break what could not be checked at compile time.")
        {
            Writes = [new("not 0 if broken", [.. requirements.Select(requirement => requirement.IsBroken)])],
        },
        new("Momenta", "For a Lagrangian, the state with momenta in the place of its velocities.")
        {
            Reads = [problem.State],
            Writes = [problem.ByCoordinate("x with momenta", withMomenta)],
        },
        .. optional,
    ]);

    // The group's momenta end the state. Those of SE2 and SE3 include a vector.
    private bool IsVelocity(PhaseSpace space, int i)
    {
        long groupStart = x.Length - settings.MomentaLength;
        return i >= groupStart || (space.Blocks[0].Structure is CanonicalPair && i >= groupStart / 2);
    }

    private PhaseSpace CustomSpace()
    {
        BracketEntry[]? entries = body.Brackets?.Select(pair => new BracketEntry(pair.I, pair.J, roots.Dequeue())).ToArray();

        // An identity between outside functions, such as div B = 0, cannot be checked here.
        bool Fails(Expr sum) => !Node.Reachable([sum]).Exists(node => node.Op == Op.Call) && !sampler.Vanishes(sum);
        foreach (((int i, int j, int k), Expr sum) in CustomSpaces.Jacobiators(entries ?? [], x).Where(jacobiator => Fails(jacobiator.Sum)))
        {
            Defer(sum, new(Reason.Jacobi, "Bracket", names[i], names[j], names[k]), "Bracket breaks the Jacobi identity", () => CustomSpaces.JacobiTerms(entries!, x));
        }

        if (!body.HasChart)
        {
            return CustomSpaces.Create(entries!, x, value => Regularity.Patched(value).Value);
        }

        Expr[] maps = [.. Take(2 * x.Length).Select(component => Regularity.Prepare(component).Value)];
        var chart = new UserChart(x, xi, maps.Slice(0, x.Length), maps.Slice(x.Length, x.Length));
        chart.RequireDualPair(names, entries);
        return new(x.Length, [new([.. Enumerable.Range(0, x.Length)], chart)]);
    }

    private Expr RequireCasimir(PhaseSpace space, string name, Expr casimir)
    {
        Expr[] gradient = Derivatives.Gradient(casimir, x), field = space.Apply(x, gradient);
        Expr[][] random = Vectors.Build(2 * x.Length, i => Sampler.Scatter(i) / 2).Split(x.Length);
        foreach (int i in Enumerable.Range(0, x.Length).Where(i => !sampler.Vanishes(field[i])))
        {
            Defer(field[i], new(Reason.NotCasimir, name, name, names[i]), $"{name} is no Casimir", () =>
                space.Apply(x, random[0]).Select((component, j) => component * gradient[j]).ToArray().Substitute(x, random[1]));
        }

        return casimir;
    }

    /// <summary>An identity that fails is an error, unless it rests on a table: then the sum of its terms is checked when the table is read.</summary>
    private void Defer(Expr residual, RefusalException refusal, string message, Func<Expr[]> terms)
    {
        if (requirements.Exists(requirement => requirement.Message == message))
        {
            return;
        }

        HashSet<Node> used = [.. Node.Reachable([residual])];
        if (!parameters.Where((_, i) => body.Parameters[i].IsFromTable).Any(parameter => used.Contains(parameter.Node!)))
        {
            throw refusal;
        }

        Expr[] parts = terms();
        requirements.Add((message, Functions.Less(1e-18 * parts.Dot(parts), Expr.Sum(parts) * Expr.Sum(parts))));
    }
}
