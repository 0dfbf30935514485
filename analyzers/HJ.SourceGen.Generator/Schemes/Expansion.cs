using HJ.SourceGen.Algebra;
using HJ.SourceGen.Derivation;
using HJ.SourceGen.Geometry.Groups;
using HJ.SourceGen.Kernels;

namespace HJ.SourceGen.Schemes;

/// <summary>
/// The series of a small polynomial system is cheaper multiplied out, with its coefficients computed once a call. But
/// those hold high powers of the system's constants, which in SI units leave the range of double. So it is done only
/// where the constants are known and moderate, or where a scaling makes them so.
/// </summary>
internal sealed class Expansion
{
    private const int Budget = 400_000;

    private readonly Problem problem;
    private readonly SortedDictionary<long, Expr>? energy;
    private readonly bool isModerate;

    public Expansion(Problem problem)
    {
        this.problem = problem;
        energy = problem.Dimension > Polynomials.MostVariables ? null : Expand([problem.Energy], problem.X)?[0];
        energy?.Remove(0);
        isModerate = energy is not null && energy.Values.All(c => c.IsConstant && Math.Abs(c.Factor) is > 1e-8 and < 1e8) && KeepsItsDigits(energy)
            && Node.Reachable(problem.Space.Apply(problem.X, problem.X.Select((x, i) => (i + 2) * x).ToArray()))
                .All(node => node.Rate == Rate.PerEvaluation && node.Op != Op.Scale);
    }

    /// <summary>The expressions, multiplied out if that is safe and cheaper.</summary>
    public Expr[] Cheaper(Expr[] expressions, Expr[] variables) => Least(expressions, isModerate ? Nested(expressions, variables) : null);

    /// <summary>The same for ξ = Σ ∇S_k h^k, which a quadratic form on a Lie algebra allows with any coefficients.</summary>
    public Expr[] CheaperCovector(Expr[] xi)
    {
        var polynomials = new Polynomials(problem.X);
        if (isModerate || energy is not { Count: > 0 } || problem.HasTime || !energy.Keys.All(monomial => polynomials.Degree(monomial) == 2)
            || !problem.Space.Blocks.All(block => block.Structure is Semidirect { IsSphere: true }))
        {
            return Cheaper(xi, problem.X);
        }

        // ∇S_k has degree k both in z and in the coefficients c. So with N = |c|, ξ is the series of c/N at h·N·z, for h = 1.
        Expr[] c = [.. energy.Values], symbols = problem.Graph.Symbols(c.Length, Rate.PerCall);
        Expr norm = Functions.Sqrt(c.Dot(c) + 1e-300), form = polynomials.Nest(energy.Keys.Select((monomial, i) => new KeyValuePair<long, Expr>(monomial, symbols[i])));
        Expr[]? unit = problem.Graph.Attempt(Budget, () => Vectors.Sum(xi.Length, new HamiltonJacobiSeries(problem with { Energy = form }).Gradients));
        Expr[] scaled = [.. problem.X.Times(problem.StepSize * norm).Select(Functions.Seal)];
        SortedDictionary<long, Expr>[]? expanded = unit is null ? null : Expand(unit, problem.X);
        Expr[]? nested = expanded is null ? null : [.. WithCollectedCoefficients(expanded, symbols).Select(polynomials.Nest)];
        return Least(xi, nested?.Substitute([.. symbols, .. problem.X], [.. c.Times(1 / norm), .. scaled]));
    }

    public static Expr[] Least(Expr[] plain, Expr[]? expanded) => expanded is not null && Routine.Cost(expanded) < Routine.Cost(plain) ? expanded : plain;

    /// <summary>
    /// Multiplied out, (q − 100)⁴ cancels ruinously near q = 100, and its series far more. So beyond degree 2 the energy
    /// must be written as a sum of monomials, of like size.
    /// </summary>
    private bool KeepsItsDigits(SortedDictionary<long, Expr> terms) => terms.Keys.All(monomial => new Polynomials(problem.X).Degree(monomial) <= 2)
        || (terms.Values.Max(c => Math.Abs(c.Factor)) < 100 * terms.Values.Min(c => Math.Abs(c.Factor))
            && !Node.Reachable([problem.Energy]).Any(node => node.Op == Op.Multiply && node.Operands.Any(operand => operand.Op == Op.Add)));

    /// <summary>
    /// Multiplying out leaves each coefficient as the whole tree of products that formed it, all of which would be computed
    /// once a call. Collected into a polynomial in the symbols, it is usually far shorter.
    /// </summary>
    private SortedDictionary<long, Expr>[] WithCollectedCoefficients(SortedDictionary<long, Expr>[] polynomials, Expr[] symbols)
    {
        Expr[] trees = [.. polynomials.SelectMany(terms => terms.Values)];
        Expr[]? collected = symbols.Length <= Polynomials.MostVariables ? Nested(trees, symbols) : null;
        if (collected is null || Routine.Cost(collected, Rate.PerCall) >= Routine.Cost(trees, Rate.PerCall))
        {
            return polynomials;
        }

        var next = new Queue<Expr>(collected);
        return [.. polynomials.Select(terms => new SortedDictionary<long, Expr>(terms.Keys.ToDictionary(monomial => monomial, _ => next.Dequeue())))];
    }

    private SortedDictionary<long, Expr>[]? Expand(Expr[] expressions, Expr[] variables) => problem.Graph.Attempt(Budget, () => new Polynomials(variables).Expand(expressions));

    private Expr[]? Nested(Expr[] expressions, Expr[] variables) => Expand(expressions, variables)?.Select(terms => new Polynomials(variables).Nest(terms)).ToArray();
}
