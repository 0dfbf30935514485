using Microsoft.CodeAnalysis;
using Kind = Microsoft.CodeAnalysis.Operations.BinaryOperatorKind;

namespace HJ.SourceGen.Reading.Interpretation;

/// <summary>A call of a static abstract member, such as T.Sqrt or an operator, through the type that T stands for.</summary>
internal sealed class GenericMath(Interpreter reader)
{
    public Value Call(IMethodSymbol method, ITypeSymbol? through, SyntaxNode at, params Value[] arguments)
    {
        if (through is null || !(method.IsAbstract || method.IsVirtual))
        {
            return reader.Calls.Call(method, at, arguments);
        }

        ITypeSymbol type = reader.Stack.Top.Actual(through);
        ITypeSymbol[] types = [.. method.Parameters.Select(parameter => reader.Stack.Top.Actual(parameter.Type))];
        bool Fits(IMethodSymbol member) => member.IsStatic && !member.IsGenericMethod && member.Parameters.Length == types.Length
            && member.Parameters.All(parameter => parameter.Type.Same(types[parameter.Ordinal]));
        bool Implements(IMethodSymbol member) => member.ExplicitInterfaceImplementations.Any(other => other.OriginalDefinition.Same(method.OriginalDefinition));
        IMethodSymbol[] members = [.. type.GetMembers().OfType<IMethodSymbol>().Where(Fits)];
        IMethodSymbol? own = members.FirstOrDefault(Implements) is { } hidden && reader.Sources.Declaration(hidden) is not null
            ? hidden
            : members.FirstOrDefault(member => member.Name == method.Name && member.DeclaredAccessibility == Accessibility.Public);
        return (type.IsDouble() || type.IsInteger() ? OfNumber(method, type, types, arguments, at) : null)
            ?? (type.IsComplex() ? OfComplex(method, type, types, arguments, at) : null)
            ?? reader.Calls.Call(own ?? throw Refusals.Unsupported(at, $"{Refusals.Quote(at)} for the type {type}"), at, arguments);
    }

    private static bool IsCreation(IMethodSymbol method) => method.Name is "CreateChecked" or "CreateSaturating" or "CreateTruncating";

    private static double? Constant(string getter) => getter switch
    {
        "get_Zero" or "get_AdditiveIdentity" => 0,
        "get_One" or "get_MultiplicativeIdentity" => 1,
        "get_NegativeOne" => -1,
        "get_Pi" => Math.PI,
        "get_Tau" => 2 * Math.PI,
        "get_E" => Math.E,
        "get_PositiveInfinity" => double.PositiveInfinity,
        "get_NegativeInfinity" => double.NegativeInfinity,
        _ => null,
    };

    private Value? OfNumber(IMethodSymbol method, ITypeSymbol type, ITypeSymbol[] types, Value[] arguments, SyntaxNode at)
    {
        Value Known(double number) => type.IsDouble() ? new Real(number) : new Whole((long)number);
        Value Operate(Kind kind, Value a, Value b) => reader.Operators.Operate(new(kind, reader.Stack.Top.Actual(method.ReturnType), at), new(a, type), new(b, type));
        return method.Name switch
        {
            _ when Constant(method.Name) is { } number => Known(number),
            _ when IsCreation(method) && type.IsDouble() && types[0].IsNumber() => reader.Conversions.Coerce(arguments[0], type, at),
            "op_UnaryPlus" => arguments[0],
            "op_UnaryNegation" => Operate(Kind.Multiply, Known(-1), arguments[0]),
            _ when arguments.Length == 2 && Arithmetic.KindOf(method.Name) is { } kind => Operate(kind, arguments[0], arguments[1]),
            _ => null,
        };
    }

    private Value? OfComplex(IMethodSymbol method, ITypeSymbol type, ITypeSymbol[] types, Value[] arguments, SyntaxNode at) =>
        Constant(method.Name) is { } number ? Defaults.Vector(type, [number, 0])
        : IsCreation(method) && types[0].IsNumber() ? Defaults.Vector(type, [reader.Code.AsReal(arguments[0], at), 0])
        : null;
}
