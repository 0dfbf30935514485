using HJ.SourceGen.Algebra;
using HJ.SourceGen.Diagnostics;
using HJ.SourceGen.Model;
using Microsoft.CodeAnalysis;

namespace HJ.SourceGen.Reading.Interpretation;

/// <summary>One call of a method that is marked [Derivative]. Each component of its result is an outside function of the components of its arguments.</summary>
internal sealed class DeclaredFunctions(Interpreter reader, CallSite call)
{
    // Derivatives may name each other in a circle. Collocation and its tangents need two.
    private const int DeepestDerivative = 3;

    private readonly IMethodSymbol method = call.Method;

    public Value Evaluate()
    {
        Require(IsNumeric(method.ReturnType) && method.MethodKind == MethodKind.Ordinary, $"Make {method.Name} a method of a type that returns double, Vec2 or Vec3");
        IMethodSymbol?[] derivatives = Derivatives();
        Expr[][] inputs = [.. call.Arguments.Select((value, i) => IsPassed(i) ? reader.Code.Components(value, method.Parameters[i].Type, call.At) : [])];
        string[] arguments = ArgumentCodes();
        string code = CodeOf(method, arguments) ?? throw Refusals.Unsupported(call.At, $"this call of {method.Name}, which {reader.Owner.Name} could not make by itself,");
        (code, (Expr Value, bool IsWhole)[] late) = reader.Reads.Outside.Bind(code, inputs.Sum(input => input.Length));
        if (late.Any(argument => !argument.IsWhole && argument.Value.Rate > Rate.PerStep))
        {
            throw Refusals.Unsupported(call.At, $"this call of {method.Name}, in which the state is no double, Vec2 or Vec3,");
        }

        Slope[] slopes = [.. inputs.Select((input, i) => SlopeBy(i, input, derivatives[i], arguments))];
        return Defaults.Vector(method.ReturnType, [.. Paths(method.ReturnType).Select((path, output) =>
        {
            IEnumerable<int> numbers = slopes.SelectMany(slope => slope.Inputs.Select((_, k) => slope.Function(output * slope.Inputs.Length + k)));
            int number = reader.Reads.Outside.Define(new(method.Name + path, code + path, FunctionKind.Declared, new(numbers.Concat(late.Select(_ => OutsideFunction.Zero)))));
            Expr value = Outside.Call(number, reader.Reads.Outside.Owner, reader.Paths.Condition, [.. inputs.SelectMany(input => input), .. late.Select(each => each.Value)]);
            reader.Singularities.Note([value], call.At);
            IEnumerable<(Expr Input, Expr? Slope)> known = slopes.SelectMany(slope => slope.Inputs.Select((input, k) => (input, slope.Values?[output * slope.Inputs.Length + k])));
            return Outside.WithSlopes(value, known.Select((each, i) => (each.Input, each.Slope ?? Outside.Partial(value.Node!, 1 + i))));
        })]);
    }

    private static bool IsNumeric(ITypeSymbol type) => type.IsDouble() || type.VectorFields()?[0] is "X" or "Row1";

    /// <summary>What follows a value's code to give each of its components.</summary>
    private static IEnumerable<string> Paths(ITypeSymbol type) => type.Parts()?.SelectMany(part => Paths(part.Type).Select(rest => $".{part.Name}{rest}")) ?? [""];

    private bool IsPassed(int parameter) => IsNumeric(method.Parameters[parameter].Type);

    private string? CodeOf(IMethodSymbol target, string[] arguments) =>
        new CallCode(reader, Reach.Time).Of(call with { Method = target, Holder = target.IsStatic ? null : call.Holder }, arguments);

    private string[] ArgumentCodes()
    {
        int next = 0;
        string Passed(ITypeSymbol type) => type.Parts() is { } parts ? $"new {type.Code()}({string.Join(", ", parts.Select(part => Passed(part.Type)))})" : OutsideFunction.Argument(next++);
        return
        [
            .. method.Parameters.Select(parameter => parameter.RefKind is not (RefKind.None or RefKind.In) ? null
                : IsPassed(parameter.Ordinal) ? Passed(parameter.Type)
                : new CallCode(reader, Reach.State).Of(call.Arguments[parameter.Ordinal], parameter.Type))
                .Select((code, i) => code ?? throw Refusals.Unsupported(call.At, $"the argument '{method.Parameters[i].Name}' of {method.Name}")),
        ];
    }

    private IMethodSymbol?[] Derivatives()
    {
        TypedConstant given = method.Attribute("Derivative")!.ConstructorArguments.FirstOrDefault();
        string?[] names = given is { Kind: TypedConstantKind.Array, IsNull: false } ? [.. given.Values.Select(name => name.Value as string)] : [null];

        // Names for the parameters that can move are enough.
        int[] passed = [.. Enumerable.Range(0, method.Parameters.Length).Where(IsPassed)];
        Require(names.Length == method.Parameters.Length || names.Length == passed.Length,
            $"Name one method in [Derivative] for each parameter of {method.Name}, or null for one that never moves");
        string? NameFor(int i) => !IsPassed(i) ? null : names[names.Length == passed.Length ? Array.IndexOf(passed, i) : i];
        return [.. method.Parameters.Select(parameter => NameFor(parameter.Ordinal) is { } name ? Find(name, parameter) : null)];
    }

    private IMethodSymbol Find(string name, IParameterSymbol by)
    {
        int components = Defaults.ComponentCount(method.ReturnType) * Defaults.ComponentCount(by.Type);
        IMethodSymbol? found = method.ContainingType.AndBases().SelectMany(type => type.GetMembers(name)).OfType<IMethodSymbol>().FirstOrDefault(other =>
            other.Parameters.Length == method.Parameters.Length && other.Parameters.All(parameter => parameter.Type.Same(method.Parameters[parameter.Ordinal].Type))
            && IsNumeric(other.ReturnType) && Defaults.ComponentCount(other.ReturnType) == components && (other.IsStatic || !method.IsStatic) && !other.IsGenericMethod);
        Require(found is not null, $"Give {method.ContainingType.Name} a method {name} with the parameters of {method.Name}, which returns the {Literals.Of(components)} "
            + $"component(s) of its derivative by '{by.Name}' as a double, Vec2, Vec3 or Mat3");
        return found!;
    }

    private Slope SlopeBy(int parameter, Expr[] inputs, IMethodSymbol? derivative, string[] arguments)
    {
        if (inputs.All(input => input.Rate == Rate.PerCall))
        {
            return new(inputs, new Expr[9 * inputs.Length], _ => OutsideFunction.Zero);
        }

        if (derivative is null)
        {
            bool isOfTime = inputs.All(input => input.Rate <= Rate.PerStep);
            Require(isOfTime, $"Name the derivative of {method.Name} by '{method.Parameters[parameter].Name}' in [Derivative], since that depends on the state");
            return new(inputs, null, _ => OutsideFunction.ByDifferences);
        }

        string[] paths = [.. Paths(derivative.ReturnType)];
        string? code = CodeOf(derivative, arguments) is { } late ? reader.Reads.Outside.Bind(late, call.Arguments.Select((_, i) => PassedCount(i)).Sum()).Code : null;
        int Function(int k) => code is null ? OutsideFunction.Missing : reader.Reads.Outside.Define(new(derivative.Name + paths[k], code + paths[k], FunctionKind.Opaque, new([])));
        return new(inputs, reader.DerivativeDepth < DeepestDerivative ? Read(derivative) : null, Function);
    }

    private int PassedCount(int parameter) => IsPassed(parameter) ? Defaults.ComponentCount(method.Parameters[parameter].Type) : 0;

    private Expr[] Read(IMethodSymbol derivative)
    {
        Place? receiver = derivative.IsStatic ? null : reader.Paths.Variable(call.Holder);
        Value value = reader.AsDerivative(() => reader.Calls.Call(derivative, receiver, [.. call.Arguments.Select(reader.Paths.Variable)], call.At));
        return reader.Code.Components(value, derivative.ReturnType, call.At);
    }

    private void Require(bool holds, string advice)
    {
        if (!holds)
        {
            throw new DiagnosticException(Diagnostic.Create(Rules.InvalidSignature, method.Locations.FirstOrDefault(at => at.IsInSource) ?? call.At.GetLocation(), advice));
        }
    }

    /// <param name="Inputs">The components of one argument.</param>
    /// <param name="Values">The derivatives by them, row-major by the result's components; or null if they are missing or too deep to read.</param>
    /// <param name="Function">The outside function that gives each of those.</param>
    private sealed record Slope(Expr[] Inputs, Expr[]? Values, Func<int, int> Function);
}
