using HJ.Groups;
using HJ.Numerics;

namespace HJ;

/// <summary>
/// The groupoids behind the built-in kinds, with the minus sign. An arrow leads from its source to its target; both
/// arrows and objects are arrays of numbers, with group elements as row-major matrices.
/// </summary>
public abstract class Groupoid
{
    private protected Groupoid(ArrowLayout layout) => Layout = layout;

    /// <summary>The length of an arrow.</summary>
    public abstract int ArrowLength { get; }

    /// <summary>The length of an object.</summary>
    public abstract int ObjectLength { get; }

    private protected ArrowLayout Layout { get; }

    /// <summary>Arrows (q₀, q₁) from any point of R^n to any other.</summary>
    public static Groupoid Pair(int dimension) => new BaseGroupoid(new(Positive(dimension), 0, null));

    /// <summary>The group's elements, as arrows of one empty object.</summary>
    public static Groupoid Group(LieGroup group) => new BaseGroupoid(new(0, 0, MatrixGroup.Of(group)));

    /// <summary>Arrows (Γ, g) from some advected vectors Γ to g⁻¹Γ.</summary>
    public static Groupoid Action(LieGroup group, int vectors = 1) => new BaseGroupoid(new(0, Positive(vectors), MatrixGroup.Of(group)));

    /// <summary>Arrows (q₀, q₁, g): the gauge groupoid of the trivial bundle over R^n.</summary>
    public static Groupoid Gauge(int dimension, LieGroup group) => new BaseGroupoid(new(Positive(dimension), 0, MatrixGroup.Of(group)));

    /// <summary>
    /// The cotangent groupoid. An arrow is one of this groupoid and then its momenta: those of q₀, q₁ and Γ, and that of g
    /// in the body's frame. Its objects are the states of the matching kind. The target is Poisson, and the source anti-Poisson.
    /// </summary>
    /// <exception cref="NotSupportedException">This is a cotangent groupoid already.</exception>
    public Groupoid Cotangent() => this is BaseGroupoid ? new CotangentGroupoid(Layout) : throw new NotSupportedException("This is a cotangent groupoid already.");

    /// <summary>The object at which an arrow starts.</summary>
    public double[] Source(ReadOnlySpan<double> arrow) => SourceOf(Read(arrow, nameof(arrow)));

    /// <summary>The object at which an arrow ends.</summary>
    public double[] Target(ReadOnlySpan<double> arrow) => TargetOf(Read(arrow, nameof(arrow)));

    /// <summary>The arrow that stays at an object.</summary>
    public double[] Identity(ReadOnlySpan<double> point)
    {
        Require.Numbers(point, ObjectLength);
        return IdentityAt(point.ToArray()).Flatten(ArrowLength);
    }

    /// <summary>The arrow that leads back.</summary>
    public double[] Inverse(ReadOnlySpan<double> arrow) => Layout.Inverse(Read(arrow, nameof(arrow))).Flatten(ArrowLength);

    /// <summary>One arrow followed by another, which must start where the first ends.</summary>
    public double[] Multiply(ReadOnlySpan<double> first, ReadOnlySpan<double> second)
    {
        (Arrow a, Arrow b) = (Read(first, nameof(first)), Read(second, nameof(second)));
        Require.That(TargetOf(a).Plus(-1, SourceOf(b)).Norm() <= 1e-9 * (first.Norm() + second.Norm()), nameof(second), "The second arrow must start where the first ends.");
        return Layout.Multiply(a, b).Flatten(ArrowLength);
    }

    private protected abstract double[] SourceOf(Arrow arrow);

    private protected abstract double[] TargetOf(Arrow arrow);

    private protected abstract Arrow IdentityAt(double[] point);

    private static int Positive(int count, [System.Runtime.CompilerServices.CallerArgumentExpression(nameof(count))] string? name = null)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(count, name);
        return count;
    }

    private Arrow Read(ReadOnlySpan<double> numbers, string name)
    {
        Require.Numbers(numbers, ArrowLength, name);
        Arrow arrow = Layout.Cut(numbers);
        Layout.Group?.RequireElement(arrow.G, name);
        return arrow;
    }

    /// <summary>Its arrows are those of the cotangent groupoid with all momenta 0.</summary>
    private sealed class BaseGroupoid(ArrowLayout layout) : Groupoid(layout)
    {
        public override int ArrowLength => Layout.BaseLength;

        public override int ObjectLength => Layout.Dimension + Layout.VectorsLength;

        private protected override double[] SourceOf(Arrow arrow) => [.. arrow.Q0, .. arrow.Gamma];

        private protected override double[] TargetOf(Arrow arrow) => [.. arrow.Q1, .. Layout.Carried(arrow)];

        private protected override Arrow IdentityAt(double[] point) => Layout.Identity(point[..Layout.Dimension], [], point[Layout.Dimension..], []);
    }

    private sealed class CotangentGroupoid(ArrowLayout layout) : Groupoid(layout)
    {
        public override int ArrowLength => Layout.BaseLength + ObjectLength;

        public override int ObjectLength => 2 * Layout.Dimension + Layout.VectorsLength + (Layout.Group?.Dimension ?? 0);

        private protected override double[] SourceOf(Arrow arrow) => [.. arrow.Q0, .. arrow.P0.Times(-1), .. arrow.Gamma, .. Layout.SourceMomentum(arrow)];

        private protected override double[] TargetOf(Arrow arrow) => [.. arrow.Q1, .. arrow.P1, .. Layout.Carried(arrow), .. arrow.Mu];

        private protected override Arrow IdentityAt(double[] point) =>
            (Layout.Dimension, 2 * Layout.Dimension + Layout.VectorsLength) is var (n, m) ? Layout.Identity(point[..n], point[n..(2 * n)], point[(2 * n)..m], point[m..]) : default;
    }
}
