using HJ.Numerics;
using HJ.Running;
using HJ.Schemes;

namespace HJ.Analysis;

/// <summary>The equations ẋ = 0 on a leaf, linearised at one point. Each is divided by the size of its own slopes, so that no units are left.</summary>
internal sealed class RestEquations
{
    // A slope must change the field by this many times its rounding error over one scale, or it is none.
    private const double AboveNoise = 1e3;

    // A singular value below this is rounding: the equilibria form a family in that direction.
    private const double Singular = 1e-14;

    // The field is 0 if it is within so many times its rounding error, or if a move by this part of the scales would make it so.
    private const double WithinNoise = 8, WithinScale = 1e-14;

    // Rounding blurs a simple root by less than this part of the scales.
    private const double Sharp = 1e-9;

    private readonly double[] noise, rowSizes, weights;
    private readonly LeastSquares solver;

    /// <param name="evaluator">The system.</param>
    /// <param name="at">The point, where all is finite.</param>
    /// <param name="leastScales">The scales, which grow with the point's own coordinates.</param>
    /// <param name="t">The time.</param>
    public RestEquations(Evaluator evaluator, Linearisation at, double[] leastScales, double t)
    {
        At = at;
        Scales = [.. leastScales.Zip(at.State, (scale, value) => Math.Max(scale, Math.Abs(value)))];
        Leaf = new(evaluator, at.State, at.Poisson, Scales);
        noise = [.. evaluator.RoundingOfField(at.State, t).Select(error => double.IsFinite(error) ? error : 0)];
        rowSizes = at.Terms * Scales;
        weights = [.. rowSizes.Select((size, i) => size > AboveNoise * noise[i] && double.IsNormal(size) ? 1 / size : 0)];
        solver = new(Matrix.Build(Scales.Length, Scales.Length, (i, j) => weights[i] * at.Slopes[i, j] * Scales[j]) * Leaf.Tangents, Singular);
        Step = solver.Solve([.. at.Field.Select((rate, i) => -rate * weights[i])]);
    }

    public Linearisation At { get; }

    public double[] Scales { get; }

    public Leaf Leaf { get; }

    /// <summary>Newton's step, in the leaf's coordinates.</summary>
    public double[] Step { get; }

    public bool IsAtRest => At.Field.Index().All(rate => Math.Abs(rate.Item) <= WithinNoise * noise[rate.Index] + WithinScale * rowSizes[rate.Index]);

    /// <summary>Whether the equations fix the point sharply, in every direction of the leaf.</summary>
    public bool IsSharp => solver.Rank == Leaf.Dimension && Step.Norm() < Sharp && solver.Solve([.. noise.Zip(weights, (error, weight) => error * weight)]).Norm() < Sharp;

    /// <summary>The number of independent equations. One that is exactly 0 all around, as on a flat floor, counts too.</summary>
    public int Rank => solver.Rank + rowSizes.Where((size, i) => size == 0 && noise[i] == 0).Count();

    /// <summary>Whether some equation has nothing left but rounding, as in the far tail of a force.</summary>
    public bool HasFadedEquation => weights.Where((weight, i) => weight == 0 && noise[i] > 0).Any();

    /// <summary>A displacement of the size by which the point is uncertain, in a direction that looks random.</summary>
    public double[] Uncertainty(Random random)
    {
        double Sign() => random.Next(2) == 0 ? -1 - random.NextDouble() : 1 + random.NextDouble();
        double[] scaled = Leaf.Tangents * solver.Solve([.. noise.Select((error, i) => Sign() * error * weights[i])]).Plus(Sign(), Step);
        return [.. scaled.Select((part, i) => 2 * part * Scales[i] + 32 * Thresholds.Ulp * Sign() * At.State[i])];
    }
}
