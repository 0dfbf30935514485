using HJ.SourceGen.Algebra;
using HJ.SourceGen.Derivation;
using HJ.SourceGen.Geometry;
using HJ.SourceGen.Model;

namespace HJ.SourceGen.Schemes;

/// <summary>
/// Cuts an energy into few parts, each a function of coordinates that commute with each other. Such a part keeps its
/// own gradient, so its flow is known. Positions never share a part with momenta.
/// </summary>
internal sealed class EnergyParts
{
    private readonly Problem problem;
    private readonly Role[] roles;
    private readonly Dictionary<Node, int> indices;

    /// <summary>The coordinates whose bracket with each is not 0.</summary>
    private readonly int[][] partners;

    /// <summary>A coordinate's place in its block, which like blocks share.</summary>
    private readonly (Role, int)[] labels;

    public EnergyParts(Problem problem)
    {
        (this.problem, roles) = (problem, problem.Space.Roles);
        indices = problem.X.Select((symbol, i) => (symbol.Node, i)).ToDictionary(pair => pair.Node!, pair => pair.i);
        labels = problem.Space.Gather(block => block.Structure.Roles.Select((role, i) => (role, i)).ToArray());
        partners = problem.Space.Gather(block => block.Indices.Select((_, k) =>
            block.Structure.Apply(block.Of(problem.X), Vectors.Unit(block.Indices.Length, k))
                .SelectMany((entry, i) => entry.IsZero ? [] : new[] { block.Indices[i] }).ToArray()).ToArray());
    }

    public List<Expr> Split()
    {
        // Like terms first, or a chain's x and y terms would interlock into more parts than it needs.
        IEnumerable<Part> alike = Terms().GroupBy(term => string.Join(" ", term.Coordinates.Select(i => labels[i]).Distinct().OrderBy(label => label))).SelectMany(Merge);
        return [.. Merge([.. alike.OrderByDescending(part => part.Coordinates.Count)]).Select(part => Expr.Sum(part.Terms))];
    }

    private List<Part> Merge(IEnumerable<Part> parts)
    {
        var merged = new List<Part>();
        foreach (Part part in parts)
        {
            if (merged.Find(other => Commute(part.Coordinates, other.Coordinates)) is { } host)
            {
                host.Terms.AddRange(part.Terms);
                host.Coordinates.UnionWith(part.Coordinates);
            }
            else
            {
                merged.Add(part);
            }
        }

        return merged;
    }

    private bool Commute(HashSet<int> a, HashSet<int> b)
    {
        bool Has(HashSet<int> set, Role role) => set.Any(i => roles[i] == role);
        return !a.Any(i => partners[i].Any(b.Contains)) && !(Has(a, Role.Position) && Has(b, Role.Momentum)) && !(Has(a, Role.Momentum) && Has(b, Role.Position));
    }

    /// <summary>The terms of the energy, with sums and products opened as far as it takes.</summary>
    private IEnumerable<Part> Terms()
    {
        var open = new Stack<(Expr Cofactor, Expr Term)>([(1, problem.Energy)]);
        while (open.Count > 0)
        {
            (Expr cofactor, Expr term) = open.Pop();
            cofactor *= term.Factor;
            problem.Graph.Spend(8);
            if (term.Node is { Op: Op.Add } sum && cofactor.Rate != Rate.PerEvaluation)
            {
                Open(cofactor, sum);
                continue;
            }

            Expr whole = term.IsConstant ? cofactor : cofactor * term.Node;
            List<Node> nodes = Node.Reachable([whole], node => node.Rate == Rate.PerEvaluation);
            problem.Graph.Spend(nodes.Count);
            HashSet<int> coordinates = [.. nodes.Where(indices.ContainsKey).Select(node => indices[node])];
            if (Commute(coordinates, coordinates))
            {
                if (coordinates.Count > 0)
                {
                    yield return new([whole], coordinates);
                }

                continue;
            }

            List<Expr> factors = Factors(whole);
            int widest = factors.FindIndex(factor => factor.Node is { Op: Op.Add, Rate: Rate.PerEvaluation });
            Open(factors.Where((_, i) => i != widest).Aggregate((product, factor) => product * factor), widest >= 0
                ? factors[widest].Node! : throw new RefusalException(Reason.DoesNotSplit, null, problem.Printer.Show(whole)));
        }

        void Open(Expr cofactor, Node sum)
        {
            open.Push((cofactor, sum.B is null ? sum.K : sum.K * (Expr)sum.B));
            open.Push((cofactor, sum.A));
        }
    }

    private List<Expr> Factors(Expr product)
    {
        List<Expr> factors = [product.Factor, product.Node];
        for (int i = 1; i < factors.Count; i++)
        {
            while (factors[i].Node is { Op: Op.Multiply or Op.Scale, Rate: Rate.PerEvaluation } node)
            {
                problem.Graph.Spend(8);
                factors.Add(node.B is null ? node.K : (Expr)node.B);
                factors[i] = node.A;
            }
        }

        return factors;
    }

    private sealed record Part(List<Expr> Terms, HashSet<int> Coordinates);
}
