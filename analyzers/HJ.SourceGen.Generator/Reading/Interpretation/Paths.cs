using HJ.SourceGen.Algebra;
using static HJ.SourceGen.Algebra.Functions;

namespace HJ.SourceGen.Reading.Interpretation;

/// <summary>
/// Follows every way through code whose conditions are not known yet. One path runs; the others wait, each with the
/// old values of what has been written since. Where two meet, each variable becomes a choice between their values.
/// </summary>
/// <param name="merge">(condition, value where it holds, value elsewhere) → value.</param>
internal sealed class Paths(Func<Expr, Value, Value, Value> merge)
{
    private readonly List<Path> waiting = [];

    /// <summary>When the running path is taken. It is 0 after a jump.</summary>
    public Expr Condition { get; set; } = 1;

    public bool IsDead => Condition.IsZero;

    public int WaitingCount => waiting.Count;

    public Place Variable(Value? value)
    {
        var cell = new Cell { Value = value };
        return new(() => cell.Value ?? Unusable.Nothing, written => Write(cell, written));
    }

    /// <summary>Sets the running path aside.</summary>
    public Path Leave()
    {
        var path = new Path(Condition);
        Condition = 0;
        waiting.Add(path);
        return waiting.Count <= Limits.OpenBranches ? path : throw new TooLargeException($"more than {Limits.Show(Limits.OpenBranches)} of its branches are open at once");
    }

    /// <summary>Lets a waiting path meet the running one. The selector tells them apart, if something simpler than the path's condition does.</summary>
    public void Join(Path path, Expr? selector = null)
    {
        waiting.Remove(path);
        if (path.Condition.IsZero)
        {
            return;
        }

        foreach ((Cell cell, Value? old) in path.Saved)
        {
            Write(cell, IsDead || cell.Value is null ? old : old is null ? cell.Value : merge(selector ?? path.Condition, old, cell.Value));
        }

        Condition = Or(path.Condition, Condition);
    }

    /// <summary>Runs code that paths leave by jumps and that ends where they land.</summary>
    public void Gather(List<Path> jumps, Action run)
    {
        (Expr entry, int before) = (Condition, waiting.Count);
        run();
        for (int i = jumps.Count - 1; i >= 0; i--)
        {
            Join(jumps[i]);
        }

        jumps.Clear();
        Restore(entry, before);
    }

    public void Branch(Expr condition, Action then, Action otherwise)
    {
        if (condition.IsConstant)
        {
            (condition.IsZero ? otherwise : then)();
            return;
        }

        (Expr entry, int before) = (Condition, waiting.Count);
        Condition = And(entry, Not(condition));
        Path second = Leave();
        Condition = And(entry, condition);
        then();
        Path first = Leave();
        Join(second);
        otherwise();
        Join(first, condition);
        Restore(entry, before);
    }

    /// <summary>Forgets the paths of an attempt that failed.</summary>
    public void Abandon(Expr condition, int waitingCount)
    {
        waiting.RemoveRange(waitingCount, waiting.Count - waitingCount);
        Condition = condition;
    }

    // If no path has left for good, the condition is what it was, though the algebra would not see that.
    private void Restore(Expr entry, int before) => Condition = !IsDead && waiting.Count == before ? entry : Condition;

    private void Write(Cell cell, Value? value)
    {
        // A path that has the cell already was there at the last write, and so were all before it.
        for (int i = waiting.Count - 1; i >= 0 && waiting[i].Written.Add(cell); i--)
        {
            waiting[i].Saved.Add((cell, cell.Value));
        }

        cell.Value = value;
    }

    internal sealed class Cell
    {
        public Value? Value { get; set; }
    }

    internal sealed class Path(Expr condition)
    {
        public Expr Condition { get; } = condition;

        public HashSet<Cell> Written { get; } = [];

        public List<(Cell Cell, Value? Old)> Saved { get; } = [];
    }
}
