using HJ.SourceGen.Algebra;
using HJ.SourceGen.Model;
using HJ.SourceGen.Reading.Interpretation;

namespace HJ.SourceGen.Reading;

/// <summary>Lays out the records that some formulas read, and keeps of the dry run what it takes to make them and to test the indices.</summary>
internal sealed class DryRunCode
{
    private readonly IReadOnlyList<DryStep> steps;
    private readonly int tables;
    private readonly Record[] records;

    /// <param name="steps">The whole dry run.</param>
    /// <param name="nodes">The nodes of the formulas.</param>
    /// <param name="tables">The number of the class's tables.</param>
    public DryRunCode(IReadOnlyList<DryStep> steps, List<Node> nodes, int tables)
    {
        (this.steps, this.tables) = (steps, tables);
        HashSet<int> Numbers(Op op) => [.. nodes.Where(node => node.Op == op).Select(node => (int)node.K)];

        (HashSet<int> wholes, HashSet<int> reals) = (Numbers(Op.Recorded), Numbers(Op.RecordedAt));
        records =
        [
            .. from step in steps
               where step.Kind is StepKind.Definition or StepKind.Counter && (wholes.Contains(step.Target) || reals.Contains(step.Target))
               group step.Target by step.Loop into loop
               select new Record(loop.Key, [.. loop.Where(wholes.Contains)], [.. loop.Where(reals.Contains)]),
        ];
    }

    /// <summary>The whole numbers of the graph that the dry run works out.</summary>
    public IEnumerable<Node> Nodes => StepsOfWholes.Concat(StepsOfReals).Select(step => step.Node).OfType<Node>();

    public DryRunModel Model => new(
        new(Lines(StepsOfWholes, ofReals: false)),
        new(Lines(StepsOfReals, ofReals: true)),
        new(records.Select(record => (record.Wholes.Length, record.Reals.Length))),
        Varies: StepsOfWholes.Exists(step => step.RunsUserCode));

    private List<DryStep> StepsOfWholes => field ??= Slice(records.SelectMany(record => record.Wholes.Append(record.Loop)), withTests: true);

    private List<DryStep> StepsOfReals => field ??= Slice(records.SelectMany(record => record.Reals), withTests: false);

    /// <summary>The variables that some need, directly or not.</summary>
    public static HashSet<int> Needed(IReadOnlyList<DryStep> steps, IEnumerable<int> wanted)
    {
        ILookup<int, DryStep> byTarget = steps.Where(step => step.Kind != StepKind.Test).ToLookup(step => step.Target);
        HashSet<int> needed = [];
        for (var open = new Stack<int>(wanted); open.Count > 0;)
        {
            if (open.Pop() is var variable && needed.Add(variable))
            {
                byTarget[variable].SelectMany(step => step.Uses).ToList().ForEach(open.Push);
            }
        }

        return needed;
    }

    /// <summary>Formulas with a word of the layout, or an element of the frame, in the place of each number of the dry run.</summary>
    public Expr[] Lower(Expr[] formulas) => formulas.Rewrite((node, iteration, _, _) =>
    {
        if (node.Op == Op.Recorded)
        {
            (Expr start, int offset) = PlaceOf(node, iteration);
            return Wholes.Word(node.Graph, Wholes.Add(start, offset));
        }

        if (node.Op == Op.RecordedAt)
        {
            return PlaceOf(node, iteration).Start;
        }

        bool isRecordedReal = node is { Op: Op.Address, A.Op: Op.RecordedAt };
        return isRecordedReal ? node.Graph.Make(Op.Address, iteration, node.B, PlaceOf(node.A!, 0).Offset) : default(Expr?);
    });

    /// <summary>Where the record of an iteration starts, and where a number is in it.</summary>
    private (Expr Start, int Offset) PlaceOf(Node number, Expr iteration)
    {
        bool isReal = number.Op == Op.RecordedAt;
        int index = Array.FindIndex(records, record => record.Of(isReal).Contains((int)number.K));
        int[] numbers = records[index].Of(isReal);
        Expr first = Wholes.Word(number.Graph, DryRunModel.HeaderOf(index, tables) + (isReal ? 1 : 0));
        return (Wholes.Add(first, Wholes.Multiply(numbers.Length, iteration)), Array.IndexOf(numbers, (int)number.K));
    }

    private List<DryStep> Slice(IEnumerable<int> wanted, bool withTests)
    {
        bool IsTest(DryStep step) => withTests && step.Kind == StepKind.Test;

        HashSet<int> needed = Needed(steps, wanted.Concat(steps.Where(IsTest).SelectMany(step => step.Uses)));
        return [.. steps.Where(step => step.Kind == StepKind.Test ? withTests : needed.Contains(step.Target))];
    }

    private List<string> Lines(List<DryStep> slice, bool ofReals)
    {
        List<string> lines = [];
        int depth = 0;
        void Add(IEnumerable<string> more) => lines.AddRange(more.Select(line => new string(' ', 4 * depth) + line));

        List<DryStep> counters = slice.FindAll(step => step.Kind == StepKind.Counter);
        Add(counters.Select(step => step.Text));
        Add(Enumerable.Range(0, ofReals ? records.Length : 0)
            .Select(i => $"int __next{Literals.Of(i)} = __run[{Literals.Of(DryRunModel.HeaderOf(i, tables) + 1)}];"));
        Add(Begin(loop: 0, ofReals));
        foreach (DryStep step in slice.Where(step => step.Kind != StepKind.Counter))
        {
            depth -= step.Kind == StepKind.LoopEnd ? 1 : 0;
            Add(step.Kind switch
            {
                StepKind.LoopStart => [step.Text, "{"],
                StepKind.LoopEnd => ["}"],
                StepKind.Definition => [step.Text, .. Write(step, ofReals)],
                _ => [step.Text],
            });
            if (step.Kind == StepKind.LoopStart)
            {
                depth++;
                Add(Begin(step.Target, ofReals));
            }
        }

        Add(counters.SelectMany(step => Write(step, ofReals)));
        return lines;
    }

    /// <summary>The statement that finds the record of an iteration, if the loop has one.</summary>
    private string[] Begin(int loop, bool ofReals)
    {
        int index = Array.FindIndex(records, record => record.Loop == loop);
        if (index < 0 || (ofReals && records[index].Reals.Length == 0))
        {
            return [];
        }

        (string number, string width) = (Literals.Of(index), Literals.Of(records[index].Reals.Length));
        return [$"int __at{number} = {(ofReals ? $"(__next{number} += {width}) - {width}" : $"__run.NextWholes({number})")};"];
    }

    /// <summary>The statement that records a step's value, if a kernel needs it.</summary>
    private string[] Write(DryStep step, bool ofReals)
    {
        int index = Array.FindIndex(records, record => record.Of(ofReals).Contains(step.Target));
        if (index < 0)
        {
            return [];
        }

        string place = $"__at{Literals.Of(index)} + {Literals.Of(Array.IndexOf(records[index].Of(ofReals), step.Target))}";
        return [ofReals ? $"__values[{place}] = (double){new Local(step.Target)};"
            : $"__run.Record({Literals.Of(index)}, {place}, {new Local(step.Target)});"];
    }

    /// <summary>The variables that each iteration of a loop records.</summary>
    private sealed record Record(int Loop, int[] Wholes, int[] Reals)
    {
        public int[] Of(bool reals) => reals ? Reals : Wholes;
    }
}
