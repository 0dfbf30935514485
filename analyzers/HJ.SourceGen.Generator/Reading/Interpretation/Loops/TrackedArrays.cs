using HJ.SourceGen.Algebra;
using Microsoft.CodeAnalysis;
using static HJ.SourceGen.Reading.Interpretation.Refusals;

namespace HJ.SourceGen.Reading.Interpretation;

/// <summary>A local array that the dry run makes and writes in the order of the program.</summary>
/// <param name="Site">Where it was made.</param>
/// <param name="Storage">What the dry run has of each item.</param>
/// <param name="Element">The type of its items.</param>
/// <param name="Start">Where it lies among the dry run's arrays.</param>
/// <param name="Count">The number of its items.</param>
/// <param name="Created">The condition under which it was made.</param>
internal sealed record TrackedArray(SyntaxNode Site, Storage Storage, ITypeSymbol Element, Expr Start, Expr Count, Expr Created)
{
    /// <summary>For an array of arrays: the first row that was stored, which all others are like.</summary>
    public List<TrackedArray> Rows { get; } = [];

    /// <summary>The numbers that the dry run has for each item. Those of a row are its start and its length.</summary>
    public int Width => Storage == Storage.Exact ? Defaults.ComponentCount(Element) : Element is IArrayTypeSymbol ? 2 : 1;
}

/// <summary>Reads and writes such arrays.</summary>
internal sealed class TrackedArrays(Interpreter reader, LoopLog log)
{
    public static Unusable ChosenByState { get; } = new("an array that the state chooses");

    private DryRunLog DryRun => log.DryRun;

    /// <summary>Where a value was made, if it is the whole of a local array.</summary>
    public static SyntaxNode? SiteOf(Value value) =>
        value is Stretch array ? array.Tracked?.Site ?? array.Local?.Site ?? array.CopiedAt : (value as Sequence)?.Site;

    /// <summary>One local array or another, or null if the values are no such arrays.</summary>
    public static Value? Choice(Interpreter reader, Expr condition, Value first, Value second)
    {
        if (reader.Loops is not { } log || first.Equals(second) || SiteOf(first) is null || SiteOf(second) is null
            || first is Stretch { Lengths: not null })
        {
            return null;
        }

        if (!condition.IsWhole())
        {
            return ChosenByState;
        }

        var arrays = new TrackedArrays(reader, log);
        (TrackedArray a, TrackedArray b) = (arrays.Alike(second, first), arrays.Alike(first, second));
        return arrays.View(a with
        {
            Start = Functions.Select(condition, a.Start, b.Start),
            Count = Functions.Select(condition, a.Count, b.Count),
            Created = Functions.Or(a.Created, b.Created),
        });
    }

    public Stretch Create(Storage storage, ITypeSymbol element, Expr count, SyntaxNode site)
    {
        var array = new TrackedArray(site, storage, element, 0, count, reader.Paths.Condition);
        string allocate = storage == Storage.Exact ? "__run.NewReals(" : "__run.NewWholes(";
        return View(array with { Start = DryRun.Whole(log.Condition, allocate, Wholes.Multiply(array.Width, count), ")") });
    }

    public Stretch View(TrackedArray array) =>
        new((index, at) => Item(array, index, at), Stretches.ValueOf(array.Count)) { Tracked = array, Element = array.Element };

    /// <summary>Two local arrays that one variable or item may stand for must live in the same way.</summary>
    public TrackedArray Alike(Value first, Value second)
    {
        (TrackedArray? a, TrackedArray? b) = ((first as Stretch)?.Tracked, (second as Stretch)?.Tracked);
        if (b is not null && a?.Storage == b.Storage)
        {
            return b;
        }

        static Storage Needed(Value value) => value is not Stretch array ? Storage.Whole : array.Tracked?.Storage ?? Storage.History;

        throw reader.Demands.Raise((Storage)Math.Max((int)Needed(first), (int)Needed(second)), SiteOf(first)!, SiteOf(second)!);
    }

    private static Value[] Leaves(Value value, ITypeSymbol type) => value is Composite { Fields: var fields } && type.Parts() is { } parts
        ? [.. parts.SelectMany(part => Leaves(fields[part.Name], part.Type))]
        : [value];

    private static Value Assembled(ITypeSymbol type, Queue<Value> leaves) => type.Parts() is { } parts
        ? Composite.Of(parts.Select(part => part.Name), [.. parts.Select(part => Assembled(part.Type, leaves))])
        : leaves.Dequeue();

    private Place Item(TrackedArray array, Expr index, SyntaxNode at)
    {
        log.RequireInRange(index, array.Count, Quote(at));
        Expr first = Wholes.Add(array.Start, Wholes.Multiply(array.Width, index));
        return new(() => Read(array, first, at), value => Write(array, first, value, at));
    }

    private Local HeapOf(TrackedArray array) => log.History.Memory.Heaps[(int)array.Storage];

    private object[] Element(TrackedArray array, Expr first, int component) =>
        [array.Storage == Storage.Exact ? "__run.Real(" : "__run.Whole(", Wholes.Add(first, component), ")", new After(HeapOf(array))];

    private Value Read(TrackedArray array, Expr first, SyntaxNode at)
    {
        Expr Whole(int component) => DryRun.Whole(log.Condition, Element(array, first, component));
        Value Exact(int component)
        {
            Expr recorded = DryRun.Other("double", log.Condition, Element(array, first, component));
            log.ExactReads[recorded.Node!] = array.Site;
            return reader.Code.OfDryRun(recorded);
        }

        return array switch
        {
            { Element: IArrayTypeSymbol, Rows.Count: 0 } => throw Unsupported(at, $"{Quote(at)}, before any row of that array has been made,"),
            { Element: IArrayTypeSymbol } => View(array.Rows[0] with { Start = Whole(0), Count = Whole(1), Created = array.Created }),
            { Storage: Storage.Whole } => new Real(Whole(0)),
            { Storage: Storage.Exact } => Assembled(array.Element, new(Enumerable.Range(0, array.Width).Select(Exact))),
            _ => Defaults.Vector(array.Element, log.History.Read(Whole(0), Defaults.ComponentCount(array.Element))),
        };
    }

    private void Write(TrackedArray array, Expr first, Value value, SyntaxNode at)
    {
        object?[] numbers = array switch
        {
            { Element: IArrayTypeSymbol } => Row(array, value, at),
            _ when array.Storage != Storage.History && DependsOnState(array) => [null],
            { Storage: Storage.Whole } => [reader.Code.AsWhole(value)],
            { Storage: Storage.Exact } => [.. Leaves(value, array.Element).Select(CodeOf)],
            _ => [log.History.Write(Merged(array, first, value, at), array.Created)],
        };
        if (numbers.Contains(null))
        {
            throw reader.Demands.Raise(Storage.Parallel, array.Site);
        }

        for (int component = 0; component < numbers.Length; component++)
        {
            DryRun.Change(HeapOf(array), log.Condition, [.. Element(array, first, component), " = ", numbers[component]!]);
        }
    }

    /// <summary>Whether the state decides that the running path is taken, once the array exists.</summary>
    private bool DependsOnState(TrackedArray array) => !Logic.Given(reader.Paths.Condition, array.Created).IsWhole();

    private object? CodeOf(Value number) => reader.Code.Of(number, null) is { } code && reader.Reads.IsPerCall(code) ? new UserCode(code) : null;

    /// <summary>The new value where the running path is taken, and the old one elsewhere.</summary>
    private Expr[] Merged(TrackedArray array, Expr first, Value value, SyntaxNode at)
    {
        Expr[] written = reader.Code.Components(value, array.Element, at);
        if (!DependsOnState(array))
        {
            return written;
        }

        Expr[] old = reader.Code.Components(Read(array, first, at), array.Element, at);
        return [.. written.Select((number, i) => Functions.Select(reader.Paths.Condition, number, old[i]))];
    }

    private object?[] Row(TrackedArray array, Value value, SyntaxNode at)
    {
        if (SiteOf(value) is null || DependsOnState(array))
        {
            throw Unsupported(at, $"{Quote(at)}, a row that is no new array or that the state chooses,");
        }

        TrackedArray row = Alike(array.Rows.Count == 0 ? value : View(array.Rows[0]), value);
        array.Rows.Add(row);
        return [row.Start, row.Count];
    }
}
