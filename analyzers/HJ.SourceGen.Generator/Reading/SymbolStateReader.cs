using HJ.SourceGen.Algebra;
using HJ.SourceGen.Model;
using HJ.SourceGen.Reading.Interpretation;
using Microsoft.CodeAnalysis;

namespace HJ.SourceGen.Reading;

/// <summary>A state with a symbol for each coordinate.</summary>
internal sealed class SymbolStateReader(ClassMethods methods, Interpreter interpreter, Graph graph) : StateReader(methods, interpreter)
{
    public override Expr[] Symbols { get; } = graph.Symbols(methods.Main.Coordinates.Count);

    public override Expr[] Covector { get; } = graph.Symbols(methods.Main.Coordinates.Count);

    public override Expr Time { get; } = graph.Symbol(Rate.PerStep);

    private int N => Symbols.Length;

    public override Expr[] Rates(Force force)
    {
        BeginMethod();
        Signature.Entry target = force.Target;
        Sequence filled = Watched(Enumerable.Repeat(Defaults.Of(target.Element), target.Size ?? 0));
        Value result = Call(force, filled);
        Value[] items = target.IsSpan ? Interpreter.Sequences.Values(filled, force.At) : [result];
        var rates = new Expr[N];
        items.SelectMany(item => Interpreter.Code.Components(item, target.Element, force.At)).ToArray().CopyTo(rates, target.Offset!.Value);
        return rates;
    }

    public override Expr Casimir(IMethodSymbol method)
    {
        var signature = new Signature(method, N);
        bool fits = !signature.HasRunTimeSize && signature.Coordinates.Count == N && !signature.HasTime;
        Signature.Require(fits, method, $"Give {method.Name} the {Literals.Of(N)} coordinates of the state as parameters, and no time");
        return Evaluate(signature);
    }

    public override CustomBracket Custom()
    {
        (IMethodSymbol? bracket, IMethodSymbol[] maps) = Methods.Custom();
        Value x = Span(Symbols);
        (int I, int J, Expr Value)[] entries =
        [
            .. from i in Enumerable.Range(0, bracket is null ? 0 : N)
               from j in Enumerable.Range(i + 1, N - i - 1)
               let value = Number(bracket!, new Whole(i), new Whole(j), x)
               where !value.IsZero
               select (i, j, value),
        ];
        (int, int)[]? pairs = bracket is null ? null : [.. entries.Select(entry => (entry.I, entry.J))];
        return new(pairs, [.. entries.Select(entry => entry.Value)], [.. maps.SelectMany(Map)]);
    }

    public override string SliceOf(string span, Signature.Entry entry) =>
        $"{span}.Slice({Literals.Of(entry.Offset!.Value)}, {Literals.Of(entry.Axes.Length * (entry.Size ?? 1))})";

    public override Body Describe(Body body) => body with { Coordinates = new(Methods.Main.Coordinates) };

    protected override Value ValueOf(Signature signature, Signature.Entry entry)
    {
        int width = entry.Axes.Length;
        Value[] items = [.. Symbols.Slice(entry.Offset!.Value, width * (entry.Size ?? 1)).Split(width)
            .Select(part => Defaults.Vector(entry.Element, part))];
        return entry.Size is null ? items[0] : Watched(items);
    }

    private Sequence Watched(IEnumerable<Value> items) => Interpreter.Sequences.Of(items) with { OnPick = () => IsPickedFrom = true };

    private Sequence Span(Expr[] symbols) => Interpreter.Sequences.Of(symbols.Select(symbol => new Real(symbol)));

    private Expr[] Map(IMethodSymbol map)
    {
        Sequence result = Interpreter.Sequences.Of(Symbols.Select((_, i) =>
            new Unusable($"the element {Literals.Of(i)} of the result of {map.Name}, which is not written on every path,")));
        BeginMethod();
        Interpreter.Call(map, Span(Symbols), Span(Covector), result);
        return Vectors.Build(N, i => AsNumber(map, result.At(i).Get()));
    }
}
