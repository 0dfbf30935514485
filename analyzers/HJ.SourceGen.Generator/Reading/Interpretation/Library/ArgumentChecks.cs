using HJ.SourceGen.Algebra;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace HJ.SourceGen.Reading.Interpretation;

/// <summary>Library calls such as ThrowIfNegative. One of the state bounds the domain, and one of parameters is run at each call.</summary>
internal sealed class ArgumentChecks(Interpreter reader)
{
    /// <summary>Nothing, or null if the call is no such check.</summary>
    public Unusable? Read(CallSite call)
    {
        IMethodSymbol method = call.Method;
        bool isOfFramework = method.ContainingNamespace.ToDisplayString().Split('.')[0] == "System";
        if (!method.IsStatic || (isOfFramework && !method.Name.StartsWith("Throw", StringComparison.Ordinal)))
        {
            return null;
        }

        if (new CallCode(reader, Reach.Parameters).Of(call) is { } code && !reader.Reads.IsSketching && !OutsideLog.IsLate(code))
        {
            reader.Reads.Run(code);
            return Unusable.Nothing;
        }

        string name = method.Name.Replace("ThrowIf", "").Replace("NegativeOrZero", "LessThanOrEqual").Replace("Negative", "LessThan").Replace("Zero", "Equal");
        Expr Operand(int i) => i < method.Parameters.Length - 1 ? reader.Code.Exact(call.Arguments[i], call.At) : 0;
        if (!method.ContainingType.Is("System", "ArgumentOutOfRangeException")
            || !Enum.TryParse(name.EndsWith("Equal", StringComparison.Ordinal) && !name.Contains("Or") ? name + "s" : name, out BinaryOperatorKind kind))
        {
            return null;
        }

        reader.Paths.ThrowWhere(Arithmetic.Relation(kind, Operand(0), Operand(1))!.Value);
        return Unusable.Nothing;
    }
}
