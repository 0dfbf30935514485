using Microsoft.CodeAnalysis;

namespace HJ.SourceGen.Reading.Interpretation;

/// <summary>Questions about types and symbols.</summary>
internal static class Types
{
    private static readonly string[] Axes = ["X", "Y", "Z"], Rows = ["Row1", "Row2", "Row3"], ComplexParts = ["Real", "Imaginary"];

    public static bool IsDouble(this ITypeSymbol? type) => type?.SpecialType == SpecialType.System_Double;

    public static bool IsBool(this ITypeSymbol? type) => type?.SpecialType == SpecialType.System_Boolean;

    /// <summary>The range of an integer type that fits in a long, or null.</summary>
    public static (long Min, long Max)? Range(this ITypeSymbol? type) => ((type as INamedTypeSymbol)?.EnumUnderlyingType ?? type)?.SpecialType switch
    {
        SpecialType.System_SByte => (sbyte.MinValue, sbyte.MaxValue),
        SpecialType.System_Byte => (0, byte.MaxValue),
        SpecialType.System_Int16 => (short.MinValue, short.MaxValue),
        SpecialType.System_UInt16 or SpecialType.System_Char => (0, ushort.MaxValue),
        SpecialType.System_Int32 => (int.MinValue, int.MaxValue),
        SpecialType.System_UInt32 => (0, uint.MaxValue),
        SpecialType.System_Int64 => (long.MinValue, long.MaxValue),
        _ => null,
    };

    public static bool IsInteger(this ITypeSymbol? type) => type.Range() is not null;

    public static bool IsNumber(this ITypeSymbol? type) => type?.SpecialType is >= SpecialType.System_Char and <= SpecialType.System_Double || type.IsInteger();

    /// <summary>Whether this is a type from a library with that namespace and name, and not the user's own of the same name.</summary>
    public static bool Is(this ITypeSymbol? type, string space, string name) =>
        type is not null && type.Name == name && type.ContainingType is null && type.DeclaringSyntaxReferences.IsEmpty && type.ContainingNamespace?.ToDisplayString() == space;

    /// <summary>Whether this is the runtime's type of that name. In an editor the runtime may be a project, and have source.</summary>
    public static bool IsOfRuntime(this ITypeSymbol? type, string name) =>
        type is { ContainingNamespace: { Name: "HJ", ContainingNamespace.IsGlobalNamespace: true } } && type.Name == name;

    /// <summary>The element type of a Span or ReadOnlySpan, or null.</summary>
    public static ITypeSymbol? SpanElement(this ITypeSymbol? type) =>
        type is INamedTypeSymbol { Arity: 1 } span && (span.Is("System", "Span") || span.Is("System", "ReadOnlySpan")) ? span.TypeArguments[0] : null;

    public static ITypeSymbol? Element(this ITypeSymbol? type) => (type as IArrayTypeSymbol)?.ElementType ?? type.SpanElement();

    /// <summary>The type of the items of an array, a span or an IEnumerable, or null.</summary>
    public static ITypeSymbol? ItemType(this ITypeSymbol? type) => type.Element()
        ?? (type is INamedTypeSymbol named ? named.AllInterfaces.Prepend(named) : []).FirstOrDefault(each => each.Is("System.Collections.Generic", "IEnumerable"))?.TypeArguments[0];

    /// <summary>T, for a Nullable of T; else null.</summary>
    public static ITypeSymbol? Underlying(this ITypeSymbol? type) =>
        type is INamedTypeSymbol { OriginalDefinition.SpecialType: SpecialType.System_Nullable_T } nullable ? nullable.TypeArguments[0] : null;

    public static bool IsComplex(this ITypeSymbol? type) => type.Is("System.Numerics", "Complex");

    public static bool IsList(this ITypeSymbol? type) => type.Is("System.Collections.Generic", "List");

    /// <summary>The name of a collection's length, or null if the type has none.</summary>
    public static string? LengthName(this ITypeSymbol type) => type is IArrayTypeSymbol
        ? "Length"
        : PublicProperties(type, type.TypeKind == TypeKind.Interface).FirstOrDefault(property => property.Name is "Length" or "Count")?.Name;

    public static ITypeSymbol? IndexedType(this ITypeSymbol type) => PublicProperties(type, withInterfaces: true).FirstOrDefault(property => property.IsIndexer)?.Type;

    public static bool IsOverridable(this ISymbol member) =>
        (member.IsVirtual || member.IsAbstract || member.IsOverride) && !member.IsSealed && !member.ContainingType.IsSealed;

    /// <summary>The fields of Vec2, Vec3, Mat3 or Complex, or null for another type.</summary>
    public static string[]? VectorFields(this ITypeSymbol? type) =>
        type.IsComplex() ? ComplexParts
        : type is not { IsValueType: true, ContainingNamespace: { Name: "HJ", ContainingNamespace.IsGlobalNamespace: true } } ? null : type.Name switch
        {
            "Vec2" => [Axes[0], Axes[1]],
            "Vec3" => Axes,
            "Mat3" => Rows,
            _ => null,
        };

    /// <summary>The parts of a vector, matrix or tuple, or null.</summary>
    public static (string Name, ITypeSymbol Type)[]? Parts(this ITypeSymbol? type) =>
        type is INamedTypeSymbol { IsTupleType: true } tuple ? [.. tuple.TupleElements.Select((element, i) => (Composite.Item(i), element.Type))]
        : type.VectorFields()?.Select(name => (name, type!.GetMembers(name).OfType<IPropertySymbol>().First().Type)).ToArray();

    public static string Code(this ITypeSymbol type) => type.ToDisplayString(SymbolDisplayFormat.FullyQualifiedFormat);

    public static AttributeData? Attribute(this ISymbol symbol, string name) =>
        symbol.GetAttributes().FirstOrDefault(data => data.AttributeClass.IsOfRuntime(name + "Attribute"));

    public static int? DeclaredSize(this ISymbol symbol) => symbol.Attribute("Size") is { ConstructorArguments: { Length: 1 } arguments } ? arguments[0].Value as int? : null;

    /// <summary>The member that [Size(nameof(member))] names.</summary>
    public static string? SizeName(this ISymbol symbol) => symbol.Attribute("Size")?.ConstructorArguments.FirstOrDefault().Value as string;

    public static bool Same(this ISymbol? a, ISymbol? b) => SymbolEqualityComparer.Default.Equals(a, b);

    public static IEnumerable<INamedTypeSymbol> AndBases(this ITypeSymbol? type)
    {
        for (var current = type as INamedTypeSymbol; current is not null; current = current.BaseType)
        {
            yield return current;
        }
    }

    /// <summary>The type and those that it is nested in, innermost first.</summary>
    public static IEnumerable<INamedTypeSymbol> AndContainers(this INamedTypeSymbol? type)
    {
        for (; type is not null; type = type.ContainingType)
        {
            yield return type;
        }
    }

    private static IEnumerable<IPropertySymbol> PublicProperties(ITypeSymbol type, bool withInterfaces) =>
        type.AndBases().Concat(withInterfaces ? type.AllInterfaces : []).SelectMany(part => part.GetMembers())
            .OfType<IPropertySymbol>().Where(property => property.DeclaredAccessibility == Accessibility.Public);
}
