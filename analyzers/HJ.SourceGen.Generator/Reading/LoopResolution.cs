using HJ.SourceGen.Algebra;
using HJ.SourceGen.Model;
using HJ.SourceGen.Reading.Interpretation;

namespace HJ.SourceGen.Reading;

/// <summary>Settles what reading kept loops has left open, once all that the class computes is known.</summary>
/// <param name="log">What the loops have left.</param>
/// <param name="demands">What their arrays need.</param>
/// <param name="state">The symbols of the state.</param>
internal sealed class LoopResolution(LoopLog log, ArrayDemands demands, Expr[] state)
{
    /// <summary>The writes to the history that some values read, directly or not. The dry run knows which slot may reach which read.</summary>
    public List<HistoryWrite> WritesFor(Expr[] values)
    {
        List<HistoryWrite> live = [];
        for (int known = -1; live.Count > known;)
        {
            known = live.Count;
            IEnumerable<Node> reads = Node.Reachable([.. values, .. live.Select(write => write.Terms)]).Where(IsRead);
            HashSet<int> slots = DryRunCode.Needed(log.DryRun.Steps, reads.Select(read => (int)read.B!.A!.K));
            live = log.History.Writes.FindAll(write => slots.Contains(write.Slot));
        }

        return live;
    }

    /// <summary>The formulas with their recurrences solved, and each <see cref="Op.Once"/> decided.</summary>
    public Formulas Resolve(Formulas formulas)
    {
        List<HistoryWrite> writes = WritesFor(formulas.All);
        foreach (MethodMemory memory in log.History.Methods)
        {
            Expr[] terms = [.. writes.Where(write => write.Memory == memory).Select(write => write.Terms)];
            IEnumerable<Node> reads = Node.Reachable([.. formulas.All, .. terms]).Where(node => IsRead(node) && node.A == memory.Unknown);
            int width = reads.Select(read => (int)read.B!.K + 1).DefaultIfEmpty().Max();
            Expr history = Recurrences.Solve(memory.Unknown, Expr.Sum([log.History.Zeros(memory, width), .. terms]), Recurrences.Forward);
            formulas = formulas.Map(values => Recurrences.With(values, memory.Unknown, history));
        }

        Func<Node, bool> isInPairLoop = PairLoopsOf(formulas);
        formulas = formulas.Map(values => values.Rewrite((node, formula, recorded, _) =>
            node.Op != Op.Once ? default(Expr?) : node.K == 0 && isInPairLoop(node) ? formula : recorded));

        List<Node> nodes = Node.Reachable(formulas.All);
        if (nodes.Find(node => log.ExactReads.ContainsKey(node) && isInPairLoop(node)) is { } read)
        {
            throw demands.Raise(Storage.Parallel, log.ExactReads[read]);
        }

        return formulas;
    }

    private static bool IsRead(Node node) => node is { Op: Op.Get, A.Op: Op.Unknown };

    /// <summary>A record for each iteration of two loops that both run over the state would grow as the square of its size.</summary>
    private Func<Node, bool> PairLoopsOf(Formulas formulas)
    {
        HashSet<double> overState =
        [
            .. from node in Node.Reachable(formulas.All)
               where node is { Op: Op.Get, Scope: not null } && state.Contains(node.A)
               select node.Scope!.K,
        ];
        return node => Scopes.Path(node.Scope).Count(loop => overState.Contains(loop.K)) > 1;
    }
}
