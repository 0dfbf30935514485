using HJ.SourceGen.Algebra;
using HJ.SourceGen.Model;
using static HJ.SourceGen.Algebra.Functions;

namespace HJ.SourceGen.Geometry;

/// <summary>What a variable is. Variables with one role are likely to share units.</summary>
internal enum Role { Position, Momentum, Vector, GroupElement, GroupMomentum, Other }

/// <summary>A Poisson bracket on some coordinates, with what the schemes can use of it.</summary>
internal abstract class Structure
{
    protected const int UnknownDegree = 3;

    public abstract Role[] Roles { get; }

    /// <summary>The chart that <see cref="ChartKind.Auto"/> stands for.</summary>
    public virtual ChartKind Preferred => ChartKind.Exponential;

    public virtual Realisation? Realisation => null;

    /// <summary>The degree of polynomials of which every Casimir is a function: 1 where there is none.</summary>
    public virtual int CasimirDegree => UnknownDegree;

    /// <summary>Π(x) v.</summary>
    public abstract Expr[] Apply(Expr[] x, Expr[] v);

    /// <summary>The chart of that kind, or null.</summary>
    public abstract Chart? ChartOf(ChartKind kind);

    public virtual IEnumerable<(string Name, Expr Value)> Casimirs(Expr[] x, string[] names) => [];

    /// <summary>Further Casimirs, which are kept but not reported. They are worked out only as far as they are read.</summary>
    public virtual IEnumerable<Expr> UnnamedCasimirs(Expr[] x) => [];

    /// <summary>The change in x under the Hamiltonian x_k over a time s, or null if there is no closed form. This one serves affine brackets.</summary>
    public virtual Expr[]? CoordinateFlow(Expr[] x, int k, Expr s)
    {
        // The flow is x + s·v1 + s²/2·v2 + …, which sums where v3 = κ·v1.
        Expr[] unit = Vectors.Unit(x.Length, k), constant = Apply(new Expr[x.Length], unit);
        Expr[] v1 = Apply(x, unit), v2 = Apply(v1, unit).Minus(constant), v3 = Apply(v2, unit).Minus(constant);
        var sampler = new Sampler();
        int moving = Array.FindIndex(v3, component => !sampler.Vanishes(component));
        if (moving < 0)
        {
            return v1.Times(s).Plus(v2.Times(s * s / 2));
        }

        double kappa = v3[moving].Node == v1[moving].Node ? v3[moving].Factor / v1[moving].Factor : sampler.Value(v3[moving]) / sampler.Value(v1[moving]);
        if (double.IsInfinity(kappa) || !v3.Minus(v1.Times(kappa)).All(sampler.Vanishes))
        {
            return null;
        }

        double omega = Math.Sqrt(Math.Abs(kappa));
        Expr half = omega * s / 2, sin = kappa < 0 ? Sin(half) : Call(Op.Sinh, half), cos = kappa < 0 ? Cos(half) : Call(Op.Cosh, half);
        return v1.Times(cos / omega).Plus(v2.Times(sin / (omega * omega))).Times(2 * sin);
    }
}
