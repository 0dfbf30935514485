using HJ.SourceGen.Algebra;

namespace HJ.SourceGen.Schemes.ClosedForm;

/// <summary>
/// Numbers the values that polynomials are written in, and differentiates those polynomials by some symbols. The
/// derivative of an atom is one monomial. A sum becomes an atom and is never multiplied out, so (q − 100)⁴ keeps its digits.
/// </summary>
internal sealed class Atoms(Graph graph, Expr[] symbols)
{
    // A constant beyond this has units, and is an atom so that its powers can be balanced.
    private const double LargestPlain = 1e4;

    private readonly List<(Expr Value, Polynomial? Sum)> atoms = [];
    private readonly Dictionary<Expr, int> numbers = [];
    private readonly Dictionary<(int Atom, int Symbol), Polynomial> slopes = [];
    private readonly Dictionary<Node, Polynomial> read = [];

    public Expr Value(int atom) => atoms[atom].Value;

    public bool IsSum(int atom) => atoms[atom].Sum is not null;

    public Monomial Of(Expr value) => Of(value, null);

    /// <summary>An expression as at most one term.</summary>
    public Polynomial Read(Expr x)
    {
        if (x.Node is not { } node)
        {
            return Constant(x.Factor);
        }

        if (!read.TryGetValue(node, out Polynomial? term))
        {
            read[node] = term = node.Rate < Rate.PerSweep ? new(Of(node)) : node.Op switch
            {
                Op.Scale => Product(Constant(node.K), Read(node.A)),
                Op.Multiply => Product(Read(node.A), Read(node.B)),
                Op.Power when node.K == -1 => Polynomial.Of(Read(node.A).Terms.Select(factor => (default(Monomial) / factor.Monomial, 1 / factor.Coefficient))),
                Op.Add => new(Of(node, ReadSum(node))),
                _ => new(Of(node)),
            };
        }

        return Product(Constant(x.Factor), term);
    }

    /// <summary>An expression with a term for each of its summands.</summary>
    public Polynomial ReadSum(Expr x) => Sums.Terms(x).Aggregate(new Polynomial(), (sum, part) => sum.Add(Read(part)));

    public Polynomial Derivative(Polynomial polynomial, int symbol)
    {
        var sum = new Polynomial();
        foreach ((Monomial monomial, double coefficient) in polynomial.Terms)
        {
            foreach ((int atom, int power) in monomial.Factors)
            {
                graph.Spend(1);
                sum.Add(Slope(atom, symbol), coefficient * power, monomial / Monomial.Of(atom));
            }
        }

        return sum;
    }

    private static Polynomial Product(Polynomial a, Polynomial b) => new Polynomial().AddProduct(a, b);

    private Polynomial Constant(double k) => k == 0 || Math.Abs(k) is <= LargestPlain and >= 1 / LargestPlain ? new(default, k) : new(Of(Math.Abs(k)), Math.Sign(k));

    private Monomial Of(Expr value, Polynomial? sum)
    {
        if (!numbers.TryGetValue(value, out int number))
        {
            number = numbers[value] = atoms.Count;
            atoms.Add((value, sum));
        }

        return Monomial.Of(number);
    }

    private Polynomial Slope(int atom, int symbol)
    {
        if (!slopes.TryGetValue((atom, symbol), out Polynomial? slope))
        {
            slopes[(atom, symbol)] = slope = AsOneTerm(atoms[atom] switch
            {
                { Sum: { } sum } => Derivative(sum, symbol),
                { Value.Node: { Rate: >= Rate.PerSweep } node } => ChainRule(node, symbol),
                _ => new(),
            });
        }

        return slope;
    }

    private Polynomial ChainRule(Node node, int symbol) => node.Op == Op.Symbol
        ? new(default, node == symbols[symbol].Node ? 1 : 0)
        : node.Operands.Select((operand, j) => (Inner: Derivative(Read(operand), symbol), Index: j)).Where(part => part.Inner.Count > 0)
            .Aggregate(new Polynomial(), (sum, part) => sum.AddProduct(Read(Derivatives.Chain(node, part.Index, 1)), part.Inner));

    private Polynomial AsOneTerm(Polynomial polynomial)
    {
        if (polynomial.Count <= 1)
        {
            return polynomial;
        }

        (Monomial common, double first) = (polynomial.Common, polynomial.Terms.First().Coefficient);
        Polynomial rest = polynomial.Over(common, first);
        return new(common * Of(new Nesting(graph, this, [rest]).Values()[0], rest), first);
    }
}
