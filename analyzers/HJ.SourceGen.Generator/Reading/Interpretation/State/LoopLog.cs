using HJ.SourceGen.Algebra;

namespace HJ.SourceGen.Reading.Interpretation;

/// <summary>The methods of the runtime's LayoutCheck, which say what each takes.</summary>
internal enum TestKind { Index, Holds, Present, Reads }

/// <summary>The kept loops that are open, and all that they have left so far: the dry run, the history and the local arrays.</summary>
internal sealed class LoopLog
{
    private readonly Paths paths;
    private readonly Logic wholes = new(node => node.IsWhole);
    private readonly List<OpenLoop> open = [];

    // By the number of each loop: the variables that have the number of its first iteration, and the count of all.
    private readonly Dictionary<int, (Local First, Local Total)> counters = [];

    public LoopLog(Graph graph, Paths paths, OutsideLog outside)
    {
        (Graph, this.paths, Frame) = (graph, paths, graph.Symbol(Rate.PerCall));
        DryRun = new(this, outside);
        History = new(this);
    }

    public Graph Graph { get; }

    /// <summary>The symbol of the array that starts with the parameters, and goes on with the tables of real numbers.</summary>
    public Expr Frame { get; }

    public DryRunLog DryRun { get; }

    public History History { get; }

    /// <summary>False while code is read that no kernel will run, so that the dry run must not stand in for any of it.</summary>
    public bool IsRecording { get; set; } = true;

    /// <summary>The innermost open loop.</summary>
    public Node? Scope => open.LastOrDefault()?.Index;

    /// <summary>Its number, or 0.</summary>
    public int Number => (int)(Scope?.K ?? 0);

    public List<LocalArray> LocalArrays { get; } = [];

    /// <summary>Each use of a local array inside the open loops.</summary>
    public List<ArrayUse> Uses { get; } = [];

    /// <summary>Each number that has been read from an array of the dry run, and where that array was made.</summary>
    public Dictionary<Node, Microsoft.CodeAnalysis.SyntaxNode> ExactReads { get; } = [];

    /// <summary>When the running path may be taken within the open loops, as far as the dry run can tell.</summary>
    public Expr Condition => GuardOf(paths.Condition);

    /// <summary>Whether the open loops are reached and have iterations.</summary>
    public Expr AreEntered => open.LastOrDefault()?.IsEntered ?? 1;

    public Mark Here => new(open.Count, DryRun.Steps.Count, History.Writes.Count, Uses.Count, [.. LocalArrays.Select(array => array.Latest)]);

    public Expr Possible(Expr condition) => wholes.Possible(condition);

    public Expr GuardOf(Expr condition) => Assuming(Possible(condition));

    /// <summary>A condition, given that the open loops have been entered.</summary>
    public Expr Assuming(Expr condition) => Logic.Given(condition, [.. open.SelectMany(loop => loop.Entry)]);

    public bool IsOpen(int number) => number == 0 || open.Exists(loop => loop.Index.K == number);

    /// <summary>The number of the present iteration of an open loop, among all that it makes.</summary>
    public Expr IterationOf(int number) => open.Find(loop => loop.Index.K == number)?.Iteration ?? 0;

    /// <summary>What numbers the <see cref="Iterations"/> of a loop inside another.</summary>
    public Expr[] Numbering(Node loop) => [loop, FirstIterationOf(loop), DryRun.Total(counters[(int)loop.K].Total)];

    /// <summary>Opens a loop from one whole number up to before another.</summary>
    /// <param name="from">The first.</param>
    /// <param name="to">The other.</param>
    /// <param name="goesOn">If the loop may stop early, a part of a statement that is 0 once it has.</param>
    public Node Open(Expr from, Expr to, object? goesOn = null)
    {
        (Local first, Local total, Local? end) = (DryRun.NewLocal(), DryRun.NewLocal(), goesOn is null ? null : DryRun.NewLocal());

        // A loop that the indices rule out has no iterations, since its bounds may mean nothing.
        Expr entry = Condition, bound = Functions.Select(entry, to, from);
        Node loop = Scopes.Loop(Graph, from, end is { } stop ? DryRun.Recorded(stop) : bound, Scope);
        var index = new Local((int)loop.K);
        counters[index.Number] = (first, total);

        Expr isEntered = Functions.And(Functions.And(AreEntered, Possible(paths.Condition)), Functions.Less(from, to));
        object[] test = goesOn is null ? [] : [" && ", goesOn, " != 0"];
        DryRun.Add(StepKind.Counter, total, $"int {total} = 0;");
        DryRun.Add(StepKind.Definition, first, $"int {first} = ", total, ";");
        DryRun.Add(StepKind.Statement, index, $"int {index} = ", from, ";");
        DryRun.Add(StepKind.LoopStart, index, [$"for (; {index} < ", bound, .. test, $"; {index}++)"]);
        open.Add(new(loop, Iterations.Number(loop, FirstIterationOf(loop)), [entry, Possible(paths.Condition)], isEntered, end));
        DryRun.Change(total, 1, $"{total} = checked({total} + 1)");
        return loop;
    }

    public void Close()
    {
        OpenLoop loop = open.Last();
        var index = new Local(Number);
        open.RemoveAt(open.Count - 1);
        DryRun.Add(StepKind.LoopEnd, index);
        if (loop.End is { } end)
        {
            DryRun.Add(StepKind.Definition, end, $"int {end} = ", index, ";");
        }
    }

    /// <summary>Adds a test of some whole numbers, at the present place.</summary>
    public void Require(TestKind kind, string text, params Expr[] arguments)
    {
        IEnumerable<object> listed = arguments.SelectMany(argument => new object[] { ", ", argument });
        object[] list = text.Length == 0 ? [.. listed.Skip(1)] : [Literals.Of(text), .. listed];
        DryRun.Test(Condition, [$"__run.Check?.{kind}(", .. list, ")"]);
    }

    /// <summary>Tests an index. A message names the entry of a list that it came from, if there is one.</summary>
    public void RequireInRange(Expr index, Expr length, string name)
    {
        Node? entry = Node.Reachable([index], node => node.Op is not (Op.Loop or Op.Recorded))
            .FindLast(node => node is { Op: Op.Word, A.Op: Op.Item or Op.Constant });
        if (!(index.IsConstant && length.IsConstant && index.Factor >= 0 && index.Factor < length.Factor))
        {
            Require(TestKind.Index, name, index, length, entry?.A);
        }
    }

    /// <summary>Forgets what a reading has opened, tested and written since a mark.</summary>
    public void ReturnTo(Mark mark)
    {
        open.RemoveRange(mark.Open, open.Count - mark.Open);
        DryRun.ForgetFrom(mark.Steps);
        History.Writes.RemoveRange(mark.HistoryWrites, History.Writes.Count - mark.HistoryWrites);
        Uses.RemoveRange(mark.Uses, Uses.Count - mark.Uses);
        LocalArrays.RemoveRange(mark.Writes.Length, LocalArrays.Count - mark.Writes.Length);
        for (int i = 0; i < mark.Writes.Length; i++)
        {
            LocalArrays[i].Latest = mark.Writes[i];
        }
    }

    private Expr FirstIterationOf(Node loop) => Scopes.Parent(loop) is not { } outer ? 0
        : (Expr)Graph.Make(Op.Recorded, Graph.Materialise(Iterations.Number(outer, FirstIterationOf(outer))), k: counters[(int)loop.K].First.Number);

    internal readonly record struct Mark(int Open, int Steps, int HistoryWrites, int Uses, ArrayWrite?[] Writes);

    /// <param name="Index">The loop.</param>
    /// <param name="Iteration">The number of its present iteration.</param>
    /// <param name="Entry">Conditions that hold inside it.</param>
    /// <param name="IsEntered">Whether it and the loops round it have iterations.</param>
    /// <param name="End">Where it stopped, if that is not known beforehand.</param>
    private sealed record OpenLoop(Node Index, Expr Iteration, Expr[] Entry, Expr IsEntered, Local? End);
}
