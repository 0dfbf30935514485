using System.Globalization;
using HJ.SourceGen.Algebra;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace HJ.SourceGen.Reading.Interpretation;

/// <summary>Values that need no reading: defaults, constants, and vectors of given components.</summary>
internal static class Defaults
{
    public static Value Of(ITypeSymbol? type) => type switch
    {
        _ when type.IsDouble() || type.IsBool() => new Real(0),
        _ when type.IsInteger() => new Whole(0),
        _ when type.Parts() is { } parts => Composite.Of(parts.Select(part => part.Name), parts.Select(part => Of(part.Type))),
        { TypeKind: TypeKind.Struct, DeclaringSyntaxReferences.IsEmpty: false } => Blank(type),
        _ when type.Underlying() is not null || type is { IsReferenceType: true } => Constant(null, type),
        _ => Unusable.Nothing,
    };

    /// <summary>The fields of a struct or an object before any constructor has run.</summary>
    public static Composite Blank(ITypeSymbol type)
    {
        IFieldSymbol[] fields = [.. type.GetMembers().OfType<IFieldSymbol>().Where(field => !field.IsStatic)];
        return Composite.Of(
            fields.Select(field => (field.AssociatedSymbol ?? field).Name),
            fields.Select(field => field.Type.Same(type) ? Unusable.Nothing : Of(field.Type)));
    }

    public static Value Constant(object? value, ITypeSymbol? type) => value switch
    {
        null => Unusable.Nothing with { Code = "null" },
        double number => new Real(number),
        bool flag => new Real(flag ? 1 : 0),
        char character => new Whole(character),
        IConvertible number when type.IsInteger() => new Whole(number.ToInt64(CultureInfo.InvariantCulture)),

        // Real C# computes with the other types, at run time.
        _ => new RunTime(type!) { Code = $"(({type!.Code()})({Literal(value)}))" },
    };

    public static Value Vector(ITypeSymbol type, Expr[] components)
    {
        if (type.Parts() is not { } parts)
        {
            return new Real(components[0]);
        }

        Expr[][] split = components.Split(components.Length / parts.Length);
        return Composite.Of(parts.Select(part => part.Name), parts.Select((part, i) => Vector(part.Type, split[i])));
    }

    public static int ComponentCount(ITypeSymbol type) => type.Parts()?.Sum(part => ComponentCount(part.Type)) ?? 1;

    private static string Literal(object value) =>
        SymbolDisplay.FormatPrimitive(value, quoteStrings: true, useHexadecimalNumbers: false) + value switch { float => "f", decimal => "m", _ => "" };
}
