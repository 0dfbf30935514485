using HJ.SourceGen.Algebra;
using HJ.SourceGen.Model;

namespace HJ.SourceGen.Reading.Interpretation;

/// <summary>A variable of the dry run, by its number.</summary>
internal readonly record struct Local(int Number)
{
    public override string ToString() => "__n" + Literals.Of(Number);
}

/// <summary>The user's own C#, perhaps with tokens.</summary>
internal readonly record struct UserCode(string Text);

/// <summary>Says that a statement depends on a variable that it does not name.</summary>
internal readonly record struct After(Local Variable);

internal enum StepKind
{
    Statement,

    /// <summary>It declares a variable that never changes, and so can be recorded.</summary>
    Definition,

    /// <summary>It declares a counter for the whole run, whose last value can be recorded.</summary>
    Counter,

    /// <summary>It is always run for a new layout.</summary>
    Test,

    LoopStart,
    LoopEnd,
}

/// <summary>One line of the dry run. It is left out unless its target is needed.</summary>
/// <param name="Kind">What it is.</param>
/// <param name="Target">The variable or the loop that it declares or changes.</param>
/// <param name="Text">Its C#.</param>
/// <param name="Uses">The variables that it reads, and the loop that it is in.</param>
/// <param name="Loop">The number of that loop, or 0.</param>
internal sealed record DryStep(StepKind Kind, int Target, string Text, int[] Uses, int Loop)
{
    public bool RunsUserCode { get; init; }

    /// <summary>The whole number that it works out, if it is a node of the graph.</summary>
    public Node? Node { get; init; }
}

/// <summary>
/// Whatever a kept loop computes from its counters and the parameters alone is left to real C#. That goes through the loops
/// once without a state, tests their indices, and records for each iteration what a kernel will need. This class collects its
/// statements. Each is put together from parts: text, a whole <see cref="Expr"/>, a <see cref="Local"/>, a
/// <see cref="UserCode"/> or an <see cref="After"/>.
/// </summary>
internal sealed class DryRunLog(LoopLog loops, OutsideLog outside)
{
    private readonly List<DryStep> steps = [];

    // By its node or its text: the step that has worked a value out, and the condition under which it did.
    private readonly Dictionary<object, (int Index, DryStep Step, Expr Guard)> known = [];

    public IReadOnlyList<DryStep> Steps => steps;

    private Graph Graph => loops.Graph;

    /// <summary>Whether the dry run has a value.</summary>
    public static bool Has(Expr value) => value.IsWhole() || (value.Factor == 1 && RealNumberOf(value.Node) is not null);

    /// <summary>The variable of a real number that it has worked out.</summary>
    public static int? RealNumberOf(Node? node) => node switch
    {
        { Op: Op.Once } => RealNumberOf(node.B),
        { Op: Op.Get, B.A: { Op: Op.RecordedAt } place } => (int)place.K,
        _ => null,
    };

    /// <summary>An int that some code gives where a condition holds, and that is 0 elsewhere.</summary>
    public Expr Whole(Expr guard, params object[] code) => Define(Op.Recorded, "int", guard, code);

    /// <summary>A value of another type. Where the condition fails a number is 1, which harms no formula.</summary>
    public Expr Other(string type, Expr guard, params object[] code)
    {
        Node place = Define(Op.RecordedAt, type, guard, code);
        return Arrays.Get(loops.Frame, Graph.Make(Op.Address, place, Graph.Materialise(0)));
    }

    /// <summary>The value of a definition of the innermost open loop.</summary>
    public Node Recorded(Local definition) => Graph.Make(Op.Recorded, Graph.Materialise(loops.IterationOf(loops.Number)), k: definition.Number);

    /// <summary>The last value of a counter.</summary>
    public Node Total(Local counter) => Graph.Make(Op.Recorded, Graph.Materialise(0), k: counter.Number);

    public Local NewLocal() => new(Graph.NewNumber());

    public Local Variable(string type, Expr guard, params object[] initial)
    {
        Local variable = NewLocal();
        Add(StepKind.Statement, variable, [$"{type} {variable} = ", .. Guarded(guard, initial, "default"), ";"]);
        return variable;
    }

    /// <summary>A statement that changes a variable, where a condition holds.</summary>
    public void Change(Local variable, Expr guard, params object[] statement) =>
        Add(StepKind.Statement, variable, [.. If(guard), .. statement, ";"]);

    public void Test(Expr guard, params object[] statement) => Add(StepKind.Test, default, [.. If(guard), .. statement, ";"]);

    public void Add(StepKind kind, Local target, params object[] parts) => steps.Add(Step(kind, target, parts));

    public void ForgetFrom(int count) => steps.RemoveRange(count, steps.Count - count);

    private static object[] If(Expr guard) => guard == 1 ? [] : ["if (", guard, " != 0) "];

    private static object[] Guarded(Expr guard, object[] code, string otherwise) =>
        guard == 1 ? code : [guard, " != 0 ? ", .. code, " : " + otherwise];

    /// <summary>The user's code gives the same each time, so it is run once where that serves.</summary>
    private Node Define(Op op, string type, Expr guard, object[] code)
    {
        object? key = code.Length == 1 && code[0] is UserCode user ? (type, user.Text) : null;
        DryStep? step = key is null ? null : Find(key, guard);
        if (step is null)
        {
            Local value = NewLocal();
            Add(StepKind.Definition, value, [$"{type} {value} = ", .. Guarded(guard, code, type == "double" ? "1" : "default"), ";"]);
            step = steps.Last();
            Remember(key, guard);
        }

        return Graph.Make(op, Graph.Materialise(loops.IterationOf(step.Loop)), k: step.Target);
    }

    private void Remember(object? key, Expr guard)
    {
        if (key is not null)
        {
            known[key] = (steps.Count - 1, steps.Last(), guard);
        }
    }

    /// <summary>A step that has worked a value out already, and is still in sight.</summary>
    private DryStep? Find(object key, Expr guard)
    {
        bool isThere = known.TryGetValue(key, out (int Index, DryStep Step, Expr Guard) entry)
            && entry.Index < steps.Count && ReferenceEquals(steps[entry.Index], entry.Step) && loops.IsOpen(entry.Step.Loop);
        return isThere && (entry.Guard == guard || loops.Assuming(entry.Guard) == 1) ? entry.Step : null;
    }

    private DryStep Step(StepKind kind, Local target, object[] parts)
    {
        List<int> uses = kind == StepKind.Counter ? [] : [loops.Number];
        string Use(Local variable)
        {
            uses.Add(variable.Number);
            return variable.ToString();
        }

        string Whole(Expr value) => WholeCode.Of(value, node => Use(VariableOf(node)));
        string Token(Expr value, bool isWhole) => !value.IsWhole() ? Use(new(RealNumberOf(value.Node)!.Value))
            : isWhole ? $"({Whole(value)})" : $"((double)({Whole(value)}))";

        string text = string.Concat(parts.Select(part => part switch
        {
            Expr value => Whole(value),
            Local variable => Use(variable),
            UserCode code => outside.Resolve(code.Text, Token),
            _ => part as string,
        }));
        uses.AddRange(parts.OfType<After>().Select(after => after.Variable.Number));
        int loop = kind == StepKind.Counter ? 0 : loops.Number;
        return new(kind, target.Number, text, [.. uses], loop) { RunsUserCode = parts.OfType<UserCode>().Any() };
    }

    /// <summary>No operation on whole numbers throws, so each is worked out without a condition.</summary>
    private Local VariableOf(Node node)
    {
        if (node.Op is Op.Loop or Op.Recorded)
        {
            return new((int)node.K);
        }

        if (Find(node, 1) is { } earlier)
        {
            return new(earlier.Target);
        }

        List<object> operands = [];
        string Operand(Expr operand) => WholeCode.Of(operand, each =>
        {
            Local variable = VariableOf(each);
            operands.Add(new After(variable));
            return variable.ToString();
        });

        string operation = node.Op == Op.Word ? $"__run[{Operand(node.A)}]" : WholeCode.Operation(node, Operand);
        Local value = NewLocal();
        steps.Add(Step(StepKind.Statement, value, [$"int {value} = {operation};", .. operands]) with { Node = node });
        Remember(node, 1);
        return value;
    }
}
