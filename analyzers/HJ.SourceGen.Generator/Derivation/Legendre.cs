using HJ.SourceGen.Algebra;
using HJ.SourceGen.Model;

namespace HJ.SourceGen.Derivation;

/// <summary>
/// L = vᵀM v/2 + b·v + L₀ gives p = M v + b and H = (p − b)ᵀM⁻¹(p − b)/2 − L₀. The same coordinates are velocities in L
/// and in the momenta, and momenta in the other results.
/// </summary>
internal sealed class Legendre
{
    private readonly Coordinates state;
    private readonly int[] moving;
    private readonly SortedDictionary<int, Expr>[] mass;
    private readonly Expr[] velocities;
    private readonly Sampler sampler = new();

    /// <param name="state">The coordinates.</param>
    /// <param name="lagrangian">L.</param>
    /// <param name="moving">Those of the coordinates that are velocities.</param>
    public Legendre(Coordinates state, Expr lagrangian, int[] moving)
    {
        (this.state, this.moving) = (state, moving);
        Expr[] v = state.X.At(moving), momenta = state.Gradient(lagrangian).At(moving), offset = state.AtZero(momenta, moving);
        mass = state.Hessian(lagrangian, moving) ?? throw NeedsFixedSize("a mass matrix that is not diagonal");
        RequireQuadratic(lagrangian, momenta, offset);

        SparseLu factors = SparseLu.Factor(mass, entry => !sampler.Vanishes(entry))
            ?? throw new RefusalException(Reason.SingularLagrangian, null, string.Join(", ", moving.Take(8).Select(NameOf)));
        Expr[] kinetic = v.Minus(offset);
        velocities = factors.Solve(kinetic);
        Expr twice = state.Shape.At(moving).Total(kinetic.Select((momentum, i) => momentum * velocities[i]));
        Energy = twice / 2 - state.AtZero([lagrangian], moving)[0];
        WithMomenta = state.With(moving, momenta);
    }

    public Expr Energy { get; }

    /// <summary>The state, from the positions and the velocities.</summary>
    public Expr[] WithMomenta { get; }

    /// <summary>Functions of the velocities as functions of the momenta.</summary>
    public Expr[] OfMomenta(params Expr[] expressions) => state.At(expressions, state.With(moving, velocities));

    /// <summary>Rates of positions and velocities as rates of the state, which has momenta.</summary>
    public Expr[] RatesOfState(Expr[] rates)
    {
        int[] driven = [.. Enumerable.Range(0, rates.Length).Except(moving).Where(i => !rates[i].IsZero)];
        Expr[] ofMomenta = [.. mass.Select(row => Product(row, rates.At(moving)))];
        if (state.ReadBy(WithMomenta.At(moving)).Overlaps(driven))
        {
            SortedDictionary<int, Expr>[] slopes = state.Shape.IsFixed ? Derivatives.Jacobian(WithMomenta.At(moving), state.X.At(driven))
                : throw NeedsFixedSize("a force on a position on which the momenta depend");
            ofMomenta = ofMomenta.Plus([.. slopes.Select(row => Product(row, rates.At(driven)))]);
        }

        return OfMomenta(Vectors.Build(rates.Length, i => Array.IndexOf(moving, i) is var place and >= 0 ? ofMomenta[place] : rates[i]));
    }

    private static Expr Product(SortedDictionary<int, Expr> row, Expr[] vector) => Expr.Sum(row.Select(entry => entry.Value * vector[entry.Key]));

    private static RefusalException NeedsFixedSize(string what) => new(
        Reason.InvalidSetting, Settings.Place, $"A [Lagrangian] with {what} needs sizes that are known at compile time; use [Size(n)], or write the Hamiltonian");

    private string NameOf(int coordinate) => state.NameOf(state.X[coordinate].Node!)!;

    /// <summary>Leaves the mass matrix as it is at rest, and checks that it gives the momenta.</summary>
    private void RequireQuadratic(Expr lagrangian, Expr[] momenta, Expr[] offset)
    {
        Expr[] entries = [.. mass.SelectMany(row => row.Values)];
        bool isPlainlyConstant = !state.ReadBy(entries).Overlaps(moving);
        var atRest = new Queue<Expr>(state.AtZero(entries, moving));
        HashSet<int> inConditions = state.ReadBy(Node.Reachable([lagrangian]).Where(node => node.IsJump).Select(node => (Expr)node));
        for (int i = 0; i < moving.Length; i++)
        {
            mass[i].Keys.ToList().ForEach(j => mass[i][j] = atRest.Dequeue());
            Expr linear = offset[i] + Product(mass[i], state.X.At(moving));
            bool isFinite = linear.Factor * 0 == 0 && Node.Reachable([linear]).All(node => node.K * 0 == 0);
            if (inConditions.Contains(moving[i]) || !isFinite || !(isPlainlyConstant || sampler.Vanishes(momenta[i] - linear)))
            {
                throw new RefusalException(Reason.NotQuadratic, null, NameOf(moving[i]));
            }
        }
    }
}
