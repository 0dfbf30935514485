using HJ.SourceGen.Algebra;

namespace HJ.SourceGen.Geometry;

internal delegate Expr[] ChartMap(Expr[] z, Expr[] xi);

/// <summary>
/// Coordinates (z, ξ) on a cotangent groupoid near its identities, given by its source α and target β. Both are
/// returned less z, which keeps the digits of a small step. ∂(α − β)/∂ξ at ξ = 0 is the Poisson matrix.
/// </summary>
/// <param name="Source">α(z, ξ) − z.</param>
/// <param name="Target">β(z, ξ) − z.</param>
/// <param name="IsSymmetric">Whether β(z, ξ) = α(z, −ξ). Then S is odd in t.</param>
internal sealed record Chart(ChartMap Source, ChartMap Target, bool IsSymmetric = false)
{
    /// <summary>Not 0 where the maps are not exact to round-off.</summary>
    public Func<Expr[], Expr[], Expr> IsBeyond { get; init; } = (_, _) => 0;

    /// <summary>Cheaper maps that agree up to a degree in ξ, if there are any.</summary>
    public Func<int, Chart>? Truncation { get; init; }

    public static Chart Symmetric(ChartMap source) => new(source, (z, xi) => source(z, xi.Times(-1)), IsSymmetric: true);

    public Chart UpTo(int degree) => Truncation?.Invoke(degree) ?? this;
}
