using Microsoft.CodeAnalysis;

namespace HJ.SourceGen.Reading.Interpretation;

/// <summary>Library calls on parameters that have out arguments, such as TryGetValue. They are made once for each result.</summary>
internal sealed class OutArguments(Interpreter reader)
{
    /// <summary>Sets the out arguments and gives the result, or null for any other call.</summary>
    public Value? Read(CallSite call, Place[] places)
    {
        IParameterSymbol[] outputs = [.. call.Method.Parameters.Where(parameter => parameter.RefKind == RefKind.Out)];
        if (outputs.Length == 0 || call.Method.ReturnsVoid || !outputs.All(output => reader.Reads.CanNameType(output.Type)))
        {
            return null;
        }

        // Each copy of the call declares its variable in a switch arm of its own, so that no two clash.
        var code = new CallCode(reader, Reach.Parameters);
        string? Calling(IParameterSymbol? wanted, string name)
        {
            string?[] arguments = [.. call.Method.Parameters.Select(parameter => parameter.RefKind switch
            {
                RefKind.Out => $"out {parameter.Type.Code()} {(parameter.Same(wanted) ? name : "_")}",
                RefKind.Ref => null,
                _ => code.Of(call.Arguments[parameter.Ordinal], parameter.Type),
            })];
            return arguments.Contains(null) ? null : code.Of(call, [.. arguments.OfType<string>()]);
        }

        if (Calling(null, "") is not { } plain)
        {
            return null;
        }

        string variable = "__out" + Literals.Of(plain.Length);
        Array.ForEach(outputs, output => places[output.Ordinal].Set(
            reader.Code.ToValue($"(0 switch {{ _ => {Calling(output, variable)} is var _ ? {variable} : default }})", output.Type)));
        return reader.Library.ValueOf(call, plain);
    }
}
