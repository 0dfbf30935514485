using HJ.SourceGen.Algebra;
using HJ.SourceGen.Model;
using Microsoft.CodeAnalysis;
using static HJ.SourceGen.Reading.Interpretation.Refusals;

namespace HJ.SourceGen.Reading.Interpretation;

/// <summary>
/// Reads one round of a loop, with its index as a symbol. Each number that a round hands to the next is a symbol too, and
/// the round must only add to it. The loop then adds the sum of those increments.
/// </summary>
internal sealed class KeptLoop
{
    private readonly Interpreter reader;
    private readonly LoopLog log;
    private readonly SyntaxNode at;
    private readonly Node loop;
    private readonly Expr entry;

    // What each variable that a round writes holds at its start, and what each symbol in those held before the loop.
    private readonly Dictionary<Paths.Cell, Value?> carried = [];
    private readonly Dictionary<Node, Expr> initial = [];

    private KeptLoop(Interpreter reader, Expr from, Expr to, SyntaxNode at)
    {
        (this.reader, log, this.at, entry) = (reader, reader.Loops!, at, reader.Loops!.Condition);

        // A loop that the indices rule out has no rounds, since its bounds may mean nothing.
        loop = Scopes.Loop(log.Graph, from, Functions.Select(entry, to, from), log.Scope);
    }

    /// <summary>Runs a round for each index from one whole number up to before another. If that fails, nothing has changed.</summary>
    public static void Run(Interpreter reader, Expr from, Expr to, SyntaxNode at, Action<Expr> round) => new KeptLoop(reader, from, to, at).Run(round);

    private void Run(Action<Expr> round)
    {
        LoopLog.Mark mark = log.Here;
        Paths.Rehearsal rehearsal;
        do
        {
            // Which variables a round writes shows only once none of them is a constant.
            log.ReturnTo(mark);
            rehearsal = Rehearse(round);
        }
        while (Widen(rehearsal));

        (Paths.Cell Cell, Value Value)[] results = [.. rehearsal.Written.Select(write => (write.Cell, After(carried[write.Cell], write.Value)))];
        Expr throws = Scopes.Any(Independent(rehearsal.Throws), loop, Scopes.Parent(loop));
        CloseArrays(mark);
        Array.ForEach(results, result => reader.Paths.Write(result.Cell, result.Value));
        reader.Paths.ThrowWhere(throws);
    }

    private Paths.Rehearsal Rehearse(Action<Expr> round)
    {
        List<Paths.Path> returns = reader.Stack.Top.Returns;
        int returned = returns.Count;
        log.Scope = loop;
        try
        {
            Paths.Rehearsal rehearsal = reader.Paths.Rehearse(() =>
            {
                carried.ToList().ForEach(variable => reader.Paths.Write(variable.Key, variable.Value));
                round(loop);
            });
            return rehearsal.LeavesEarly ? throw CannotKeep(at, "a round may leave it by break or return. Use continue, or a condition") : rehearsal;
        }
        finally
        {
            returns.RemoveRange(returned, returns.Count - returned);
            log.Scope = Scopes.Parent(loop);
        }
    }

    /// <summary>Gives a symbol to each number that the round changed, and says whether any was new.</summary>
    private bool Widen(Paths.Rehearsal rehearsal)
    {
        bool hasGrown = false;
        foreach ((Paths.Cell cell, Value? left) in rehearsal.Written)
        {
            Value? start = carried.TryGetValue(cell, out Value? known) ? known : cell.Value;
            Value? wider = carried[cell] = Widened(start, left);
            hasGrown |= !ReferenceEquals(wider, start);
        }

        return hasGrown;
    }

    private Value? Widened(Value? start, Value? left)
    {
        if (start is null or Unusable || start.Equals(left) || SymbolOf(start) is not null)
        {
            return start;
        }

        if (start is Composite whole && left is Composite changed && whole.Fields.Keys.All(changed.Fields.ContainsKey))
        {
            string[] names = [.. whole.Fields.Keys.OrderBy(name => name, StringComparer.Ordinal)];
            Value[] parts = [.. names.Select(name => Widened(whole.Fields[name], changed.Fields[name])!)];
            return names.Select((name, i) => ReferenceEquals(whole.Fields[name], parts[i])).All(isSame => isSame) ? start : Composite.Of(names, parts);
        }

        if (!RunTimeCode.IsNumber(start))
        {
            return new Unusable("a value that a loop of run-time length carries from round to round, other than by adding,");
        }

        Expr symbol = log.Graph.Symbol();
        initial[symbol.Node!] = reader.Code.AsReal(start, at);
        return new Real(symbol);
    }

    private Node? SymbolOf(Value? value) => value is Real { Expr: { Factor: 1, Node: { } node } } && initial.ContainsKey(node) ? node : null;

    /// <summary>A variable after the loop, from its values at the start and the end of a round.</summary>
    private Value After(Value? start, Value? left)
    {
        var lastRound = new Unusable("a value from the last round of a loop of run-time length,");
        if (start is Composite whole && left is Composite changed && !ReferenceEquals(start, left))
        {
            return Composite.Of(whole.Fields.Keys, whole.Fields.Select(part => After(part.Value, changed.Fields[part.Key])));
        }

        if (SymbolOf(start) is not { } symbol || left is null || !RunTimeCode.IsNumber(left))
        {
            return start is not null && start.Equals(left) ? start : lastRound;
        }

        (Expr value, Rounds rounds) = (reader.Code.AsReal(left, at), new(symbol));
        return rounds.Increment(value) is { } increment ? new Real(initial[symbol] + Scopes.Sum(loop, Independent(increment)))
            : rounds.Overwrites(value) ? lastRound
            : throw CannotKeep(at, $"it carries {NameOf(symbol)} from round to round other than by adding to it");
    }

    /// <summary>What a round computes, which must not depend on the rounds before it. Inside the loop its condition holds.</summary>
    private Expr Independent(Expr value) => Node.Reachable([value]).Find(initial.ContainsKey) is { } symbol
        ? throw CannotKeep(at, $"a round uses {NameOf(symbol)}, which earlier rounds have changed. A round may only add to such a value")
        : value.Rewrite((node, _, _, _) => node == loop ? node : node == entry.Node ? 1 : default(Expr?));

    private string NameOf(Node symbol)
    {
        bool Has(Value? value) => SymbolOf(value) == symbol || (value is Composite parts && parts.Fields.Values.Any(Has));
        Paths.Cell cell = carried.First(variable => Has(variable.Value)).Key;
        return reader.Stack.Top.Variables.FirstOrDefault(variable => variable.Value.Cell == cell).Key is { } named ? $"'{named.Name}'" : "a value";
    }

    private void CloseArrays(LoopLog.Mark mark)
    {
        foreach (IGrouping<LocalArray, ArrayUse> uses in log.Uses.Skip(mark.Uses).GroupBy(use => use.Array))
        {
            if (uses.Any(use => use.Kind != UseKind.Read) && uses.Any(use => use.Kind != UseKind.Add))
            {
                RequireOwnItems([.. uses]);
            }
        }

        for (int i = 0; i < mark.Writes.Length; i++)
        {
            log.LocalArrays[i].Close(mark.Writes[i], array => Scopes.Sum(loop, Independent(array)));
            if (log.Scope is null)
            {
                log.LocalArrays[i].Compact();
            }
        }
    }

    /// <summary>Rounds that read or replace what the loop writes must each keep to items of their own.</summary>
    private void RequireOwnItems(ArrayUse[] uses)
    {
        bool IsWritten(ArrayUse read) => uses.Any(use => use.Kind != UseKind.Read && use.Index == read.Index);
        if (uses.FirstOrDefault(use => !IsWritten(use) || !Scopes.IsWithin(use.Index.Node?.Scope, loop)) is { } shared)
        {
            throw CannotKeep(at, $"it carries {Quote(shared.At)} from round to round other than by adding to it. Fill the array in one loop, and read it in another");
        }

        if (uses.All(use => use.Index == uses[0].Index) && Wholes.Isolate(uses[0].Index, loop) is (1 or -1, var offset) && !Scopes.IsWithin(offset.Node?.Scope, loop))
        {
            return;
        }

        // Only the indices can tell. The number of a round is made of those of all its loops.
        Expr round = Scopes.Path(loop).Aggregate(default(Expr), (number, index) => Wholes.Add(Wholes.Multiply(46_349, number), index));
        var test = new Test(TestKind.Claim, Quote(uses.First(use => use.Kind != UseKind.Add).At));
        Array.ForEach(uses, use => log.Require(use.Scope, use.Condition, test, loop.K, log.LocalArrays.IndexOf(use.Array), use.Index, round));
    }
}
