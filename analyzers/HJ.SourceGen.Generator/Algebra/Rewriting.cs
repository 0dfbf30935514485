namespace HJ.SourceGen.Algebra;

/// <summary>The image of a node, given the images of its operands; or null to apply the same operation to those.</summary>
internal delegate Expr? Rule(Node node, Expr a, Expr b, Expr c);

/// <summary>Copies of expressions with some nodes changed.</summary>
internal static class Rewriting
{
    public static Expr[] Rewrite(this Expr[] expressions, Rule rule, Func<Node, bool>? include = null)
    {
        var images = new Dictionary<Node, Expr>();
        bool Changed(Node? node) => node is not null && images.ContainsKey(node);
        Expr Image(Node? node) => node is not null && images.TryGetValue(node, out Expr image) ? image : node;

        foreach (Node node in Node.Reachable(expressions, include))
        {
            (Expr a, Expr b, Expr c) = (Image(node.A), Image(node.B), Image(node.C));
            if (rule(node, a, b, c) is { } image)
            {
                images[node] = image;
            }
            else if (Changed(node.A) || Changed(node.B) || Changed(node.C))
            {
                images[node] = Rebuild(node, a, b, c);
            }
        }

        return [.. expressions.Select(x => x.IsConstant ? x : x.Factor * Image(x.Node))];
    }

    /// <summary>The operation of a node, applied to other operands.</summary>
    public static Expr Rebuild(Node node, Expr a, Expr b, Expr c) => node.Op switch
    {
        Op.Whole => Wholes.Apply((WholeOp)node.K, a, b),
        Op.Sum => Scopes.Sum(a.Node!, b),
        Op.Get => Arrays.Get(a, b.Node!),
        Op.Put => node.K == Arrays.Sets ? Arrays.Set(a.Node!, b) : Arrays.Put(a.Node!, b),
        Op.Recurrence => Recurrences.Solve(a.Node!, b, (int)node.K),
        >= Op.Word and <= Op.Check or Op.Pair => node.Graph.Make(
            node.Op, node.Graph.Materialise(a), node.B is null ? null : node.Graph.Materialise(b), node.C is null ? null : node.Graph.Materialise(c), node.K),
        _ => Functions.Apply(node.Op, node.K, a, b, c, node.B is not null),
    };

    public static Expr Rewrite(this Expr expression, Rule rule, Func<Node, bool>? include = null) =>
        new[] { expression }.Rewrite(rule, include)[0];

    /// <summary>The expressions with <paramref name="values"/> in the place of the nodes <paramref name="symbols"/>.</summary>
    public static Expr[] Substitute(this Expr[] expressions, Expr[] symbols, Expr[] values)
    {
        var images = new Dictionary<Node, Expr>();
        for (int i = 0; i < symbols.Length; i++)
        {
            images[symbols[i].Node!] = values[i];
        }

        return expressions.Rewrite((node, _, _, _) => images.TryGetValue(node, out Expr image) ? image : default(Expr?));
    }

    public static Expr Substitute(this Expr expression, Expr[] symbols, Expr[] values) => new[] { expression }.Substitute(symbols, values)[0];

    /// <summary>The expressions with their conditions judged at the point <paramref name="held"/> in place of <paramref name="x"/>.</summary>
    public static Expr[] HoldConditions(this Expr[] expressions, Expr[] x, Expr[] held)
    {
        static Expr[] Sources(Expr[] symbols) => [.. symbols.Select(symbol => symbol.Node is { Op: Op.Get } element ? element.A : symbol)];

        Expr[] jumps = [.. Node.Reachable(expressions).Where(node => node.IsJump && !node.IsWhole).Select(node => (Expr)node)];
        List<Node> recurrences = jumps.Any(jump => jump.Node!.IsOpen) ? Recurrences.In(expressions) : [];
        Expr[] closed = [.. jumps.Select(jump => Recurrences.Closed(jump, recurrences))];
        return expressions.Substitute(jumps, closed.Substitute(Sources(x), Sources(held)));
    }
}
