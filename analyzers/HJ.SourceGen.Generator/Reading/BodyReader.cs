using HJ.SourceGen.Algebra;
using HJ.SourceGen.Diagnostics;
using HJ.SourceGen.Model;
using HJ.SourceGen.Reading.Interpretation;
using Microsoft.CodeAnalysis;

namespace HJ.SourceGen.Reading;

/// <summary>What a reading makes of loops, and of the state.</summary>
internal enum Form
{
    /// <summary>Every loop is unrolled, and each coordinate is a symbol.</summary>
    Unrolled,

    /// <summary>Long loops are kept, and each coordinate is a symbol.</summary>
    KeptLoops,

    /// <summary>Long loops are kept, and the state is an array.</summary>
    StateArray,
}

/// <param name="Body">The class's mathematics.</param>
/// <param name="Suspects">What to tell the user of each of its suspects. It names lines, so it is no part of the model.</param>
internal sealed record Reading(Body Body, string Suspects)
{
    /// <summary>Whether a kept loop picks from a state whose coordinates are symbols, which takes a choice among them all.</summary>
    public bool PicksFromState { get; init; }

    /// <summary>Whether a body's energy is quadratic in its momentum, and in more than that momentum alone.</summary>
    public bool HasInertia { get; init; }

    /// <summary>The operations that it takes to write down.</summary>
    public int Size => Body.Tape.Entries.Count;
}

/// <summary>One reading of a class's methods into a tape, on a graph of its own.</summary>
internal sealed class BodyReader
{
    private readonly ClassMethods methods;
    private readonly Form form;
    private readonly Graph graph;
    private readonly Interpreter interpreter;
    private readonly List<Diagnostic> warnings;

    public BodyReader(ClassMethods methods, Form form, Graph graph, ArrayDemands demands, List<Diagnostic> warnings)
    {
        (this.methods, this.form, this.graph, this.warnings) = (methods, form, graph, warnings);
        var sources = new Sources(methods.Compilation, warnings, methods.Cancellation);
        interpreter = new(methods.Type, sources, graph, demands, keepsLoops: form != Form.Unrolled);
    }

    private RunTimeReads Reads => interpreter.Reads;

    public Reading Read()
    {
        StateReader state = form == Form.StateArray
            ? new ArrayStateReader(methods, interpreter, graph) : new SymbolStateReader(methods, interpreter, graph);
        LoopResolution? loops = interpreter.Loops is { } log ? new(log, interpreter.Demands, state.Symbols) : null;
        Force[] forces = [.. methods.Forces().Select(method => new Force(method, methods.Main, interpreter))];
        IMethodSymbol[] casimirs = methods.Casimirs();

        interpreter.Code.LeavesSums = true;
        Expr value = state.Evaluate(methods.Main);
        Expr[] rates = forces.Length == 0 ? [] : Vectors.Sum(state.Symbols.Length, forces.Select(state.Rates));
        interpreter.Code.LeavesSums = false;
        Expr[] field = [value, .. rates, .. loops?.WritesFor([value, .. rates]).Select(write => write.Terms) ?? []];
        (Suspect[] suspects, Expr throws) = (Suspects(field), interpreter.Paths.Throws);
        Warn(field, state);

        Expr[] declared = [.. casimirs.Select(state.Casimir)];
        CustomBracket custom = state.Custom();
        var formulas = new Formulas(value, throws, rates, [.. suspects.Select(suspect => suspect.Value)], declared, custom.Entries, custom.Maps,
            state.Counts);
        formulas = loops?.Resolve(formulas) ?? formulas;

        Body body = state.Describe(BodyOf(formulas, state, custom, casimirs)) with
        {
            Forces = new(forces.Select(force => force.Name)),
            OnlyRead = new(methods.NamedForces),
            CallsOfForces = new(methods.NamedForces.Count() == forces.Length ? forces.Select(force => force.Statement(state.SliceOf)) : []),
        };
        return new(body, string.Join("\n", suspects.Select(suspect => suspect.Sentence)))
        {
            PicksFromState = state.IsPickedFrom,
            HasInertia = state.HasInertia(formulas.Value),
        };
    }

    /// <summary>A rehearsal of a loop may have noted a place under a condition that its last reading does not have.</summary>
    private Suspect[] Suspects(Expr[] field)
    {
        Suspect[] all = interpreter.Singularities.In(field);
        HashSet<Node> final = form == Form.Unrolled ? [] : [.. Node.Reachable([.. field, interpreter.Paths.Throws])];
        bool IsStale(Node node) => node.Op is Op.Symbol or Op.Word or Op.Loop or Op.Recorded or Op.RecordedAt && !final.Contains(node);

        return form == Form.Unrolled ? all : [.. all.Where(suspect => !Node.Reachable([suspect.Value]).Exists(IsStale))];
    }

    /// <summary>The formulas as they read the layout, and the dry run that fills it.</summary>
    private (Formulas Formulas, DryRunCode DryRun) WithDryRun(Formulas formulas, LoopLog log)
    {
        IEnumerable<Node> inner = Node.Reachable(formulas.All).Where(node => node is { Op: Op.Loop, C: not null });
        formulas = formulas with { InnerLoops = [.. inner.SelectMany(log.Numbering)] };
        var dryRun = new DryRunCode(log.DryRun.Steps, Node.Reachable(formulas.All), Reads.Tables!.Count);
        return (formulas.Map(dryRun.Lower), dryRun);
    }

    private Body BodyOf(Formulas formulas, StateReader state, CustomBracket custom, IMethodSymbol[] casimirs)
    {
        (formulas, DryRunCode? dryRun) = interpreter.Loops is { } log ? WithDryRun(formulas, log) : (formulas, null);
        List<Node> used = Node.Reachable(formulas.All), ofBracket = Node.Reachable([custom.Listed]);
        (Expr Symbol, Parameter Parameter)[] parameters = Reads.ParametersOf(used.Concat(ofBracket));
        Expr[] symbols = [.. parameters.Select(parameter => parameter.Symbol)];
        var unknowns = new Unknowns(state.Symbols, state.Covector, state.Time, interpreter.Loops?.Frame ?? graph.Symbol(), symbols);
        return new(
            new(parameters.Select(parameter => parameter.Parameter)),
            new(Reads.Preconditions),
            new(Reads.Accessors),
            methods.Main.Call(state.SliceOf),
            new(casimirs.Select(casimir => casimir.Name)),
            Tape.Record(unknowns, formulas))
        {
            Layout = dryRun is null ? null : new(new(Reads.Tables!.UsedBy([.. used, .. dryRun.Nodes], ofBracket)), dryRun.Model)
            {
                BracketParameters = new(Enumerable.Range(0, symbols.Length).Where(i => ofBracket.Contains(symbols[i].Node!))),
            },
            Brackets = custom.Pairs is null ? null : new(custom.Pairs),
            HasChart = custom.Maps.Length > 0,
            Functions = new(used.Exists(node => node.Op == Op.Call) ? Reads.Outside.Functions : []),
        };
    }

    private void Warn(Expr[] terms, StateReader state)
    {
        warnings.AddRange(interpreter.Kinks.In(terms).Select(kink => Diagnostic.Create(Rules.Kink, kink.GetLocation())));
        int canonical = (int)Math.Max(0, methods.Main.Length - state.MomentaLength);
        if (methods.Settings.Kind is AlgebroidKind.Canonical or AlgebroidKind.Atiyah
            && methods.Main.Misordered(canonical) is var (momentum, position))
        {
            warnings.Add(Diagnostic.Create(Rules.ParameterOrder, momentum.Locations[0], momentum.Name, position.Name));
        }
    }
}
