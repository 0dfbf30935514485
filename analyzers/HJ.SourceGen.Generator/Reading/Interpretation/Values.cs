using System.Collections.Immutable;
using HJ.SourceGen.Algebra;
using Microsoft.CodeAnalysis;

namespace HJ.SourceGen.Reading.Interpretation;

/// <summary>What a C# expression stands for while the user's method is run on symbols.</summary>
internal abstract record Value
{
    /// <summary>C# that computes it inside the user's class, if it does not depend on the state. A number has it only if it is a double.</summary>
    public string? Code { get; init; }
}

/// <summary>A double; a bool, as 0 or 1; or an integer that depends on the state.</summary>
internal sealed record Real(Expr Expr) : Value;

/// <summary>An integer, character or enum that is known now.</summary>
internal sealed record Whole(long Number) : Value;

/// <summary>Anything else that only its code can give: the object itself, an array of parameters, an integer field.</summary>
/// <param name="Type">The type of its code.</param>
/// <param name="Initial">The value that its declaration starts it with, if known.</param>
/// <param name="IsFixed">Whether it is declared never to be assigned again.</param>
internal sealed record RunTime(ITypeSymbol Type, Value? Initial = null, bool IsFixed = false) : Value
{
    /// <summary>Where its code may be run.</summary>
    public Expr Condition { get; init; } = 1;

    /// <summary>For the result of a query: its items one by one, in case the method goes on to need them so.</summary>
    public Func<Value?>? Unroll { get; init; }

    /// <summary>For a copy of a collection, which the method may write to: where it was made.</summary>
    public SyntaxNode? CopiedAt { get; init; }
}

/// <summary>A value that is null where a condition fails.</summary>
internal sealed record Optional(Expr HasValue, Value Content) : Value;

/// <summary>A List that the method created. Its contents are a <see cref="Sequence"/>.</summary>
internal sealed record LocalList(Place Contents) : Value;

/// <summary>A struct or tuple, by the names of its fields and automatic properties.</summary>
internal sealed record Composite(ImmutableDictionary<string, Value> Fields) : Value
{
    public static Composite Of(IEnumerable<string> names, IEnumerable<Value> values) =>
        new(names.Zip(values, (name, value) => new KeyValuePair<string, Value>(name, value)).ToImmutableDictionary());

    public static Composite Tuple(IReadOnlyCollection<Value> items) => Of(Enumerable.Range(0, items.Count).Select(Item), items);

    public static string Item(int index) => FormattableString.Invariant($"Item{index + 1}");
}

/// <summary>An object that the method created.</summary>
internal sealed record Instance(Place Contents) : Value;

/// <summary>An array or span, row-major.</summary>
internal sealed record Sequence(Func<int, Place> At, params int[] Shape) : Value
{
    public int Length => Shape.Aggregate(1, (product, size) => product * size);

    public IEnumerable<int> Indices => Enumerable.Range(0, Length);

    /// <summary>Is told when a kept loop picks one of its items.</summary>
    public Action? OnPick { get; init; }

    /// <summary>Where it was made, if it is the whole of a new array.</summary>
    public SyntaxNode? Site { get; init; }
}

/// <summary>An array or span whose items are found by an index that is known at run time.</summary>
internal sealed record Stretch(Func<Expr, SyntaxNode, Place> At, Value Length) : Value
{
    public bool NeverChanges { get; init; }

    /// <summary>The method's own array, if it is the whole of one.</summary>
    public LocalArray? Local { get; init; }

    /// <summary>The same for an array that the dry run keeps track of.</summary>
    public TrackedArray? Tracked { get; init; }

    /// <summary>Where it was made, if it stands for a copy of what never changes.</summary>
    public SyntaxNode? CopiedAt { get; init; }

    /// <summary>The length along each axis, if it has more than one. Its items are then row-major.</summary>
    public Expr[]? Lengths { get; init; }

    /// <summary>The type of its items, if it is the method's own.</summary>
    public ITypeSymbol? Element { get; init; }
}

/// <summary>A delegate.</summary>
internal sealed record Function(IMethodSymbol Method, IOperation? Body, Frame Closure, Place? Receiver) : Value;

/// <summary>A System.Index.</summary>
internal sealed record Position(int Offset, bool IsFromEnd) : Value
{
    public int In(int length) => IsFromEnd ? length - Offset : Offset;
}

/// <summary>A System.Index from the end, by a number that is known at run time.</summary>
internal sealed record FromEnd(Value Offset) : Value;

/// <summary>A System.Range.</summary>
internal sealed record Interval(Value Start, Value End) : Value;

/// <summary>A value that may be held, but is an error to use.</summary>
internal sealed record Unusable(string Description) : Value
{
    public static Unusable Nothing { get; } = new("a null or missing value");
}

/// <summary>A variable, field or element.</summary>
internal sealed record Place(Func<Value> Get, Action<Value> Set)
{
    /// <summary>Adds to it without reading it, where that differs from setting it.</summary>
    public Action<Value>? Add { get; init; }

    public Paths.Cell? Cell { get; init; }
}

/// <summary>The variables of one call.</summary>
internal sealed class Frame(Frame? enclosing, Place? self)
{
    public Dictionary<ISymbol, Place> Variables { get; } = new(SymbolEqualityComparer.Default);

    public Place? This { get; } = self;

    public IMethodSymbol? Method { get; init; }

    public Place? Result { get; init; }

    /// <summary>The paths that have returned.</summary>
    public List<Paths.Path> Returns { get; set; } = [];

    /// <summary>The paths that have left by break or continue.</summary>
    public Dictionary<ILabelSymbol, List<Paths.Path>> Jumps { get; } = new(SymbolEqualityComparer.Default);

    /// <summary>What stands before each ?. that is being read.</summary>
    public Dictionary<IOperation, Value> Accessed => field ??= [];

    /// <summary>The type arguments of the call.</summary>
    public (ITypeSymbol Parameter, ITypeSymbol Argument)[] Types { get; init; } = [];

    /// <summary>The type that a type parameter stands for here, or any other type itself.</summary>
    public ITypeSymbol Actual(ITypeSymbol type) => Array.Find(Types, pair => pair.Parameter.Same(type)).Argument ?? enclosing?.Actual(type) ?? type;

    public Place? Find(ISymbol variable) => Variables.TryGetValue(variable.OriginalDefinition, out Place? place) ? place : enclosing?.Find(variable);

    /// <summary>What a delegate captures: these very variables, though a later turn of a loop declares them anew.</summary>
    public Frame Capture()
    {
        var copy = new Frame(enclosing, This) { Types = Types };
        foreach (KeyValuePair<ISymbol, Place> variable in Variables)
        {
            copy.Variables[variable.Key] = variable.Value;
        }

        return copy;
    }
}
