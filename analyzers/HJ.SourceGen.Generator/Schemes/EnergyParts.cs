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
    private readonly Graph graph;
    private readonly Role[] roles;

    /// <summary>The coordinates whose bracket with each is not 0.</summary>
    private readonly int[][] partners;

    /// <summary>A coordinate's place in its block, which like blocks share.</summary>
    private readonly (Role, int)[] labels;

    public EnergyParts(Problem problem)
    {
        PhaseSpace space = problem.Space;
        (this.problem, graph, roles) = (problem, problem.Graph, space.Roles);
        labels = space.Gather(block => block.Structure.Roles.Select((role, i) => (role, i)).ToArray());
        partners = space.Gather(block => block.Indices.Select((_, k) => PartnersOf(block, k)).ToArray());
    }

    public List<Expr> Split()
    {
        // Like terms first, or a chain's x and y terms would interlock into more parts than it needs.
        IEnumerable<Part> alike = Terms(problem.Energy)
            .GroupBy(term => string.Join(" ", term.Coordinates.Select(i => labels[i]).Distinct().OrderBy(label => label))).SelectMany(Merge);
        return [.. Merge([.. alike.OrderByDescending(part => part.Coordinates.Count)]).Select(part => Expr.Sum(part.Terms))];
    }

    private int[] PartnersOf(Block block, int k)
    {
        Expr[] column = block.Structure.Apply(block.Of(problem.X), Vectors.Unit(block.Indices.Length, k));
        return [.. block.Indices.Where((_, i) => !column[i].IsZero)];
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

    /// <summary>The terms of the energy, with sums, loops and products opened as far as it takes.</summary>
    private IEnumerable<Part> Terms(Expr energy)
    {
        var open = new Stack<(Expr Cofactor, Expr Term, Node? Scope)>([(1, energy, null)]);
        while (open.Count > 0)
        {
            (Expr cofactor, Expr term, Node? scope) = open.Pop();
            cofactor *= term.Factor;
            graph.Spend(8);
            if (term.Node is { Op: Op.Add } sum && cofactor.Rate != Rate.PerEvaluation)
            {
                Open(cofactor, sum, scope);
                continue;
            }

            Expr whole = term.IsConstant ? cofactor : cofactor * term.Node;
            List<Node> nodes = Node.Reachable([whole], node => node.Rate == Rate.PerEvaluation);
            graph.Spend(nodes.Count);
            HashSet<int> coordinates = [.. nodes.SelectMany(problem.Coordinates.Of)];
            if (Commute(coordinates, coordinates))
            {
                if (coordinates.Count > 0)
                {
                    yield return new([Scopes.Close(whole, scope)], coordinates);
                }

                continue;
            }

            List<Expr> factors = Factors(whole);
            int widest = factors.FindIndex(factor => CanOpen(factor.Node, scope));
            Open(factors.Where((_, i) => i != widest).Aggregate((product, factor) => product * factor), widest >= 0 ? factors[widest].Node!
                : throw new RefusalException(Reason.DoesNotSplit, null, problem.Printer.Show(whole)), scope);
        }

        void Open(Expr cofactor, Node sum, Node? scope)
        {
            (Expr Cofactor, Expr Term, Node? Scope)[] terms = sum.Op switch
            {
                Op.Sum => [(cofactor, sum.B, sum.A)],
                Op.Select => [(cofactor * Functions.Not(sum.A), sum.C, scope), (cofactor * sum.A, sum.B, scope)],
                _ => [(cofactor, sum.B is null ? sum.K : sum.K * (Expr)sum.B, scope), (cofactor, sum.A, scope)],
            };
            Array.ForEach(terms, open.Push);
        }
    }

    /// <summary>Whether a factor is a sum: of two terms, over a loop in this scope, or of the two sides of a choice by the parameters.</summary>
    private static bool CanOpen(Node? factor, Node? scope) => factor is { Rate: Rate.PerEvaluation }
        && (factor.Op == Op.Add || (factor.Op == Op.Sum && factor.Scope == scope) || (factor.Op == Op.Select && factor.A!.Rate == Rate.PerCall));

    private List<Expr> Factors(Expr product)
    {
        List<Expr> factors = [product.Factor, product.Node];
        for (int i = 1; i < factors.Count; i++)
        {
            while (factors[i].Node is { Op: Op.Multiply or Op.Scale, Rate: Rate.PerEvaluation } node)
            {
                graph.Spend(8);
                factors.Add(node.B is null ? node.K : (Expr)node.B);
                factors[i] = node.A;
            }
        }

        return factors;
    }

    private sealed record Part(List<Expr> Terms, HashSet<int> Coordinates);
}
