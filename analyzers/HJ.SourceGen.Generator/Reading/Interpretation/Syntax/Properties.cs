using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using static HJ.SourceGen.Reading.Interpretation.Refusals;

namespace HJ.SourceGen.Reading.Interpretation;

/// <summary>Properties and indexers: stored ones are fields, and computed ones are calls.</summary>
internal sealed class Properties(Interpreter reader)
{
    public Place Locate(IPropertyReferenceOperation reference) => Locate(reference, reference.Instance is { } instance ? reader.Places.ReceiverOf(instance) : null);

    public Place Locate(IPropertyReferenceOperation reference, Place? receiver)
    {
        (IPropertySymbol property, SyntaxNode at) = (reference.Property, reference.Syntax);
        if (OfCollection(reference, receiver?.Get()) is { } ofCollection)
        {
            return ofCollection;
        }

        if (property.IsStatic && reference.ConstrainedToType is { } through)
        {
            return ReadOnly(() => reader.GenericMath.Call(property.GetMethod!, through, at), at);
        }

        if (property.ContainingType.Underlying() is { } inner && receiver!.Get() is var nullable and not RunTime)
        {
            return ReadOnly(() => reader.Nulls.Member(property.Name, nullable, [], inner, at)!, at);
        }

        Place[] arguments = reader.Calls.Arguments(reference.Arguments);
        bool isOfBase = reference.Instance?.Syntax is BaseExpressionSyntax && property.IsOverridable();
        void CallSetter(Value value) => reader.Calls.Call(property.SetMethod ?? throw Unsupported(at), receiver, [.. arguments, reader.Paths.Variable(value)], at);
        if (!IsStored(property))
        {
            return new(() => Compute(property, receiver, arguments, isOfBase, at), CallSetter);
        }

        Place field = isOfBase ? throw Unsupported(at) : reader.Places.Member(receiver, property, property.Type, at);
        return WrittenSetter(property) is null ? field : field with { Set = CallSetter };
    }

    /// <summary>The setter of a property, if the user has written its body.</summary>
    public IMethodSymbol? WrittenSetter(ISymbol member) =>
        member is IPropertySymbol { SetMethod: { } setter } && member.ContainingType.VectorFields() is null && reader.Sources.Body(setter) is not null ? setter : null;

    private bool IsStored(IPropertySymbol property)
    {
        bool isComputedByVector = property.ContainingType.VectorFields()?.Contains(property.Name) == false;
        return reader.Sources.Body(property.GetMethod) is null && !property.IsIndexer && !isComputedByVector;
    }

    private Value Compute(IPropertySymbol property, Place? receiver, Place[] arguments, bool isOfBase, SyntaxNode at)
    {
        Value Read() => isOfBase ? reader.Calls.Inline(property.GetMethod!, receiver, arguments, at) : reader.Calls.Call(property.GetMethod!, receiver, arguments, at);
        Value? holder = receiver?.Get();
        bool isOfParameters = holder is null or RunTime && !property.IsIndexer && reader.Sources.Body(property.GetMethod) is not null;
        if (!isOfParameters || isOfBase || reader.Code.Access(holder as RunTime, property) is null)
        {
            return Read();
        }

        // Real C# computes a property of run-time values. One that may size a loop or pick an index is read, if it can be.
        bool mayBeNeededNow = !property.Type.IsDouble() && property.DeclaredSize() is null;
        if (mayBeNeededNow && reader.Try(Read).Value is { } read)
        {
            return read;
        }

        new Draws(reader.Sources).RequireNone(property.GetMethod!, at);
        return reader.OuterMembers.Read(holder as RunTime, property, property.Type, at);
    }

    /// <summary>The length or an element of an array, a span or a library's collection; or null for any other property.</summary>
    private Place? OfCollection(IPropertyReferenceOperation reference, Value? holder)
    {
        (IPropertySymbol property, SyntaxNode at) = (reference.Property, reference.Syntax);
        bool isCollection = holder is Sequence or Stretch or LocalList || (holder is RunTime other && other.Type.LengthName() is not null);
        if (!isCollection || reader.Sources.Declaration(property) is not null)
        {
            return null;
        }

        Value Length() => holder is Stretch stretch ? stretch.Length : reader.Sequences.Length(holder!) is { } length ? new Whole(length) : reader.OuterMembers.Read((RunTime)holder!, property, property.Type, at);
        return property switch
        {
            { Name: "Length" or "Count" } => ReadOnly(Length, at),
            { Name: "IsEmpty" } when holder is Sequence items => ReadOnly(() => new Real(items.Length == 0 ? 1 : 0), at),
            { Name: "IsEmpty" } when holder is Stretch => ReadOnly(() => new Real(Algebra.Functions.Equal(reader.Code.AsReal(Length(), at), 0)), at),
            { IsIndexer: true } => Indexed(reference, holder!),
            _ => null,
        };
    }

    private Place Indexed(IPropertyReferenceOperation reference, Value holder)
    {
        (IPropertySymbol indexer, SyntaxNode at) = (reference.Property, reference.Syntax);
        Typed[] keys = [.. reference.Arguments.Select(argument => new Typed(reader.Evaluate(argument.Value), argument.Value.Type))];
        if (keys.All(key => key.Type?.SpecialType == SpecialType.System_Int32) && !indexer.ContainingType.Name.Contains("Dictionary"))
        {
            return reader.Sequences.Element(holder, [.. keys.Select(key => key.Value)], reference.Instance!.Type, at);
        }

        Value LookUp()
        {
            var call = new CallCode(reader, Reach.Time);
            string CodeOf(Typed key) => call.Of(key.Value, key.Type!) ?? throw NotKnown(at, $"The key in {Quote(at)} depends on the state, but");
            string[] codes = reader.Code.OfAll(keys) ?? [.. keys.Select(CodeOf)];
            string entry = $"{reader.Code.NotNull(holder as RunTime ?? throw Unsupported(at))}[{string.Join(", ", codes)}]";
            return reader.Code.ToValue(reader.Code.WhereNeeded(entry), indexer.Type);
        }

        return ReadOnly(LookUp, at);
    }
}
