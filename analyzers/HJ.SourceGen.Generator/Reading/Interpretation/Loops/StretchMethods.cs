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
            ("ToArray", 1) => stretches.Copy(items, call.Method.ReturnType.Element()!, at),
            ("CopyTo", 2) when stretches.Of(arguments[1], at) is { } target => Write(target, items.Length, index => items.At(index, at).Get()),
            ("Fill", 2) => Write(items, items.Length, _ => arguments[1]),
            ("Clear", 1) when call.Method.ContainingType.SpanElement() is { } element => Write(items, items.Length, _ => Defaults.Of(element)),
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
            ("Sum", 1 or 2) when type.IsDouble() => Sum(source),
            ("Average", 1 or 2) when type.IsDouble() => Operate(Kind.Divide, Sum(source), source.Length),
            _ => null,
        };
    }

    private Value Sum(Stretch source)
    {
        Place sum = reader.Paths.Variable(new Real(0));
        stretches.Repeat(source.Length, at, index => sum.Set(Operate(Kind.Add, sum.Get(), arguments.Length > 1 ? Projected(source, index) : source.At(index, at).Get())));
        return sum.Get();
    }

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
