using HJ.SourceGen.Algebra;
using HJ.SourceGen.Reading.Interpretation;
using Microsoft.CodeAnalysis;

namespace HJ.SourceGen.Reading;

/// <summary>Reads the methods that are marked [Force], at a state x and a time.</summary>
internal sealed class ForceReader(Interpreter interpreter, Signature main, Expr[] x, Expr time)
{
    /// <summary>What they add to the rate of each coordinate.</summary>
    public Expr[] Read(IEnumerable<IMethodSymbol> forces) => Vectors.Sum(x.Length, forces.Select(Read));

    private Expr[] Read(IMethodSymbol force)
    {
        string? name = force.Attribute("Force")!.ConstructorArguments.FirstOrDefault().Value as string;
        Signature.Entry? target = main.Find(name);
        Signature.Require(target?.Offset is not null, force, $"Name a parameter of {main.Method.Name} in [Force], other than the time");
        Signature.Require(interpreter.Sources.Declaration(force) is not null && !force.IsGenericMethod, force, $"Make {force.Name} a plain method of this project");

        bool fillsSpan = target!.Size is not null;
        ITypeSymbol? last = force.Parameters.LastOrDefault()?.Type;
        Signature.Require(
            fillsSpan ? force.ReturnsVoid && last.Is("System", "Span") && last.SpanElement().Same(target.Element) : force.ReturnType.Same(target.Element),
            force,
            fillsSpan ? $"Make {force.Name} void, with a last parameter Span<{Short(target.Element)}> for it to fill" : $"Make {force.Name} return {Short(target.Element)}, as '{name}' is");

        Value[] inputs = [.. force.Parameters.Take(force.Parameters.Length - (fillsSpan ? 1 : 0)).Select(Argument)];
        Sequence filled = interpreter.Sequences.Of(Enumerable.Repeat(Defaults.Of(target.Element), target.Size ?? 0));
        Value result = interpreter.AsDerivative(() => interpreter.Call(force, fillsSpan ? [.. inputs, filled] : inputs));

        SyntaxNode at = interpreter.Sources.Declaration(force)!;
        Value[] items = fillsSpan ? interpreter.Sequences.Values(filled, at) : [result];
        var rates = new Expr[x.Length];
        items.SelectMany(item => interpreter.Code.Components(item, target.Element, at)).ToArray().CopyTo(rates, target.Offset!.Value);
        return rates;
    }

    private static string Short(ITypeSymbol type) => type.ToDisplayString(SymbolDisplayFormat.MinimallyQualifiedFormat);

    private Value Argument(IParameterSymbol parameter)
    {
        Signature.Entry? entry = main.Find(parameter.Name);
        bool isTime = parameter.Attribute("Time") is not null;
        bool fits = isTime ? parameter.Type.IsDouble() : parameter.Type.Same(entry?.Parameter.Type) && (parameter.DeclaredSize() ?? entry!.Size) == entry!.Size;
        Signature.Require(fits && parameter.RefKind is RefKind.None or RefKind.In, parameter,
            $"Give '{parameter.Name}' the name, type and size of a parameter of {main.Method.Name}, or make it a [Time] double");
        return isTime ? new Real(time) : Signature.ValueOf(entry!, interpreter, x, time);
    }
}
