using HJ.SourceGen.Algebra;
using Microsoft.CodeAnalysis;
using Kind = Microsoft.CodeAnalysis.Operations.BinaryOperatorKind;

namespace HJ.SourceGen.Reading.Interpretation;

/// <summary>One call of LINQ, or of a method of arrays or spans, on something whose length is known at run time.</summary>
internal sealed class StretchMethods(Interpreter reader, Stretches stretches, CallSite call)
{
    private readonly Value[] arguments = call.All;
    private readonly SyntaxNode at = call.At;

    /// <summary>The result of a method of arrays or spans, or null if it is not known.</summary>
    public Value? OfArray()
    {
        bool isSlice = call.Method.Name is "AsSpan" or "Slice" && arguments.Length > 1;
        if (!(arguments.Any(argument => argument is Stretch) || (isSlice && arguments[0] is RunTime)) || stretches.Of(arguments[0], at) is not { } items)
        {
            return null;
        }

        return (call.Method.Name, arguments.Length) switch
        {
            ("AsSpan" or ".ctor", 1) => items,
            ("AsSpan", 2) when arguments[1] is Interval => stretches.Element(items, arguments[1], null, at).Get(),
            ("AsSpan" or "Slice", 2 or 3) => stretches.Slice(items, arguments[1], arguments.ElementAtOrDefault(2), at),
            ("ToArray" or "Clone", 1) when (call.Method.ReturnType.Element() ?? items.Element) is { } element => stretches.Copy(items, element, at),
            ("GetLength", 2) => items.Lengths is not { } lengths ? items.Length
                : Stretches.ValueOf(lengths[Refusals.InRange(Refusals.Known(arguments[1], at, "An axis"), lengths.Length, at)]),
            ("Copy", 3) when stretches.Of(arguments[1], at) is { } target => Write(target, arguments[2], index => items.At(index, at).Get()),
            ("CopyTo", 2) when stretches.Of(arguments[1], at) is { } target => Write(target, items.Length, index => items.At(index, at).Get()),
            ("Fill", 2) => Write(items, items.Length, _ => arguments[1]),
            ("Clear", 1) when items.Element is { } element => Write(items, items.Length, _ => Defaults.Of(element)),
            ("Clear", 3) when items.Element is { } element =>
                Write(stretches.Slice(items, arguments[1], arguments[2], at), arguments[2], _ => Defaults.Of(element)),
            _ => null,
        };
    }

    /// <summary>The result of a query, or null if it is not known.</summary>
    public Value? OfQuery()
    {
        ITypeSymbol type = call.Method.ReturnType;
        if (call.Method.Name == "Range")
        {
            Expr first = stretches.Whole(arguments[0], at);
            return Lazy(arguments[1], index => Stretches.ValueOf(Wholes.Add(first, index))) with { NeverChanges = true };
        }

        if (arguments.Length == 0 || stretches.Of(arguments[0], at) is not { } source)
        {
            return null;
        }

        return (call.Method.Name, arguments.Length) switch
        {
            ("AsEnumerable", 1) => source,
            ("Count", 1) => source.Length,
            ("Select", 2) => Lazy(source.Length, index => Projected(source, index)),
            ("Zip", 3) when arguments[2] is Function && stretches.Of(arguments[1], at) is { } second => Lazy(
                Stretches.ValueOf(Wholes.Apply(WholeOp.Min, stretches.Whole(source.Length, at), stretches.Whole(second.Length, at))),
                index => Apply(2, source.At(index, at).Get(), second.At(index, at).Get())),
            ("ToArray", 1) => stretches.Copy(source, type.Element()!, at),
            ("Reverse", 1) => Lazy(source.Length, index => source.At(Wholes.Subtract(Wholes.Subtract(CountOf(source), 1), index), at).Get()),
            ("Skip", 2) => stretches.Slice(source, Clamped(source), null, at),
            ("Take", 2) when arguments[1] is not Interval => stretches.Slice(source, new Whole(0), Clamped(source), at),
            ("Aggregate", 2) => Fold(source, index => source.At(index, at).Get(), (sum, item) => Apply(1, sum, item)),
            ("Aggregate", 3) => Fold(arguments[1], source, index => source.At(index, at).Get(), (sum, item) => Apply(2, sum, item)),
            ("Min" or "Max", 1 or 2) when type.IsDouble() => Fold(source, index => Selected(source, index), Extreme),
            ("Sum", 1 or 2) when type.IsDouble() => Sum(source),
            ("Average", 1 or 2) when type.IsDouble() => Operate(Kind.Divide, Sum(source), source.Length),
            _ => null,
        };
    }

    private Value Sum(Stretch source) => Fold(new Real(0), source, index => Selected(source, index), (sum, item) => Operate(Kind.Add, sum, item));

    private Value Fold(Value seed, Stretch source, Func<Expr, Value> item, Func<Value, Value, Value> join)
    {
        Place result = reader.Paths.Variable(seed);
        stretches.Repeat(source.Length, at, index => result.Set(join(result.Get(), item(index))));
        return result.Get();
    }

    /// <summary>The first item is the seed.</summary>
    private Value Fold(Stretch source, Func<Expr, Value> item, Func<Value, Value, Value> join) =>
        Fold(item(0), stretches.Slice(source, new Whole(1), null, at), index => item(Wholes.Add(index, 1)), join);

    private Value Extreme(Value a, Value b)
    {
        ITypeSymbol type = call.Method.ReturnType;
        string? code = reader.Code.OfAll([new(a, type), new(b, type)]) is { } codes
            ? $"global::System.Math.{call.Method.Name}({codes[0]}, {codes[1]})" : null;
        return reader.Library.OfMath(call.Method.Name, [a, b], type, at, code)!;
    }

    private Expr CountOf(Stretch source) => stretches.Whole(source.Length, at);

    private Value Clamped(Stretch source) =>
        Stretches.ValueOf(Wholes.Apply(WholeOp.Min, Wholes.Max(stretches.Whole(arguments[1], at), 0), CountOf(source)));

    /// <summary>An item, through the call's selector if it has one.</summary>
    private Value Selected(Stretch source, Expr index) => arguments.Length > 1 ? Projected(source, index) : source.At(index, at).Get();

    private Value Operate(Kind kind, Value a, Value b)
    {
        ITypeSymbol type = call.Method.ReturnType;
        return reader.Operators.Operate(new(kind, type, at), new(a, type), new(reader.Conversions.Coerce(b, type, at), type));
    }

    private static Stretch Lazy(Value length, Func<Expr, Value> item) => new((index, place) => Refusals.ReadOnly(() => item(index), place), length);

    private Value Projected(Stretch source, Expr index) => call.DelegateOf(1).Parameters.Length == 2
        ? Apply(1, source.At(index, at).Get(), Stretches.ValueOf(index)) : Apply(1, source.At(index, at).Get());

    private Value Apply(int argument, params Value[] values) => reader.Calls.ApplyArgument(call, argument, values);

    private Unusable Write(Stretch target, Value count, Func<Expr, Value> item)
    {
        stretches.Write(target, count, item, at);
        return Unusable.Nothing;
    }
}
