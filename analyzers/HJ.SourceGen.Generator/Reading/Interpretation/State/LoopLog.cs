using HJ.SourceGen.Algebra;
using HJ.SourceGen.Model;

namespace HJ.SourceGen.Reading.Interpretation;

/// <summary>The kept loops that are open, the arrays that they may write, and the tests that their indices must pass.</summary>
internal sealed class LoopLog(Graph graph, Paths paths)
{
    private readonly Logic wholes = new(node => node.IsWhole);
    private readonly List<Expr> checks = [];
    private readonly List<Test> tests = [];

    public Graph Graph => graph;

    /// <summary>The innermost open loop.</summary>
    public Node? Scope { get; set; }

    public List<LocalArray> LocalArrays { get; } = [];

    /// <summary>Each use of a local array inside the open loops.</summary>
    public List<ArrayUse> Uses { get; } = [];

    public IReadOnlyList<Test> Tests => tests;

    /// <summary>All the tests, each inside its loops.</summary>
    public Expr Checks => Expr.Sum(checks.Distinct());

    /// <summary>When the running path may be taken, as far as the indices tell.</summary>
    public Expr Condition => wholes.Possible(paths.Condition);

    public Mark Here => new(checks.Count, Uses.Count, [.. LocalArrays.Select(array => array.Latest)]);

    /// <summary>Adds a test of some whole numbers, at the present place.</summary>
    public void Require(TestKind kind, string text, params Expr[] arguments) => Require(Scope, Condition, new(kind, text), arguments);

    public void Require(Node? scope, Expr condition, Test test, params Expr[] arguments)
    {
        if (!tests.Contains(test))
        {
            tests.Add(test);
        }

        checks.Add(Scopes.Close(Arrays.Check(graph, tests.IndexOf(test), [condition, .. arguments]), scope));
    }

    /// <summary>Tests an index. A message names the entry of a list that it came from, if there is one.</summary>
    public void RequireInRange(Expr index, Expr length, string name)
    {
        Node? entry = Node.Reachable([index], node => node.Op != Op.Loop).FindLast(node => node is { Op: Op.Word, A.Op: Op.Item or Op.Constant });
        if (!(index.IsConstant && length.IsConstant && index.Factor >= 0 && index.Factor < length.Factor))
        {
            Require(TestKind.Index, name, index, length, entry?.A);
        }
    }

    /// <summary>Forgets what a reading has tested and written since a mark.</summary>
    public void ReturnTo(Mark mark)
    {
        checks.RemoveRange(mark.Checks, checks.Count - mark.Checks);
        Uses.RemoveRange(mark.Uses, Uses.Count - mark.Uses);
        LocalArrays.RemoveRange(mark.Writes.Length, LocalArrays.Count - mark.Writes.Length);
        for (int i = 0; i < mark.Writes.Length; i++)
        {
            LocalArrays[i].Latest = mark.Writes[i];
        }
    }

    internal readonly record struct Mark(int Checks, int Uses, ArrayWrite?[] Writes);
}
