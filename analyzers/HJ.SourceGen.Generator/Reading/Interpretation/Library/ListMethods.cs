using static HJ.SourceGen.Reading.Interpretation.Refusals;

namespace HJ.SourceGen.Reading.Interpretation;

/// <summary>One call of a method of a List that the user's method has made.</summary>
internal sealed class ListMethods(Interpreter reader, CallSite call)
{
    /// <summary>The result, or null for a method that is not known.</summary>
    public Value? Evaluate()
    {
        Value[] arguments = call.Arguments;
        if (call.Method.Name == ".ctor")
        {
            bool isFilled = arguments.Length == 1 && !call.Method.Parameters[0].Type.IsInteger();
            return new LocalList(reader.Paths.Variable(reader.Sequences.Of(isFilled ? Values(arguments[0]) : [])));
        }

        return call.Holder is not LocalList list ? null : (call.Method.Name, arguments.Length) switch
        {
            ("Add", 1) => Splice(list, Length(list), 0, arguments[0]),
            ("AddRange", 1) => Splice(list, Length(list), 0, Values(arguments[0])),
            ("Insert", 2) => Splice(list, Index(Length(list) + 1), 0, arguments[1]),
            ("RemoveAt", 1) => Splice(list, Index(Length(list)), 1),
            ("Clear", 0) => Splice(list, 0, Length(list)),
            ("ToArray", 0) => reader.Sequences.Of(Values(list)),
            _ => null,
        };
    }

    private Value[] Values(Value items) => reader.Sequences.Values(reader.Sequences.AsSequence(items, call.At), call.At);

    private int Length(LocalList list) => reader.Sequences.AsSequence(list, call.At).Length;

    private int Index(int end) => InRange(Known(call.Arguments[0], call.At, "An index"), end, call.At);

    private Unusable Splice(LocalList list, int start, int removed, params Value[] added)
    {
        Sequence old = reader.Sequences.AsSequence(list, call.At);
        List<Place> places = [.. old.Indices.Select(old.At)];
        places.RemoveRange(start, removed);
        places.InsertRange(start, added.Select(reader.Paths.Variable));
        list.Contents.Set(new Sequence(i => places[i], places.Count));
        return Unusable.Nothing;
    }
}
