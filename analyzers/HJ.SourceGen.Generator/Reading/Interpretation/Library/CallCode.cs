using Microsoft.CodeAnalysis;

namespace HJ.SourceGen.Reading.Interpretation;

/// <summary>What the arguments of a call may depend on, if real C# is to make it.</summary>
internal enum Reach { Parameters, Time, State }

/// <summary>Writes a call as C# for the user's class.</summary>
internal sealed class CallCode(Interpreter reader, Reach reach)
{
    /// <summary>The code, or null if an argument depends on more than it may, or the class may not make the call.</summary>
    public string? Of(CallSite call)
    {
        IMethodSymbol method = call.Method;
        bool isPlain = method.Parameters.All(parameter => parameter.RefKind is RefKind.None or RefKind.In) && method.RefKind == RefKind.None;
        if (!isPlain || (reach == Reach.Parameters && !reader.Reads.IsPerCall(call.Holder?.Code)) || !call.All.All(MayHaveCode))
        {
            return null;
        }

        string?[] codes = [.. call.Arguments.Select((value, i) => Of(value, method.Parameters[i].Type))];
        return codes.Contains(null) ? null : Of(call, [.. codes.OfType<string>()]);
    }

    /// <summary>The call with the code of its arguments given.</summary>
    public string? Of(CallSite call, string[] arguments)
    {
        (IMethodSymbol method, string list) = (call.Method, string.Join(", ", arguments));
        RunTime? holder = call.Holder is null or RunTime ? (RunTime?)call.Holder
            : Of(call.Holder, method.ContainingType) is { } code ? new(method.ContainingType) { Code = code }
            : null;
        if ((holder is null && call.Holder is not null) || !method.TypeArguments.All(reader.Reads.CanNameType))
        {
            return null;
        }

        string typeArguments = method.IsGenericMethod ? $"<{string.Join(", ", method.TypeArguments.Select(Types.Code))}>" : "";
        return method switch
        {
            { MethodKind: MethodKind.Ordinary or MethodKind.DelegateInvoke } => reader.Code.Access(holder, method) is { } name ? $"{name}{typeArguments}({list})" : null,
            _ when !reader.Reads.CanName(method) => null,
            { MethodKind: MethodKind.Constructor, ContainingType.IsValueType: true } => $"new {method.ContainingType.Code()}({list})",
            { MethodKind: MethodKind.PropertyGet, AssociatedSymbol: IPropertySymbol { IsIndexer: true } } => $"{reader.Code.NotNull(holder!)}[{list}]",
            { MethodKind: MethodKind.PropertyGet } => reader.Code.Access(holder, method.AssociatedSymbol!),
            { MethodKind: MethodKind.Conversion } => $"(({method.ReturnType.Code()}){list})",
            { MethodKind: MethodKind.UserDefinedOperator } when Arithmetic.Token(method.Name) is { } token =>
                arguments.Length == 1 ? $"({token}{list})" : $"({arguments[0]} {token} {arguments[1]})",
            _ => null,
        };
    }

    public string? Of(Value value, ITypeSymbol type)
    {
        if (reader.Code.Of(value, type) is { } code)
        {
            return reach == Reach.Parameters && !reader.Reads.IsPerCall(code) && !reader.Reads.IsSketching ? null : code;
        }

        return value switch
        {
            Real real when MayHaveCode(real) && reach != Reach.Parameters => reader.Code.Late(real.Expr, type),
            Composite vector when type.VectorFields() is not null => Listed($"new {type.Code()}({{0}})", type.Parts()!.Select(part => Of(vector.Fields[part.Name], part.Type))),
            Composite tuple when type.IsTupleType => Listed("({0})", type.Parts()!.Select(part => Of(tuple.Fields[part.Name], part.Type))),
            Sequence { Shape.Length: 1, Length: <= 64 } items when type.ItemType() is { } item && reader.Reads.CanNameType(item) =>
                Listed($"new {item.Code()}[] {{{{ {{0}} }}}}", Enumerable.Range(0, items.Length).Select(i => Of(items.At(i).Get(), item))),
            Function function when type is INamedTypeSymbol { DelegateInvokeMethod: { } invoke } && reader.Reads.CanNameType(type) => OfLambda(function, invoke),
            _ => null,
        };
    }

    private static string? Listed(string format, IEnumerable<string?> parts) =>
        parts.ToArray() is var all && all.Contains(null) ? null : string.Format(null, format, string.Join(", ", all));

    private bool MayHaveCode(Value value) => value switch
    {
        Real real => reach == Reach.State || real.Expr.Rate <= (reach == Reach.Time || reader.Reads.IsSketching ? Algebra.Rate.PerStep : Algebra.Rate.PerCall),
        Composite parts => parts.Fields.Values.All(MayHaveCode),
        _ => true,
    };

    /// <summary>A lambda is run on values that have only their names, and the code of its result is its new body.</summary>
    private string? OfLambda(Function function, IMethodSymbol invoke)
    {
        SyntaxNode at = function.Body?.Syntax ?? reader.Sources.Declaration(reader.Owner)!;
        string[] names = [.. invoke.Parameters.Select(parameter => $"__item{Literals.Of(reader.Stack.Depth)}_{Literals.Of(parameter.Ordinal)}")];
        Value Run()
        {
            Place[] arguments = [.. invoke.Parameters.Select(parameter => reader.Paths.Variable(reader.Code.ToValue(names[parameter.Ordinal], parameter.Type)))];
            return new Unusable("") { Code = reader.Code.Of(reader.Calls.Apply(function, arguments, at), invoke.ReturnType) };
        }

        string? body = reader.Try(() => reader.Reads.Sketch(() => reader.Paths.Apart(Run, at))).Value?.Code;

        // A lambda in a struct may not use the struct's members.
        bool isAllowed = body is not null && (reach != Reach.Parameters || !OutsideLog.IsLate(body))
            && !(reader.Owner.IsValueType && System.Text.RegularExpressions.Regex.IsMatch(body, @"\bthis\b|(?<!\.)@"));
        return isAllowed ? $"(({invoke.ContainingType.Code()})(({string.Join(", ", names)}) => {body}))" : null;
    }
}
