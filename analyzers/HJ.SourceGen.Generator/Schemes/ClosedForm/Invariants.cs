using HJ.SourceGen.Algebra;
using HJ.SourceGen.Derivation;

namespace HJ.SourceGen.Schemes.ClosedForm;

/// <summary>
/// Quadratics g(z) in which a canonical system's energy, and then its whole generating function, can be written: q², q·p
/// and p² for a central force. They are closed under the chart: for ξ = Σ σ_a ∇g_a,
/// g_i(β) − g_i(z) = Σ σ_a L_ia + Σ σ_a σ_b Q_iab, with L and Q linear in g. The coordinates themselves are such a set.
/// </summary>
internal sealed class Invariants
{
    // Beyond this the set is so nearly dependent that its relations would cancel.
    private const double LargestWeight = 1e6;

    private readonly Problem problem;
    private readonly List<Expr> values = [];
    private readonly List<Expr[]> gradients = [];

    // The span so far, in echelon form: each row as a polynomial in z, and as a function of the symbols.
    private readonly List<(Monomial Pivot, Polynomial Row, Polynomial Meaning)> echelon = [(default, new(default, 1), new(default, 1))];
    private readonly Dictionary<Node, Expr?> images = [];

    private Invariants(Problem problem) => (this.problem, Symbols) = (problem, problem.Graph.Symbols(problem.Dimension));

    /// <summary>A symbol for each, and perhaps some to spare.</summary>
    public Expr[] Symbols { get; }

    public IReadOnlyList<Expr> Values => values;

    public IReadOnlyList<Expr[]> Gradients => gradients;

    /// <summary>The energy in the symbols.</summary>
    public Expr Energy { get; private set; }

    /// <summary>The terms of g_i(β) − g_i(z): σ_A·σ_B·Factor, without σ_B where B is −1.</summary>
    public List<(int I, int A, int B, Expr Factor)> Changes { get; } = [];

    public static Invariants? Coordinates(Problem problem)
    {
        var invariants = new Invariants(problem);
        invariants.Energy = problem.Energy.Substitute(problem.X, [.. problem.X.Select(x => invariants.Express(x)!.Value)]);
        return invariants.KeepsItsDigits() && invariants.Close() ? invariants : null;
    }

    /// <summary>The set that the quadratics in the energy generate, unless it is larger than the state.</summary>
    public static Invariants? Of(Problem problem)
    {
        var invariants = new Invariants(problem);
        Expr? energy = invariants.Rewrite(problem.Energy);
        invariants.Energy = energy ?? 0;
        return energy is not null && invariants.KeepsItsDigits() && invariants.Close() ? invariants : null;
    }

    /// <summary>A product as what does not depend on the state, times the rest.</summary>
    private static (Expr Slow, Expr Fast) Factors(Expr x, int depth = 4)
    {
        if (x.Rate < Rate.PerSweep)
        {
            return (x, 1);
        }

        if (depth == 0 || x.Node!.Op is not (Op.Multiply or Op.Scale))
        {
            return (1, x);
        }

        Node node = x.Node;
        ((Expr slowA, Expr fastA), (Expr slowB, Expr fastB)) = (Factors(node.A, depth - 1), Factors(node.Op == Op.Scale ? node.K : (Expr)node.B, depth - 1));
        return (slowA * slowB, x.Factor * fastA * fastB);
    }

    /// <summary>The expression in the symbols. In each sum, the quadratic terms with one coefficient make one invariant.</summary>
    private Expr? Rewrite(Expr x)
    {
        if (x.Rate < Rate.PerSweep)
        {
            return x;
        }

        if (!images.TryGetValue(x.Node!, out Expr? image))
        {
            ILookup<bool, (Expr Slow, Expr Fast)> isQuadratic = Sums.Terms(x.Node).Select(term => Factors(term))
                .ToLookup(term => !term.Fast.IsConstant && Expand(term.Fast) is not null);

            // An energy's own quadratic must be one invariant: as the difference of two it would lose its digits.
            Expr?[] parts =
            [
                .. isQuadratic[true].GroupBy(term => term.Slow, term => term.Fast).Select(group =>
                    Express(Expr.Sum(group)) is { Node.Op: Op.Symbol } symbol ? group.Key * symbol : default(Expr?)),
                .. isQuadratic[false].Select(term => term.Slow * term.Fast.Factor * Operation(term.Fast.Node)),
            ];
            images[x.Node!] = image = parts.Contains(null) ? default(Expr?) : Expr.Sum(parts.Select(part => part!.Value));
        }

        return x.Factor * image;
    }

    private Expr? Operation(Node? node) => node is null ? (Expr)1
        : node.Op == Op.Add ? Rewrite(node)
        : (Rewrite(node.A), Rewrite(node.B), Rewrite(node.C)) is ({ } a, { } b, { } c) ? Functions.Apply(node.Op, node.K, a, b, c, node.B is not null) : default(Expr?);

    /// <summary>A polynomial in z of degree 2 at most, with numbers for coefficients; or null.</summary>
    private Polynomial? Expand(Expr x)
    {
        var polynomials = new Polynomials(problem.X, highestDegree: 2);
        return polynomials.Expand([x])?[0] is { } terms && terms.Values.All(coefficient => coefficient.IsConstant)
            ? Polynomial.Of(terms.Select(term => (new Monomial(polynomials.Powers(term.Key)), term.Value.Factor))) : null;
    }

    /// <summary>A quadratic as a linear function of the symbols. One outside their span gets the next symbol, if any is left.</summary>
    private Expr? Express(Expr quadratic)
    {
        if (Expand(quadratic) is not { } rest)
        {
            return null;
        }

        var weights = new Polynomial();
        foreach ((Monomial pivot, Polynomial row, Polynomial meaning) in echelon)
        {
            double weight = rest[pivot] / row[pivot];
            rest.Add(row, -weight);
            weights.Add(meaning, weight);
        }

        if (rest.Count == 0)
        {
            return weights.Terms.Any(term => Math.Abs(term.Coefficient) is > LargestWeight or < 1 / LargestWeight) ? default(Expr?)
                : Expr.Sum(weights.Terms.Select(term => term.Monomial.Factors.Aggregate((Expr)term.Coefficient, (product, factor) => product * Symbols[factor.Atom])));
        }

        if (values.Count == Symbols.Length)
        {
            return null;
        }

        echelon.Add((rest.Terms.OrderBy(term => Math.Abs(term.Coefficient)).Last().Monomial, rest, new Polynomial(Monomial.Of(values.Count)).Add(weights, -1)));
        values.Add(quadratic);
        gradients.Add(Derivatives.Gradient(quadratic, problem.X));
        return Symbols[values.Count - 1];
    }

    /// <summary>
    /// The series has high powers of how fast each function's argument moves. Where that is a difference, as for two
    /// bodies in a moving frame or a particle in a travelling wave, they would cancel ruinously once multiplied out.
    /// </summary>
    private bool KeepsItsDigits()
    {
        Expr[] slopes = Derivatives.Gradient(Energy, Symbols);

        // Expressing a bracket may add invariants, on which the energy does not depend.
        Expr[][] own = [.. gradients];
        bool MovesInOneWay(int i)
        {
            Expr?[] brackets = [.. own.Select(other => Express(own[i].Dot(problem.Space.Apply(problem.X, other)))).Where(bracket => bracket is not { IsZero: true })];
            return brackets.Length <= 1 && brackets.All(bracket => bracket is { Node: null or { Op: Op.Symbol } });
        }

        return Sums.MixOnlyLinearly(Energy) && Enumerable.Range(0, own.Length).All(i => slopes[i].Rate == Rate.PerCall || MovesInOneWay(i));
    }

    private bool Close()
    {
        Expr[] z = problem.X, origin = new Expr[z.Length];
        Expr[] Move(int a) => problem.Chart.Target(z, gradients[a]);
        for (int newest = 0; newest < values.Count; newest++)
        {
            IEnumerable<int> known = Enumerable.Range(0, newest + 1);
            foreach ((int i, int a, int b) in from i in known from a in known from b in known.Prepend(-1) where b <= a && Math.Max(i, a) == newest select (i, a, b))
            {
                Expr[] slope = b < 0 ? gradients[i] : gradients[i].Substitute(z, Move(b)).Minus(gradients[i].Substitute(z, origin)).Times(a == b ? 0.5 : 1);
                if (Express(slope.Dot(Move(a))) is not { } factor)
                {
                    return false;
                }

                Changes.Add((i, a, b, factor));
            }
        }

        return true;
    }
}
