using HJ.SourceGen.Algebra;
using HJ.SourceGen.Model;

namespace HJ.SourceGen.Derivation;

/// <summary>L = vᵀM v/2 + b·v + L₀ gives p = M v + b and H = (p − b)ᵀM⁻¹(p − b)/2 − L₀.</summary>
internal static class Legendre
{
    /// <summary>The symbols <paramref name="v"/> are velocities in L and in the momenta, and momenta in the other results.</summary>
    public static (Expr Energy, Expr[] Momenta, Expr[] Velocities) Transform(Expr lagrangian, Expr[] v, string[] names)
    {
        var sampler = new Sampler();
        Expr[] zero = new Expr[v.Length], momenta = Derivatives.Gradient(lagrangian, v), offset = momenta.Substitute(v, zero);
        SortedDictionary<int, Expr>[] mass = Derivatives.Jacobian(momenta, v);
        var atRest = new Queue<Expr>(mass.SelectMany(row => row.Values).ToArray().Substitute(v, zero));
        HashSet<Node> inConditions = [.. Node.Reachable(Node.Reachable([lagrangian]).Where(node => node.IsJump).Select(node => (Expr)node))];
        for (int i = 0; i < v.Length; i++)
        {
            mass[i].Keys.ToList().ForEach(j => mass[i][j] = atRest.Dequeue());
            Expr linear = offset[i] + Expr.Sum(mass[i].Select(entry => entry.Value * v[entry.Key]));
            if (inConditions.Contains(v[i].Node!) || !Node.Reachable([linear]).All(node => node.K * 0 == 0) || linear.Factor * 0 != 0 || !sampler.Vanishes(momenta[i] - linear))
            {
                throw new RefusalException(Reason.NotQuadratic, null, names[i]);
            }
        }

        SparseLu factors = SparseLu.Factor(mass, entry => !sampler.Vanishes(entry))
            ?? throw new RefusalException(Reason.SingularLagrangian, null, string.Join(", ", names.Take(8)));
        Expr[] kinetic = v.Minus(offset), velocities = factors.Solve(kinetic);
        return (kinetic.Dot(velocities) / 2 - lagrangian.Substitute(v, zero), momenta, velocities);
    }

    /// <summary>Rates of positions and velocities as rates of the state, which has momenta.</summary>
    public static Expr[] ToMomenta(Expr[] rates, Expr[] x, Expr[] withMomenta) => rates.All(rate => rate.IsZero)
        ? rates
        : [.. Derivatives.Jacobian(withMomenta, x).Select(row => Expr.Sum(row.Select(entry => entry.Value * rates[entry.Key])))];
}
