using HJ.SourceGen.Algebra;

namespace HJ.SourceGen.Schemes.ClosedForm;

/// <summary>
/// Evaluates polynomials by Horner's rule, in as few variables as their terms allow: where every term has x at least
/// as often as y, the product x·y takes the place of y. For Kepler's problem that leaves h²μ/r³, h·(q·p)/r² and h²p²/r².
/// </summary>
internal sealed class Nesting
{
    private const double MostUnits = 2.01;
    private const int MostMerges = 40;

    private readonly Graph graph;
    private readonly Expr[] leads;

    // The terms of an output with one last sum form a part, which has that sum for a factor.
    private readonly List<(int Output, Expr Sum, double Coefficient)> terms = [];
    private readonly List<Variable> variables;

    public Nesting(Graph graph, Atoms atoms, Polynomial[] polynomials)
    {
        this.graph = graph;
        Monomial[] common = [.. polynomials.Select(polynomial => polynomial.Common)];
        leads = [.. common.Select(monomial => monomial.Factors.Aggregate((Expr)1, (product, factor) => product * Functions.Power(atoms.Value(factor.Atom), factor.Power)))];
        var monomials = new List<Monomial>();
        for (int output = 0; output < polynomials.Length; output++)
        {
            foreach ((Monomial monomial, double coefficient) in polynomials[output].Over(common[output]).Terms)
            {
                int last = monomial.Factors.Where(factor => factor.Power > 0 && atoms.IsSum(factor.Atom)).Select(factor => factor.Atom).DefaultIfEmpty(-1).Last();
                terms.Add((output, last < 0 ? 1 : atoms.Value(last), coefficient));
                monomials.Add(last < 0 ? monomial : monomial / Monomial.Of(last));
            }
        }

        variables = [.. monomials.SelectMany(monomial => monomial.Factors).Select(factor => (factor.Atom, Sign: Math.Sign(factor.Power))).Distinct().Select(variable =>
            new Variable(Functions.Power(atoms.Value(variable.Atom), variable.Sign),
                [.. monomials.Select(monomial => Math.Max(0, variable.Sign * monomial[variable.Atom]))], []))];
        while (FindAbsorption() is (int x, int y))
        {
            Merge(x, y);
        }
    }

    private IEnumerable<IGrouping<(int Output, Expr Sum), int>> Parts => Enumerable.Range(0, terms.Count).GroupBy(t => (terms[t].Output, terms[t].Sum));

    /// <summary>
    /// Pairs off variables whose units cancel, and says whether no term is left with high powers of a unit. Those would
    /// leave the range of double in SI units.
    /// </summary>
    public bool Balance()
    {
        double[][] units = Units();
        for (int i = 0; i < units.Length; i++)
        {
            variables[i] = variables[i] with { Unit = units[i] };
        }

        double allowed = MostUnits * units.Select(Length).DefaultIfEmpty().Max() + 1e-6;
        for (int merges = 0; Enumerable.Range(0, terms.Count).Any(t => variables.Sum(x => x.Powers[t] * Length(x.Unit)) > allowed); merges++)
        {
            graph.Spend(variables.Count * terms.Count / 8);
            IEnumerable<int> all = Enumerable.Range(0, variables.Count);
            (double gain, int x, int y) = all.SelectMany(x => all.Take(x).Select(y => (Gain(variables[x], variables[y]), x, y))).DefaultIfEmpty().Max();
            if (gain < 1e-6 || merges == MostMerges)
            {
                return false;
            }

            Merge(x, y);
        }

        return true;
    }

    public Expr[] Values()
    {
        Expr[] values = [.. variables.Select(x => x.Value)];
        Expr Nested(IEnumerable<int> part) => Horner.Nest(values, part.Select(t => (variables.Select(x => x.Powers[t]).ToArray(), (Expr)terms[t].Coefficient)));
        return [.. leads.Select((lead, output) => lead * Expr.Sum(Parts.Where(part => part.Key.Output == output).Select(part => part.Key.Sum * Nested(part))))];
    }

    private static double Dot(double[] a, double[] b) => a.Zip(b, (x, y) => x * y).Sum();

    private static double Length(double[] a) => Math.Sqrt(Dot(a, a));

    private static double[] Plus(double[] a, double[] b, double factor = 1) => [.. a.Zip(b, (x, y) => x + factor * y)];

    /// <summary>How much of their units the terms lose if x·y becomes a variable.</summary>
    private static double Gain(Variable x, Variable y) =>
        Dot(x.Unit, y.Unit) > -1e-6 ? 0 : x.Powers.Zip(y.Powers, Math.Min).Sum() * (Length(x.Unit) + Length(y.Unit) - Length(Plus(x.Unit, y.Unit)));

    /// <summary>The terms of a part have one unit. So a variable's unit is what is left of its direction, beyond the differences of their powers.</summary>
    private double[][] Units()
    {
        var span = new List<double[]>();
        double[] Beyond(double[] direction) => span.Aggregate(direction, (rest, axis) => Plus(rest, axis, -Dot(rest, axis)));
        foreach (double[] difference in Parts.SelectMany(part => part.Select(t => variables.Select(x => (double)x.Powers[t] - x.Powers[part.First()]).ToArray())))
        {
            if (span.Count < variables.Count && Beyond(difference) is var rest && Length(rest) is var length and > 1e-6)
            {
                span.Add([.. rest.Select(component => component / length)]);
            }
        }

        return [.. variables.Select((_, i) => Beyond([.. variables.Select((_, j) => j == i ? 1.0 : 0)]))];
    }

    /// <summary>The pair that saves the most factors, among those where every term has x at least as often as y.</summary>
    private (int X, int Y)? FindAbsorption()
    {
        graph.Spend(variables.Count * terms.Count / 8);
        foreach (int y in Enumerable.Range(0, variables.Count).OrderByDescending(i => variables[i].Powers.Sum()))
        {
            int[] powers = variables[y].Powers;
            if (variables.FindIndex(x => x.Powers != powers && x.Powers.Zip(powers, (more, fewer) => more >= fewer).All(holds => holds)) is var found and >= 0)
            {
                return (found, y);
            }
        }

        return null;
    }

    /// <summary>Makes a variable of the product of two, and uses it as often as each term can.</summary>
    private void Merge(int x, int y)
    {
        (Variable a, Variable b) = (variables[x], variables[y]);
        int[] shared = [.. a.Powers.Zip(b.Powers, Math.Min)];
        Variable Rest(Variable whole) => whole with { Powers = [.. whole.Powers.Zip(shared, (all, taken) => all - taken)] };
        (variables[x], variables[y]) = (Rest(a), Rest(b));
        variables.Add(new(a.Value * b.Value, shared, Plus(a.Unit, b.Unit)));
        variables.RemoveAll(variable => variable.Powers.All(power => power == 0));
    }

    /// <summary>A value, with its power in each term.</summary>
    private sealed record Variable(Expr Value, int[] Powers, double[] Unit);
}
