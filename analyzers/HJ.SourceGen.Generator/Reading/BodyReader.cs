using System.Collections.Immutable;
using HJ.SourceGen.Algebra;
using HJ.SourceGen.Diagnostics;
using HJ.SourceGen.Model;
using HJ.SourceGen.Reading.Interpretation;
using Microsoft.CodeAnalysis;

namespace HJ.SourceGen.Reading;

/// <summary>Finds a class's methods and reads them into one tape.</summary>
internal sealed class BodyReader
{
    private readonly INamedTypeSymbol type;
    private readonly Settings settings;
    private readonly Compilation compilation;
    private readonly Sources sources;
    private readonly List<Diagnostic> diagnostics;
    private readonly Graph graph;
    private readonly Interpreter interpreter;

    public BodyReader(INamedTypeSymbol type, Settings settings, Compilation compilation, Sources sources, List<Diagnostic> diagnostics, CancellationToken cancellation)
    {
        (this.type, this.settings, this.compilation, this.sources, this.diagnostics, graph) = (type, settings, compilation, sources, diagnostics, new(cancellation));
        interpreter = new(type, sources, graph, compilation, cancellation);
    }

    /// <summary>Where each method that has been read is, by name. The main one is also under the empty name.</summary>
    public Dictionary<string, Location> Methods { get; } = [];

    /// <summary>What to tell the user of each of the body's suspects. It names lines, so it is no part of the model.</summary>
    public string[] Sentences { get; private set; } = [];

    public Body Read()
    {
        Signature main = Find(settings.Method, method => new Signature(method)) ?? throw Missing();
        Methods[""] = Methods[settings.Method];
        Methods[Settings.Place] = type.Attribute(settings.Purpose.ToString())!.ApplicationSyntaxReference!.GetSyntax().GetLocation();
        int n = main.Coordinates.Count;
        (Expr[] x, Expr[] xi, Expr time) = (graph.Symbols(n), graph.Symbols(n), graph.Symbol(Rate.PerStep));
        Expr Evaluate(Signature signature) => Number(signature.Method, interpreter.Call(signature.Method, signature.Arguments(interpreter, x, time)));
        IMethodSymbol[] forces = Forces();
        interpreter.Code.LeavesSums = true;
        Expr energy = Evaluate(main);
        Expr[] rates = forces.Length == 0 ? [] : new ForceReader(interpreter, main, x, time).Read(forces);
        interpreter.Code.LeavesSums = false;
        Suspect[] suspects = interpreter.Singularities.In([energy, .. rates]);
        Sentences = [.. suspects.Select(suspect => suspect.Sentence)];
        List<Expr> roots = [energy, interpreter.Paths.Throws, .. rates, .. suspects.Select(suspect => suspect.Value)];
        Warn(main, [energy, .. rates]);

        Signature[] casimirs = [.. AllMethods().Where(method => method.Attribute("Casimir") is not null).Select(method => Casimir(method, n))];
        roots.AddRange(casimirs.Select(Evaluate));

        bool isCustom = settings.Kind == AlgebroidKind.Custom;
        IMethodSymbol? Custom(string name, params string[] shape) => isCustom ? Find(name, method => Shaped(method, shape)) : null;
        IMethodSymbol? bracket = Custom("Bracket", "double", "int i", "int j", "ReadOnlySpan<double> x");
        IMethodSymbol? Map(string name) => Custom(name, "void", "ReadOnlySpan<double> z", "ReadOnlySpan<double> xi", "Span<double> x");
        IMethodSymbol[] maps = [.. new[] { Map("Source"), Map("Target") }.OfType<IMethodSymbol>()];
        if (isCustom && (maps.Length == 1 || (bracket is null && maps.Length == 0)))
        {
            throw new DiagnosticException(Diagnostic.Create(Rules.CustomNeedsMethods, type.Locations[0], type.Name));
        }

        Value Span(Expr[] symbols) => interpreter.Sequences.Of(symbols.Select(symbol => new Real(symbol)));
        List<(int I, int J, Expr Value)>? entries = bracket is null ? null : ReadBracket(bracket, Span(x), n);
        roots.AddRange(entries?.Select(entry => entry.Value) ?? []);
        foreach (IMethodSymbol map in maps)
        {
            Sequence result = interpreter.Sequences.Of(x.Select((_, i) => new Unusable($"the element {Literals.Of(i)} of the result of {map.Name}, which is not written on every path,")));
            interpreter.Call(map, Span(x), Span(xi), result);
            roots.AddRange(x.Select((_, i) => Number(map, result.At(i).Get())));
        }

        RunTimeReads reads = interpreter.Reads;
        List<Node> used = Node.Reachable(roots);
        (Expr Symbol, Parameter Parameter)[] parameters = reads.ParametersOf(used);
        return new(
            new(main.Coordinates),
            new(parameters.Select(parameter => parameter.Parameter)),
            new(reads.Preconditions),
            new(reads.Accessors),
            main.Call,
            new(casimirs.Select(casimir => casimir.Method.Name)),
            entries is null ? null : new(entries.Select(entry => (entry.I, entry.J))),
            maps.Length == 2,
            Tape.Record([.. x, .. xi, time, .. parameters.Select(parameter => parameter.Symbol)], [.. roots]))
        {
            Forces = new(forces.Select(force => force.Name)),
            Suspects = suspects.Length,
            Functions = new(used.Exists(node => node.Op == Op.Call) ? reads.Outside.Functions : []),
            OnlyRead = new(forces.Where(force => compilation.IsSymbolAccessibleWithin(force, type)).Select(force => force.Name)),
        };
    }

    /// <summary>Those of base classes count too, private ones among them. An override stands for the method that it overrides.</summary>
    private IMethodSymbol[] Forces()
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
            .Where(method => sources.Declaration(method) is not null && compilation.IsSymbolAccessibleWithin(method, type));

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
                Methods[name] = method.Locations[0];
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

    private Signature Casimir(IMethodSymbol method, int n)
    {
        var signature = new Signature(method, n);
        Signature.Require(signature.Coordinates.Count == n && !signature.HasTime, method,
            $"Give {method.Name} the {Literals.Of(n)} coordinates of the state as parameters, and no time");
        Methods[method.Name] = method.Locations[0];
        return signature;
    }

    private Expr Number(IMethodSymbol method, Value value) => interpreter.Code.AsReal(value, sources.Declaration(method)!);

    private List<(int I, int J, Expr Value)> ReadBracket(IMethodSymbol bracket, Value x, int n) =>
    [
        .. from i in Enumerable.Range(0, n)
           from j in Enumerable.Range(i + 1, n - i - 1)
           let value = Number(bracket, interpreter.Call(bracket, new Whole(i), new Whole(j), x))
           where !value.IsZero
           select (i, j, value),
    ];

    private void Warn(Signature main, Expr[] terms)
    {
        diagnostics.AddRange(interpreter.Kinks.In(terms).Select(kink => Diagnostic.Create(Rules.Kink, kink.GetLocation())));
        if (settings.Kind is AlgebroidKind.Canonical or AlgebroidKind.Atiyah && main.Misordered((int)Math.Max(0, main.Coordinates.Count - settings.MomentaLength)) is var (momentum, position))
        {
            diagnostics.Add(Diagnostic.Create(Rules.ParameterOrder, momentum.Locations[0], momentum.Name, position.Name));
        }
    }
}
