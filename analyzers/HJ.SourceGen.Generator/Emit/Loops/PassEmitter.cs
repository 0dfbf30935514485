using HJ.SourceGen.Algebra;
using HJ.SourceGen.Kernels;
using HJ.SourceGen.Kernels.Loops;

namespace HJ.SourceGen.Emit.Loops;

/// <summary>Writes an outermost loop as an ILoop of the runtime, which cuts it into tiles and shares those among threads.</summary>
internal sealed class PassEmitter(Basis basis, Scratch scratch, LoopRun pass)
{
    // The methods of the runtime's LoopTrace.
    private enum Traced { Outer, Inner, Work, Writes }

    public IEnumerable<string> Write(string name)
    {
        List<string> helpers = [];
        string[] run = [.. CodeWriter.Braced(Run(helpers))];
        return
        [
            "", $"private readonly struct {name} : ILoop",
            .. CodeWriter.Braced(
            [
                Marks.Called, $"public static void Run<T, L>(ref int words, ref T frame, ref T kept, ref T input, ref T output, in Tile tile) {Marks.Lanes}", .. run,
                "", Marks.Called, "public static void Trace(ref int words, in Tile tile, LoopTrace trace)", .. CodeWriter.Braced(Trace()),
                .. helpers,
            ]),
        ];
    }

    /// <summary>A loop of a recurrence is a plain method, since it runs in order.</summary>
    public IEnumerable<string> WriteInOrder(string name)
    {
        List<string> helpers = [];
        List<string> run = Run(helpers);
        string header = $"public static void Run<T, L>(ref int words, ref T frame, ref T kept, ref T input, ref T output) {Marks.Lanes}";
        return ["", $"private static class {name}", .. CodeWriter.Braced([Marks.Called, header, .. CodeWriter.Braced(run), .. helpers])];
    }

    /// <summary>The tiles add their shares of each sum in their own order, whichever thread has them.</summary>
    private List<string> Run(List<string> helpers)
    {
        var variables = new Variables(basis, scratch, isPass: true) { Running = Array.Find(pass.Sinks, sink => sink.Direction != 0)?.Target };
        bool hasTiles = pass.Direction == 0;
        var writer = new LoopWriter(variables, helpers) { Tiled = hasTiles ? (pass.Scope, pass.Tiled) : default };
        return variables.InScope(null, () =>
        {
            (Node Sum, Effect Effect)[] sums = [.. pass.Sinks.Where(sink => sink.Term.Node is not { IsArray: true }).Select(sink => (sink.Target, sink.Effect)).Distinct()];
            Array.ForEach(sums, each => writer.Partials[each.Sum] = variables.AtTop("T", "sum", "default"));
            string Join((Node Sum, Effect Effect) each) => $"{variables.Shared(each.Sum)} = L.{(each.Effect == Effect.Add ? "Add" : "Larger")}({variables.Shared(each.Sum)}, {writer.Partials[each.Sum]});";
            return [.. writer.Loop(pass), .. sums.Take(hasTiles ? 1 : 0).Select(_ => "tile.AwaitTurn();"), .. sums.Select(Join)];
        });
    }

    /// <summary>The same loops with their indices alone. They report their bounds, their work, and each element that they write.</summary>
    private List<string> Trace()
    {
        Node loop = pass.Scope;
        Expr Report(Traced method, params Expr[] arguments) => Arrays.Check(basis.Graph, (int)method, [1, .. arguments]);
        List<Node> nodes = Node.Reachable(pass.Sinks.Select(sink => sink.Term), node => Scopes.IsWithin(node.Scope, loop));
        Node[] targets = [.. pass.Sinks.Select(sink => sink.Target).Distinct()];

        Expr work = Expr.Sum(nodes.Where(node => node.Op == Op.Put || Schedule.IsReal(node)).GroupBy(node => node.Scope!).Where(scope => scope.Key != loop || pass.Tiled is null)
            .Select(scope => Scopes.Close(Report(Traced.Work, scope.Count()), scope.Key, loop)));
        Expr writes = Expr.Sum(pass.Sinks.Where(sink => sink.Term.Node is { IsArray: true }).Select(sink => Arrays.Map(
            sink.Term, (address, _) => Report(Traced.Writes, Array.IndexOf(targets, sink.Target), Wholes.Add(address.A, address.K)))));
        Expr inner = pass.Tiled is { } tiled ? Report(Traced.Inner, tiled.A, tiled.B) + Scopes.Sum(tiled, Report(Traced.Work, 1)) : 0;

        var variables = new Variables(basis, scratch: null, isPass: false);
        var writer = new LoopWriter(variables, [], (method, arguments) => $"trace.{(Traced)method}({string.Join(", ", arguments)})") { Tiled = (loop, pass.Tiled) };
        Expr all = Report(Traced.Outer, loop.A, loop.B) + Scopes.Sum(loop, work + writes + inner);
        return variables.InScope(null, () => writer.Write(new(null, [.. Schedule.SinksOf(all, loop)], splitsPasses: false)));
    }
}
