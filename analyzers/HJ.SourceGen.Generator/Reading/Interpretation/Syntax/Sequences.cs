using HJ.SourceGen.Algebra;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using static HJ.SourceGen.Reading.Interpretation.Refusals;

namespace HJ.SourceGen.Reading.Interpretation;

/// <summary>Arrays and spans: those of the method, and those of run-time parameters.</summary>
internal sealed class Sequences(Interpreter reader)
{
    /// <summary>The sequence itself, or the one that a run-time array was declared with.</summary>
    public static Sequence? KnownShape(Value value) => (value is LocalList list ? list.Contents.Get() : value is RunTime array ? array.Initial : value) as Sequence;

    public static Sequence Slice(Sequence items, int start, int length, SyntaxNode at)
    {
        InRange(start + NotNegative(length, at), items.Length + 1, at);
        return NotNegative(start, at) == 0
            ? items with { Shape = [length], Code = null, Site = null } : new(i => items.At(start + i), length) { OnPick = items.OnPick };
    }

    /// <summary>A new array with these elements.</summary>
    public Sequence Of(IEnumerable<Value> elements, params int[] shape)
    {
        Place[] places = [.. elements.Select(reader.Paths.Variable)];
        return new(i => places[i], shape.Length > 0 ? shape : [places.Length]);
    }

    public Interval Range(IRangeOperation range) => new(
        range.LeftOperand is { } start ? EndOfRange(start) : new Position(0, IsFromEnd: false),
        range.RightOperand is { } end ? EndOfRange(end) : new Position(0, IsFromEnd: true));

    /// <summary>The length along one dimension or of the whole, or null if it is known only at run time.</summary>
    public int? Length(Value value, int? dimension = null)
    {
        if (KnownShape(value) is not { } known)
        {
            return null;
        }

        int length = dimension is null ? known.Length : known.Shape[dimension.Value];
        if (value is RunTime array)
        {
            string measure = Measure(array, known.Shape.Length == 1 ? null : dimension);
            reader.Reads.Expect(reader.Code.NotNull(array), $".{measure} == {Literals.Of(length)}", $"have length {Literals.Of(length)}");
        }

        return length;
    }

    public Sequence AsSequence(Value value, SyntaxNode at)
    {
        if (value is Stretch stretch)
        {
            return new(i => stretch.At(i, at), Known(stretch.Length, at, "The length of this sequence"));
        }

        if (value is RunTime { Unroll: { } unroll } && unroll() is { } unrolled)
        {
            return AsSequence(unrolled, at);
        }

        if (value is not RunTime { Type: not IArrayTypeSymbol { Rank: > 1 } } array || (array.Type.LengthName() is null && array.Type.ItemType() is null))
        {
            Value culprit = value is LocalList ? new Unusable("a list whose length depends on a condition or on a loop of run-time length") : value;
            return (value is RunTime ? null : KnownShape(value)) ?? throw CannotUse(culprit, at);
        }

        int length = KnownLength(array, at);
        array = HasOwnEnumerator(array.Type) ? Enumerated(array, array.Type.ItemType() ?? throw Unsupported(at), "==", length) : array;
        return new(i => Element(array, [new Whole(i)], array.Type, at), length);
    }

    /// <summary>The items that a foreach may meet, and the condition on which it meets each. An enumerator may skip some.</summary>
    public (Sequence Items, Func<int, Expr> Has) ForEach(Value value, ITypeSymbol? item, SyntaxNode at)
    {
        if (value is not RunTime { Unroll: null } collection || !HasOwnEnumerator(collection.Type) || item is null)
        {
            return (AsSequence(value, at), _ => 1);
        }

        int length = KnownLength(collection, at);
        RunTime list = Enumerated(collection, item, "<=", length);
        return (new(i => Element(list, [new Whole(i)], list.Type, at), length), i => reader.Code.Condition($"({list.Code}.Length > {Literals.Of(i)})"));
    }

    public Place Element(Value holder, Value[] indices, ITypeSymbol? type, SyntaxNode at)
    {
        if (holder is Stretch { Lengths: not null } grid)
        {
            return reader.Stretches!.Element(grid, indices, at);
        }

        bool needsLength = indices[0] is Interval or FromEnd || (indices[0] is Position && OutsideLog.IsLate(holder.Code));
        if ((holder is Stretch || (holder is RunTime && needsLength)) && reader.Stretches?.Of(holder, at) is { } stretch)
        {
            return reader.Stretches.Element(stretch, indices[0], type, at);
        }

        if (holder is RunTime array && indices[0] is not Interval)
        {
            Place element = ReadOnly(() => ReadElement(array, indices, at), at);
            return array.CopiedAt is { } site ? element with { Set = _ => throw reader.Demands.Raise(Storage.Whole, site) } : element;
        }

        Sequence items = AsSequence(holder, at);
        if (indices[0] is Interval range)
        {
            // A range of an array is a copy, and one of a span is a view.
            int start = PositionOf(range.Start, at).In(items.Length);
            Sequence slice = Slice(items, start, PositionOf(range.End, at).In(items.Length) - start, at);
            return reader.Paths.Variable(type is IArrayTypeSymbol ? Of(Values(slice, at)) : slice);
        }

        if (indices.Any(index => index is Real or RunTime))
        {
            return reader.Tables.Element(items, [.. indices.Select(index => reader.Code.AsReal(index, at))], at);
        }

        int offset = 0;
        for (int axis = 0; axis < items.Shape.Length; axis++)
        {
            int length = items.Shape[axis];
            offset = offset * length + InRange(PositionOf(indices[axis], at).In(length), length, at);
        }

        return items.At(offset);
    }

    public Value[] Values(Sequence items, SyntaxNode at)
    {
        var values = new Value[items.Length];
        for (int i = 0; i < values.Length; i++)
        {
            reader.Stack.Tick(at);
            values[i] = items.At(i).Get();
        }

        return values;
    }

    public Value CreateArray(IArrayCreationOperation creation)
    {
        static IEnumerable<IOperation> Leaves(IOperation operation) =>
            operation is IArrayInitializerOperation nested ? nested.ElementValues.SelectMany(Leaves) : [operation];

        Value[] sizes = [.. creation.DimensionSizes.Select(reader.Evaluate)];
        if (creation.Initializer is null
            && reader.LocalArrays?.Create(reader.Stack.Top.Actual(creation.Type.Element()!), sizes, creation.Syntax) is { } stretch)
        {
            return stretch;
        }

        int[] shape = [.. sizes.Select((size, i) => Known(size, creation.DimensionSizes[i].Syntax, "The length of an array"))];
        return creation.Initializer is { } initializer
            ? Of(Leaves(initializer).Select(reader.Evaluate), shape)
            : Filled(reader.Stack.Top.Actual(creation.Type.Element()!), shape, creation.Syntax);
    }

    // Roslyn has no operation for stackalloc. Its children are the length and then the elements.
    public Value StackAllocate(IOperation allocation)
    {
        IOperation[] children = [.. allocation.ChildOperations];
        if (children.Length > 1)
        {
            return Of(children.Skip(1).Select(reader.Evaluate));
        }

        ITypeSymbol? element = allocation.Syntax is StackAllocArrayCreationExpressionSyntax { Type: ArrayTypeSyntax written }
            ? allocation.SemanticModel!.GetTypeInfo(written.ElementType).Type
            : null;
        Value length = reader.Evaluate(children[0]);
        return (Value?)reader.LocalArrays?.Create(element, [length], allocation.Syntax)
            ?? Filled(element, [Known(length, children[0].Syntax, "The length of a span")], allocation.Syntax);
    }

    public Value Collect(ICollectionExpressionOperation collection)
    {
        bool isKnown = collection.Type.Element() is not null || collection.Type.IsList() || collection.Type?.Name is "IEnumerable" or "IReadOnlyList" or "IReadOnlyCollection";
        ITypeSymbol type = (isKnown ? collection.Type.ItemType() : null) ?? throw Unsupported(collection.Syntax, $"a collection of type {collection.Type}");
        IEnumerable<Value> Spread(ISpreadOperation spread) => Values(AsSequence(reader.Evaluate(spread.Operand), spread.Syntax), spread.Syntax)
            .Select(value => reader.Conversions.Coerce(value, type, spread.Syntax));
        Sequence items = Of(collection.Elements.SelectMany(element => element is ISpreadOperation spread ? Spread(spread) : [reader.Evaluate(element)]));
        return collection.Type.IsList() ? new LocalList(reader.Paths.Variable(items)) : items;
    }

    /// <summary>The framework's lists enumerate what their indexers give. No other class need do so.</summary>
    public static bool HasOwnEnumerator(ITypeSymbol type) => type.Element() is null && type.TypeKind != TypeKind.Interface
        && !(type.ContainingNamespace.ToDisplayString().Split('.')[0] == "System" && type.IndexedType().Same(type.ItemType()));

    private Value EndOfRange(IOperation end) => reader.Loops is null ? PositionOf(reader.Evaluate(end), end.Syntax) : reader.Evaluate(end);

    private int KnownLength(RunTime array, SyntaxNode at) =>
        Length(array, 0) ?? throw NotKnown(at, $"The length of {RunTimeReads.Display(array.Code!)}");

    /// <summary>An array of what a collection's enumerator gives. Each call compares their number with the declared one.</summary>
    private RunTime Enumerated(RunTime collection, ITypeSymbol item, string relation, int length)
    {
        string loop = $"var __all = new global::System.Collections.Generic.List<{item.Code()}>(); foreach ({item.Code()} __one in __items) __all.Add(__one); return __all.ToArray();";
        string code = $"((global::System.Func<{collection.Type.Code()}, {item.Code()}[]>)(__items => {{ {loop} }}))({reader.Code.NotNull(collection)})";
        reader.Reads.Expect(collection.Code!, $" is var _ && {code}.Length {relation} {Literals.Of(length)}", $"enumerate {(relation == "==" ? "" : "at most ")}{Literals.Of(length)} items");
        return (RunTime)reader.Code.ToValue(code, reader.Sources.Compilation.CreateArrayTypeSymbol(item));
    }

    private static Position PositionOf(Value index, SyntaxNode at) => index as Position ?? new(Known(index, at, "An index"), IsFromEnd: false);

    private static string Measure(RunTime array, int? dimension) => dimension is null ? array.Type.LengthName()! : $"GetLength({Literals.Of(dimension.Value)})";

    private Value ReadElement(RunTime array, Value[] indices, SyntaxNode at)
    {
        ITypeSymbol type = array.Type.Element() ?? array.Type.IndexedType() ?? throw Unsupported(at);
        string holder = reader.Code.NotNull(array);
        IEnumerable<string> codes = indices.Select((index, axis) => IndexCode(array, index, indices.Length == 1 ? null : axis, at));
        string element = $"{holder}[{string.Join(", ", codes)}]";
        bool isListed = array.Initial is Sequence initial && indices.Select((index, axis) => index is Whole whole && whole.Number < initial.Shape[axis]).All(fits => fits);
        return reader.Code.ToValue(element, type, isListed ? Element(array.Initial!, indices, null, at).Get() : null, array.IsFixed);
    }

    /// <summary>An index into a run-time array. Each call checks that the array is long enough for one that is known now.</summary>
    private string IndexCode(RunTime array, Value index, int? dimension, SyntaxNode at)
    {
        if ((index is RunTime or Real || (index is Whole && OutsideLog.IsLate(array.Code))) && reader.Tables.Subscript(array, index, Measure(array, dimension), at) is { } subscript)
        {
            return subscript;
        }

        if (index is RunTime or Real)
        {
            return reader.Code.Of(index, (index as RunTime)?.Type) is { } code && !OutsideLog.IsLate(code) ? (index is Real ? $"(int){code}" : code)
                : reader.Tables.IndexCode(reader.Code.AsReal(index, at), $"{array.Code}.{Measure(array, dimension)}");
        }

        Position position = PositionOf(index, at);
        int needed = NotNegative(position.IsFromEnd ? position.Offset - 1 : position.Offset, at) + 1;
        string measure = Measure(array, dimension);
        reader.Reads.Expect(array.Code!, $".{measure} >= {Literals.Of(needed)}", $"have a length of at least {Literals.Of(needed)}", measure, needed);
        return (position.IsFromEnd ? "^" : "") + Literals.Of(position.Offset);
    }

    private Sequence Filled(ITypeSymbol? element, int[] shape, SyntaxNode at)
    {
        double length = shape.Aggregate(1.0, (product, size) => product * NotNegative(size, at));
        if (length > Limits.ArrayLength)
        {
            throw TooLong(at, $"an array has more than {Limits.Show(Limits.ArrayLength)} elements");
        }

        Value zero = Defaults.Of(element);
        return Of(Values(new(_ => ReadOnly(() => zero, at), (int)length), at), shape) with
        {
            Site = at,

            // No choice can be made among arrays, so a loop picks a row from the dry run.
            OnPick = element is IArrayTypeSymbol ? () => throw reader.Demands.Raise(Storage.Whole, at) : null,
        };
    }
}
