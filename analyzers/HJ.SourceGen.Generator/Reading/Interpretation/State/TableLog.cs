using HJ.SourceGen.Algebra;
using HJ.SourceGen.Model;

namespace HJ.SourceGen.Reading.Interpretation;

/// <summary>
/// What kept loops read from the class. Late code whose tokens are all indices into arrays, such as bodies[i].Mass, is run
/// for every index at the start of a call. A kernel then looks its values up.
/// </summary>
internal sealed class TableLog(LoopLog loops, OutsideLog outside, Guards guards)
{
    private readonly List<Entry> entries = [];

    public int Count => entries.Count;

    /// <summary>The value of some code, or null if it is no table.</summary>
    /// <param name="code">It has no tokens only if it is whole.</param>
    /// <param name="shown">The same without casts.</param>
    /// <param name="isWhole">Whether it is an int.</param>
    /// <param name="condition">The condition under which the method reads it.</param>
    public Expr? Read(string code, string shown, bool isWhole, Expr condition)
    {
        if (outside.Subscripts(code) is not { } subscripts)
        {
            return null;
        }

        string Named(string text) => subscripts.Select((each, axis) => (each.Token, axis)).Aggregate(text, (named, next) => named.Replace(next.Token, Table.Index(next.axis)));
        var table = new Table(Shown(Named(shown)), Named(code), new(subscripts.Select(each => each.Axis with { Holder = Named(each.Axis.Holder) })), isWhole);
        int number = entries.FindIndex(entry => entry.Table.Code == table.Code && entry.Table.IsWhole == isWhole);
        if (number < 0)
        {
            number = entries.Count;
            entries.Add(new(table));
        }

        entries[number].Conditions.Add(guards.Of(loops.Possible(condition)));
        return Look(number, [.. subscripts.Select(each => each.Index)]);
    }

    /// <summary>The code of a whole number that is no entry of a list.</summary>
    public string? CodeOf(Node word) => NumberOf(word) is { } number && entries[number].Table.Axes.Count == 0 ? entries[number].Table.Code : null;

    /// <summary>The tables, of which only those that some nodes use keep their code.</summary>
    public IEnumerable<Table> UsedBy(List<Node> nodes, List<Node> ofBracket) => entries.Select((entry, number) => entry.Table with
    {
        Code = !nodes.Concat(ofBracket).Any(node => NumberOf(node) == number) ? null
            : entry.Table.Axes.Count > 0 ? entry.Table.Code : guards.Guarded(entry.Table.Code!, entry.Conditions),
        IsReadByBracket = ofBracket.Exists(node => NumberOf(node) == number),
    });

    private static int? NumberOf(Node node) => node is { Op: Op.Word, A.Op: Op.Constant } ? (int)node.A.K / 2 - 1 : null;

    private static string Shown(string code) => System.Text.RegularExpressions.Regex.Replace(RunTimeReads.Display(code), @"(?:\(int\))?__index(\d+)", "{$1}");

    /// <summary>Follows the rows of a table down to an entry. Each row is a start and a length in the layout.</summary>
    private Expr Look(int number, Expr[] indices)
    {
        (Graph graph, Table table) = (loops.Graph, entries[number].Table);
        Expr address = Table.HeaderOf(number);
        for (int axis = 0; axis < indices.Length; axis++)
        {
            bool isLast = axis == indices.Length - 1;
            var row = new Stripe(graph, Wholes.Word(graph, address), Wholes.Word(graph, Wholes.Add(address, 1)), isLast ? 1 : 2, Total: 0);
            loops.RequireInRange(indices[axis], row.Count, System.Text.RegularExpressions.Regex.Replace(Shown(table.Axes[axis].Holder), @"\{\d+\}", "…"));
            if (isLast && !table.IsWhole)
            {
                loops.Require(TestKind.Reads, "", row.Item(indices[axis]));
                return Element(row, indices[axis], isInRows: axis > 0);
            }

            address = row.Item(indices[axis]);
        }

        loops.Require(TestKind.Present, "", address);
        return Wholes.Word(graph, address);
    }

    /// <summary>The dry run may record where an entry of an inner row is, so that a kernel need not follow the rows.</summary>
    private Expr Element(Stripe row, Expr index, bool isInRows)
    {
        Expr entry = Arrays.Get(loops.Frame, row.Address(index));
        if (!isInRows || !loops.IsRecording || entry.Node!.Scope != loops.Scope || loops.Scope is null)
        {
            return entry;
        }

        Node place = loops.DryRun.Whole(1, (Expr)row.Item(index)).Node!;
        return loops.Graph.Make(Op.Once, entry, Arrays.Get(loops.Frame, loops.Graph.Make(Op.Address, place, loops.Graph.Materialise(0))), 0);
    }

    private sealed record Entry(Table Table)
    {
        public HashSet<Expr> Conditions { get; } = [];
    }
}
