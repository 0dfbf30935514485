using HJ.SourceGen.Algebra;
using Microsoft.CodeAnalysis;
using static HJ.SourceGen.Reading.Interpretation.Refusals;
using Kind = Microsoft.CodeAnalysis.Operations.BinaryOperatorKind;

namespace HJ.SourceGen.Reading.Interpretation;

/// <summary>Arrays and spans whose items are found by an index that is known at run time.</summary>
internal sealed class Stretches(Interpreter reader, LoopLog log)
{
    private ITypeSymbol Int => reader.Sources.Compilation.GetSpecialType(SpecialType.System_Int32);

    /// <summary>A part of a given array, such as a parameter of H in the state.</summary>
    public Stretch Of(Expr array, Stripe stripe, ITypeSymbol element, Value length, string name) => new(
        (index, at) =>
        {
            log.RequireInRange(index, stripe.Count, name);
            return ReadOnly(() => Defaults.Vector(element, Arrays.Get(array, stripe.Addresses(index))), at);
        },
        length)
    { NeverChanges = true };

    /// <summary>Any collection as a stretch, or null.</summary>
    public Stretch? Of(Value value, SyntaxNode at) => value switch
    {
        Stretch stretch => stretch,
        RunTime { Unroll: { } unroll } when reader.Try(unroll).Value is { } items => Of(items, at),
        RunTime { Type: not IArrayTypeSymbol { Rank: > 1 } } collection when collection.Type.ItemType() is { } item => OfCollection(collection, item, at),
        Sequence { Shape.Length: 1 } items => new((index, place) => reader.Sequences.Element(items, [ValueOf(index)], null, place), new Whole(items.Length)),
        _ => null,
    };

    /// <summary>An item or a range.</summary>
    public Place Element(Stretch items, Value index, ITypeSymbol? type, SyntaxNode at)
    {
        Value Offset(Value position) => position switch
        {
            Position known => known.IsFromEnd ? Minus(items.Length, new Whole(known.Offset), at) : new Whole(known.Offset),
            FromEnd late => Minus(items.Length, late.Offset, at),
            _ => position,
        };

        if (index is not Interval range)
        {
            return items.At(Whole(Offset(index), at), at);
        }

        Stretch slice = Slice(items, Offset(range.Start), Minus(Offset(range.End), Offset(range.Start), at), at);
        return reader.Paths.Variable(type is IArrayTypeSymbol array ? Copy(slice, array.ElementType, at) : slice);
    }

    /// <summary>An item of an array with several axes.</summary>
    public Place Element(Stretch items, Value[] indices, SyntaxNode at)
    {
        Expr offset = 0;
        foreach ((Value index, Expr length) in indices.Zip(items.Lengths!, (index, length) => (index, length)))
        {
            log.RequireInRange(Whole(index, at), length, Quote(at));
            offset = Wholes.Add(Wholes.Multiply(offset, length), Whole(index, at));
        }

        return items.At(offset, at);
    }

    public Stretch Slice(Stretch items, Value start, Value? length, SyntaxNode at)
    {
        length ??= Minus(items.Length, start, at);
        (Expr first, Expr count, Expr whole) = (Whole(start, at), Whole(length, at), Whole(items.Length, at));
        log.RequireInRange(first, Wholes.Add(whole, 1), Quote(at));
        log.RequireInRange(count, Wholes.Add(Wholes.Subtract(whole, first), 1), Quote(at));
        Place At(Expr index, SyntaxNode place)
        {
            log.RequireInRange(index, count, Quote(at));
            return items.At(Wholes.Add(first, index), place);
        }

        return new(At, length) { NeverChanges = items.NeverChanges, Element = items.Element };
    }

    /// <summary>A new array with the same items. What never changes is its own copy, until the method writes to that.</summary>
    public Value Copy(Stretch items, ITypeSymbol element, SyntaxNode at)
    {
        if (items.NeverChanges && reader.Demands.Of(at) is null)
        {
            Place Item(Expr index, SyntaxNode place) => items.At(index, place) with { Set = _ => throw reader.Demands.Raise(Storage.Whole, at) };
            return items with { At = Item, CopiedAt = at };
        }

        if (reader.LocalArrays!.Create(element, items.Lengths?.Select(ValueOf).ToArray() ?? [items.Length], at) is not { } copy)
        {
            return reader.Sequences.Of(reader.Sequences.Values(reader.Sequences.AsSequence(items, at), at));
        }

        Write(copy, items.Length, index => items.At(index, at).Get(), at);
        return copy;
    }

    /// <summary>Sets the first items.</summary>
    public void Write(Stretch target, Value count, Func<Expr, Value> item, SyntaxNode at)
    {
        if (target.Local is { } array && count.Equals(target.Length) && log.Scope is null && reader.Paths.Condition == 1)
        {
            // Nothing of the old contents is left, unless an item is made of them.
            ArrayWrite? old = array.Latest;
            Repeat(count, at, index => target.At(index, at).Set(item(index)));
            array.Latest = ReferenceEquals(array.Latest?.Earlier, old) ? array.Latest! with { Earlier = null } : array.Latest;
            array.Compact();
            return;
        }

        Repeat(count, at, index => target.At(index, at).Set(item(index)));
    }

    /// <summary>Runs an iteration for each index below a count.</summary>
    public void Repeat(Value count, SyntaxNode at, Action<Expr> iteration)
    {
        Expr? Iterate(Expr index)
        {
            iteration(index);
            return 1;
        }

        if (!new CountedLoops(reader, log).TryKeep(0, Whole(count, at), loop: null, at, Iterate))
        {
            Enumerable.Range(0, Known(count, at, "A length")).ToList().ForEach(index => iteration(index));
        }
    }

    /// <summary>An index or a length, which must be the same for every state.</summary>
    public Expr Whole(Value value, SyntaxNode at) => reader.Code.AsReal(value, at) is var number && number.IsWhole() ? number
        : throw Unsupported(at, $"{Quote(at)}, in which an index or a length depends on the state or the time,",
            "Where loops are kept, only an array of the class may be indexed so. Choose with a condition instead");

    public static Value ValueOf(Expr whole) => whole.IsConstant ? new Whole((long)whole.Factor) : new Real(whole);

    private Value Minus(Value a, Value b, SyntaxNode at) => reader.Operators.Operate(new(Kind.Subtract, Int, at), new(a, Int), new(b, Int));

    /// <summary>What has no indexer, or enumerates by rules of its own, is listed first.</summary>
    private Stretch? OfCollection(RunTime collection, ITypeSymbol item, SyntaxNode at)
    {
        if (Sequences.HasOwnEnumerator(collection.Type) || collection.Type.LengthName() is null || (collection.Type.Element() ?? collection.Type.IndexedType()) is null)
        {
            string listed = $"global::System.Linq.Enumerable.ToArray<{item.Code()}>({reader.Code.NotNull(collection)})";
            return reader.Reads.CanNameType(item) ? Of(reader.Code.ToValue(listed, reader.Sources.Compilation.CreateArrayTypeSymbol(item)), at) : null;
        }

        Value length = reader.Sequences.Length(collection) is { } known ? new Whole(known) : reader.Code.ToValue($"{reader.Code.NotNull(collection)}.{collection.Type.LengthName()}", Int);
        return new((index, place) => reader.Sequences.Element(collection, [ValueOf(index)], collection.Type, place), length) { NeverChanges = true };
    }
}
