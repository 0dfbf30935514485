namespace HJ.SourceGen.Schemes.ClosedForm;

/// <summary>A sum of monomials with numbers for coefficients.</summary>
internal sealed class Polynomial
{
    private readonly Dictionary<Monomial, double> terms = [];

    public Polynomial()
    {
    }

    public Polynomial(Monomial monomial, double coefficient = 1) => Add(monomial, coefficient);

    public int Count => terms.Count;

    public IEnumerable<(Monomial Monomial, double Coefficient)> Terms => terms.Select(term => (term.Key, term.Value));

    /// <summary>The factor that all terms have.</summary>
    public Monomial Common => Count == 0 ? default : terms.Keys.Aggregate(Monomial.Common);

    public double this[Monomial monomial] => terms.TryGetValue(monomial, out double coefficient) ? coefficient : 0;

    public static Polynomial Of(IEnumerable<(Monomial Monomial, double Coefficient)> terms) =>
        terms.Aggregate(new Polynomial(), (sum, term) => sum.Add(term.Monomial, term.Coefficient));

    /// <summary>Adds a term in place. What is left of terms that cancel is rounding, and is dropped.</summary>
    public Polynomial Add(Monomial monomial, double coefficient)
    {
        double sum = this[monomial] + coefficient;
        if (Math.Abs(sum) <= 1e-13 * Math.Abs(coefficient))
        {
            terms.Remove(monomial);
        }
        else
        {
            terms[monomial] = sum;
        }

        return this;
    }

    /// <summary>Adds factor·monomial·other in place.</summary>
    public Polynomial Add(Polynomial other, double factor = 1, Monomial monomial = default)
    {
        foreach (KeyValuePair<Monomial, double> term in other.terms)
        {
            Add(term.Key * monomial, factor * term.Value);
        }

        return this;
    }

    /// <summary>Adds a·b in place.</summary>
    public Polynomial AddProduct(Polynomial a, Polynomial b) => a.terms.Aggregate(this, (sum, term) => sum.Add(b, term.Value, term.Key));

    public Polynomial Over(Monomial monomial, double divisor = 1) => Of(Terms.Select(term => (term.Monomial / monomial, term.Coefficient / divisor)));
}
