using System.Collections.Immutable;
using HJ.SourceGen.Algebra;
using HJ.SourceGen.Diagnostics;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace HJ.SourceGen.Reading.Interpretation;

/// <summary>Calls: inlined where there is source, from a table where the function is known, else left to run time.</summary>
internal sealed partial class Interpreter
{
    private static bool IsOverridable(ISymbol member) => (member.IsVirtual || member.IsAbstract || member.IsOverride) && !member.IsSealed && !member.ContainingType.IsSealed;

    private static bool IsMath(INamedTypeSymbol type) => type.Is("System", "Math") || type.IsNumber();

    /// <summary>The method that a call runs, if no class can change that.</summary>
    private static IMethodSymbol Resolve(IMethodSymbol method, Value? receiver, SyntaxNode at)
    {
        if (!IsOverridable(method))
        {
            return method;
        }

        ITypeSymbol? type = (receiver as RunTime)?.Type;
        IMethodSymbol known = type?.FindImplementationForInterfaceMember(method) as IMethodSymbol ?? method;
        bool Overrides(IMethodSymbol? candidate) => candidate is not null && (candidate.Same(known) || Overrides(candidate.OverriddenMethod));
        IMethodSymbol? last = type.AndBases().SelectMany(part => part.GetMembers(known.Name)).OfType<IMethodSymbol>().FirstOrDefault(Overrides);
        return last is not null && (type!.IsSealed || (!IsOverridable(last) && known.Same(method))) ? last : throw new DiagnosticException(Rules.Overridable, at, method.Name);
    }

    private Place[] Arguments(ImmutableArray<IArgumentOperation> arguments)
    {
        var places = new Place[arguments.Length];
        foreach (IArgumentOperation argument in arguments)
        {
            IParameterSymbol parameter = argument.Parameter ?? throw Unsupported(argument.Syntax);
            bool isShared = parameter.RefKind != RefKind.None && argument.Value is not IPropertyReferenceOperation { Property.RefKind: RefKind.None };
            places[parameter.Ordinal] = isShared ? LocateOrHold(argument.Value) : paths.Variable(Evaluate(argument.Value));
        }

        return places;
    }

    private Value Invoke(IInvocationOperation call)
    {
        IMethodSymbol method = call.TargetMethod;
        if (method.ContainingType.Is("System.Diagnostics", "Debug"))
        {
            return Unusable.Nothing;
        }

        Place? receiver = call.Instance is { } instance ? ReceiverOf(instance, method) : null;
        Place[] arguments = Arguments(call.Arguments);
        if (method.GetAttributes().Any(attribute => attribute.AttributeClass.Is("System.Diagnostics", "ConditionalAttribute")))
        {
            throw Unsupported(call.Syntax, $"the conditional method {method.Name}");
        }

        return receiver?.Get() switch
        {
            Function { Body: null, Method.MethodKind: not MethodKind.LocalFunction } group => Call(group.Method, group.Receiver, arguments, call.Syntax),
            Function function => Inline(function.Method, function.Closure.This, arguments, call.Syntax, function.Closure, function.Body),
            _ when method.MethodKind == MethodKind.DelegateInvoke => throw Unsupported(call.Syntax, "a call of a delegate that is set at run time"),
            _ when method.MethodKind == MethodKind.LocalFunction => Inline(method, frame.This, arguments, call.Syntax, frame),
            _ when call.Instance?.Syntax is BaseExpressionSyntax => Inline(method, receiver, arguments, call.Syntax),
            _ => Call(method, receiver, arguments, call.Syntax),
        };
    }

    private Value Call(IMethodSymbol method, SyntaxNode at, params Value[] arguments) => Call(method, null, [.. arguments.Select(paths.Variable)], at);

    private Value Call(IMethodSymbol method, Place? receiver, Place[] arguments, SyntaxNode at)
    {
        Value? holder = receiver?.Get();
        Value[] values = [.. arguments.Select(argument => argument.Get())], all = holder is null ? values : [holder, .. values];
        string? Code() => CallCode(method, holder, values);
        if (method.ContainingType.VectorFields() is not null)
        {
            return CallOnVector(method, all, at);
        }

        if (sources.Declaration(method) is not null)
        {
            // A function of parameters alone that cannot be unrolled, or may be overridden, is still a parameter.
            Value Read() => Inline(Resolve(method, holder, at), receiver, arguments, at);
            bool isOfParameters = all.All(value => value is Whole or Real { Expr.IsConstant: true } or { Code: not null });
            return !isOfParameters ? Read()
                : Attempt(Read, rule => rule == Rules.NotKnown || rule == Rules.Overridable) ?? (Code() is { } code ? FromCode(code, method.ReturnType) : Read());
        }

        if (method.Name == "Range" && method.ContainingType.Is("System.Linq", "Enumerable") && values is { Length: 2 } && values[0] is Whole first)
        {
            return new Sequence(i => paths.Variable(new Whole(first.Number + i)), InRange(AsKnown(values[1], at, "The length of a range"), int.MaxValue, at));
        }

        bool isPure = IsMath(method.ContainingType) || method.ContainingType.Is("System", "MathF")
            || method.ContainingType.Is("System.Linq", "Enumerable") || method.Name == "GetLength"
            || (method.IsStatic && method.Parameters.Length > 0 && method.Parameters.All(parameter => parameter.Type.IsNumber()));
        return (IsMath(method.ContainingType) && method.IsStatic ? CallMath(method, values, Code(), at) : CallOnSequence(method, all, at))
            ?? (isPure && Code() is { } pure ? FromCode(pure, method.ReturnType) : null)
            ?? throw Unsupported(at, $"a call of {method.ContainingType.Name}{(method.MethodKind == MethodKind.Constructor ? "" : "." + (method.AssociatedSymbol ?? method).Name)}, whose source is not in this project,");
    }

    private string? CallCode(IMethodSymbol method, Value? holder, Value[] values) =>
        method is { ReturnsVoid: false, MethodKind: MethodKind.Ordinary } && holder is null or RunTime && method.Parameters.All(parameter => parameter.RefKind == RefKind.None)
            && Codes([.. values.Select((value, i) => (value, (ITypeSymbol?)method.Parameters[i].Type))]) is { } codes && Access((RunTime?)holder, method) is { } name
            ? $"{name}{(method.IsGenericMethod ? $"<{string.Join(", ", method.TypeArguments.Select(Types.Code))}>" : "")}({string.Join(", ", codes)})"
            : null;

    private Value? CallMath(IMethodSymbol method, Value[] values, string? code, SyntaxNode at)
    {
        bool isWhole = method.ReturnType.IsInteger();
        bool isExact = values.All(value => value is not Whole whole || Math.Abs((double)whole.Number) < 1e15)
            && (!isWhole || method.Name is "Abs" or "Sign" or "Min" or "Max" or "Clamp");
        if (!isExact || !method.Parameters.All(parameter => parameter.Type.IsDouble() || parameter.Type.IsInteger())
            || MathFunctions.Evaluate(method.Name, [.. values.Select(value => AsReal(value, at))]) is not { } results)
        {
            return null;
        }

        return results.Length > 1 ? Composite.Tuple([.. results.Select(result => new Real(result))])
            : isWhole && results[0].IsConstant ? new Whole((long)results[0].Factor)
            : isWhole && code is not null ? FromCode(code, method.ReturnType)
            : new Real(Noted(results[0], at)) { Code = code };
    }

    private Value CallOnVector(IMethodSymbol method, Value[] arguments, SyntaxNode at)
    {
        Expr[] Components(Value value) => value is Composite { Fields: var fields }
            ? [.. fields.OrderBy(field => field.Key, StringComparer.Ordinal).SelectMany(field => Components(field.Value))]
            : [AsReal(value, at)];

        if (method.Name == "get_Item")
        {
            Expr[] entries = Components(arguments[0]);
            int side = Math.Min(3, entries.Length);
            return new Real(entries[arguments.Skip(1).Aggregate(0, (offset, index) => offset * side + InRange(AsKnown(index, at, "An index"), side, at))]);
        }

        ITypeSymbol type = method.MethodKind == MethodKind.Constructor ? method.ContainingType : method.ReturnType;
        return Vector(type, VectorFunctions.Evaluate(method.Name, [.. arguments.Select(Components)], ComponentCount(type)) ?? throw Unsupported(at));
    }

    private Value Inline(IMethodSymbol method, Place? receiver, Place[] arguments, SyntaxNode at, Frame? enclosing = null, IOperation? body = null)
    {
        body ??= sources.Body(method) ?? throw Unsupported(at, $"{method.Name}, which has no body in this project,");
        Frame callee = method.RefKind == RefKind.None && !method.IsAsync ? Enter(method, receiver, arguments, enclosing)
            : throw Unsupported(at, $"{method.Name}, which is async or returns by reference,");
        return InFrame(callee, at, () => Finish(body));
    }

    private Frame Enter(IMethodSymbol method, Place? receiver, Place[] arguments, Frame? enclosing = null)
    {
        var callee = new Frame(enclosing, receiver) { Result = paths.Variable(null) };
        foreach (IParameterSymbol parameter in (method.OriginalDefinition.PartialImplementationPart ?? method.OriginalDefinition).Parameters)
        {
            callee.Variables[parameter] = arguments[parameter.Ordinal];
        }

        return callee;
    }

    private Value Finish(IOperation? body)
    {
        paths.Gather(frame.Returns, () => Execute(body));
        return paths.IsDead ? throw new PathEndedException() : frame.Result!.Get();
    }

    private Value InFrame(Frame callee, SyntaxNode at, Func<Value> run)
    {
        Frame caller = frame;
        try
        {
            frame = callee;
            return ++depth <= Limits.CallDepth ? run() : throw new DiagnosticException(Rules.ReadingLimit, at, $"its calls nest more than {Limits.Show(Limits.CallDepth)} deep");
        }
        finally
        {
            (frame, depth) = (caller, depth - 1);
        }
    }
}
