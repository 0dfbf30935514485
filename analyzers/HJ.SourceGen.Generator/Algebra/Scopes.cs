using static HJ.SourceGen.Algebra.Functions;

namespace HJ.SourceGen.Algebra;

/// <summary>
/// Loops that are kept. A loop is the node of its index, and what depends on that node is in its scope. A sum over the loop
/// closes the scope. So scopes form a tree, whose root is null.
/// </summary>
internal static class Scopes
{
    /// <summary>A new index, which runs from one whole number up to before another.</summary>
    public static Node Loop(Graph graph, Expr from, Expr to, Node? parent = null) =>
        graph.Make(Op.Loop, graph.Materialise(from), graph.Materialise(to), parent, k: graph.NewNumber());

    /// <summary>The same index, in the iterations in which a whole condition holds.</summary>
    public static Node Where(Node scope, Expr condition) => scope.Graph.Make(Op.Where, scope, scope.Graph.Materialise(condition));

    public static Node? Parent(Node scope) => scope.Op == Op.Loop ? scope.C : scope.A;

    public static int Depth(Node? scope) => scope is null ? 0 : 1 + Depth(Parent(scope));

    /// <summary>Whether a scope is another one, or lies inside it.</summary>
    public static bool IsWithin(Node? scope, Node? outer) => scope == outer || (scope is not null && IsWithin(Parent(scope), outer));

    /// <summary>Whether some expressions are made with loops or arrays.</summary>
    public static bool AreIn(params IEnumerable<Expr> expressions) => Node.Reachable(expressions).Exists(node => node.Op is Op.Sum or Op.Get);

    /// <summary>The scopes from the outermost down to this one.</summary>
    public static IEnumerable<Node> Path(Node? scope) => scope is null ? [] : Path(Parent(scope)).Append(scope);

    /// <summary>Σ of a number or an array over the iterations of a scope.</summary>
    public static Expr Sum(Node scope, Expr body)
    {
        Graph graph = scope.Graph;
        if (body.Node is not { IsArray: true })
        {
            return body.IsZero ? 0 : body.IsConstant ? graph.Make(Op.Sum, scope, graph.Materialise(body)) : body.Factor * (Expr)graph.Make(Op.Sum, scope, body.Node);
        }

        // What every iteration adds to the same element is summed first, in a register.
        Expr Summed(Node term) => term is { Op: Op.Put, K: Arrays.Adds } && !IsWithin(term.A!.Scope, scope) ? Arrays.Put(term.A, Sum(scope, term.B))
            : graph.Make(Op.Sum, scope, term);
        return Expr.Sum(Arrays.Terms(body).Select(term => term.Factor * Summed(term.Node!)));
    }

    /// <summary>The sum over all the scopes from an inner one out to an outer one.</summary>
    public static Expr Close(Expr body, Node? inner, Node? outer = null) =>
        inner is null || IsWithin(outer, inner) ? body : Close(Sum(inner, body), Parent(inner), outer);

    /// <summary>Whether a condition holds in any round of the scopes from an inner one out to an outer one.</summary>
    public static Expr Any(Expr condition, Node? inner, Node? outer = null)
    {
        if (inner is null || IsWithin(outer, inner) || condition.IsZero)
        {
            return condition;
        }

        Expr hasRounds = inner.Op == Op.Loop ? Less(inner.A, inner.B) : inner.B;
        return Any(IsWithin(condition.Node?.Scope, inner) ? Less(0, Sum(inner, condition)) : And(hasRounds, condition), Parent(inner), outer);
    }

    /// <summary>The largest size of a value over all the scopes from one outward.</summary>
    public static Expr Largest(Expr value, Node? scope) =>
        scope is null || value.IsZero ? value : Largest(scope.Graph.Make(Op.Largest, scope, scope.Graph.Materialise(value)), Parent(scope));

    /// <summary>The scope in which a node takes its operand number <paramref name="operand"/>.</summary>
    public static Node? OfOperand(Node node, int operand) => node.Op switch
    {
        Op.Sum or Op.Largest => operand == 1 ? node.A : node.Scope,
        Op.Loop or Op.Where => Parent(node),
        _ => node.Scope,
    };

    /// <summary>The scope of a new node, from those of its links.</summary>
    public static Node? Of(Node node) => node.Op switch
    {
        Op.Loop or Op.Where => node,
        Op.Sum or Op.Largest => Parent(node.A!),
        _ => Inner(Inner(node.A?.Scope, node.B?.Scope), node.C?.Scope),
    };

    private static Node? Inner(Node? a, Node? b) => a is null || (b is not null && Depth(b) > Depth(a)) ? b : a;
}
