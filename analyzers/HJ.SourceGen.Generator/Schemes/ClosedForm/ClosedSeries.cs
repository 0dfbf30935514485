using HJ.SourceGen.Algebra;
using HJ.SourceGen.Derivation;
using HJ.SourceGen.Kernels;

namespace HJ.SourceGen.Schemes.ClosedForm;

/// <summary>
/// The series S of a small canonical system as one polynomial in h, its <see cref="Invariants"/> and the <see cref="Atoms"/>
/// of its energy. Like terms then merge, which recurrences cannot see: each of Kepler's S_k to order 12 has at most 21.
/// </summary>
internal sealed class ClosedSeries
{
    private const int Budget = 300_000, LargestEnergy = 200;

    private readonly Problem problem;
    private readonly Invariants invariants;
    private readonly Atoms atoms;
    private readonly Expr clock;
    private readonly int count;
    private readonly Polynomial energy;

    // σ[a][k] is ∂S_k/∂g_a.
    private readonly List<Polynomial>[] sigma;

    private ClosedSeries(Problem problem, Invariants invariants)
    {
        (this.problem, this.invariants, clock, count) = (problem, invariants, problem.Graph.Symbol(), invariants.Values.Count);
        atoms = new(problem.Graph, [.. invariants.Symbols.Take(count), clock]);
        energy = atoms.Read(invariants.Energy.Substitute([problem.Time], [clock]));
        sigma = [.. invariants.Values.Select(_ => new List<Polynomial> { new() })];
    }

    /// <summary>∇S up to a degree in h, or null if there is no safe form of S with at most so many terms.</summary>
    public static Expr[]? Gradient(Problem problem, int degree, int mostTerms)
    {
        Expr[]? In(Func<Problem, Invariants?> find) =>
            problem.Graph.Attempt(Budget, () => find(problem) is { } invariants ? new ClosedSeries(problem, invariants).Gradient(degree, mostTerms) : null);
        bool applies = problem.Dimension <= Polynomials.MostVariables && Routine.Cost([problem.Energy], Rate.PerStep) <= LargestEnergy
            && !problem.HasKinks && !problem.Basis.HasCalls && problem.Space.IsCanonical;
        return applies ? In(Invariants.Of) ?? In(Invariants.Coordinates) : null;
    }

    private Expr[]? Gradient(int degree, int mostTerms)
    {
        Polynomial[] sums = [.. sigma.Select(_ => new Polynomial())];
        Monomial power = default;
        for (int k = 1; k <= degree; k++)
        {
            // S_k = −[τ^(k−1)] H(β)/k.
            Polynomial term = problem.Chart.IsSymmetric && k % 2 == 0 ? new() : Expand(energy, [new(default, 1)], Changes(k - 1), 0, 0).Over(default, -k);
            if ((mostTerms -= term.Count) < 0)
            {
                return null;
            }

            power *= atoms.Of(problem.StepSize);
            for (int a = 0; a < count; a++)
            {
                sigma[a].Add(atoms.Derivative(term, a));
                sums[a].Add(sigma[a][k], 1, power);
            }
        }

        var nesting = new Nesting(problem.Graph, atoms, sums);
        return !nesting.Balance() ? null : Vectors.Sum(problem.Dimension, nesting.Values()
            .Substitute([.. invariants.Symbols.Take(count), clock], [.. invariants.Values, problem.Centre])
            .Select((slope, a) => invariants.Gradients[a].Times(slope)));
    }

    /// <summary>g(β) − g(z) for each invariant and then for the clock, as series up to a power of τ.</summary>
    private Polynomial[][] Changes(int last)
    {
        Polynomial[][] changes = [.. Enumerable.Range(0, count + 1).Select(_ => Product([], [], last))];
        foreach ((int i, int a, int b, Expr factor) in invariants.Changes.Where(change => !change.Factor.IsZero))
        {
            Polynomial[] product = Product(Product([atoms.ReadSum(factor)], sigma[a], last), b < 0 ? [new(default, 1)] : sigma[b], last);
            changes[i] = [.. changes[i].Zip(product, (sum, more) => sum.Add(more))];
        }

        changes[count] = Product([new(), new(default, 1 - problem.Theta)], [new(default, 1)], last);
        return changes;
    }

    /// <summary>
    /// The last coefficient of Taylor's sum Σ ∂^α H·δ^α/α!, over the α that extend a given one in the invariants from <paramref name="from"/> on.
    /// The given α has that invariant <paramref name="repeats"/> times, and <paramref name="power"/> is its δ^α/α!.
    /// </summary>
    private Polynomial Expand(Polynomial derivative, Polynomial[] power, Polynomial[][] changes, int from, int repeats)
    {
        int last = changes[0].Length - 1;
        Polynomial sum = last < power.Length ? Multiply(new(), derivative, power[last]) : new();
        for (int i = from; i < changes.Length && power.Take(last).Any(coefficient => coefficient.Count > 0); i++)
        {
            int times = i == from ? repeats + 1 : 1;
            if (atoms.Derivative(derivative, i) is { Count: > 0 } next)
            {
                sum.Add(Expand(next, [.. Product(power, changes[i], last).Select(coefficient => coefficient.Over(default, times))], changes, i, times));
            }
        }

        return sum;
    }

    private Polynomial[] Product(Polynomial[] a, IReadOnlyList<Polynomial> b, int last) => [.. Enumerable.Range(0, last + 1).Select(k =>
        Enumerable.Range(0, k + 1).Where(j => j < a.Length && k - j < b.Count).Aggregate(new Polynomial(), (sum, j) => Multiply(sum, a[j], b[k - j])))];

    private Polynomial Multiply(Polynomial sum, Polynomial a, Polynomial b)
    {
        problem.Graph.Spend(a.Count * b.Count);
        return sum.AddProduct(a, b);
    }
}
