using Microsoft.CodeAnalysis;
using static HJ.SourceGen.Reading.Interpretation.Refusals;

namespace HJ.SourceGen.Reading.Interpretation;

/// <summary>One call of a method of arrays or spans. A receiver counts as the first argument.</summary>
internal sealed class SequenceMethods(Interpreter reader, CallSite call)
{
    private readonly Value[] arguments = call.All;
    private readonly SyntaxNode at = call.At;

    /// <summary>The result, or null for a method that is not known.</summary>
    public Value? Evaluate()
    {
        INamedTypeSymbol type = call.Method.ContainingType;
        if (arguments.Length == 0 || !(type.SpanElement() is not null || type.Is("System", "MemoryExtensions") || type.Is("System", "Array")))
        {
            return null;
        }

        if (reader.Stretches is { } stretches && new StretchMethods(reader, stretches, call).OfArray() is { } result)
        {
            return result;
        }

        return (call.Method.Name, arguments.Length) switch
        {
            ("AsSpan" or ".ctor", 1) when arguments[0] is Sequence or RunTime => arguments[0],
            ("AsSpan", 2) when arguments[1] is Interval => reader.Sequences.Element(arguments[0], [arguments[1]], null, at).Get(),
            ("AsSpan" or "Slice", 2) => Sequences.Slice(Items(0), Index(1), Items(0).Length - Index(1), at),
            ("AsSpan" or "Slice", 3) => Sequences.Slice(Items(0), Index(1), Index(2), at),
            ("GetLength", 2) => LengthAlong(Index(1)),
            ("ToArray", 1) => reader.Sequences.Of(Values()),
            ("Clone", 1) when arguments[0] is Sequence original => reader.Sequences.Of(Values(), original.Shape),
            ("CopyTo", 2) => Write(Items(1), Values()),
            ("Fill", 2) => Fill(arguments[1]),
            ("Clear", 1) when type.SpanElement() is { } element => Fill(Defaults.Of(element)),
            _ => null,
        };
    }

    private Sequence Items(int argument) => reader.Sequences.AsSequence(arguments[argument], at);

    private Value[] Values() => reader.Sequences.Values(Items(0), at);

    private int Index(int argument) => Known(arguments[argument], at, "An index");

    private Whole? LengthAlong(int dimension)
    {
        int rank = Sequences.KnownShape(arguments[0])?.Shape.Length ?? int.MaxValue;
        return reader.Sequences.Length(arguments[0], InRange(dimension, rank, at)) is { } length ? new(length) : null;
    }

    private Unusable Fill(Value value) => Write(Items(0), [.. Values().Select(_ => value)]);

    private Unusable Write(Sequence target, Value[] values)
    {
        Sequence part = Sequences.Slice(target, 0, values.Length, at);
        for (int i = 0; i < values.Length; i++)
        {
            part.At(i).Set(values[i]);
        }

        return Unusable.Nothing;
    }
}
