using HJ.SourceGen.Algebra;
using HJ.SourceGen.Model;
using HJ.SourceGen.Reading.Interpretation;
using Microsoft.CodeAnalysis;

namespace HJ.SourceGen.Reading;

/// <summary>Reads a class's methods into one tape, with their loops unrolled.</summary>
internal sealed class UnrolledReader(ClassMethods methods, CancellationToken cancellation) : BodyReader(methods, keepsLoops: false, cancellation)
{
    public override Reading Read()
    {
        (Signature main, Interpreter interpreter, Graph graph) = (Methods.Main, Interpreter, Graph);
        int n = main.Coordinates.Count;
        (Expr[] x, Expr[] xi, Expr time) = (graph.Symbols(n), graph.Symbols(n), graph.Symbol(Rate.PerStep));
        Expr Evaluate(Signature signature) => Number(signature.Method, interpreter.Call(signature.Method, signature.Arguments(interpreter, x, time)));
        IMethodSymbol[] forces = Methods.Forces();
        interpreter.Code.LeavesSums = true;
        Expr energy = Evaluate(main);
        Expr[] rates = forces.Length == 0 ? [] : Vectors.Sum(n, forces.Select(force => ReadForce(force, x, time)));
        interpreter.Code.LeavesSums = false;
        Suspect[] suspects = interpreter.Singularities.In([energy, .. rates]);
        List<Expr> roots = [energy, interpreter.Paths.Throws, .. rates, .. suspects.Select(suspect => suspect.Value)];
        Warn([energy, .. rates], main.Misordered((int)Math.Max(0, n - Methods.Settings.MomentaLength)));

        Signature[] casimirs = [.. Methods.Casimirs().Select(method => Casimir(method, n))];
        roots.AddRange(casimirs.Select(Evaluate));

        (IMethodSymbol? bracket, IMethodSymbol[] maps) = Methods.Custom();
        Value Span(Expr[] symbols) => interpreter.Sequences.Of(symbols.Select(symbol => new Real(symbol)));
        List<(int I, int J, Expr Value)>? entries = bracket is null ? null : ReadBracket(bracket, Span(x), n);
        roots.AddRange(entries?.Select(entry => entry.Value) ?? []);
        foreach (IMethodSymbol map in maps)
        {
            Sequence result = interpreter.Sequences.Of(x.Select((_, i) => new Unusable($"the element {Literals.Of(i)} of the result of {map.Name}, which is not written on every path,")));
            interpreter.Call(map, Span(x), Span(xi), result);
            roots.AddRange(x.Select((_, i) => Number(map, result.At(i).Get())));
        }

        RunTimeReads reads = interpreter.Reads;
        List<Node> used = Node.Reachable(roots);
        (Expr Symbol, Parameter Parameter)[] parameters = reads.ParametersOf(used);
        var body = new Body(
            new(main.Coordinates),
            new(parameters.Select(parameter => parameter.Parameter)),
            new(reads.Preconditions),
            new(reads.Accessors),
            main.Call,
            new(casimirs.Select(casimir => casimir.Method.Name)),
            entries is null ? null : new(entries.Select(entry => (entry.I, entry.J))),
            maps.Length == 2,
            Tape.Record([.. x, .. xi, time, .. parameters.Select(parameter => parameter.Symbol)], [.. roots]))
        {
            Forces = new(forces.Select(force => force.Name)),
            Suspects = suspects.Length,
            Functions = new(used.Exists(node => node.Op == Op.Call) ? reads.Outside.Functions : []),
            OnlyRead = new(Methods.NamedForces),
        };
        return Finish(body, suspects);
    }

    private static Signature Casimir(IMethodSymbol method, int n)
    {
        var signature = new Signature(method, n);
        Signature.Require(!signature.HasRunTimeSize && signature.Coordinates.Count == n && !signature.HasTime, method,
            $"Give {method.Name} the {Literals.Of(n)} coordinates of the state as parameters, and no time");
        return signature;
    }

    private List<(int I, int J, Expr Value)> ReadBracket(IMethodSymbol bracket, Value x, int n) =>
    [
        .. from i in Enumerable.Range(0, n)
           from j in Enumerable.Range(i + 1, n - i - 1)
           let value = Number(bracket, Interpreter.Call(bracket, new Whole(i), new Whole(j), x))
           where !value.IsZero
           select (i, j, value),
    ];

    private Expr[] ReadForce(IMethodSymbol method, Expr[] x, Expr time)
    {
        var force = new Force(method, Methods.Main, Interpreter);
        Signature.Entry target = force.Target;
        Sequence filled = Interpreter.Sequences.Of(Enumerable.Repeat(Defaults.Of(target.Element), target.Size ?? 0));
        Value result = force.Call(entry => Signature.ValueOf(entry, Interpreter, x, time), time, filled);
        Value[] items = target.IsSpan ? Interpreter.Sequences.Values(filled, force.At) : [result];
        var rates = new Expr[x.Length];
        items.SelectMany(item => Interpreter.Code.Components(item, target.Element, force.At)).ToArray().CopyTo(rates, target.Offset!.Value);
        return rates;
    }
}
