using System.Collections.Immutable;
using HJ.SourceGen.Diagnostics;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using static HJ.SourceGen.Reading.Interpretation.Refusals;

namespace HJ.SourceGen.Reading.Interpretation;

/// <summary>Calls and delegates. A method with source is inlined; the others go to <see cref="LibraryCalls"/>.</summary>
internal sealed class Calls(Interpreter reader)
{
    /// <summary>The method that a call runs, if no class can change that.</summary>
    public static IMethodSymbol Resolve(IMethodSymbol method, Value? receiver, SyntaxNode at)
    {
        if (!method.IsOverridable())
        {
            return method;
        }

        ITypeSymbol? type = (receiver as RunTime)?.Type;
        IMethodSymbol known = type?.FindImplementationForInterfaceMember(method) as IMethodSymbol ?? method;
        bool Overrides(IMethodSymbol? candidate) => candidate is not null && (candidate.Same(known) || Overrides(candidate.OverriddenMethod));
        IMethodSymbol? last = type.AndBases().SelectMany(part => part.GetMembers(known.Name)).OfType<IMethodSymbol>().FirstOrDefault(Overrides);
        bool isFinal = last is not null && (type!.IsSealed || (!last.IsOverridable() && known.Same(method)));
        return isFinal ? last! : throw new ObstacleException(Obstacle.Unreadable, Rules.Overridable, at, method.Name);
    }

    public Place[] Arguments(ImmutableArray<IArgumentOperation> arguments)
    {
        var places = new Place[arguments.Length];
        foreach (IArgumentOperation argument in arguments)
        {
            IParameterSymbol parameter = argument.Parameter ?? throw Unsupported(argument.Syntax);
            bool isShared = parameter.RefKind != RefKind.None && argument.Value is not IPropertyReferenceOperation { Property.RefKind: RefKind.None };
            places[parameter.Ordinal] = isShared ? reader.Places.LocateOrHold(argument.Value) : reader.Paths.Variable(reader.Evaluate(argument.Value));
        }

        return places;
    }

    public Value CreateDelegate(IDelegateCreationOperation creation)
    {
        Frame frame = reader.Stack.Top;
        switch (creation.Target)
        {
            case IAnonymousFunctionOperation lambda:
                return new Function(lambda.Symbol, lambda.Body, frame.Capture(), frame.This);
            case IMethodReferenceOperation { Instance.Syntax: BaseExpressionSyntax } ofBase when reader.Sources.Body(ofBase.Method) is { } body:
                return new Function(ofBase.Method, body, frame.Capture(), frame.This);
            case IMethodReferenceOperation { Instance.Syntax: not BaseExpressionSyntax } group:
                return new Function(group.Method, null, frame.Capture(), reader.Paths.Variable(reader.Evaluate(group.Instance)));
            case IMethodReferenceOperation group when group.Instance is null || !group.Method.IsOverridable():
                return new Function(group.Method, null, frame.Capture(), group.Instance is null ? null : frame.This);
            default:
                throw Unsupported(creation.Syntax);
        }
    }

    public Value Invoke(IInvocationOperation call)
    {
        (IMethodSymbol method, SyntaxNode at, Frame frame) = (call.TargetMethod, call.Syntax, reader.Stack.Top);
        if (method.ContainingType.Is("System.Diagnostics", "Debug"))
        {
            return Unusable.Nothing;
        }

        Place? receiver = call.Instance is { } instance ? reader.Places.ReceiverOf(instance) : null;
        Place[] arguments = Arguments(call.Arguments);
        if (method.GetAttributes().Any(attribute => attribute.AttributeClass.Is("System.Diagnostics", "ConditionalAttribute")))
        {
            throw Unsupported(at, $"the conditional method {method.Name}");
        }

        if (method.MethodKind == MethodKind.LocalFunction && method.Attribute("Derivative") is not null)
        {
            throw Unsupported(at, $"the local function {method.Name}, which must be a method of its class to have a [Derivative],");
        }

        return receiver?.Get() switch
        {
            Function function => Apply(function, arguments, at),
            _ when method.MethodKind == MethodKind.DelegateInvoke => reader.Library.Call(new(method, receiver!.Get(), [.. arguments.Select(each => each.Get())], at)),
            null when call.ConstrainedToType is { } type => reader.GenericMath.Call(method, type, at, [.. arguments.Select(each => each.Get())]),
            _ when method.MethodKind == MethodKind.LocalFunction => Inline(method, frame.This, arguments, at, frame),
            _ when call.Instance?.Syntax is BaseExpressionSyntax => Inline(method, receiver, arguments, at),
            _ => Call(method, receiver, arguments, at),
        };
    }

    public Value Apply(Function function, Place[] arguments, SyntaxNode at) =>
        function is { Body: null, Method.MethodKind: not MethodKind.LocalFunction }
            ? Call(function.Method, function.Receiver, arguments, at)
            : Inline(function.Method, function.Closure.This, arguments, at, function.Closure, function.Body);

    /// <summary>Calls the delegate that is an argument of a library's method.</summary>
    public Value ApplyArgument(CallSite call, int argument, Value[] values)
    {
        Place[] places = [.. values.Select(reader.Paths.Variable)];
        return call.Arguments[argument] is Function function ? Apply(function, places, call.At)
            : Call(call.DelegateOf(argument), reader.Paths.Variable(call.Arguments[argument]), places, call.At);
    }

    /// <summary>Calls a static method, such as an operator.</summary>
    public Value Call(IMethodSymbol method, SyntaxNode at, params Value[] arguments) => Call(method, null, [.. arguments.Select(reader.Paths.Variable)], at);

    public Value Call(IMethodSymbol method, Place? receiver, Place[] arguments, SyntaxNode at)
    {
        var call = new CallSite(method, receiver?.Get(), [.. arguments.Select(argument => argument.Get())], at);
        if (method.Attribute("Derivative") is not null)
        {
            return reader.Library.LeaveToRunTime(call, Reach.Parameters) ?? new DeclaredFunctions(reader, call).Evaluate();
        }

        if (method.ContainingType.VectorFields() is not null || method.MethodKind == MethodKind.DelegateInvoke || reader.Sources.Declaration(method) is null)
        {
            return new OutArguments(reader).Read(call, arguments) ?? reader.Library.Call(call);
        }

        // A method that cannot be read is called instead, if that needs no derivative and could change none of the caller's variables.
        Value Read() => Inline(Resolve(method, call.Holder, at), receiver, arguments, at);
        bool takesValues = !method.ReturnsVoid && call.All.All(value => value is Whole or Real or RunTime or Composite or Unusable);
        if (!takesValues || new CallCode(reader, reader.Library.WidestReach(method)).Of(call) is not { } code)
        {
            return Read();
        }

        Outcome read = reader.Try(Read);
        if (read.Obstacle is null or Obstacle.Fails)
        {
            return read.OrThrow()!;
        }

        new Draws(reader.Sources).RequireNone(method, at);
        return reader.Library.ValueOf(call, code);
    }

    public Value Inline(IMethodSymbol method, Place? receiver, Place[] arguments, SyntaxNode at, Frame? enclosing = null, IOperation? body = null)
    {
        body ??= reader.Sources.Body(method) ?? throw Unsupported(at, $"{method.Name}, which has no body in this project,");
        if (method.RefKind != RefKind.None || method.IsAsync)
        {
            throw Unsupported(at, $"{method.Name}, which is async or returns by reference,");
        }

        return reader.Stack.Run(NewFrame(method, receiver, arguments, enclosing), at, () => reader.Statements.RunBody(body));
    }

    public Frame NewFrame(IMethodSymbol method, Place? receiver, Place[] arguments, Frame? enclosing = null)
    {
        IEnumerable<(ITypeSymbol, ITypeSymbol)> types = method.TypeParameters.Concat(method.ContainingType.TypeParameters)
            .Zip(method.TypeArguments.Concat(method.ContainingType.TypeArguments), (parameter, type) => ((ITypeSymbol)parameter.OriginalDefinition, reader.Stack.Top.Actual(type)));
        var callee = new Frame(enclosing, receiver) { Method = method, Result = reader.Paths.Variable(null), Types = [.. types.Where(pair => !pair.Item1.Same(pair.Item2))] };
        foreach (IParameterSymbol parameter in (method.OriginalDefinition.PartialImplementationPart ?? method.OriginalDefinition).Parameters)
        {
            callee.Variables[parameter] = arguments[parameter.Ordinal];
        }

        return callee;
    }
}
