using HJ.SourceGen.Algebra;
using Microsoft.CodeAnalysis;
using static HJ.SourceGen.Algebra.Functions;
using static HJ.SourceGen.Reading.Interpretation.Refusals;

namespace HJ.SourceGen.Reading.Interpretation;

/// <summary>Makes the method's own arrays where loops are kept. Each starts in the cheapest <see cref="Storage"/> that its type allows.</summary>
internal sealed class LocalArrays(Interpreter reader, LoopLog log)
{
    /// <summary>A new array of zeros, or null if its length is known and each item can be a variable.</summary>
    public Stretch? Create(ITypeSymbol? element, Value[] lengths, SyntaxNode at)
    {
        (Storage? cheapest, Storage? demanded) = (CheapestFor(element), reader.Demands.Of(at));
        double? known = lengths.All(length => length is Whole)
            ? lengths.Aggregate(1.0, (product, length) => product * ((Whole)length).Number) : null;
        if (known is not null && (cheapest is null || (known <= Limits.ShortLoop && demanded is null)))
        {
            return null;
        }

        if (cheapest is null)
        {
            throw Unsupported(at, $"an array of {element} whose length is known only at run time,", "Use an array of numbers or of vectors");
        }

        Expr[] counts = [.. lengths.Select(length => reader.Stretches!.Whole(length, at))];
        Expr count = counts.Aggregate((Expr)1, (product, next) => Times(product, next, at));
        Storage storage = demanded > cheapest ? demanded.Value : cheapest.Value;
        Stretch array = storage == Storage.Parallel && log.Scope is null
            ? Parallel(new(Stripe.Alone(log.Graph, count, Defaults.ComponentCount(element!)), at), element!, lengths[0])
            : Tracked(storage == Storage.Parallel ? Storage.History : storage, element!, count, at);
        return counts.Length == 1 ? array with { Length = lengths[0] } : array with { Length = Stretches.ValueOf(count), Lengths = counts };
    }

    public Stretch Tracked(Storage storage, ITypeSymbol element, Expr count, SyntaxNode site) =>
        new TrackedArrays(reader, log).Create(storage, element, count, site);

    public Stretch Parallel(LocalArray array, ITypeSymbol element, Value length)
    {
        log.LocalArrays.Add(array);
        return new((index, at) => Item(array, element, index, at), length) { Local = array, Element = element };
    }

    /// <summary>Iterations that read or replace what their loop writes must each keep to items of their own.</summary>
    public void RequireOwnItems(IEnumerable<ArrayUse> all, Node loop)
    {
        foreach (IGrouping<LocalArray, ArrayUse> uses in all.GroupBy(use => use.Array))
        {
            bool mayDepend = uses.Any(use => use.Kind != UseKind.Read) && uses.Any(use => use.Kind != UseKind.Add);
            if (mayDepend && !AreOwn([.. uses.Select(use => Wholes.Affine(use.Index, loop))]))
            {
                throw reader.Demands.Raise(Storage.History, uses.Key.Site);
            }
        }
    }

    /// <summary>Whether some indices have one stride, and lie within it.</summary>
    private static bool AreOwn((int Stride, int Offset, Expr Others)?[] indices) => indices[0] is var (stride, _, others)
        && indices.All(index => index?.Stride == stride && index.Value.Others == others)
        && indices.Max(index => index!.Value.Offset) - indices.Min(index => index!.Value.Offset) < Math.Abs(stride);

    private Storage? CheapestFor(ITypeSymbol? element)
    {
        bool isRow = element is IArrayTypeSymbol { Rank: 1 } row && CheapestFor(row.ElementType) is not null;
        if (isRow || element.IsBool() || element.Range() is ( >= int.MinValue, <= int.MaxValue))
        {
            return Storage.Whole;
        }

        return !element.IsDouble() && element.VectorFields() is null ? null : log.IsRecording ? Storage.Exact : Storage.Parallel;
    }

    /// <summary>The number of items with one more axis. It stays in range where the test is not reached.</summary>
    private Expr Times(Expr count, Expr length, SyntaxNode at)
    {
        Expr most = Wholes.Divide(Limits.RunTimeLength, Wholes.Max(count, 1));
        string demand = $"the length in {Quote(at)} must be from 0 to {Limits.Show(Limits.RunTimeLength)}";
        log.Require(TestKind.Holds, demand, And(Less(-1, length), Not(Less(most, length))));
        return Wholes.Multiply(count, Wholes.Apply(WholeOp.Min, Wholes.Max(length, 0), most));
    }

    private Place Item(LocalArray array, ITypeSymbol element, Expr index, SyntaxNode at)
    {
        log.RequireInRange(index, array.Stripe.Count, Quote(at));
        void Note(UseKind kind) => log.Uses.AddRange(log.Scope is null ? [] : [new(array, kind, index)]);
        void Write(UseKind kind, Value value)
        {
            Note(kind);
            array.Write(index, reader.Code.Components(value, element, at), log.Assuming(reader.Paths.Condition), replaces: kind == UseKind.Assign);
            if (log.Scope is null)
            {
                array.Compact();
            }
        }

        Value Read()
        {
            Note(UseKind.Read);
            return Defaults.Vector(element, array.Read(index));
        }

        return new(Read, value => Write(UseKind.Assign, value)) { Add = value => Write(UseKind.Add, value) };
    }
}
