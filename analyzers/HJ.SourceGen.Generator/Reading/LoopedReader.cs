using HJ.SourceGen.Algebra;
using HJ.SourceGen.Geometry;
using HJ.SourceGen.Model;
using HJ.SourceGen.Reading.Interpretation;
using Microsoft.CodeAnalysis;

namespace HJ.SourceGen.Reading;

/// <summary>Reads a class's methods into one tape, with their loops kept.</summary>
internal sealed class LoopedReader : BodyReader
{
    // With more operations than this, most of the energy is in no loop, and is better cut into methods as unrolled code is.
    private const int MostNodesOfBest = 3000;

    private readonly Expr state, time;
    private readonly List<RunTimeSize> sizes = [];
    private readonly Parameters main;

    public LoopedReader(ClassMethods methods, CancellationToken cancellation)
        : base(methods, keepsLoops: true, cancellation)
    {
        (state, time) = (Graph.Symbol(), Graph.Symbol(Rate.PerStep));
        main = Lay(methods.Main);
    }

    private LoopLog Log => Interpreter.Loops!;

    public override Reading Read()
    {
        Interpreter.Code.LeavesSums = true;
        Expr energy = Evaluate(main), forces = Expr.Sum(Methods.Forces().Select(ReadForce));
        Interpreter.Code.LeavesSums = false;
        Expr[] terms = [energy, forces];
        Warn(terms, Methods.Main.Misordered((int)Math.Max(0, Methods.Main.Length - (Methods.Settings.Group is null ? 0 : main.Entries.Last().Axes.Length * (main.Entries.Last().Size ?? 1)))));

        IMethodSymbol[] casimirs = Methods.Casimirs();
        Expr[] declared = [.. casimirs.Select(ReadCasimir)];
        List<Node> ofBracket = Node.Reachable([ReadBracket()]);
        Expr[] roots = [energy, Interpreter.Paths.Throws, forces, Log.Checks, .. main.Map.Stripes.Select(stripe => stripe.Count)];

        RunTimeReads reads = Interpreter.Reads;
        List<Node> used = Node.Reachable([.. roots, .. declared]);
        (Expr Symbol, Parameter Parameter)[] parameters = reads.ParametersOf(used.Concat(ofBracket));
        Expr[] symbols = [state, reads.Tables!.Frame, time, .. parameters.Select(parameter => parameter.Symbol)];

        // A rehearsal of a loop may have noted a place under a condition that its last reading does not have.
        bool IsOfFinalReading(Suspect suspect) => Node.Reachable([suspect.Value]).TrueForAll(node => node.Op is not (Op.Symbol or Op.Word) || used.Contains(node));
        Suspect[] suspects = [.. Interpreter.Singularities.In(terms).Where(IsOfFinalReading)];
        var loops = new LoopModel(new(main.Map.Spans), new(sizes), string.Join(" + ", main.LengthCodes), new(reads.Tables.UsedBy(used, ofBracket)), new(Log.Tests))
        {
            BracketParameters = new(Enumerable.Range(0, parameters.Length).Where(i => ofBracket.Contains(parameters[i].Symbol.Node!))),
            IsSecondBest = used.Count > MostNodesOfBest || used.Exists(node => node.IsJump && node.Rate != Rate.PerCall) || HasInertia(energy),
        };
        var body = new Body(
            Coordinates: new([]), new(parameters.Select(parameter => parameter.Parameter)), new(reads.Preconditions), new(reads.Accessors), Call(),
            new(casimirs.Select(casimir => casimir.Name)), Methods.Settings.Kind == AlgebroidKind.Custom ? new([]) : null, HasChart: false,
            Tape.Record(symbols, [.. roots, .. suspects.Select(suspect => suspect.Value), .. declared]))
        {
            Loops = loops,
            Forces = new(Methods.Forces().Select(force => force.Name)),
            Suspects = suspects.Length,
            Functions = new(used.Exists(node => node.Op == Op.Call) ? reads.Outside.Functions : []),
            OnlyRead = new(Methods.NamedForces),
        };
        return Finish(body, suspects);
    }

    private Parameters Lay(Signature signature)
    {
        Signature.Entry[] entries = [.. signature.Entries.Where(entry => !entry.IsTime)];
        SyntaxNode at = Interpreter.Sources.Declaration(signature.Method)!;
        (Value Count, string Code) SizeOf(Signature.Entry entry)
        {
            if (entry.SizeName is not { } name)
            {
                return (new Whole(entry.Size ?? 1), Literals.Of(entry.Size ?? 1));
            }

            (Value count, string code) = Interpreter.OuterMembers.Size(name, entry.Parameter);
            sizes.AddRange(sizes.Exists(size => size.Name == name) ? [] : [new(name, code)]);
            return (count, code);
        }

        (Value Count, string Code)[] counts = [.. entries.Select(SizeOf)];
        StateSpan[] spans = [.. entries.Select(entry => new StateSpan(entry.Parameter.Name, new(entry.Axes), entry.IsSpan))];
        var map = new StateMap(Graph, spans, [.. counts.Select(size => Interpreter.Code.AsReal(size.Count, at))]);
        return new(signature, entries, map, [.. counts.Select(size => size.Count)], [.. entries.Select((entry, i) => $"{Literals.Of(entry.Axes.Length)}L * {counts[i].Code}")]);
    }

    private string Call() => main.Signature.CallWith("__t", entry =>
    {
        int index = Array.IndexOf(main.Entries, entry);
        return $"__x.Slice((int)({string.Join(" + ", main.LengthCodes.Take(index).Prepend("0"))}), (int)({main.LengthCodes[index]}))";
    });

    private Expr Evaluate(Parameters parameters) =>
        Number(parameters.Signature.Method, Interpreter.Call(parameters.Signature.Method, [.. parameters.Signature.Entries.Select(entry => ValueOf(parameters, entry))]));

    private Value ValueOf(Parameters parameters, Signature.Entry entry)
    {
        int index = Array.IndexOf(parameters.Entries, entry);
        return entry.IsTime ? new Real(time)
            : entry.IsSpan ? Interpreter.Stretches!.Of(state, parameters.Map.Stripes[index], entry.Element, parameters.Counts[index], entry.Parameter.Name)
            : Defaults.Vector(entry.Element, Arrays.Get(state, parameters.Map.Stripes[index].Addresses(0)));
    }

    private Stretch WholeState()
    {
        Expr n = main.Map.Dimension;
        return Interpreter.Stretches!.Of(state, new(Graph, 0, n, 1, n), Methods.Compilation.GetSpecialType(SpecialType.System_Double), Stretches.ValueOf(n), "the state");
    }

    /// <summary>What a force adds to the rates, as an array.</summary>
    private Expr ReadForce(IMethodSymbol method)
    {
        var force = new Force(method, Methods.Main, Interpreter);
        int index = Array.IndexOf(main.Entries, force.Target);
        var rates = new LocalArray(main.Map.Stripes[index]);
        Stretch filled = Interpreter.Stretches!.Local(rates, force.Target.Element, main.Counts[index]);
        Value result = force.Call(entry => ValueOf(main, entry), time, filled);
        if (!force.Target.IsSpan)
        {
            filled.At(0, force.At).Set(result);
        }

        return rates.Contents;
    }

    private Expr ReadCasimir(IMethodSymbol method)
    {
        if (Signature.TakesWholeState(method))
        {
            return Number(method, Interpreter.Call(method, WholeState()));
        }

        Parameters own = Lay(new(method));
        Signature.Require(!own.Signature.HasTime, method, $"Give {method.Name} the coordinates of the state as parameters, and no time");
        Log.Require(TestKind.Holds, $"the parameters of {method.Name} must be as long as the state", Functions.Equal(own.Map.Dimension, main.Map.Dimension));
        return Evaluate(own);
    }

    /// <summary>The runtime calls Bracket for each pair. It is read only to see that it is constant, and what it is made of.</summary>
    private Expr ReadBracket()
    {
        (IMethodSymbol? bracket, IMethodSymbol[] maps) = Methods.Custom();
        Signature.Require(maps.Length == 0, maps.FirstOrDefault() ?? (ISymbol)Methods.Type, "Remove Source and Target: a system whose loops are kept needs a constant Bracket");
        if (bracket is null)
        {
            return 0;
        }

        (LoopLog.Mark mark, Node i) = (Log.Here, Scopes.Loop(Graph, 0, main.Map.Dimension));
        Node j = Scopes.Loop(Graph, Wholes.Add(i, 1), main.Map.Dimension, i);
        Expr value = 0;
        Log.Scope = j;
        Interpreter.Paths.Rehearse(() => value = Number(bracket, Interpreter.Call(bracket, new Real(i), new Real(j), WholeState())));
        Log.Scope = null;
        Log.ReturnTo(mark);
        Signature.Require(value.Rate == Rate.PerCall, bracket,
            "Make Bracket a constant: with a size that is known at run time, it may use i, j and the class's numbers and arrays, but neither the state nor a function that the generator cannot read");
        return value;
    }

    /// <summary>Whether a body's energy is quadratic in two components of its momentum. Unrolled schemes take a Casimir out of that, for longer steps.</summary>
    private bool HasInertia(Expr energy) => Methods.Settings.Group is not null && Arrays.Puts(Derivatives.Gradient(energy, [state])[0])
        .Where(put => Node.Reachable([put.B]).Contains(Arrays.Get(state, put.A!).Node!)).Select(put => put.A!.K).Distinct().Count() > 1;

    /// <summary>The parameters of a method in the state, with the number of items in each and C# for its number of coordinates.</summary>
    private sealed record Parameters(Signature Signature, Signature.Entry[] Entries, StateMap Map, Value[] Counts, string[] LengthCodes);
}
