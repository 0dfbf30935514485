using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using static HJ.SourceGen.Reading.Interpretation.Refusals;

namespace HJ.SourceGen.Reading.Interpretation;

/// <summary>Finds the variable, field or element that an expression names.</summary>
internal sealed class Places(Interpreter reader)
{
    private Frame Frame => reader.Stack.Top;

    /// <summary>The key of a member among the fields of a <see cref="Composite"/>.</summary>
    public static string FieldName(ISymbol member) => member switch
    {
        IFieldSymbol { ContainingType.IsTupleType: true } element => (element.CorrespondingTupleField ?? element).Name,
        IFieldSymbol { AssociatedSymbol: { } property } => property.Name,
        IParameterSymbol => $"<{member.Name}>P",
        _ => member.Name,
    };

    public Place Locate(IOperation operation) => TryLocate(operation) ?? throw Unsupported(operation.Syntax);

    /// <summary>The place of an expression, or a new one with its value if it has none.</summary>
    public Place LocateOrHold(IOperation operation) =>
        (operation.ConstantValue.HasValue ? null : TryLocate(operation)) ?? reader.Paths.Variable(reader.Evaluate(operation));

    /// <summary>A struct's method may change the variable that it is called on, unless that is read-only: then it gets a copy.</summary>
    public Place ReceiverOf(IOperation instance)
    {
        Place place = Holder(instance);
        return instance.Type is { IsValueType: true } && IsWritable(instance) ? place : reader.Paths.Variable(place.Get());
    }

    /// <summary>A field, an automatic property, or a captured parameter of a primary constructor.</summary>
    public Place Member(Place? receiver, ISymbol member, ITypeSymbol type, SyntaxNode at)
    {
        Value? holder = receiver?.Get();
        if (holder is null or RunTime)
        {
            return ReadOnly(() => reader.OuterMembers.Read((RunTime?)holder, member, type, at), at);
        }

        Place contents = (holder as Instance)?.Contents ?? receiver!;
        Composite Whole() => contents.Get() as Composite ?? throw CannotUse(contents.Get(), at);
        return new(
            () => Whole().Fields.TryGetValue(FieldName(member), out Value? value) ? value : throw Unsupported(at),
            value => contents.Set(new Composite(Whole().Fields.SetItem(FieldName(member), value))));
    }

    private Place? TryLocate(IOperation operation) => operation switch
    {
        IDeclarationExpressionOperation { Expression: ILocalReferenceOperation or IDiscardOperation } declaration => Locate(declaration.Expression),
        ILocalReferenceOperation { IsDeclaration: true } local => Declare(local.Local),

        // A declaration in one section of a switch serves the others too.
        ILocalReferenceOperation local => Frame.Find(local.Local) ?? Declare(local.Local),
        IParameterReferenceOperation reference => Frame.Find(reference.Parameter) ?? Captured(reference),
        IInstanceReferenceOperation => Frame.This,
        IDiscardOperation => reader.Paths.Variable(null),
        IFieldReferenceOperation { Field: { IsStatic: true } field } when field.ContainingType.IsComplex() && ComplexFunctions.Evaluate(field.Name, []) is { } parts =>
            reader.Paths.Variable(Defaults.Vector(field.Type, parts)),
        IFieldReferenceOperation field => Member(field.Instance is { } instance ? Holder(instance) : null, field.Field, field.Field.Type, field.Syntax),
        IPropertyReferenceOperation property => reader.Properties.Locate(property),
        IArrayElementReferenceOperation element => Element(element.ArrayReference, element.Indices, element.Syntax),
        IImplicitIndexerReferenceOperation element => Element(element.Instance, [element.Argument], element.Syntax),
        _ => null,
    };

    /// <summary>What stands before a dot. Where that is null, the method throws.</summary>
    private Place Holder(IOperation instance)
    {
        Place place = LocateOrHold(instance);
        if (instance.Type is not { IsReferenceType: true } || place.Get() is not Optional optional)
        {
            return place;
        }

        reader.Paths.ThrowWhere(Algebra.Functions.Not(optional.HasValue));
        return reader.Paths.Variable(optional.Content);
    }

    private Place Declare(ILocalSymbol local) => Frame.Variables[local] = reader.Paths.Variable(null);

    private Place Element(IOperation holder, IEnumerable<IOperation> indices, SyntaxNode at) =>
        reader.Sequences.Element(reader.Evaluate(holder), [.. indices.Select(reader.Evaluate)], holder.Type, at);

    /// <summary>A parameter that is not the method's own: the receiver of an extension block, or one of a primary constructor.</summary>
    private Place? Captured(IParameterReferenceOperation reference)
    {
        IParameterSymbol parameter = reference.Parameter;
        return Frame.This is null || parameter.ContainingSymbol is INamedTypeSymbol ? Frame.This : Member(Frame.This, parameter, parameter.Type, reference.Syntax);
    }

    /// <summary>A field of a read-only struct variable is read-only too. So is one of the variable of a foreach, though C# does not copy that variable itself.</summary>
    private bool IsWritable(IOperation variable) => variable switch
    {
        IParameterReferenceOperation parameter when Frame.Find(parameter.Parameter) is null => !IsThisReadOnly(),
        IParameterReferenceOperation parameter => parameter.Parameter.RefKind is RefKind.None or RefKind.Ref or RefKind.Out,
        ILocalReferenceOperation local => local.Local.RefKind != RefKind.RefReadOnly,
        IInstanceReferenceOperation => !IsThisReadOnly(),
        IFieldReferenceOperation field when field.Field.IsReadOnly && !IsBeingConstructed(field) => false,
        IFieldReferenceOperation { Instance: ILocalReferenceOperation { Local: { IsForEach: true, IsRef: false, Type.IsValueType: true } } } => false,
        IFieldReferenceOperation field => field.Instance is not { Type.IsValueType: true } holder || IsWritable(holder),
        IPropertyReferenceOperation property => property.Property.ReturnsByRef,
        IImplicitIndexerReferenceOperation element => element.IndexerSymbol is IPropertySymbol { ReturnsByRef: true },
        _ => true,
    };

    private bool IsThisReadOnly() => Frame.Method is { IsReadOnly: true, IsInitOnly: false, MethodKind: not MethodKind.Constructor };

    private bool IsBeingConstructed(IFieldReferenceOperation field) =>
        field.Instance is IInstanceReferenceOperation && Frame.Method is { MethodKind: MethodKind.Constructor } or { IsInitOnly: true };
}
