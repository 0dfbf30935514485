using HJ.SourceGen.Algebra;
using Microsoft.CodeAnalysis;
using static HJ.SourceGen.Reading.Interpretation.Refusals;
using Kind = Microsoft.CodeAnalysis.Operations.BinaryOperatorKind;

namespace HJ.SourceGen.Reading.Interpretation;

/// <summary>One call of LINQ on a sequence of known length. As in C#, a projection runs each time that an element is asked for.</summary>
internal sealed class Queries(Interpreter reader, CallSite call)
{
    private readonly Value[] arguments = call.Arguments;
    private readonly SyntaxNode at = call.At;

    private Sequence Source => field ??= Items(arguments[0]);

    /// <summary>The result, or null for a method that is not known.</summary>
    public Value? Evaluate() => (call.Method.Name, arguments.Length) switch
    {
        ("Range", 2) when arguments[0] is Whole first => Lazy(Count(1), i => new Whole(first.Number + i)),
        ("Repeat", 2) => Lazy(Count(1), _ => arguments[0]),
        ("AsEnumerable", 1) => Source,
        ("Select", 2) => Lazy(Source.Length, Projected),
        ("SelectMany", 2) => Listed(Values().SelectMany(inner => reader.Sequences.Values(Items(inner), at))),
        ("Where", 2) => Listed(Source.Indices.Where(i => Holds(Projected(i))).Select(Item)),
        ("Zip", 2 or 3) => Zip(),
        ("Skip", 2) => Part(Clamped(1), Source.Length - Clamped(1)),
        ("Take", 2) when arguments[1] is not Interval => Part(0, Clamped(1)),
        ("Reverse", 1) => Lazy(Source.Length, i => Item(Source.Length - 1 - i)),
        ("Concat", 2) => Joined(Source, Items(arguments[1])),
        ("Append", 2) => Joined(Source, Listed([arguments[1]])),
        ("Prepend", 2) => Joined(Listed([arguments[1]]), Source),
        ("ToArray", 1) => Listed(Values()),
        ("ToList", 1) => new LocalList(reader.Paths.Variable(Listed(Values()))),
        ("Count", 1) => new Whole(Source.Length),
        ("First", 1) => Item(InRange(0, Source.Length, at)),
        ("Last", 1) => Item(InRange(Source.Length - 1, Source.Length, at)),
        ("ElementAt", 2) => reader.Sequences.Element(Source, [arguments[1]], null, at).Get(),
        ("Any", 2) => new Real(Values().Aggregate((Expr)0, (any, each) => Functions.Or(any, reader.Code.AsReal(each, at)))),
        ("All", 2) => new Real(Values().Aggregate((Expr)1, (all, each) => Functions.And(all, reader.Code.AsReal(each, at)))),
        ("Aggregate", 2) => NotEmpty().Aggregate((sum, item) => Apply(1, sum, item)),
        ("Aggregate", 3) => Source.Indices.Select(Item).Aggregate(arguments[1], (sum, item) => Apply(2, sum, item)),
        _ => call.Method.ReturnType.IsDouble() || call.Method.ReturnType.IsInteger() ? OfNumbers(call.Method.ReturnType) : null,
    };

    private Value? OfNumbers(ITypeSymbol type)
    {
        Value Operate(Kind kind, Value a, Value b) =>
            reader.Operators.Operate(new(kind, type, at, IsChecked: true), new(a, type), new(reader.Conversions.Coerce(b, type, at), type));
        Value Sum(IEnumerable<Value> values) => values.Aggregate(Defaults.Of(type), (sum, value) => Operate(Kind.Add, sum, value));
        Value Extreme(Value a, Value b) => reader.Library.OfMath(call.Method.Name, [a, b], type, at)!;
        return arguments.Length > 1 && arguments[1] is not Function ? null : call.Method.Name switch
        {
            "Sum" => Sum(Values()),
            "Average" => Operate(Kind.Divide, Sum(NotEmpty()), new Whole(Source.Length)),
            "Min" or "Max" => NotEmpty().Aggregate(Extreme),
            _ => null,
        };
    }

    private Sequence Items(Value value) => reader.Sequences.AsSequence(value, at);

    private Sequence Lazy(int length, Func<int, Value> item) => new(i => ReadOnly(() => item(i), at), length);

    private Sequence Listed(IEnumerable<Value> values) => reader.Sequences.Of(values);

    private Sequence Part(int start, int length) => Lazy(length, i => Item(start + i));

    private Sequence Joined(Sequence first, Sequence second) =>
        Lazy(first.Length + second.Length, i => (i < first.Length ? first.At(i) : second.At(i - first.Length)).Get());

    private int Count(int argument) => NotNegative(Known(arguments[argument], at, "The length of a sequence"), at);

    private int Clamped(int argument) => Math.Min(Math.Max(Known(arguments[argument], at, "The length of a sequence"), 0), Source.Length);

    private bool Holds(Value condition) => reader.Code.AsReal(condition, at) is { IsConstant: true } known
        ? !known.IsZero
        : throw NotKnown(at, "The condition of Where");

    private Value Item(int index)
    {
        reader.Stack.Tick(at);
        return Source.At(index).Get();
    }

    /// <summary>The items, through the call's selector if it has one.</summary>
    private Value[] Values() => [.. Source.Indices.Select(i => arguments.Length > 1 && call.Method.Name != "Aggregate" ? Projected(i) : Item(i))];

    private Value[] NotEmpty() => Source.Length > 0 ? Values() : throw reader.Paths.EndByThrow();

    private Value Projected(int index) => call.DelegateOf(1).Parameters.Length == 2 ? Apply(1, Item(index), new Whole(index)) : Apply(1, Item(index));

    private Value Apply(int argument, params Value[] values) => reader.Calls.ApplyArgument(call, argument, values);

    private Sequence Zip()
    {
        bool hasSelector = call.Method.Parameters.Last().Type.TypeKind == TypeKind.Delegate;
        Sequence[] sources = [.. arguments.Take(hasSelector ? 2 : arguments.Length).Select(Items)];
        Value[] Row(int i) => [.. sources.Select(source => source.At(i).Get())];
        return Lazy(sources.Min(source => source.Length), i => hasSelector ? Apply(2, Row(i)) : Composite.Tuple(Row(i)));
    }
}
