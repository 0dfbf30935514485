using HJ.SourceGen.Algebra;
using HJ.SourceGen.Model;

namespace HJ.SourceGen.Geometry.Custom;

/// <summary>A constant bracket on one coordinate that repeats. The layout lists its entries that are not 0.</summary>
/// <param name="repeat">How the coordinate repeats.</param>
/// <param name="frame">The symbol of the frame.</param>
/// <param name="tables">The number of the class's tables. The number of parameters, the pairs (i, j) and their brackets follow them.</param>
internal sealed class ListedBracket(Repeat repeat, Expr frame, int tables) : Structure
{
    public override Role[] Roles => [Role.Other];

    public override Realisation Realisation => Realisation.Itself(this);

    public override int CasimirDegree => 1;

    private Graph Graph => repeat.Index.Graph;

    public override Expr[] Apply(Expr[] x, Expr[] v)
    {
        (Stripe pairs, Stripe values, Stripe state) = (Row(tables + 1, 2), Row(tables + 2, 1), Stripe.Alone(Graph, repeat.Count, 1));
        Node entry = Scopes.Loop(Graph, 0, pairs.Count);
        (Expr i, Expr j) = (Wholes.Word(Graph, pairs.Item(entry)), Wholes.Word(Graph, Wholes.Add(pairs.Item(entry), 1)));
        Expr bracket = Arrays.Get(frame, values.Address(entry));
        Expr terms = Arrays.Put(state.Address(i), bracket * At(v[0], j)) + Arrays.Put(state.Address(j), -bracket * At(v[0], i));
        return [Arrays.Get(Scopes.Sum(entry, terms), state.Address(repeat.Index))];
    }

    public override Chart? ChartOf(ChartKind kind) => Chart.Symmetric((z, xi) => Apply(z, xi).Times(0.5));

    private Expr At(Expr value, Expr index) =>
        value.Rewrite((node, _, _, _) => node == repeat.Index ? index : default(Expr?), node => node.Scope == repeat.Index);

    private Stripe Row(int table, int width) =>
        new(Graph, Wholes.Word(Graph, Table.HeaderOf(table)), Wholes.Word(Graph, Table.HeaderOf(table) + 1), width, Total: 0);
}
