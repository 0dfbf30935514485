using HJ.SourceGen.Algebra;
using static HJ.SourceGen.Algebra.Functions;

namespace HJ.SourceGen.Reading.Interpretation;

/// <summary>The running path has thrown.</summary>
internal sealed class PathEndedException : Exception;

/// <summary>
/// Follows every way through code whose conditions are not known yet. One path runs; the others wait, each with the
/// old values of what has been written since. Where two meet, each variable becomes a choice between their values.
/// </summary>
/// <param name="merge">(condition, value where it holds, value elsewhere) → value.</param>
internal sealed class Paths(Func<Expr, Value, Value, Value> merge)
{
    private readonly List<Path> waiting = [];
    private int cells, firstWritable;
    private Func<Exception>? refusal;

    /// <summary>When the running path is taken. It is 0 after a jump.</summary>
    public Expr Condition { get; private set; } = 1;

    public bool IsDead => Condition.IsZero;

    /// <summary>Not 0 where the methods read so far throw.</summary>
    public Expr Throws { get; private set; }

    public Mark Here => new(Condition, waiting.Count, Throws);

    /// <summary>Runs code in which the running path may throw. It is dead then, and those that wait go on.</summary>
    public static void UntilThrow(Action run)
    {
        try
        {
            run();
        }
        catch (PathEndedException)
        {
            // EndByThrow has recorded it.
        }
    }

    /// <summary>A throw puts the states that reach it outside the domain.</summary>
    public PathEndedException EndByThrow()
    {
        Throws = Or(Throws, Condition);
        Condition = 0;
        return new();
    }

    /// <summary>The running path throws where a condition holds, and goes on elsewhere.</summary>
    public void ThrowWhere(Expr condition) => Throws = condition == 1 ? throw EndByThrow() : Or(Throws, And(Condition, condition));

    /// <summary>Runs code as a program of its own, which may neither throw nor write to the variables that exist now.</summary>
    public Value Apart(Func<Value> run, Microsoft.CodeAnalysis.SyntaxNode at)
    {
        (Mark mark, int first, Func<Exception>? outer) = (Here, firstWritable, refusal);
        (Condition, Throws, firstWritable, refusal) = (1, 0, cells, () => Refusals.Unsupported(at));
        try
        {
            Value? result = null;
            UntilThrow(() => result = run());
            return Throws.IsZero ? result! : throw refusal();
        }
        finally
        {
            ReturnTo(mark);
            (firstWritable, refusal) = (first, outer);
        }
    }

    /// <summary>Runs code, and undoes all that it did to the paths and to the variables that exist now.</summary>
    public Rehearsal Rehearse(Action run)
    {
        (Mark mark, int existing, Path witness) = (Here, cells, new(0));
        waiting.Add(witness);
        Throws = 0;
        try
        {
            UntilThrow(run);
            return new([.. witness.Saved.Where(saved => saved.Cell.Number < existing).Select(saved => (saved.Cell, saved.Cell.Value))], Throws);
        }
        finally
        {
            witness.Saved.ForEach(saved => saved.Cell.Value = saved.Old);
            ReturnTo(mark);
        }
    }

    public Value Choose(Expr condition, Func<Value> then, Func<Value> otherwise)
    {
        if (condition.IsConstant)
        {
            return condition.IsZero ? otherwise() : then();
        }

        Place result = Variable(null);
        Branch(condition, () => UntilThrow(() => result.Set(then())), () => UntilThrow(() => result.Set(otherwise())));
        return IsDead ? throw new PathEndedException() : result.Get();
    }

    public Place Variable(Value? value)
    {
        var cell = new Cell(cells++) { Value = value };
        return new(() => cell.Value ?? Unusable.Nothing, written => Write(cell, written)) { Cell = cell };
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
    private void Join(Path path, Expr? selector = null)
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
    public void ReturnTo(Mark mark)
    {
        waiting.RemoveRange(mark.Waiting, waiting.Count - mark.Waiting);
        (Condition, Throws) = (mark.Condition, mark.Throws);
    }

    // If no path has left for good, the condition is what it was, though the algebra would not see that.
    private void Restore(Expr entry, int before) => Condition = !IsDead && waiting.Count == before ? entry : Condition;

    public void Write(Cell cell, Value? value)
    {
        if (cell.Number < firstWritable)
        {
            throw refusal!();
        }

        // A path that has the cell already was there at the last write, and so were all before it.
        for (int i = waiting.Count - 1; i >= 0 && waiting[i].Written.Add(cell); i--)
        {
            waiting[i].Saved.Add((cell, cell.Value));
        }

        cell.Value = value;
    }

    internal readonly record struct Mark(Expr Condition, int Waiting, Expr Throws);

    /// <param name="Written">The variables that the code wrote, with the values that it left.</param>
    /// <param name="Throws">Where it threw.</param>
    internal sealed record Rehearsal(List<(Cell Cell, Value? Value)> Written, Expr Throws);

    internal sealed class Cell(int number)
    {
        public int Number => number;

        public Value? Value { get; set; }
    }

    internal sealed class Path(Expr condition)
    {
        public Expr Condition { get; } = condition;

        public HashSet<Cell> Written { get; } = [];

        public List<(Cell Cell, Value? Old)> Saved { get; } = [];
    }
}
