using HJ.SourceGen.Algebra;
using HJ.SourceGen.Model;

namespace HJ.SourceGen.Geometry.Groups;

/// <summary>
/// The vectors Γ that a group carries, then its momentum m: Γ̇ = −Ω̂Γ, ṁ = Π(m)Ω + Σ Γ ⋄ ∂H/∂Γ. The linear momentum
/// of SE2 and SE3 is one more such vector.
/// </summary>
internal sealed class Semidirect(Group group, int vectorCount) : Structure
{
    private readonly int vectorsLength = vectorCount * group.VectorSize;

    /// <summary>Whether this is so(3) alone, whose leaves are spheres.</summary>
    public bool IsSphere => group is SO3 && vectorCount == 0;

    public bool CarriesVectorsInSpace => group is SO3 && vectorCount > 0;

    public override Role[] Roles => [.. Enumerable.Repeat(Role.Vector, vectorsLength), .. Enumerable.Repeat(Role.GroupMomentum, group.Dimension)];

    public override int CasimirDegree => group is SO2 or SO3 ? 2 : UnknownDegree;

    public override ChartKind Preferred => IsSphere ? ChartKind.Exponential : ChartKind.Cayley;

    /// <summary>
    /// For so(3), m = q̄ m₀ q with q̇ = qΩ/2: a linear image of the Hopf map's four canonical variables, but regular
    /// at m = 0. Otherwise the cotangent bundle of the group's algebra: Γ = g⁻¹Γ₀ and m_i = p · g e_i.
    /// </summary>
    public override Realisation Realisation => IsSphere
        ? new([.. group.One.Select(_ => Role.GroupElement)], m => (group.One, m), group.Carry, (q, _, omega) => group.Move(q, omega))
        : new([.. group.One.Select(_ => Role.GroupElement), .. group.One.Select(_ => Role.GroupMomentum)], Lift, Project, Field, group.LiftPeriod);

    public override Expr[] Apply(Expr[] x, Expr[] v) =>
        [.. VectorsOf(x).SelectMany(vector => group.Act(Momentum(v), vector).Times(-1)), .. group.Bracket(Momentum(x), Momentum(v)).Plus(Diamond(x, v))];

    public override Chart ChartOf(ChartKind kind) => kind switch
    {
        ChartKind.TypeII => vectorCount == 0 ? group.TypeII : new(
            (z, xi) => [.. new Expr[vectorsLength], .. group.TypeII.Source(Momentum(z), Momentum(xi)).Plus(Diamond(z, xi))],
            (z, xi) => [.. VectorsOf(z).SelectMany(vector => group.CarryTypeII(Momentum(xi), vector)), .. group.TypeII.Target(Momentum(z), Momentum(xi))]),
        ChartKind.Cayley => Chart.Symmetric(Cayley),
        _ => group is SO3 ? SO3.Exponential : ExponentialChart.Of(Apply, xi => z => Apply(z, xi)),
    };

    public override IEnumerable<(string Name, Expr Value)> Casimirs(Expr[] x, string[] names) =>
        group.Casimirs(new(Momentum(x), Momentum(names)), [.. VectorsOf(x).Zip(VectorsOf(names), (value, parts) => new Named(value, parts))]);

    private T[][] VectorsOf<T>(T[] x) => x.Slice(0, vectorsLength).Split(group.VectorSize);

    private T[] Momentum<T>(T[] x) => x.Slice(vectorsLength, group.Dimension);

    private Expr[] Basis(int i) => Vectors.Unit(group.Dimension, i);

    /// <summary>Σ Γ ⋄ v, whose component i is v · e_i Γ. For SO3 it is Γ × v.</summary>
    private Expr[] Diamond(Expr[] x, Expr[] v) =>
        Vectors.Build(group.Dimension, i => Expr.Sum(VectorsOf(x).Zip(VectorsOf(v), (vector, force) => force.Dot(group.Act(Basis(i), vector)))));

    private Expr[] Cayley(Expr[] z, Expr[] xi)
    {
        Expr[] moved = [.. VectorsOf(z).SelectMany(vector => group.Act(Momentum(xi), vector).Times(-0.5))];
        return [.. moved, .. group.Cayley(Momentum(z), Momentum(xi)).Plus(Diamond(moved.Plus(z), xi).Times(0.5))];
    }

    private (Expr[] Y, Expr[] Constants) Lift(Expr[] x)
    {
        Expr[][] directions = [.. Enumerable.Range(0, group.Dimension).Select(i => group.Move(group.One, Basis(i)))];
        return ([.. group.One, .. Vectors.Sum(group.One.Length, directions.Select((e, i) => e.Times(Momentum(x)[i] / e.Dot(e))))], x.Slice(0, vectorsLength));
    }

    private Expr[] Project(Expr[] y, Expr[] constants)
    {
        Expr[][] halves = y.Split(y.Length / 2);
        return [.. VectorsOf(constants).SelectMany(vector => group.Carry(halves[0], vector)),
            .. Vectors.Build(group.Dimension, i => halves[1].Dot(group.Move(halves[0], Basis(i))))];
    }

    /// <summary>Hamilton's equations of H ∘ Project, by the chain rule.</summary>
    private Expr[] Field(Expr[] y, Expr[] constants, Expr[] gradient)
    {
        (Expr[] g, Expr[] p, Expr[] omega) = (y.Slice(0, y.Length / 2), y.Slice(y.Length / 2, y.Length / 2), Momentum(gradient));
        Expr[] Force(Expr[] at) => Vectors.Sum(g.Length, VectorsOf(constants).Zip(VectorsOf(gradient), (vector, f) => group.Force(at, vector, f)));

        Expr[][] Columns(Func<Expr[], Expr[]> linear, Expr[] by) => [.. by.Select((factor, k) => linear(Vectors.Unit(by.Length, k)).Times(factor))];

        // The force of a uniform field is linear in g, with a matrix that holds for the whole step. Ω is known last, so its terms come last.
        Expr[][] forces = gradient.Take(vectorsLength).All(f => f.Rate < Rate.PerSweep) ? Columns(unit => [.. Force(unit).Select(Functions.Seal)], g) : [Force(g)];
        Expr[][] turns = Columns(unit => Vectors.Build(g.Length, j => -unit.Dot(group.Move(Vectors.Unit(g.Length, j), omega))), p);
        return [.. group.Move(g, omega), .. forces.Concat(turns).Aggregate(Vectors.Plus)];
    }
}
