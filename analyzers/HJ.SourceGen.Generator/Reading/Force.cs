using HJ.SourceGen.Algebra;
using HJ.SourceGen.Reading.Interpretation;
using Microsoft.CodeAnalysis;

namespace HJ.SourceGen.Reading;

/// <summary>A method that is marked [Force], with its signature checked against that of the energy.</summary>
internal sealed class Force
{
    private readonly IMethodSymbol method;
    private readonly Signature main;
    private readonly Interpreter interpreter;

    public Force(IMethodSymbol method, Signature main, Interpreter interpreter)
    {
        (this.method, this.main, this.interpreter) = (method, main, interpreter);
        string? name = method.Attribute("Force")!.ConstructorArguments.FirstOrDefault().Value as string;
        Signature.Entry? target = main.Find(name);
        Signature.Require(target is { IsTime: false }, method, $"Name a parameter of {main.Method.Name} in [Force], other than the time");
        Signature.Require(interpreter.Sources.Declaration(method) is not null && !method.IsGenericMethod, method, $"Make {method.Name} a plain method of this project");

        (Target, At) = (target!, interpreter.Sources.Declaration(method)!);
        ITypeSymbol? last = method.Parameters.LastOrDefault()?.Type;
        string element = Target.Element.ToDisplayString(SymbolDisplayFormat.MinimallyQualifiedFormat);
        Signature.Require(
            Target.IsSpan ? method.ReturnsVoid && last.Is("System", "Span") && last.SpanElement().Same(Target.Element) : method.ReturnType.Same(Target.Element),
            method,
            Target.IsSpan ? $"Make {method.Name} void, with a last parameter Span<{element}> for it to fill" : $"Make {method.Name} return {element}, as '{name}' is");
    }

    /// <summary>The parameter of the energy to whose rate it adds.</summary>
    public Signature.Entry Target { get; }

    public SyntaxNode At { get; }

    public string Name => method.Name;

    private IEnumerable<Signature.Entry?> Inputs => method.Parameters.Take(method.Parameters.Length - (Target.IsSpan ? 1 : 0)).Select(Find);

    /// <summary>C# that adds the force to a span __rates, from that of each parameter's part of a span.</summary>
    public string Statement(Func<string, Signature.Entry, string> sliceOf)
    {
        IEnumerable<string> inputs = Inputs.Select(entry => entry is null or { IsTime: true } ? "__t" : entry.View(sliceOf("__x", entry)));
        string rates = Target.View(sliceOf("__rates", Target));
        if (!Target.IsSpan)
        {
            return $"{rates} += {Signature.CallOf(method, inputs)};";
        }

        return $"{{ var __sum = {rates}; var __own = new {Target.Element.Code()}[__sum.Length]; {Signature.CallOf(method, inputs.Append("__own"))}; "
            + "for (int __i = 0; __i < __own.Length; __i++) __sum[__i] += __own[__i]; }";
    }

    /// <summary>Reads the method. If its target is a span it fills the one that is given, and else it returns its result.</summary>
    public Value Call(Func<Signature.Entry, Value> valueOf, Expr time, Value? filled)
    {
        Value[] inputs = [.. Inputs.Select(entry => entry is null or { IsTime: true } ? new Real(time) : valueOf(entry))];
        return interpreter.AsDerivative(() => interpreter.Call(method, Target.IsSpan ? [.. inputs, filled!] : inputs));
    }

    /// <summary>The energy's parameter of the same name, or null for the time.</summary>
    private Signature.Entry? Find(IParameterSymbol parameter)
    {
        Signature.Entry? entry = main.Find(parameter.Name);
        bool isTime = parameter.Attribute("Time") is not null;
        bool fits = isTime ? parameter.Type.IsDouble() : parameter.Type.Same(entry?.Parameter.Type)
            && (parameter.DeclaredSize() ?? entry!.Size) == entry!.Size && (parameter.SizeName() ?? entry.SizeName) == entry.SizeName;
        Signature.Require(fits && parameter.RefKind is RefKind.None or RefKind.In, parameter,
            $"Give '{parameter.Name}' the name, type and size of a parameter of {main.Method.Name}, or make it a [Time] double");
        return isTime ? null : entry;
    }
}
