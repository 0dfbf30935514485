using static HJ.SourceGen.Algebra.Functions;

namespace HJ.SourceGen.Algebra;

/// <summary>Differentiation of a graph, in reverse and forward mode, from one table of rules.</summary>
internal static class Derivatives
{
    /// <summary>∂f/∂x for each symbol x, by one reverse sweep. That by an array is an array.</summary>
    public static Expr[] Gradient(Expr f, Expr[] symbols) => PullBack(f, 1, symbols, constant: null);

    /// <summary>For each f, its non-zero ∂f/∂x by the index of x, in one forward sweep. Loops take a reverse sweep for each.</summary>
    public static SortedDictionary<int, Expr>[] Jacobian(Expr[] f, Expr[] symbols)
    {
        List<Node> dependents = Dependents(f, symbols);
        if (dependents.Exists(node => node.Op is Op.Sum or Op.Get))
        {
            return [.. f.Select(each => Sparse(Gradient(each, symbols)))];
        }

        var rows = new Dictionary<Node, SortedDictionary<int, Expr>>();
        for (int i = 0; i < symbols.Length; i++)
        {
            rows[symbols[i].Node!] = new() { [i] = 1 };
        }

        SortedDictionary<int, Expr> Combine(IEnumerable<(Node? Operand, Func<Expr, Expr> Chain)> parts)
        {
            var sum = new SortedDictionary<int, Expr>();
            foreach ((Node? operand, Func<Expr, Expr> chain) in parts)
            {
                if (operand is not null && rows.TryGetValue(operand, out SortedDictionary<int, Expr>? row))
                {
                    operand.Graph.Spend(row.Count);
                    foreach (KeyValuePair<int, Expr> entry in row)
                    {
                        sum.Accumulate(entry.Key, chain(entry.Value));
                    }
                }
            }

            return sum;
        }

        foreach (Node node in dependents.Where(node => node.Op != Op.Symbol))
        {
            rows[node] = Combine(node.Operands.Select((operand, j) => ((Node?)operand, (Func<Expr, Expr>)(d => Chain(node, j, d)))));
        }

        return [.. f.Select(x => Combine([(x.Node, d => x.Factor * d)]))];
    }

    /// <summary>Adds to an entry of a sparse row, which keeps no zeros.</summary>
    public static void Accumulate(this SortedDictionary<int, Expr> row, int column, Expr term)
    {
        row.TryGetValue(column, out Expr sum);
        row[column] = sum += term;
        if (sum.IsZero)
        {
            row.Remove(column);
        }
    }

    /// <summary>The derivative of a function node by its operand number <paramref name="operand"/>.</summary>
    public static Expr Partial(Node node, int operand)
    {
        Expr f = node, a = node.A, b = node.B;
        return node.Op switch
        {
            Op.Scale => node.K,
            Op.Add => operand == 0 ? 1 : node.K,
            Op.Multiply => operand == 0 ? b : a,
            Op.Power => node.K * Power(a, node.K - 1),
            _ when node.IsJump || node.Op == Op.Pair => 0,
            Op.Call or Op.Sloped => Outside.Partial(node, operand),

            // The exponent stops at 0, so that a whole one, known only at run time, works at a = 0.
            Op.Pow => operand == 0 ? b * Pow(a, Select(Equal(b, 0), 0, b - 1)) : f * Log(a),
            Op.Atan2 => (operand == 0 ? b : -a) / (a * a + b * b),
            Op.Sin => Cos(a),
            Op.Cos => -Sin(a),
            Op.Tan => 1 + f * f,
            Op.Asin => Power(1 - a * a, -0.5),
            Op.Acos => -Power(1 - a * a, -0.5),
            Op.Atan => 1 / (1 + a * a),
            Op.Sinh => Call(Op.Cosh, a),
            Op.Cosh => Call(Op.Sinh, a),
            Op.Tanh => 1 - f * f,
            Op.Asinh => Power(a * a + 1, -0.5),
            Op.Acosh => Power(a * a - 1, -0.5),
            Op.Atanh => 1 / (1 - a * a),
            Op.Exp => f,
            Op.Log => 1 / a,
            Op.Cbrt => f / (3 * a),
            _ => throw new ArgumentOutOfRangeException(nameof(node)),
        };
    }

    /// <summary><paramref name="d"/> times <see cref="Partial"/>.</summary>
    public static Expr Chain(Node node, int operand, Expr d) => node.Op switch
    {
        Op.Select => operand == 0 ? 0 : operand == 1 ? Select(node.A, d, 0) : Select(node.A, 0, d),

        // K·f/a, so that repeated differentiation forms no power like r^−25, which underflows in SI units.
        Op.Power when node.K < 1 => node.K * (d * ((Expr)node / node.A)),
        _ => d * Partial(node, operand),
    };

    /// <summary>The adjoint of each symbol, from that of f, while one array counts as a constant.</summary>
    private static Expr[] PullBack(Expr f, Expr seed, Expr[] symbols, Node? constant)
    {
        List<Node> nodes = Dependents([f], symbols, constant);
        Dictionary<Node, List<Expr>> adjoints = nodes.ToDictionary(node => node, _ => new List<Expr>());
        if (nodes.Count > 0)
        {
            adjoints[f.Node!].Add(f.Factor * seed);
        }

        List<Expr[]> throughRecurrences = [];
        foreach (Node node in Enumerable.Reverse(nodes))
        {
            Node[] operands = node.Operands;
            Expr adjoint = operands.Length == 0 ? 0 : Expr.Sum(adjoints[node]);
            if (node.Op == Op.Recurrence)
            {
                if (!adjoint.IsZero && !symbols.Contains(node))
                {
                    throughRecurrences.Add(PullBackRecurrence(node, adjoint, symbols));
                }

                continue;
            }

            for (int j = 0; j < operands.Length && !adjoint.IsZero; j++)
            {
                if (adjoints.TryGetValue(operands[j], out List<Expr>? terms))
                {
                    terms.Add(Backward(node, j, operands[j], adjoint));
                }
            }
        }

        Expr[] direct = [.. symbols.Select(x => adjoints.TryGetValue(x.Node!, out List<Expr>? terms) ? Expr.Sum(terms) : 0)];
        return throughRecurrences.Aggregate(direct, Vectors.Plus);
    }

    /// <summary>For A = F(A, x), solves Ā = (∂F/∂A)ᵀĀ + the adjoint that is given, and returns (∂F/∂x)ᵀĀ.</summary>
    private static Expr[] PullBackRecurrence(Node recurrence, Expr given, Expr[] symbols)
    {
        (Expr terms, Node unknown) = (Recurrences.Unfolded(recurrence), Recurrences.NewUnknown(recurrence.Graph));
        Expr feedback = PullBack(terms, unknown, [recurrence], constant: null)[0];
        Expr adjoint = Recurrences.Solve(unknown, Recurrences.Joined(given + feedback), -(int)recurrence.K);
        return PullBack(terms, adjoint, symbols, constant: recurrence);
    }

    /// <summary>What a node's adjoint adds to that of an operand. An operand from outside a loop gets the sum over its iterations.</summary>
    private static Expr Backward(Node node, int index, Node operand, Expr adjoint)
    {
        Expr share = node.Op switch
        {
            Op.Sum => adjoint,
            Op.Get => Arrays.Put(node.B!, adjoint),
            Op.Put => Arrays.Get(adjoint, node.A!),
            _ => Chain(node, index, adjoint),
        };

        // The adjoint of an array is one for all iterations.
        return operand.IsArray && node.Op != Op.Get ? share : Scopes.Close(share, Scopes.OfOperand(node, index), operand.Scope);
    }

    private static SortedDictionary<int, Expr> Sparse(Expr[] row) =>
        new(Enumerable.Range(0, row.Length).Where(i => !row[i].IsZero).ToDictionary(i => i, i => row[i]));

    /// <summary>The nodes between the symbols and the roots, operands first.</summary>
    private static List<Node> Dependents(Expr[] roots, Expr[] symbols, Node? constant = null)
    {
        HashSet<Node?> dependent = [.. symbols.Select(x => x.Node)];
        List<Node> nodes = Node.Reachable(roots, node => node != constant);
        nodes.FirstOrDefault()?.Graph.Spend(nodes.Count / 8);
        return nodes.FindAll(node => dependent.Contains(node) ||
            ((dependent.Contains(node.A) || dependent.Contains(node.B) || dependent.Contains(node.C)) && dependent.Add(node)));
    }
}
