using HJ.SourceGen.Algebra;
using HJ.SourceGen.Kernels.Loops;

namespace HJ.SourceGen.Emit.Loops;

/// <summary>Writes the statements of one method: its scopes, each as its <see cref="Schedule"/> has it.</summary>
/// <param name="variables">The method's variables.</param>
/// <param name="helpers">Where further methods go.</param>
/// <param name="check">The call for a <see cref="Op.Check"/>, from its number and the code of its arguments.</param>
internal sealed class LoopWriter(Variables variables, List<string> helpers, Func<int, string[], string>? check = null)
{
    /// <summary>The loops whose bounds a tile narrows: the outermost, and perhaps one inside it.</summary>
    public (Node? Outer, Node? Inner) Tiled { get; init; }

    /// <summary>The variable of each sum that a pass keeps apart until its end.</summary>
    public Dictionary<Node, string> Partials { get; } = [];

    /// <summary>The statements of a scope that is open. Its loops are written in place, unless there is another way to run them.</summary>
    public IEnumerable<string> Write(Schedule schedule, Func<LoopRun, IEnumerable<string>>? run = null)
    {
        List<string> lines = [.. schedule.Phases.SelectMany(phase => phase.Sinks).Where(IsCheck).Select(Check)];
        foreach (Phase phase in schedule.Phases)
        {
            lines.AddRange(phase.Values.Concat(phase.Sums).Select(variables.Introduce).OfType<string>());
            Store[] stores =
            [
                .. phase.Sinks.Where(sink => !IsCheck(sink)).Select(StoreOf),
                .. phase.Values.Select(value => new Store(value, variables.Find(value)!, Effect.Set)),
            ];
            lines.AddRange(Segment.Write(variables, helpers, stores, phase.Values, keepsOrder: phase.Sinks.Any(sink => sink.Direction != 0)));
            lines.AddRange(phase.Sums.Select(sum => $"{variables.Find(sum)} = default;"));
            lines.AddRange(phase.Loops.SelectMany(run ?? Loop));
        }

        return lines;
    }

    public IEnumerable<string> Loop(LoopRun run)
    {
        Node scope = run.Scope;
        List<string> Body() => variables.InScope(scope, () => Write(new(scope, run.Sinks)));
        if (scope.Op == Op.Where)
        {
            return [$"if ({variables.Whole(scope.B)} != 0)", .. CodeWriter.Braced(Body())];
        }

        (string index, string from, string to, string end) = (variables.Whole(scope), variables.Whole(scope.A), variables.Whole(scope.B), variables.NewName("end"));
        string? window = scope == Tiled.Outer ? "Outer" : scope == Tiled.Inner ? "Inner" : null;
        (from, to) = window is null ? (from, to) : ($"int.Max({from}, tile.{window}From)", $"int.Min({to}, tile.{window}To)");
        string header = run.Direction == Recurrences.Backward
            ? $"for (int {end} = {from}, {index} = int.Max({to}, {end}); {index}-- > {end};)"
            : $"for (int {index} = {from}, {end} = {to}; {index} < {end}; {index}++)";
        return [header, .. CodeWriter.Braced(Body())];
    }

    private static bool IsCheck(Sink sink) => sink.Term.Node is { Op: Op.Check };

    private string Check(Sink sink)
    {
        Node[] arguments = sink.Term.Node!.Operands;
        string call = check!((int)sink.Term.Node.K, [.. arguments.Skip(1).Select(argument => variables.Whole(argument))]) + ";";
        return (Expr)arguments[0] == 1 ? call : $"if ({variables.Whole(arguments[0])} != 0) {call}";
    }

    private Store StoreOf(Sink sink)
    {
        string place = sink.Term.Node is { Op: Op.Put } put ? variables.Target(sink.Target, put.A!)
            : Partials.TryGetValue(sink.Target, out string? partial) ? partial
            : variables.Find(sink.Target)!;
        return new(Schedule.ValueOf(sink.Term), place, sink.Effect);
    }
}
