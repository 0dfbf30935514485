using HJ.SourceGen.Diagnostics;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace HJ.SourceGen.Reading.Interpretation;

/// <summary>Arrays and spans: those of the method, and those of run-time parameters.</summary>
internal sealed partial class Interpreter
{
    private static string? LengthName(ITypeSymbol type) =>
        type is IArrayTypeSymbol ? "Length" : type.AndBases().Concat(type.TypeKind == TypeKind.Interface ? type.AllInterfaces : []).SelectMany(part => part.GetMembers())
            .FirstOrDefault(member => member is IPropertySymbol { Name: "Length" or "Count", DeclaredAccessibility: Accessibility.Public })?.Name;

    private static int InRange(int index, int end, SyntaxNode at) =>
        index >= 0 && index < end ? index : throw new DiagnosticException(Rules.AlwaysFails, at, $"the index {Literals.Of(index)} is out of range in {Quote(at)}");

    private static Sequence Slice(Sequence items, int start, int length, SyntaxNode at)
    {
        InRange(start + InRange(length, int.MaxValue, at), items.Length + 1, at);
        return InRange(start, int.MaxValue, at) == 0 ? items with { Shape = [length], Code = null } : new(i => items.At(start + i), length);
    }

    private Position AsPosition(IOperation index) => Evaluate(index) is var value && value is Position position ? position : new(AsKnown(value, index.Syntax, "An index"), false);

    /// <summary>The length along one dimension, or of the whole, or null if it is known only at run time.</summary>
    private int? Length(Value value, int dimension, bool whole = false)
    {
        if ((value as Sequence ?? (value as RunTime)?.Initial as Sequence) is not { } known)
        {
            return null;
        }

        int length = whole ? known.Length : known.Shape[dimension];
        if (value is RunTime array)
        {
            string measure = whole || known.Shape.Length == 1 ? LengthName(array.Type)! : $"GetLength({Literals.Of(dimension)})";
            reads.Expect(NotNull(array)!, $".{measure} == {Literals.Of(length)}", $"have length {Literals.Of(length)}");
        }

        return length;
    }

    private Sequence AsSequence(Value value, SyntaxNode at) => value switch
    {
        Sequence sequence => sequence,
        RunTime { Type: not IArrayTypeSymbol { Rank: > 1 } } array when LengthName(array.Type) is not null =>
            new(i => Element(array, [new Whole(i)], array.Type, at), Length(array, 0)
                ?? throw new DiagnosticException(Rules.NotKnown, at, $"The length of {RunTimeReads.Display(array.Code!)}")),
        _ => throw Unsupported(at, (value as Unusable)?.Description),
    };

    private Place Element(Value holder, Value[] indices, ITypeSymbol? type, SyntaxNode at)
    {
        if (holder is RunTime array && indices[0] is not Interval)
        {
            return ReadOnly(() => ReadElement(array, indices, at), at);
        }

        Sequence items = AsSequence(holder, at);
        int Offset(Value index, int length) => index is Position position ? position.IsFromEnd ? length - position.Offset : position.Offset : AsKnown(index, at, "An index");
        if (indices[0] is Interval range)
        {
            Sequence slice = Slice(items, Offset(range.Start, items.Length), Offset(range.End, items.Length) - Offset(range.Start, items.Length), at);
            return paths.Variable(type is IArrayTypeSymbol ? Array(Values(slice, at)) : slice);
        }

        return items.At(items.Shape.Select((length, d) => (length, d)).Aggregate(0, (offset, axis) =>
            offset * axis.length + InRange(Offset(indices[axis.d], axis.length), axis.length, at)));
    }

    private Value ReadElement(RunTime array, Value[] indices, SyntaxNode at)
    {
        ITypeSymbol type = array.Type.Element() ?? array.Type.AndBases().Concat(array.Type.AllInterfaces).SelectMany(part => part.GetMembers()).OfType<IPropertySymbol>()
            .FirstOrDefault(property => property is { IsIndexer: true, DeclaredAccessibility: Accessibility.Public })?.Type ?? throw Unsupported(at);
        string Index(Value index, int dimension)
        {
            if (index is RunTime { Code: { } code })
            {
                return code;
            }

            Position position = index as Position ?? new(AsKnown(index, at, "An index"), false);
            int needed = InRange(position.IsFromEnd ? position.Offset - 1 : position.Offset, int.MaxValue, at) + 1;
            string measure = indices.Length == 1 ? LengthName(array.Type)! : $"GetLength({Literals.Of(dimension)})";
            reads.Expect(NotNull(array)!, $".{measure} >= {Literals.Of(needed)}", $"have a length of at least {Literals.Of(needed)}", measure, needed);
            return (position.IsFromEnd ? "^" : "") + Literals.Of(position.Offset);
        }

        string element = $"{NotNull(array)}[{string.Join(", ", indices.Select(Index))}]";
        bool isListed = array.Initial is Sequence initial && indices.Select((index, d) => index is Whole whole && whole.Number < initial.Shape[d]).All(fits => fits);
        return FromCode(element, type, isListed ? Element(array.Initial!, indices, null, at).Get() : null, array.IsFixed);
    }

    private Value[] Values(Sequence items, SyntaxNode at) => [.. Enumerable.Range(0, items.Length).Select(i =>
    {
        Tick(at);
        return items.At(i).Get();
    })];

    private Sequence Filled(ITypeSymbol? element, int[] shape, SyntaxNode at)
    {
        double length = shape.Aggregate(1.0, (product, size) => product * InRange(size, int.MaxValue, at));
        Value zero = Default(element);
        return length <= Limits.ArrayLength
            ? Array(Values(new(_ => ReadOnly(() => zero, at), (int)length), at), shape)
            : throw new DiagnosticException(Rules.ReadingLimit, at, $"an array has more than {Limits.Show(Limits.ArrayLength)} elements");
    }

    private Sequence CreateArray(IArrayCreationOperation creation)
    {
        static IEnumerable<IOperation> Leaves(IOperation operation) => operation is IArrayInitializerOperation nested ? nested.ElementValues.SelectMany(Leaves) : [operation];
        int[] shape = [.. creation.DimensionSizes.Select(size => AsKnown(Evaluate(size), size.Syntax, "The length of an array"))];
        return creation.Initializer is { } initializer ? Array(Leaves(initializer).Select(Evaluate), shape) : Filled(creation.Type.Element(), shape, creation.Syntax);
    }

    // Roslyn has no operation for stackalloc. Its children are the length and then the elements.
    private Sequence StackAllocate(IOperation allocation)
    {
        IOperation[] children = [.. allocation.ChildOperations];
        ITypeSymbol? element = allocation.Syntax is StackAllocArrayCreationExpressionSyntax { Type: ArrayTypeSyntax written }
            ? allocation.SemanticModel!.GetTypeInfo(written.ElementType, cancellation).Type : null;
        return children.Length > 1 ? Array(children.Skip(1).Select(Evaluate))
            : Filled(element, [AsKnown(Evaluate(children[0]), children[0].Syntax, "The length of a span")], allocation.Syntax);
    }

    private Sequence Collect(ICollectionExpressionOperation collection) => collection.Type.Element() is { } type
        ? Array(collection.Elements.SelectMany(element => element is ISpreadOperation spread
            ? Values(AsSequence(Evaluate(spread.Operand), spread.Syntax), spread.Syntax).Select(value => Coerce(value, type, spread.Syntax))
            : [Evaluate(element)]))
        : throw Unsupported(collection.Syntax, $"a collection of type {collection.Type}");

    /// <summary>The methods of arrays and spans, or null. A receiver counts as the first argument.</summary>
    private Value? CallOnSequence(IMethodSymbol method, Value[] a, SyntaxNode at)
    {
        INamedTypeSymbol type = method.ContainingType;
        if (a.Length == 0 || !(type.SpanElement() is not null || type.Is("System", "MemoryExtensions") || type.Is("System", "Array")))
        {
            return null;
        }

        Sequence Items(int argument = 0) => AsSequence(a[argument], at);
        int Known(int argument) => AsKnown(a[argument], at, "An index");
        Value Write(Sequence target, Value[] values)
        {
            Sequence part = Slice(target, 0, values.Length, at);
            Enumerable.Range(0, values.Length).ToList().ForEach(i => part.At(i).Set(values[i]));
            return Unusable.Nothing;
        }

        return (method.Name, a.Length) switch
        {
            ("AsSpan" or ".ctor", 1) when a[0] is Sequence or RunTime => a[0],
            ("AsSpan", 2) when a[1] is Interval => Element(a[0], [a[1]], null, at).Get(),
            ("AsSpan" or "Slice", 2) => Slice(Items(), Known(1), Items().Length - Known(1), at),
            ("AsSpan" or "Slice", 3) => Slice(Items(), Known(1), Known(2), at),
            ("GetLength", 2) when Length(a[0],
                InRange(Known(1), (a[0] as Sequence ?? (a[0] as RunTime)?.Initial as Sequence)?.Shape.Length ?? int.MaxValue, at)) is { } length => new Whole(length),
            ("ToArray", 1) => Array(Values(Items(), at)),
            ("CopyTo", 2) => Write(Items(1), Values(Items(), at)),
            ("Fill", 2) => Write(Items(), [.. Values(Items(), at).Select(_ => a[1])]),
            ("Clear", 1) when type.SpanElement() is { } element => Write(Items(), [.. Values(Items(), at).Select(_ => Default(element))]),
            _ => null,
        };
    }
}
