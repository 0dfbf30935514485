namespace HJ.SourceGen.Algebra;

/// <summary>Numbers all the iterations that a loop makes in one evaluation, from 0.</summary>
/// <param name="ofInnerLoops">For each loop inside another: its index, the number of its first iteration there, and the count of all.</param>
internal sealed class Iterations(Expr[] ofInnerLoops)
{
    private readonly Dictionary<Node, Expr[]> known = ofInnerLoops.Split(3).ToDictionary(entry => entry[0].Node!);

    public static Expr Number(Node loop, Expr first) => Wholes.Add(first, Wholes.Subtract(loop, loop.A));

    /// <summary>The number of the present iteration of a scope's loop, and the count of all.</summary>
    public (Expr Number, Expr Count) Of(Node scope)
    {
        if (scope.Op == Op.Where)
        {
            return Of(scope.A!);
        }

        return Scopes.Parent(scope) is null
            ? (Number(scope, 0), Wholes.Max(Wholes.Subtract(scope.B, scope.A), 0))
            : (Number(scope, known[scope][1]), known[scope][2]);
    }
}
