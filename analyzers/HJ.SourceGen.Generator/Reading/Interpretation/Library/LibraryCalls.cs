using HJ.SourceGen.Algebra;
using Microsoft.CodeAnalysis;
using static HJ.SourceGen.Reading.Interpretation.Refusals;

namespace HJ.SourceGen.Reading.Interpretation;

/// <summary>A call with the values of its receiver and arguments.</summary>
internal sealed record CallSite(IMethodSymbol Method, Value? Holder, Value[] Arguments, SyntaxNode At)
{
    /// <summary>The receiver, if there is one, and then the arguments.</summary>
    public Value[] All => Holder is null ? Arguments : [Holder, .. Arguments];

    /// <summary>The method of a parameter that is a delegate.</summary>
    public IMethodSymbol DelegateOf(int argument) => (Method.Parameters[argument].Type as INamedTypeSymbol)?.DelegateInvokeMethod ?? throw Unsupported(At);
}

/// <summary>Calls of methods without source: from a table where the function is known, else left to run time.</summary>
internal sealed class LibraryCalls(Interpreter reader)
{
    // Beyond this a double no longer holds every integer with room to spare.
    private const double LargestExactInteger = 1e15;

    public Value Call(CallSite call)
    {
        IMethodSymbol method = Draws.IsDraw(call.Method) ? throw Draws.Refusal(call.Method, call.At) : call.Method;
        bool isStatement = method is { ReturnsVoid: true, MethodKind: not MethodKind.Constructor };
        if ((Known(call) ?? (isStatement ? new ArgumentChecks(reader).Read(call) : LeaveToRunTime(call, WidestReach(method)))) is { } result)
        {
            return result;
        }

        string member = method.MethodKind == MethodKind.Constructor ? "" : "." + (method.AssociatedSymbol ?? method).Name;
        throw Foreign(call.At, method.MethodKind == MethodKind.DelegateInvoke
            ? "a call of a delegate that is set at run time"
            : $"a call of {method.ContainingType.Name}{member}, whose source is not in this project,");
    }

    /// <summary>What has no derivative may move with the time. It may move with the state if none is needed, or if it is constant between jumps.</summary>
    public Reach WidestReach(IMethodSymbol method) => reader.DerivativeDepth > 0 || method.ReturnType.IsInteger() || method.ReturnType.IsBool() ? Reach.State : Reach.Time;

    /// <summary>The call as a parameter or an outside call, or null if it depends on more than it may, or the user's class may not make it.</summary>
    public Value? LeaveToRunTime(CallSite call, Reach reach) =>
        new CallCode(reader, reach).Of(call) is { } code ? ValueOf(call, code) : null;

    public Value ValueOf(CallSite call, string code)
    {
        ITypeSymbol type = call.Method.MethodKind == MethodKind.Constructor ? call.Method.ContainingType : call.Method.ReturnType;
        Value value = reader.Code.ToValue(reader.Code.WhereNeeded(code), type);
        bool isNumeric = type.IsDouble() || type.VectorFields() is not null;
        reader.Singularities.Note(isNumeric ? reader.Code.Components(value, type, call.At) : [], call.At);
        return value;
    }

    /// <summary>A function of Math, or null if it is not known.</summary>
    public Value? OfMath(string name, Value[] arguments, ITypeSymbol type, SyntaxNode at, string? code = null)
    {
        Expr Number(Value value) => MathFunctions.HasEdge(name) ? reader.Code.Exact(value, at) : reader.Code.WithExactSign(value, at);
        if (MathFunctions.Evaluate(name, [.. arguments.Select(Number)]) is not { } results)
        {
            return null;
        }

        reader.Singularities.Note(results, at);
        Value value = results.Length > 1 ? Composite.Tuple([.. results.Select(result => new Real(result))])
            : type.IsInteger() && results[0].IsConstant ? new Whole((long)results[0].Factor)
            : new Real(reader.Kinks.Note(results[0], at));
        return reader.Code.Computed(value, type.IsInteger() || type.IsBool() ? null : code, MathFunctions.NeedsExactArgument(name));
    }

    private static bool IsMath(INamedTypeSymbol type) => type.Is("System", "Math") || type.IsNumber();

    private static bool IsLong(Value value) => value is Stretch or RunTime or Real or Whole { Number: > Limits.ShortLoop };

    private Value? Known(CallSite call)
    {
        INamedTypeSymbol type = call.Method.ContainingType;
        return type.VectorFields() is not null ? OnVector(call)
            : call is { Method.Name: "ToArray" or "Clone", All.Length: 1 } && call.All[0] is RunTime original
                && original.Type.ItemType() is { } item ? Copy(call, original, item)
            : type.Is("System.Linq", "Enumerable") ? Query(call)
            : type.IsList() ? new ListMethods(reader, call).Evaluate()
            : type.Underlying() is { } inner && call.Holder is not (null or RunTime) ? reader.Nulls.Member(call.Method.Name, call.Holder, call.Arguments, inner, call.At)
            : IsMath(type) && call.Method.IsStatic ? OfMath(call)
            : new SequenceMethods(reader, call).Evaluate() ?? Special(call);
    }

    /// <summary>A copy of a collection of the class is left to C#, unless the method goes on to write to it.</summary>
    private Value? Copy(CallSite call, RunTime original, ITypeSymbol item)
    {
        if (reader.Demands.Of(call.At) is null)
        {
            Value? copy = call.Method.ContainingType.Is("System.Linq", "Enumerable") ? Query(call) : LeaveToRunTime(call, WidestReach(call.Method));
            return copy is RunTime array ? array with { CopiedAt = call.At } : copy;
        }

        return reader.Stretches?.Of(original, call.At) is { } items ? reader.Stretches.Copy(items, item, call.At)
            : reader.Sequences.Of(reader.Sequences.Values(reader.Sequences.AsSequence(original, call.At), call.At));
    }

    private Value? Special(CallSite call) =>
        call.Arguments.OfType<Real>().Any(argument => argument.Expr.Rate != Rate.PerCall) ? new SpecialFunctions(reader, call).Evaluate() : null;

    /// <summary>A query of parameters is left to C#, so that their number may change. Where it cannot be unrolled, it may still be one of the time.</summary>
    private Value? Query(CallSite call)
    {
        Value? Kept() => reader.Stretches is { } stretches && call.Arguments.Any(IsLong) ? new StretchMethods(reader, stretches, call).OfQuery() : null;
        Value? Unrolled() => Kept() ?? new Queries(reader, call).Evaluate();
        Value? runTime = call.Arguments.FirstOrDefault() is RunTime || (reader.Loops is not null && call.Method.Name == "Range" && call.Arguments[1] is RunTime)
            ? LeaveToRunTime(call, Reach.Parameters) : null;
        if (runTime is not null)
        {
            return runTime is RunTime whole ? whole with { Unroll = Unrolled } : runTime;
        }

        Outcome unrolled = reader.Try(Unrolled);
        Value? read = unrolled.Obstacle == Obstacle.NotKnown ? null : unrolled.OrThrow();
        return read ?? LeaveToRunTime(call, WidestReach(call.Method)) ?? unrolled.OrThrow();
    }

    private Value? OfMath(CallSite call)
    {
        IMethodSymbol method = call.Method;
        bool isWhole = method.ReturnType.IsInteger();
        bool fitsInDoubles = method.Parameters.All(parameter => parameter.Type.IsDouble() || parameter.Type.IsInteger())
            && call.Arguments.OfType<Whole>().All(whole => Math.Abs((double)whole.Number) < LargestExactInteger)
            && (!isWhole || method.Name is "Abs" or "Sign" or "Min" or "Max" or "Clamp");
        string? code = new CallCode(reader, Reach.Parameters).Of(call);
        bool isConstant = call.Arguments.All(value => value is Whole or Real { Expr.IsConstant: true });
        bool isOfIndices = OutsideLog.IsLate(code) && call.Arguments.All(value => reader.Code.AsWhole(value) is not null) && method.Name != "Sign";
        bool isLeftToCSharp = code is not null && !isConstant && !(isWhole && isOfIndices)
            && (isWhole || method.ReturnType.IsBool() || method.Name.EndsWith("Remainder", StringComparison.Ordinal));
        return fitsInDoubles && !isLeftToCSharp ? OfMath(method.Name, call.Arguments, method.ReturnType, call.At, code) : null;
    }

    private Value? OnVector(CallSite call)
    {
        (IMethodSymbol method, SyntaxNode at) = (call.Method, call.At);
        ITypeSymbol[] types = [.. call.Holder is null ? [] : new[] { method.ContainingType }, .. method.Parameters.Select(parameter => parameter.Type)];
        ITypeSymbol type = method.MethodKind == MethodKind.Constructor ? method.ContainingType : method.ReturnType;
        if (!types.Append(type).All(each => each.IsNumber() || each.VectorFields() is not null))
        {
            return null;
        }

        if (method.Name == "get_Item")
        {
            Value[] entries = [.. reader.Code.Components(call.Holder!, types[0], at).Select(entry => new Real(entry))];
            Sequence items = reader.Sequences.Of(entries, [.. call.Arguments.Select(_ => Math.Min(3, entries.Length))]);
            return RunTimeCode.WithCode(reader.Sequences.Element(items, call.Arguments, null, at).Get(), new CallCode(reader, Reach.Parameters).Of(call));
        }

        Expr[][] arguments = [.. call.All.Select((value, i) => reader.Code.Components(value, types[i], at))];
        Expr[]? result = method.ContainingType.IsComplex()
            ? ComplexFunctions.Evaluate(method.Name, arguments)
            : VectorFunctions.Evaluate(method.Name, arguments, Defaults.ComponentCount(type));
        reader.Singularities.Note(result ?? [], at);
        return result is null ? null : reader.Code.Computed(Defaults.Vector(type, result), new CallCode(reader, Reach.Parameters).Of(call));
    }
}
