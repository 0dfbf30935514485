using System.Collections.Immutable;
using HJ.SourceGen.Diagnostics;
using HJ.SourceGen.Model;
using HJ.SourceGen.Reading.Interpretation;
using Microsoft.CodeAnalysis;

namespace HJ.SourceGen.Reading;

/// <summary>Finds the methods of a class that the generator reads.</summary>
internal sealed class ClassMethods(INamedTypeSymbol type, Settings settings, Sources sources)
{
    public Compilation Compilation => sources.Compilation;

    public CancellationToken Cancellation => sources.Cancellation;

    public INamedTypeSymbol Type => type;

    public Settings Settings => settings;

    /// <summary>Where each method that has been found is, by name. The main one is also under the empty name.</summary>
    public Dictionary<string, Location> Places { get; } = [];

    /// <summary>H, L or S.</summary>
    public Signature Main => field ??= FindMain();

    /// <summary>Those of the forces that the class may name.</summary>
    public IEnumerable<string> NamedForces => Forces().Where(force => Compilation.IsSymbolAccessibleWithin(force, type)).Select(force => force.Name);

    public IMethodSymbol[] Casimirs()
    {
        IMethodSymbol[] casimirs = [.. AllMethods().Where(method => method.Attribute("Casimir") is not null)];
        Array.ForEach(casimirs, method => Places[method.Name] = method.Locations[0]);
        return casimirs;
    }

    /// <summary>A custom kind has a Bracket, or Source and Target, or all three. The other kinds have none.</summary>
    public (IMethodSymbol? Bracket, IMethodSymbol[] Maps) Custom()
    {
        if (settings.Kind != AlgebroidKind.Custom)
        {
            return (null, []);
        }

        IMethodSymbol? Named(string name, params string[] shape) => Find(name, method => Shaped(method, shape));
        IMethodSymbol? Map(string name) => Named(name, "void", "ReadOnlySpan<double> z", "ReadOnlySpan<double> xi", "Span<double> x");
        IMethodSymbol? bracket = Named("Bracket", "double", "int i", "int j", "ReadOnlySpan<double> x");
        IMethodSymbol[] maps = [.. new[] { Map("Source"), Map("Target") }.OfType<IMethodSymbol>()];
        return maps.Length == 1 || (bracket is null && maps.Length == 0)
            ? throw new DiagnosticException(Diagnostic.Create(Rules.CustomNeedsMethods, type.Locations[0], type.Name))
            : (bracket, maps);
    }

    /// <summary>Those of base classes count too, private ones among them. An override stands for the method that it overrides.</summary>
    public IMethodSymbol[] Forces()
    {
        IMethodSymbol[] marked = [.. type.AndBases().SelectMany(part => part.GetMembers()).OfType<IMethodSymbol>().Where(method => method.Attribute("Force") is not null)];
        bool Overrides(IMethodSymbol? method, IMethodSymbol other) => method?.OverriddenMethod is { } next && (next.Same(other) || Overrides(next, other));
        Signature.Require(marked.Length == 0 || settings.Purpose != Purpose.GeneratingFunction, marked.FirstOrDefault() ?? (ISymbol)type, "Remove [Force]: a generating function has no motion");
        return [.. marked.Where(method => !marked.Any(other => Overrides(other, method)))];
    }

    private static IMethodSymbol Shaped(IMethodSymbol method, string[] shape)
    {
        static string Short(ITypeSymbol type) => type.ToDisplayString(SymbolDisplayFormat.MinimallyQualifiedFormat);
        IEnumerable<string> written = method.Parameters.Select(parameter => parameter.RefKind == RefKind.None ? Short(parameter.Type) : "").Prepend(Short(method.ReturnType));
        Signature.Require(written.SequenceEqual(shape.Select(part => part.Split(' ')[0])), method, $"Declare it as {shape[0]} {method.Name}({string.Join(", ", shape.Skip(1))})");
        return method;
    }

    private IEnumerable<IMethodSymbol> AllMethods() =>
        type.AndBases().SelectMany(part => part.GetMembers()).OfType<IMethodSymbol>()
            .Where(method => sources.Declaration(method) is not null && Compilation.IsSymbolAccessibleWithin(method, type));

    /// <summary>The one method of a name that fits, in the nearest class that has the name; or null if none has it.</summary>
    private T? Find<T>(string name, Func<IMethodSymbol, T> fit)
        where T : class
    {
        IMethodSymbol[] named = [.. AllMethods().Where(method => method.Name == name)];
        var fitting = new List<T>();
        DiagnosticException? misfit = null;
        foreach (IMethodSymbol method in named.Where(method => method.ContainingType.Same(named[0].ContainingType)))
        {
            try
            {
                fitting.Add(fit(method));
                Places[name] = method.Locations[0];
            }
            catch (DiagnosticException error)
            {
                misfit ??= error;
            }

            Signature.Require(fitting.Count < 2, method, $"Rename an overload of {name}: more than one could be meant");
        }

        return fitting.FirstOrDefault() ?? (misfit is null ? null : throw misfit);
    }

    private DiagnosticException Missing() => new(Diagnostic.Create(
        Rules.MethodNotFound, type.Locations[0], ImmutableDictionary<string, string?>.Empty.Add("Method", settings.Method)
            .Add("Parameters", Suggestions.Parameters(settings)), type.Name, settings.Method));

    private Signature FindMain()
    {
        Signature main = Find(settings.Method, method => new Signature(method)) ?? throw Missing();
        Places[""] = Places[settings.Method];
        Places[Settings.Place] = type.Attribute(settings.Purpose.ToString())!.ApplicationSyntaxReference!.GetSyntax().GetLocation();
        return main;
    }
}
