using HJ.SourceGen.Algebra;
using Microsoft.CodeAnalysis;
using static HJ.SourceGen.Reading.Interpretation.Refusals;

namespace HJ.SourceGen.Reading.Interpretation;

/// <summary>A call with the values of its receiver and arguments.</summary>
internal sealed record CallSite(IMethodSymbol Method, Value? Holder, Value[] Arguments, SyntaxNode At)
{
    /// <summary>The receiver, if there is one, and then the arguments.</summary>
    public Value[] All => Holder is null ? Arguments : [Holder, .. Arguments];
}

/// <summary>Calls of methods without source: from a table where the function is known, else left to run time.</summary>
internal sealed class LibraryCalls(Interpreter reader)
{
    // Beyond this a double no longer holds every integer with room to spare.
    private const double LargestExactInteger = 1e15;

    public Value Call(CallSite call)
    {
        if (call.Method.ContainingType.VectorFields() is not null)
        {
            return OnVector(call);
        }

        if (Known(call) is { } known)
        {
            return known;
        }

        if (IsPure(call.Method) && LeaveToRunTime(call) is { } parameter)
        {
            return parameter;
        }

        IMethodSymbol method = call.Method;
        string member = method.MethodKind == MethodKind.Constructor ? "" : "." + (method.AssociatedSymbol ?? method).Name;
        throw Unsupported(call.At, $"a call of {method.ContainingType.Name}{member}, whose source is not in this project,");
    }

    /// <summary>The call as a parameter, or null if it depends on the state or the user's class may not make it.</summary>
    public Value? LeaveToRunTime(CallSite call) => CodeOf(call) is { } code ? reader.Code.ToValue(code, call.Method.ReturnType) : null;

    private static bool IsMath(INamedTypeSymbol type) => type.Is("System", "Math") || type.IsNumber();

    private static bool IsLinq(IMethodSymbol method) => method.ContainingType.Is("System.Linq", "Enumerable");

    private static bool IsPure(IMethodSymbol method) =>
        IsMath(method.ContainingType) || method.ContainingType.Is("System", "MathF") || IsLinq(method) || method.Name == "GetLength"
        || (method.IsStatic && method.Parameters.Length > 0 && method.Parameters.All(parameter => parameter.Type.IsNumber()));

    private Value? Known(CallSite call)
    {
        if (IsLinq(call.Method) && call is { Method.Name: "Range", Arguments.Length: 2 } && call.Arguments[0] is Whole first)
        {
            int length = NotNegative(Refusals.Known(call.Arguments[1], call.At, "The length of a range"), call.At);
            return new Sequence(i => reader.Paths.Variable(new Whole(first.Number + i)), length);
        }

        return IsMath(call.Method.ContainingType) && call.Method.IsStatic ? OfMath(call) : new SequenceMethods(reader, call).Evaluate();
    }

    private string? CodeOf(CallSite call)
    {
        IMethodSymbol method = call.Method;
        bool isPlain = method is { ReturnsVoid: false, MethodKind: MethodKind.Ordinary } && method.Parameters.All(parameter => parameter.RefKind == RefKind.None);
        if (!isPlain || call.Holder is not (null or RunTime)
            || reader.Code.OfAll(call.Arguments.Select((value, i) => new Typed(value, method.Parameters[i].Type))) is not { } arguments
            || reader.Code.Access((RunTime?)call.Holder, method) is not { } name)
        {
            return null;
        }

        string typeArguments = method.IsGenericMethod ? $"<{string.Join(", ", method.TypeArguments.Select(Types.Code))}>" : "";
        return $"{name}{typeArguments}({string.Join(", ", arguments)})";
    }

    private Value? OfMath(CallSite call)
    {
        IMethodSymbol method = call.Method;
        bool isWhole = method.ReturnType.IsInteger();
        bool fitsInDoubles = method.Parameters.All(parameter => parameter.Type.IsDouble() || parameter.Type.IsInteger())
            && call.Arguments.OfType<Whole>().All(whole => Math.Abs((double)whole.Number) < LargestExactInteger)
            && (!isWhole || method.Name is "Abs" or "Sign" or "Min" or "Max" or "Clamp");
        if (!fitsInDoubles || MathFunctions.Evaluate(method.Name, [.. call.Arguments.Select(value => reader.Code.AsReal(value, call.At))]) is not { } results)
        {
            return null;
        }

        if (results.Length > 1)
        {
            return Composite.Tuple([.. results.Select(result => new Real(result))]);
        }

        if (isWhole && results[0].IsConstant)
        {
            return new Whole((long)results[0].Factor);
        }

        return (isWhole ? LeaveToRunTime(call) : null) ?? new Real(reader.Kinks.Note(results[0], call.At)) { Code = CodeOf(call) };
    }

    private Value OnVector(CallSite call)
    {
        (IMethodSymbol method, SyntaxNode at) = (call.Method, call.At);
        Expr[] Components(Value value) => value is Composite { Fields: var fields }
            ? [.. fields.OrderBy(field => field.Key, StringComparer.Ordinal).SelectMany(field => Components(field.Value))]
            : [reader.Code.AsReal(value, at)];

        if (method.Name == "get_Item")
        {
            Expr[] entries = Components(call.Holder!);
            int side = Math.Min(3, entries.Length);
            return new Real(entries[call.Arguments.Aggregate(0, (offset, index) => offset * side + InRange(Refusals.Known(index, at, "An index"), side, at))]);
        }

        ITypeSymbol type = method.MethodKind == MethodKind.Constructor ? method.ContainingType : method.ReturnType;
        Expr[]? result = VectorFunctions.Evaluate(method.Name, [.. call.All.Select(Components)], Defaults.ComponentCount(type));
        return Defaults.Vector(type, result ?? throw Unsupported(at));
    }
}
