using System.Text.RegularExpressions;
using HJ.SourceGen.Algebra;
using HJ.SourceGen.Model;
using Microsoft.CodeAnalysis;

namespace HJ.SourceGen.Reading.Interpretation;

/// <summary>Collects what the generated class reads at the start of each call, and what it checks first.</summary>
internal sealed class RunTimeReads
{
    private readonly Graph graph;
    private readonly Compilation compilation;
    private readonly INamedTypeSymbol owner;
    private readonly Paths paths;
    private readonly LoopLog? loops;
    private readonly Dictionary<string, Read> byCode = [];
    private readonly Dictionary<Node, Read> bySymbol = [];
    private readonly List<(string Key, long Strength, Precondition Check)> preconditions = [];
    private readonly Dictionary<string, int> preconditionIndices = [];
    private readonly List<string> accessors = [];

    public RunTimeReads(Graph graph, Compilation compilation, INamedTypeSymbol owner, Paths paths, OutsideLog outside, LoopLog? loops)
    {
        (this.graph, this.compilation, this.owner, this.paths, this.loops, Outside) = (graph, compilation, owner, paths, loops, outside);
        Guards = new(symbol => bySymbol.TryGetValue(symbol, out Read? read) ? read.Code : Tables?.CodeOf(symbol), loops);
        Tables = loops is null ? null : new(loops, Outside, Guards);
    }

    public Guards Guards { get; }

    public OutsideLog Outside { get; }

    /// <summary>Not null where loops are kept.</summary>
    public TableLog? Tables { get; }

    /// <summary>Whether code is being run only for the text that it gives. Nothing is then read or checked.</summary>
    public bool IsSketching { get; private set; }

    public IEnumerable<Precondition> Preconditions => preconditions.Select(entry => entry.Check);

    public IEnumerable<string> Accessors => accessors;

    public int PreconditionCount => preconditions.Count;

    /// <summary>Code as a user would have written it.</summary>
    public static string Display(string code) =>
        Regex.Replace(Regex.Replace(code, @"global::HJ\.Generated\.Accessors\.Field\d+_(\w+)\(.*?\)", "$1"), @"this\.|global::|@", "");

    /// <summary>The parameters that some nodes use: the owner of outside calls, what the user set, and what is derived from that.</summary>
    public (Expr Symbol, Parameter Parameter)[] ParametersOf(IEnumerable<Node> nodes)
    {
        HashSet<Node> used = [.. nodes];
        Read[] all = [.. bySymbol.Values.OrderBy(read => read.Symbol.Id)];

        // What a derived value is made of is still read, to be checked.
        foreach (Read read in Enumerable.Reverse(all).Where(read => used.Contains(read.Symbol)))
        {
            used.UnionWith(Node.Reachable([read.Formula ?? 0]));
        }

        (Expr, Parameter)[] instance = used.Contains(Outside.Owner.Node!) ? [(Outside.Owner, new("this", "0"))] : [];
        return [.. instance, .. all.Where(read => used.Contains(read.Symbol)).OrderBy(read => read.Formula is not null).Select(read => ((Expr)read.Symbol, ParameterOf(read)))];
    }

    /// <summary>Whether code is late, and the dry run can work it out.</summary>
    public bool IsStatic(string? code) => code is not null && loops is { IsRecording: true } && !IsSketching && Outside.IsStatic(code);

    /// <summary>Whether code can be run before the step.</summary>
    public bool IsPerCall(string? code) => !OutsideLog.IsLate(code) || IsStatic(code);

    /// <summary>The double that some code computes where a condition holds: a parameter, an entry of a table, or an outside call.</summary>
    public Expr Number(string code, string shown, Expr condition, bool isWhole = false)
    {
        if (!OutsideLog.IsLate(code) || IsSketching)
        {
            return Symbol(code, shown, condition, formula: null);
        }

        if (Tables?.Read(code, shown, isWhole: false, condition) is { } entry)
        {
            return entry;
        }

        if (!IsStatic(code))
        {
            return Outside.Call(code, shown, condition, isWhole);
        }

        return Outside.TakesNumbers(code)
            ? Once(Outside.Call(code, shown, condition, isWhole), code, condition, isExact: false) : Recorded(code, condition);
    }

    /// <summary>A formula in a loop that the dry run may work out instead, and must if it is to have the bits that C# gives it.</summary>
    public Expr Once(Expr formula, string code, Expr condition, bool isExact) =>
        graph.Make(Op.Once, formula, Recorded(code, condition), isExact ? 1 : 0);

    /// <summary>The int that some code computes, as an entry of the layout; or null if it cannot be one.</summary>
    public Expr? Word(string code, string shown, Expr condition) => IsSketching ? null
        : Tables?.Read(code, shown, isWhole: true, condition)
            ?? (IsStatic(code) ? loops!.DryRun.Whole(loops.GuardOf(condition), new UserCode(code)) : default(Expr?));

    /// <summary>Arithmetic on parameters as a parameter of its own, which has the bits that C# gives it.</summary>
    public Expr Derived(string code, Expr formula) => Symbol(code, code, paths.Condition, formula);

    public Value Sketch(Func<Value> run)
    {
        bool before = IsSketching;
        IsSketching = true;
        try
        {
            return run();
        }
        finally
        {
            IsSketching = before;
        }
    }

    /// <summary>Whether a value has no part that only a sketch has made.</summary>
    public bool IsReal(Expr value) => Node.Reachable([value]).TrueForAll(node => !bySymbol.TryGetValue(node, out Read? read) || read.Guards.Count > 0);

    /// <summary>Adds a check on a subject. Of checks with one key, the strongest stands.</summary>
    public void Expect(string subject, string test, string demand, string? key = null, long strength = 0) =>
        Add(subject + (key ?? test), strength, new(subject + test, Display(subject), $"The parameter {Display(subject)} of {owner.Name} must {demand}."));

    /// <summary>Adds a statement that throws by itself if the parameters are wrong.</summary>
    public void Run(string statement) => Add(statement, 0, new(statement, Name: null, Message: null));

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

    public bool CanNameType(ITypeSymbol type) => type switch
    {
        IArrayTypeSymbol array => CanNameType(array.ElementType),
        ITypeParameterSymbol parameter => owner.AndContainers().Any(container => container.Same(parameter.ContainingSymbol)),
        INamedTypeSymbol named => !named.IsAnonymousType && named.TypeArguments.All(CanNameType) && CanName(named),
        _ => false,
    };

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

    private Expr Symbol(string code, string shown, Expr condition, Expr? formula)
    {
        if (!byCode.TryGetValue(code, out Read? read))
        {
            read = byCode[code] = new(graph.Symbol(Rate.PerCall).Node!, code, shown);
            bySymbol[read.Symbol] = read;
        }

        if (!IsSketching)
        {
            read.Formula = read.Guards.Count == 0 ? formula : read.Formula;
            read.Guards.Add(Guards.Of(condition));
        }

        return read.Symbol;
    }

    private Expr Recorded(string code, Expr condition) => loops!.DryRun.Other("double", loops.GuardOf(condition), new UserCode(code));

    private Parameter ParameterOf(Read read) =>
        new(Display(read.Shown), Guards.Guarded(read.Code, read.Guards)) { IsDerived = read.Formula is not null };

    private void Add(string key, long strength, Precondition check)
    {
        if (IsSketching || OutsideLog.IsLate(check.Code))
        {
            return;
        }

        Expr condition = Guards.Of(paths.Condition);
        string? guard = condition == 1 ? null : Guards.Code(condition);
        (string Key, long, Precondition) entry = (key + guard, strength, check with { Guard = guard });
        if (!preconditionIndices.TryGetValue(entry.Key, out int index))
        {
            preconditionIndices[entry.Key] = preconditions.Count;
            preconditions.Add(entry);
        }
        else if (strength > preconditions[index].Strength)
        {
            preconditions[index] = entry;
        }
    }

    private sealed record Read(Node Symbol, string Code, string Shown)
    {
        /// <summary>The conditions under which the method reads it.</summary>
        public HashSet<Expr> Guards { get; } = [];

        /// <summary>What it stands for, if it is derived from other parameters.</summary>
        public Expr? Formula { get; set; }
    }
}
