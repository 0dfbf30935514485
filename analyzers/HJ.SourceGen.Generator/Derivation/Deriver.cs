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
    private readonly Unknowns unknowns;
    private readonly Expr stepSize;
    private readonly Formulas written;
    private readonly RepeatedState? repeated;
    private readonly Coordinates state;
    private readonly Claims claims;

    private Deriver(Settings settings, Body body, CancellationToken cancellation)
    {
        (this.settings, this.body, graph) = (settings, body, new(cancellation));
        Expr[] parameters = graph.Symbols(body.Parameters.Count, Rate.PerCall);
        (stepSize, Expr time) = (graph.Symbol(Rate.PerCall), graph.Symbol(Rate.PerStep));
        (Expr[] x, Expr[] xi) = (graph.Symbols(Math.Max(1, body.Coordinates.Count)), graph.Symbols(body.Coordinates.Count));
        unknowns = new(x, xi, time, graph.Symbol(Rate.PerCall), parameters);
        written = body.Tape.Replay(graph, unknowns);

        repeated = body.Array is { } array ? new(settings, new(graph, array.Spans, written.Counts)) : null;
        state = repeated is null ? new SingleCoordinates(x, [.. body.Coordinates]) : new RepeatedCoordinates(repeated, x[0]);
        claims = new(state, [.. parameters.Where((_, i) => body.Parameters[i].IsFromTable)]);
    }

    private Expr[] X => state.X;

    public static (Problem Problem, Kernel System, SystemFacts Facts) Derive(Settings settings, Body body, CancellationToken cancellation) =>
        new Deriver(settings, body, cancellation).Derive();

    private (Problem, Kernel, SystemFacts) Derive()
    {
        (Expr energy, Expr[] forces, Expr outside, bool isPatched) = Regularised();
        Expr[] declared = [.. written.Casimirs.Select(casimir => Regularity.Prepare(casimir).Value)];
        PhaseSpace space = Space();
        Block[] general = [.. space.Blocks.Where(block => block.Structure is GeneralBracket)];
        string? generalNames = general.Length == 0 ? null : Listed(state.Names.At(general[0].Indices));
        Settings chosen = SchemeChoice.For(settings, body, generalNames);
        ChartKind chartKind = SchemeChoice.ChartFor(chosen, space);
        bool wantsExponential = settings is { Purpose: Purpose.GeneratingFunction, Chart: ChartKind.Auto } && !body.HasChart;
        Chart chart = space.ChartOf(wantsExponential ? ChartKind.Exponential : chartKind);

        Expr[] withMomenta = [], suspects = written.Suspects;
        if (settings.Purpose == Purpose.Lagrangian)
        {
            int[] moving = Velocities(space);
            var legendre = new Legendre(state, energy, moving);
            (energy, outside, withMomenta) = (legendre.Energy, legendre.OfMomenta(outside)[0], legendre.WithMomenta);
            forces = legendre.RatesOfState(forces);
            suspects = [.. suspects.Select(suspect => state.ReadBy(suspect).Overlaps(moving) ? 0 : suspect)];
        }

        Basis basis = BasisFor(hasTime: Node.Reachable([energy, outside, .. forces]).Contains(unknowns.Time.Node!), hasDomain: !outside.IsZero);
        var problem = new Problem(basis, chosen, space, chart, state, InBestForm(FlatTails.Tame(energy)), outside)
        {
            Forces = [.. forces.Select(FlatTails.Tame)],
            Formulas = [energy, .. forces, .. general.SelectMany(block => ((GeneralBracket)block.Structure).Values)],
            Functions = body.Functions,
            DeclaredCasimirs = declared,
            Iterations = new(written.InnerLoops),
        };
        Section casimirs = Casimirs(space, declared);
        var facts = new SystemFacts(
            repeated is null ? NamesOf(state.Section) : [.. repeated.AllNames],
            NamesOf(casimirs),
            [.. claims.Requirements.Select(requirement => requirement.Message)],
            chartKind == ChartKind.Auto ? space.Blocks.Last().Structure.Preferred : chartKind)
        {
            Copies = repeated is null || settings.Group is null ? settings.Copies : repeated.Cut.Copies,
            Demands = repeated?.Cut.Requirements ?? [],
            HasWrittenForm = isPatched || settings.Purpose == Purpose.Lagrangian,
            GeneralBracket = generalNames,
        };
        return (problem, SystemKernel(problem, facts, casimirs, withMomenta, suspects), facts);
    }

    private static string Listed(string[] names) => string.Join(", ", names.Take(8)) + (names.Length > 8 ? ", …" : "");

    private static NameRun[] NamesOf(Section section) =>
        [.. section.Shape.Runs().Select(run => new NameRun(run.Repeat?.Count ?? 1, section.Parts!.Slice(run.First, run.Width)))];

    /// <summary>The energy and the forces with finite derivatives, and what is not 0 outside their domain.</summary>
    private (Expr Energy, Expr[] Forces, Expr Outside, bool IsPatched) Regularised()
    {
        (Expr Value, Expr Outside, bool IsPatched)[] parts =
            [.. written.Forces.Prepend(written.Value)
                .Select(formula => Regularity.Patched(body.Layout is null ? formula : LoopForms.SkipIterations(formula)))];
        Expr outside = parts[0].Outside + (written.Throws + Expr.Sum(parts.Skip(1).Select(part => part.Outside)));
        if (outside.IsConstant && !outside.IsZero)
        {
            throw new RefusalException(Reason.NeverFinite, null);
        }

        return (parts[0].Value, ByCoordinate([.. parts.Skip(1).Select(part => part.Value)]), outside, parts.Any(part => part.IsPatched));
    }

    private Expr InBestForm(Expr energy) => body.Layout is null ? energy : LoopForms.StoreInnerSums(energy);

    private Expr[] ByCoordinate(Expr[] forces) =>
        forces.Length == 0 ? new Expr[X.Length] : state is RepeatedCoordinates array ? array.Components(forces[0]) : forces;

    private Basis BasisFor(bool hasTime, bool hasDomain)
    {
        var parameters = new Section("parameters", unknowns.Parameters, [.. body.Parameters.Select(parameter => parameter.Name)]);
        var basis = new Basis(graph, parameters, stepSize, unknowns.Time, repeated?.Dimension ?? X.Length, hasTime, hasDomain)
        {
            HasCalls = body.Functions.Count > 0,
        };
        return body.Layout is not { } layout ? basis : basis with
        {
            Ports = [unknowns.Frame, graph.Symbol(Rate.PerStep), graph.Symbol(), graph.Symbol()],
            ParameterCount = Wholes.Word(graph, Table.HeaderOf(layout.Tables.Count)),
        };
    }

    private PhaseSpace Space()
    {
        if (repeated is not null)
        {
            return repeated.Space(unknowns.Frame, body.Layout!.Tables.Count);
        }

        if (settings.Kind != AlgebroidKind.Custom)
        {
            return BuiltInSpaces.Create(settings, X.Length);
        }

        BracketEntry[]? entries = body.Brackets?.Select((pair, k) => new BracketEntry(pair.I, pair.J, written.Brackets[k])).ToArray();
        claims.RequireJacobi(entries ?? []);
        if (!body.HasChart)
        {
            return CustomSpaces.Create(entries!, X, value => Regularity.Patched(value).Value);
        }

        Expr[][] maps = written.Maps.Select(component => Regularity.Prepare(component).Value).ToArray().Split(X.Length);
        var chart = new UserChart(X, unknowns.Covector, maps[0], maps[1]);
        chart.RequireDualPair(state.Names, entries);
        return new(X.Length, [new([.. Enumerable.Range(0, X.Length)], chart)]);
    }

    /// <summary>The momenta of the group end the state. Those of SE2 and SE3 include a vector.</summary>
    private int[] Velocities(PhaseSpace space)
    {
        long groupStart = X.Length - (repeated is null ? settings.MomentaLength : settings.GroupDimension);
        Role[] roles = space.Roles;
        return [.. Enumerable.Range(0, X.Length).Where(i => i >= groupStart || roles[i] == Role.Momentum)];
    }

    /// <summary>The built-in Casimirs, then the declared ones.</summary>
    private Section Casimirs(PhaseSpace space, Expr[] declared)
    {
        (string Name, Expr Value)[] builtIn = [.. space.Casimirs(X, state.Names)];
        for (int i = 0; i < declared.Length; i++)
        {
            claims.RequireCasimir(space, body.Casimirs[i], declared[i]);
        }

        return new("Casimirs", [.. builtIn.Select(casimir => casimir.Value), .. declared],
            [.. builtIn.Select(casimir => casimir.Name), .. body.Casimirs])
        {
            Shape = new([.. builtIn.Select(_ => state.Shape.Repeats.Last()), .. new Repeat?[declared.Length]]),
        };
    }

    private Kernel SystemKernel(Problem problem, SystemFacts facts, Section casimirs, Expr[] withMomenta, Expr[] suspects)
    {
        Routine OfState(string name, string summary, params Section[] results) => new(name, summary) { Reads = [problem.State], Writes = results };

        Expr[] xi = repeated is null ? unknowns.Covector : problem.Symbols();
        List<Routine> routines =
        [
            OfState(
                "Gradient",
                "The gradient of the energy, and the energy.",
                problem.ByCoordinate("∂H/∂x", state.Gradient(problem.Energy)),
                Section.One("H", problem.Energy)),
            new("Bracket", "The Poisson matrix times a covector.")
            {
                Reads = [problem.State, problem.ByCoordinate("v", xi)],
                Writes = [problem.ByCoordinate("Π(x) v", problem.Space.Apply(X, xi))],
            },
            OfState("Casimirs", "The functions that commute with all others.", casimirs),
            problem.ChartRoutine(xi),
            problem.DomainRoutine(),
            new("Requirements", "Whether the parameters break what could not be checked at compile time.")
            {
                Writes = [new("not 0 if broken", [.. claims.Requirements.Select(requirement => requirement.IsBroken)])],
            },
            OfState("Momenta", "For a Lagrangian, the state with momenta in the place of its velocities.",
                problem.ByCoordinate("x with momenta", withMomenta)),
        ];
        if (body.Forces.Count > 0)
        {
            routines.Add(OfState("Forces", "What the forces add to the rates.", problem.ByCoordinate("rate", problem.Forces)));
        }

        if (facts.HasWrittenForm)
        {
            Section forces = problem.ByCoordinate("rate", body.Forces.Count > 0 ? ByCoordinate(written.Forces) : []);
            routines.Add(OfState("Written", "The class's method and its forces, as they were read.", Section.One("value", written.Value), forces));
        }

        if (suspects.Length > 0)
        {
            routines.Add(OfState("Suspects", "What a vector field that is not finite may be blamed on.",
                new Section("not finite if at fault", suspects)));
        }

        return new(problem.Basis, new SystemContract(), routines);
    }
}
