using Microsoft.CodeAnalysis;
using static HJ.SourceGen.Reading.Interpretation.Refusals;

namespace HJ.SourceGen.Reading.Interpretation;

/// <summary>The fields and properties of what lives outside the method. They become run-time parameters.</summary>
internal sealed class OuterMembers(Interpreter reader)
{
    /// <summary>What sizes a loop or picks an index must be known now. The declaration supplies it, and each call checks it.</summary>
    public Value Read(RunTime? holder, ISymbol member, ITypeSymbol type, SyntaxNode at)
    {
        string code = ByName(holder, member) ?? ByAccessor(holder, member, type)
            ?? throw Unsupported(at, $"{Quote(at)}, which {reader.Owner.Name} has no access to,");
        if (member.DeclaredSize() is { } size && type.LengthName() is { } length)
        {
            var sized = new RunTime(type, new Sequence(_ => reader.Paths.Variable(null), size)) { Code = code };
            reader.Reads.Expect(reader.Code.NotNull(sized), $".{length} == {Literals.Of(size)}", $"have length {Literals.Of(size)}");
            return sized;
        }

        if (member.SizeName() is { } name && type.LengthName() is { } measure)
        {
            reader.Reads.Expect(reader.Code.NotNull(new(type) { Code = code }), $".{measure} == {Size(name, member).Code}", $"have the length that {name} gives");
        }

        bool isFixed = member is IFieldSymbol { IsReadOnly: true } or IPropertySymbol { IsReadOnly: true };
        bool mayBeNeededNow = (type is IArrayTypeSymbol && (isFixed || reader.Loops is null)) || (isFixed && type.IsInteger());
        return reader.Code.ToValue(code, type, mayBeNeededNow ? InitialValue(member) : null, isFixed);
    }

    /// <summary>The size that [Size(nameof(member))] on a symbol stands for. Its code refuses a null or a negative one.</summary>
    public (Value Count, string Code) Size(string name, ISymbol sized)
    {
        INamedTypeSymbol owner = reader.Owner;
        ISymbol? member = owner.AndBases().Concat(owner.AndContainers()).SelectMany(part => part.GetMembers(name)).FirstOrDefault(each => each is IFieldSymbol or IPropertySymbol)
            ?? owner.InstanceConstructors.Where(constructor => reader.Sources.Declaration(constructor) is Microsoft.CodeAnalysis.CSharp.Syntax.TypeDeclarationSyntax)
                .SelectMany(constructor => constructor.Parameters).FirstOrDefault(parameter => parameter.Name == name);
        ITypeSymbol? type = (member as IFieldSymbol)?.Type ?? (member as IPropertySymbol)?.Type ?? (member as IParameterSymbol)?.Type;
        RunTime? holder = member is { IsStatic: true } ? null : new(owner) { Code = "this" };
        string? code = type is null ? null : ByName(holder, member!) ?? ByAccessor(holder, member!, type);
        bool isNumber = type?.SpecialType == SpecialType.System_Int32;
        Signature.Require(code is not null && (isNumber || type!.LengthName() is not null), sized,
            $"Make '{name}' in [Size] the name of an int, an array or a list: a field, a property or a parameter of the primary constructor of {owner.Name}");

        var count = new RunTime(reader.Sources.Compilation.GetSpecialType(SpecialType.System_Int32)) { Code = isNumber ? code : $"{code}.{type!.LengthName()}" };
        string orNull = isNumber || type!.IsValueType ? count.Code! : $"{code}?.{type.LengthName()}";
        return (count, $"global::HJ.CompilerServices.Members.Size({orNull}, {Literals.Of(name)}, {Literals.Of(owner.Name)})");
    }

    private string? ByName(RunTime? holder, ISymbol member) => member switch
    {
        IParameterSymbol when holder?.Code == "this" && member.ContainingType.OriginalDefinition.Same(reader.Owner) => "@" + member.Name,
        IParameterSymbol or IFieldSymbol { AssociatedSymbol: not null } => null,
        _ => reader.Code.Access(holder, member),
    };

    /// <summary>Reads the field behind a member that the user's class may not name.</summary>
    private string? ByAccessor(RunTime? holder, ISymbol member, ITypeSymbol type)
    {
        bool isComputed = member is IPropertySymbol property && reader.Sources.Body(property.GetMethod) is not null;
        if (isComputed || reader.Sources.Declaration(member) is null || member.IsOverridable())
        {
            return null;
        }

        string field = member switch
        {
            IPropertySymbol => $"<{member.Name}>k__BackingField",
            IFieldSymbol => member.Name,
            _ => Places.FieldName(member),
        };
        return reader.Reads.Reach(member, field, type, holder is null ? null : reader.Code.NotNull(holder));
    }

    /// <summary>The value of a member's initializer, if it has one that can be read and that nothing is likely to replace.</summary>
    private Value? InitialValue(ISymbol member)
    {
        Dictionary<ISymbol, Value?> known = reader.Sources.InitialValues;
        if (!known.TryGetValue(member, out Value? value))
        {
            // An initializer that comes back to its own member learns nothing from it.
            known[member] = null;
            bool mayLast = !member.IsOverridable() && !reader.Sources.IsNamedInConstructor(member);
            known[member] = value = mayLast && reader.Sources.Initializer(member) is { } initializer ? RunApart(initializer) : null;
        }

        return value;
    }

    /// <summary>Only lengths and integers are wanted of it, so it runs on a graph of its own, and leaves nothing behind.</summary>
    private Value? RunApart(IOperation initializer)
    {
        var apart = new Interpreter(reader.Owner, reader.Sources, new(reader.Sources.Cancellation), new(), keepsLoops: false);
        try
        {
            return apart.Try(() => apart.Evaluate(initializer)).Value;
        }
        catch (Exception error) when (error is ObstacleException or TooLargeException or PathEndedException or ReadAgainException)
        {
            return null;
        }
    }
}
