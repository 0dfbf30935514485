using System.Text.RegularExpressions;
using HJ.SourceGen.Algebra;
using HJ.SourceGen.Model;
using Microsoft.CodeAnalysis;

namespace HJ.SourceGen.Reading.Interpretation;

/// <summary>Collects what the generated class reads at the start of each call, and what it checks first.</summary>
internal sealed class RunTimeReads(Graph graph, Compilation compilation, INamedTypeSymbol owner)
{
    private readonly Dictionary<string, Expr> symbols = [];
    private readonly List<(Expr Symbol, Parameter Parameter)> parameters = [];
    private readonly List<(string Key, long Strength, Precondition Check)> preconditions = [];
    private readonly Dictionary<string, int> preconditionIndices = [];
    private readonly List<string> accessors = [];

    public IReadOnlyList<(Expr Symbol, Parameter Parameter)> Parameters => parameters;

    public IEnumerable<Precondition> Preconditions => preconditions.Select(entry => entry.Check);

    public IEnumerable<string> Accessors => accessors;

    public int PreconditionCount => preconditions.Count;

    /// <summary>Code as a user would have written it.</summary>
    public static string Display(string code) =>
        Regex.Replace(Regex.Replace(code, @"global::HJ\.Generated\.Accessors\.Field\d+_(\w+)\(.*?\)", "$1"), @"this\.|global::|@", "");

    /// <summary>The symbol of the double that <paramref name="code"/> computes.</summary>
    public Expr Number(string code, string shown)
    {
        if (!symbols.TryGetValue(code, out Expr symbol))
        {
            parameters.Add((symbol = symbols[code] = graph.Symbol(Rate.PerCall), new(Display(shown), code)));
        }

        return symbol;
    }

    /// <summary>Adds a check on a subject. Of checks with one key, the strongest stands.</summary>
    public void Expect(string subject, string test, string demand, string? key = null, long strength = 0)
    {
        key = subject + (key ?? test);
        (string, long, Precondition) entry = (key, strength, new(subject + test, Display(subject), $"The parameter {Display(subject)} of {owner.Name} must {demand}."));
        if (!preconditionIndices.TryGetValue(key, out int index))
        {
            preconditionIndices[key] = preconditions.Count;
            preconditions.Add(entry);
        }
        else if (strength > preconditions[index].Strength)
        {
            preconditions[index] = entry;
        }
    }

    public void ForgetPreconditionsFrom(int count)
    {
        preconditions.Skip(count).ToList().ForEach(entry => preconditionIndices.Remove(entry.Key));
        preconditions.RemoveRange(count, preconditions.Count - count);
    }

    /// <summary>Whether code in another file of the user's class may name a symbol.</summary>
    public bool CanName(ISymbol symbol, ITypeSymbol? through = null) =>
        compilation.IsSymbolAccessibleWithin(symbol, owner, through) && (symbol as INamedTypeSymbol ?? symbol.ContainingType).AndContainers().All(type =>
            !type.IsFileLocal && type.TypeArguments.OfType<ITypeParameterSymbol>()
                .All(parameter => owner.AndContainers().Any(container => container.Same(parameter.ContainingSymbol))));

    /// <summary>Code that reads a field which the class may not name, or null if the runtime has no way to.</summary>
    public string? Reach(ISymbol member, string fieldName, ITypeSymbol fieldType, string? receiver)
    {
        INamedTypeSymbol type = member.ContainingType;
        if (type.IsValueType || type.IsGenericType || !compilation.IsSymbolAccessibleWithin(fieldType, compilation.Assembly))
        {
            return null;
        }

        string space = type.ContainingNamespace.IsGlobalNamespace ? "" : Display(type.ContainingNamespace.ToDisplayString()) + ".";
        string typeName = space + string.Join("+", type.AndContainers().Reverse().Select(part => part.MetadataName)) + ", " + type.ContainingAssembly.Name;
        string Declaration(int index) =>
            $"[UnsafeAccessor(UnsafeAccessorKind.{(receiver is null ? "StaticField" : "Field")}, Name = \"{fieldName}\")] " +
            FormattableString.Invariant($"public static extern ref {fieldType.Code()} Field{index}_{member.Name}([UnsafeAccessorType(\"{typeName}\")] object owner);");

        int number = Enumerable.Range(0, accessors.Count + 1).First(index => index == accessors.Count || accessors[index] == Declaration(index));
        if (number == accessors.Count)
        {
            accessors.Add(Declaration(number));
        }

        return FormattableString.Invariant($"global::HJ.Generated.Accessors.Field{number}_{member.Name}({receiver ?? "null"})");
    }
}
