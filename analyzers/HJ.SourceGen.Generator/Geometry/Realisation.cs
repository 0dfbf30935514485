using HJ.SourceGen.Algebra;

namespace HJ.SourceGen.Geometry;

/// <summary>
/// Variables y in which Gauss collocation is symplectic and conserves the symmetry that the state divides out, so
/// that it projects to a Poisson map. Each lift starts at a fixed point, and moves what is left of x into constants c.
/// </summary>
/// <param name="Roles">The role of each variable.</param>
/// <param name="Lift">x → (y, c), exactly.</param>
/// <param name="Project">(y, c) → x.</param>
/// <param name="Field">(y, c, ∇H) → ẏ.</param>
/// <param name="Period">The steps after which y may have grown along the fibre and is lifted afresh, or 0.</param>
internal sealed record Realisation(
    Role[] Roles,
    Func<Expr[], (Expr[] Y, Expr[] Constants)> Lift,
    Func<Expr[], Expr[], Expr[]> Project,
    Func<Expr[], Expr[], Expr[], Expr[]> Field,
    int Period = 0)
{
    /// <summary>A constant bracket is its own realisation.</summary>
    public static Realisation Itself(Structure structure) => new(structure.Roles, x => (x, []), (y, _) => y, (y, _, gradient) => structure.Apply(y, gradient));
}
