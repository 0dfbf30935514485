using HJ.SourceGen.Algebra;
using Microsoft.CodeAnalysis;

namespace HJ.SourceGen.Reading.Interpretation;

/// <summary>Runs one iteration for an index, and returns whether another follows; or null if the loop is not of the form that it seemed.</summary>
internal delegate Expr? Iteration(Expr index);

/// <summary>
/// Reads one iteration of a loop, with its index as a symbol. It rehearses that until it knows how to <see cref="Carry"/> each
/// value that the iteration writes. Whether the loop goes on, and whether it has returned, are two more such values.
/// </summary>
internal sealed class KeptLoop
{
    private readonly Interpreter reader;
    private readonly LoopLog log;
    private readonly SyntaxNode at;
    private readonly Iteration iteration;
    private readonly CarriedVariables carried;
    private readonly Place isRunning, hasReturned;
    private bool isOfOtherForm;

    private KeptLoop(Interpreter reader, Expr goesOn, SyntaxNode at, Iteration iteration)
    {
        (this.reader, log, this.at, this.iteration, carried) = (reader, reader.Loops!, at, iteration, new(reader, at));
        (isRunning, hasReturned) = (reader.Paths.Variable(new Real(goesOn)), reader.Paths.Variable(new Real(0)));
    }

    /// <summary>Whether the state has a say in when the loop ends. All iterations are then made, and the later ones change nothing.</summary>
    private bool IsMasked => carried.ValueOf(isRunning)?.Carry > Carry.Whole;

    /// <summary>Runs an iteration for each index from one whole number up to before another. If it says false, nothing has changed.</summary>
    public static bool Count(Interpreter reader, Expr from, Expr to, SyntaxNode at, Iteration iteration) =>
        new KeptLoop(reader, 1, at, iteration).Run(from, to);

    /// <summary>Runs iterations from 0 on, for as long as a whole condition holds.</summary>
    public static void While(Interpreter reader, Expr goesOn, SyntaxNode at, Iteration iteration) =>
        new KeptLoop(reader, goesOn, at, iteration).Run(0, to: null);

    public static ObstacleException Endless(SyntaxNode at) => Refusals.CannotKeep(
        at, "only a loop that counts an int toward a bound may depend on the state for its end. Give it such a bound, and leave it by break");

    private bool Run(Expr from, Expr? to)
    {
        (LoopLog.Mark mark, int preconditions) = (log.Here, reader.Reads.PreconditionCount);
        while (true)
        {
            Node loop = Open(from, to);
            Paths.Rehearsal rehearsal = reader.Paths.Rehearse(() => Iterate(loop));
            if (!isOfOtherForm && IsSettled(rehearsal, mark))
            {
                Close(loop, mark, rehearsal.Throws, isCounted: to is not null);
                return true;
            }

            log.ReturnTo(mark);
            reader.Reads.ForgetPreconditionsFrom(preconditions);
            if (isOfOtherForm)
            {
                return false;
            }
        }
    }

    private Node Open(Expr from, Expr? to)
    {
        if (to is null && IsMasked)
        {
            throw Endless(at);
        }

        carried.Values.ToList().ForEach(value => value.BeforeLoop());
        object? goesOn = carried.ValueOf(isRunning) is { Carry: Carry.Whole } running ? running.Variable
            : to is null ? reader.Code.AsReal(isRunning.Get(), at)
            : default(object);
        Node loop = log.Open(from, to ?? Limits.RunTimeLength, goesOn);
        carried.Values.ToList().ForEach(value => value.BeginIteration());
        return loop;
    }

    private void Iterate(Node loop)
    {
        carried.Assign(value => value.Current);
        Frame frame = reader.Stack.Top;
        (List<Paths.Path> returns, frame.Returns) = (frame.Returns, []);
        try
        {
            Expr isMade = IsMasked ? reader.Code.AsReal(isRunning.Get(), at) : 1;
            reader.Paths.Branch(isMade, () => reader.Paths.Gather(frame.Returns, () => Paths.UntilThrow(() => RunBody(loop))), () => { });
        }
        finally
        {
            frame.Returns = returns;
        }
    }

    /// <summary>A path that returns leaves the two flags as they are first set here.</summary>
    private void RunBody(Node loop)
    {
        isRunning.Set(new Real(0));
        hasReturned.Set(new Real(1));
        Expr? goesOn = iteration(loop);
        isOfOtherForm |= goesOn is null;
        if (!reader.Paths.IsDead)
        {
            isRunning.Set(new Real(goesOn ?? 0));
            hasReturned.Set(new Real(0));
        }
    }

    /// <summary>Whether the ways of carrying served. If not, they are widened.</summary>
    private bool IsSettled(Paths.Rehearsal rehearsal, LoopLog.Mark mark)
    {
        (CarriedValue Value, Value Left)[] values = carried.Left(rehearsal.Written);
        bool[] areWidened = [.. values.Select(each => each.Value.Widen(each.Left))];
        if (areWidened.Contains(true))
        {
            return false;
        }

        Expr?[] increments = [.. values.Select(each => each.Value.EndIteration(each.Left))];
        HashSet<Node> read =
        [
            .. Node.Reachable(
            [
                rehearsal.Throws,
                .. increments.OfType<Expr>(),
                .. log.History.Writes.Skip(mark.HistoryWrites).Select(write => write.Terms),
                .. mark.Writes.SelectMany((before, i) => log.LocalArrays[i].Since(before)),
            ]),
        ];
        List<CarriedValue> noSums =
            [.. values.Select(each => each.Value).Where((value, i) => increments[i] is null || read.Contains(value.Symbol!))];
        noSums.ForEach(value => value.KeepHistory());
        return noSums.Count == 0;
    }

    private void Close(Node loop, LoopLog.Mark mark, Expr throws, bool isCounted)
    {
        // A later value may be made of an earlier one, and would not be found once that is replaced.
        IEnumerable<(Node Value, Expr Read)> inHistory = carried.Values.Select(value => value.Written).OfType<(Node, Expr)>();
        foreach ((Node, Expr) written in inHistory.OrderByDescending(each => each.Value.Id))
        {
            carried.Values.ToList().ForEach(value => value.Reuse(written));
        }

        reader.LocalArrays!.RequireOwnItems(log.Uses.Skip(mark.Uses), loop);
        log.Close();
        for (int i = 0; i < mark.Writes.Length; i++)
        {
            log.LocalArrays[i].Close(mark.Writes[i], array => Scopes.Sum(loop, array));
            if (log.Scope is null)
            {
                log.LocalArrays[i].Compact();
            }
        }

        carried.Assign(value => value.AfterLoop(loop));
        if (!isCounted)
        {
            string demand = $"the loop {Refusals.Quote(at)} must end within {Limits.Show(Limits.RunTimeLength)} iterations";
            log.Require(TestKind.Holds, demand, Functions.Not(reader.Code.AsReal(isRunning.Get(), at)));
        }

        reader.Paths.ThrowWhere(Scopes.Any(throws, loop, Scopes.Parent(loop)));
        reader.Paths.Branch(reader.Code.AsReal(hasReturned.Get(), at), () => reader.Stack.Top.Returns.Add(reader.Paths.Leave()), () => { });
    }
}
