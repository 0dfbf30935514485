using HJ.SourceGen.Diagnostics;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace HJ.SourceGen.Reading.Interpretation;

/// <summary>Variables, fields and properties.</summary>
internal sealed partial class Interpreter
{
    /// <summary>A place outside the method. To write there would be a side effect, which an integrator cannot repeat.</summary>
    private static Place ReadOnly(Func<Value> get, SyntaxNode at) => new(get, _ => throw new DiagnosticException(Rules.SideEffect, at, Quote(at)));

    private static string FieldName(ISymbol member) => member switch
    {
        IFieldSymbol { ContainingType.IsTupleType: true } element => (element.CorrespondingTupleField ?? element).Name,
        IFieldSymbol { AssociatedSymbol: { } property } => property.Name,
        IParameterSymbol => $"<{member.Name}>P",
        _ => member.Name,
    };

    private Place Locate(IOperation operation) => TryLocate(operation) ?? throw Unsupported(operation.Syntax);

    private Place LocateOrHold(IOperation operation) => (operation.ConstantValue.HasValue ? null : TryLocate(operation)) ?? paths.Variable(Evaluate(operation));

    private Place? TryLocate(IOperation operation) => operation switch
    {
        IDeclarationExpressionOperation { Expression: ILocalReferenceOperation or IDiscardOperation } declaration => Locate(declaration.Expression),
        ILocalReferenceOperation { IsDeclaration: true } local => frame.Variables[local.Local] = paths.Variable(null),

        // A declaration in one section of a switch serves the others too.
        ILocalReferenceOperation local => frame.Find(local.Local) ?? (frame.Variables[local.Local] = paths.Variable(null)),
        IParameterReferenceOperation { Parameter: var parameter } => frame.Find(parameter) ?? (frame.This is not { } receiver ? null
            : parameter.ContainingSymbol is INamedTypeSymbol ? receiver
            : Member(receiver, parameter, parameter.Type, operation.Syntax)),
        IInstanceReferenceOperation => frame.This,
        IDiscardOperation => paths.Variable(null),
        IFieldReferenceOperation field => Member(field.Instance is { } instance ? LocateOrHold(instance) : null, field.Field, field.Field.Type, operation.Syntax),
        IPropertyReferenceOperation property => Property(property),
        IArrayElementReferenceOperation element => Element(Evaluate(element.ArrayReference), [.. element.Indices.Select(Evaluate)], element.ArrayReference.Type, element.Syntax),
        IImplicitIndexerReferenceOperation element => Element(Evaluate(element.Instance), [Evaluate(element.Argument)], element.Instance.Type, element.Syntax),
        _ => null,
    };

    /// <summary>A field, an automatic property, or a captured parameter of a primary constructor.</summary>
    private Place Member(Place? receiver, ISymbol member, ITypeSymbol type, SyntaxNode at)
    {
        Value? holder = receiver?.Get();
        if (holder is null or RunTime)
        {
            return ReadOnly(() => ReadMember((RunTime?)holder, member, type, at), at);
        }

        Place contents = (holder as Instance)?.Contents ?? receiver!;
        Composite Whole() => contents.Get() as Composite ?? throw Unsupported(at, (contents.Get() as Unusable)?.Description);
        return new(
            () => Whole().Fields.TryGetValue(FieldName(member), out Value? value) ? value : throw Unsupported(at),
            value => contents.Set(new Composite(Whole().Fields.SetItem(FieldName(member), value))));
    }

    private Value ReadMember(RunTime? holder, ISymbol member, ITypeSymbol type, SyntaxNode at)
    {
        bool isStored = member is not IPropertySymbol || sources.Body(((IPropertySymbol)member).GetMethod) is null;
        string code = member is IParameterSymbol && holder?.Code == "this" && member.ContainingType.OriginalDefinition.Same(owner) ? "@" + member.Name
            : (member is IParameterSymbol or IFieldSymbol { AssociatedSymbol: not null } ? null : Access(holder, member))
            ?? (isStored && sources.Declaration(member) is not null && !IsOverridable(member)
                ? reads.Reach(member, member is IPropertySymbol ? $"<{member.Name}>k__BackingField"
                    : member is IFieldSymbol ? member.Name : FieldName(member), type, NotNull(holder))
                : null)
            ?? throw Unsupported(at, $"{Quote(at)}, which {owner.Name} has no access to,");

        // What sizes a loop or picks an index must be known now. The declaration supplies it, and each call checks it.
        if (member.DeclaredSize() is { } size && LengthName(type) is { } length)
        {
            var sized = new RunTime(type, new Sequence(_ => paths.Variable(null), size)) { Code = code };
            reads.Expect(NotNull(sized)!, $".{length} == {Literals.Of(size)}", $"have length {Literals.Of(size)}");
            return sized;
        }

        bool isFixed = member is IFieldSymbol { IsReadOnly: true } or IPropertySymbol { IsReadOnly: true };
        bool isUseful = type is IArrayTypeSymbol || (isFixed && type.IsInteger());
        IOperation? initializer = isUseful && !IsOverridable(member) && !sources.IsNamedInConstructor(member) ? sources.Initializer(member) : null;
        return FromCode(code, type, initializer is null ? null : Initial(initializer), isFixed);
    }

    private Value? Initial(IOperation initializer)
    {
        int preconditions = reads.PreconditionCount;
        Value? value = depth < Limits.CallDepth / 2
            ? Attempt(() => InFrame(new(null, null), initializer.Syntax, () => Evaluate(initializer)), rule => rule != Rules.ReadingLimit) : null;
        reads.ForgetPreconditionsFrom(preconditions);
        return value;
    }

    /// <summary>The code that names a member of a run-time value or of a type, or null if the user's class may not.</summary>
    private string? Access(RunTime? holder, ISymbol member)
    {
        if (holder is null)
        {
            return reads.CanName(member) && member.ContainingType.ContainingType is not { IsStatic: true, Name: "" } ? $"{member.ContainingType.Code()}.@{member.Name}" : null;
        }

        bool isHidden = holder.Type.AndBases().TakeWhile(type => !type.Same(member.ContainingType)).Any(type => type.GetMembers(member.Name).Any(other => !other.IsOverride));
        bool needsCast = isHidden || (member.ContainingType.TypeKind == TypeKind.Interface && holder.Type.TypeKind is TypeKind.Class or TypeKind.Struct or TypeKind.Array);
        return !reads.CanName(member, needsCast ? member.ContainingType : holder.Type) ? null
            : needsCast ? $"(({member.ContainingType.Code()}){NotNull(holder)}).@{member.Name}" : $"{NotNull(holder)}.@{member.Name}";
    }

    private string? NotNull(RunTime? holder)
    {
        if (holder is { Type.IsReferenceType: true, Code: not "this" })
        {
            reads.Expect(holder.Code!, " is not null", "not be null");
        }

        return holder?.Code;
    }

    private Place Property(IPropertyReferenceOperation reference)
    {
        (IPropertySymbol property, SyntaxNode at) = (reference.Property, reference.Syntax);
        Place? receiver = reference.Instance is { } instance ? ReceiverOf(instance, property.GetMethod) : null;
        Value? holder = receiver?.Get();
        bool isFromLibrary = sources.Declaration(property) is null;
        if (holder is Sequence or RunTime && isFromLibrary && (holder is Sequence || LengthName(((RunTime)holder).Type) is not null))
        {
            if (property.Name is "Length" or "Count")
            {
                return ReadOnly(() => Length(holder, 0, whole: true) is { } length ? new Whole(length) : ReadMember((RunTime)holder, property, property.Type, at), at);
            }

            if (property.Name == "IsEmpty" && holder is Sequence items)
            {
                return ReadOnly(() => new Real(items.Length == 0 ? 1 : 0), at);
            }

            if (property.IsIndexer)
            {
                (Value Value, ITypeSymbol? Type)[] keys = [.. reference.Arguments.Select(argument => (Evaluate(argument.Value), argument.Value.Type))];
                bool isList = keys.All(key => key.Type?.SpecialType == SpecialType.System_Int32) && !property.ContainingType.Name.Contains("Dictionary");
                return isList ? Element(holder, [.. keys.Select(key => key.Value)], reference.Instance!.Type, at)
                    : ReadOnly(() => FromCode($"{NotNull(holder as RunTime)}[{string.Join(", ", Codes(keys) ?? throw new DiagnosticException(Rules.NotKnown, at, "A key"))}]", property.Type), at);
            }
        }

        Place[] arguments = Arguments(reference.Arguments);
        bool isBase = reference.Instance?.Syntax is BaseExpressionSyntax && IsOverridable(property);
        bool isComputed = sources.Body(property.GetMethod) is not null;
        if (!isComputed && !property.IsIndexer && !(property.IsStatic && property.ContainingType.VectorFields() is not null))
        {
            return isBase ? throw Unsupported(at) : Member(receiver, property, property.Type, at);
        }

        // Real C# computes a property of run-time values, unless it may give something that is needed now.
        Value Read() => isBase ? Inline(property.GetMethod!, receiver, arguments, at) : Call(property.GetMethod!, receiver, arguments, at);
        bool isOfParameters = holder is null or RunTime && !property.IsIndexer;
        Value? Leave() => isOfParameters && isComputed && !isBase && Access((RunTime?)holder, property) is not null
            ? ReadMember((RunTime?)holder, property, property.Type, at) : null;
        return new(
            () => (property.Type.IsDouble() || property.DeclaredSize() is not null ? Leave() : null)
                ?? Attempt(Read, rule => isOfParameters && rule != Rules.ReadingLimit) ?? Leave() ?? Read(),
            value => Call(property.SetMethod ?? throw Unsupported(at), receiver, [.. arguments, paths.Variable(value)], at));
    }

    /// <summary>A struct's method may change the variable that it is called on, unless that is read-only: then it gets a copy.</summary>
    private Place ReceiverOf(IOperation instance, IMethodSymbol? method)
    {
        Place place = LocateOrHold(instance);
        bool isVariable = instance switch
        {
            IParameterReferenceOperation parameter => parameter.Parameter.RefKind is RefKind.None or RefKind.Ref or RefKind.Out,
            ILocalReferenceOperation local => !local.Local.IsForEach && local.Local.RefKind != RefKind.In,
            IFieldReferenceOperation field => !field.Field.IsReadOnly,
            IPropertyReferenceOperation property => property.Property.ReturnsByRef,
            _ => true,
        };
        return instance.Type is { IsValueType: true } && method is not null && isVariable ? place : paths.Variable(place.Get());
    }
}
