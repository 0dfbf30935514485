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

    public BodyReader(ClassMethods methods, Form form, Graph graph, List<Diagnostic> warnings, CancellationToken cancellation)
    {
        (this.methods, this.form, this.graph, this.warnings) = (methods, form, graph, warnings);
        var sources = new Sources(methods.Compilation, warnings, cancellation);
        interpreter = new(methods.Type, sources, graph, methods.Compilation, keepsLoops: form != Form.Unrolled, cancellation);
    }

    private RunTimeReads Reads => interpreter.Reads;

    public Reading Read()
    {
        StateReader state = form == Form.StateArray ? new ArrayStateReader(methods, interpreter, graph) : new SymbolStateReader(methods, interpreter, graph);
        Force[] forces = [.. methods.Forces().Select(method => new Force(method, methods.Main, interpreter))];
        IMethodSymbol[] casimirs = methods.Casimirs();

        interpreter.Code.LeavesSums = true;
        Expr value = state.Evaluate(methods.Main);
        Expr[] rates = forces.Length == 0 ? [] : Vectors.Sum(state.Symbols.Length, forces.Select(state.Rates));
        interpreter.Code.LeavesSums = false;
        Suspect[] suspects = interpreter.Singularities.In([value, .. rates]);
        Expr throws = interpreter.Paths.Throws;
        Warn([value, .. rates], state);

        Expr[] declared = [.. casimirs.Select(state.Casimir)];
        CustomBracket custom = state.Custom();
        var formulas = new Formulas(value, throws, rates, [], declared, custom.Entries, custom.Maps, state.Counts) { Checks = interpreter.Loops?.Checks ?? 0 };

        // A rehearsal of a loop may have noted a place under a condition that its last reading does not have.
        HashSet<Node> final = [.. Node.Reachable(formulas.All)];
        bool IsOfFinalReading(Suspect suspect) => form == Form.Unrolled || Node.Reachable([suspect.Value]).TrueForAll(node => node.Op is not (Op.Symbol or Op.Word) || final.Contains(node));
        suspects = [.. suspects.Where(IsOfFinalReading)];
        formulas = formulas with { Suspects = [.. suspects.Select(suspect => suspect.Value)] };

        Body body = state.Describe(BodyOf(formulas, state, custom, casimirs)) with
        {
            Forces = new(forces.Select(force => force.Name)),
            OnlyRead = new(methods.NamedForces),
            CallsOfForces = new(methods.NamedForces.Count() == forces.Length ? forces.Select(force => force.Statement(state.SliceOf)) : []),
        };
        return new(body, string.Join("\n", suspects.Select(suspect => suspect.Sentence)))
        {
            PicksFromState = state.IsPickedFrom,
            HasInertia = state.HasInertia(value),
        };
    }

    private Body BodyOf(Formulas formulas, StateReader state, CustomBracket custom, IMethodSymbol[] casimirs)
    {
        List<Node> used = Node.Reachable(formulas.All), ofBracket = Node.Reachable([custom.Listed]);
        (Expr Symbol, Parameter Parameter)[] parameters = Reads.ParametersOf(used.Concat(ofBracket));
        Expr[] symbols = [.. parameters.Select(parameter => parameter.Symbol)];
        var unknowns = new Unknowns(state.Symbols, state.Covector, state.Time, Reads.Tables?.Frame ?? graph.Symbol(), symbols);
        return new(
            new(parameters.Select(parameter => parameter.Parameter)),
            new(Reads.Preconditions),
            new(Reads.Accessors),
            methods.Main.Call(state.SliceOf),
            new(casimirs.Select(casimir => casimir.Name)),
            Tape.Record(unknowns, formulas))
        {
            Layout = interpreter.Loops is not { } loops ? null : new(new(Reads.Tables!.UsedBy(used, ofBracket)), new(loops.Tests))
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
        if (methods.Settings.Kind is AlgebroidKind.Canonical or AlgebroidKind.Atiyah && methods.Main.Misordered(canonical) is var (momentum, position))
        {
            warnings.Add(Diagnostic.Create(Rules.ParameterOrder, momentum.Locations[0], momentum.Name, position.Name));
        }
    }
}
