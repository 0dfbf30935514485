using HJ.Numerics;
using HJ.Running;

namespace HJ.Analysis;

/// <summary>
/// Newton's method for a state of rest on a leaf. Its steps are bounded, but need not lower the residual: along a narrow
/// curved valley, such as that of the Lagrange points, each good step first climbs the wall.
/// </summary>
internal sealed class Descent(Evaluator evaluator, double t)
{
    private const int MostIterations = 160;

    // A step of this part of the scales moves nothing. A coordinate that small is tried as 0.
    private const double Negligible = 1e-15, NearZero = 1e-13;

    // Where rounding blurs the field, as at a multiple root, a step may be this long and the point at rest all the same.
    private const double LongestAtRest = 1e-3;

    // An orbit of the iteration that has grown by this factor is leaving for infinity.
    private const double Escaped = 1e15;

    // Toward a root of order m each step is (m − 1)/m of the last. Such a series is summed at once.
    private const double LeastRatio = 0.45, LargestRatio = 0.95, Steady = 0.01;

    /// <summary>The equations at a point of rest, or null.</summary>
    /// <param name="start">A state in the domain.</param>
    /// <param name="scales">The least scales.</param>
    /// <param name="longestStep">As a part of the scales.</param>
    public RestEquations? From(double[] start, double[] scales, double longestStep)
    {
        scales = [.. scales.Zip(start, (scale, value) => Math.Max(scale, Math.Abs(value)))];
        double[] last = new double[start.Length];
        (double bound, double lastRatio, bool wasAtRest) = (longestStep, 0, false);
        RestEquations? here = At(start, scales);
        for (int iteration = 0; here is not null && iteration < MostIterations && here.Scales.Zip(scales).All(pair => pair.First < Escaped * pair.Second); iteration++)
        {
            double[] step = here.Leaf.Tangents * here.Step;
            double length = step.Norm(), ratio = step.Dot(last) / last.Dot(last);
            bool isAtRest = length <= LongestAtRest && here.IsAtRest;
            if (length <= Negligible || (isAtRest && wasAtRest))
            {
                return Snapped(here, scales) ?? (isAtRest ? here : null);
            }

            bool isSeries = ratio is > LeastRatio and < LargestRatio && Math.Abs(ratio - lastRatio) < Steady * (1 - ratio) && ratio * last.Norm() > (1 - Steady) * length;
            bound = length > bound && ratio < 0 ? bound / 2 : Math.Min(1.5 * bound, longestStep);
            here = Moved(here, Math.Min(isSeries ? 1 / (1 - ratio) : 1, bound / length), scales);
            (last, lastRatio, wasAtRest) = (step, ratio, isAtRest);
        }

        return null;
    }

    public RestEquations? At(double[]? x, double[] scales) =>
        x is not null && evaluator.IsInDomain(x, t) && new Linearisation(evaluator, x, t) is { IsFinite: true } at ? new(evaluator, at, scales, t) : null;

    /// <summary>A step that leaves the domain is halved.</summary>
    private RestEquations? Moved(RestEquations from, double share, double[] scales) =>
        Enumerable.Range(0, 12).Select(halvings => At(from.Leaf.Move(from.Step.Times(Math.ScaleB(share, -halvings)), t), scales)).FirstOrDefault(moved => moved is not null);

    /// <summary>Newton's method only approaches a coordinate that is 0, which is where symmetry puts most of them.</summary>
    private RestEquations? Snapped(RestEquations here, double[] scales) =>
        At([.. here.At.State.Select((value, i) => Math.Abs(value) <= NearZero * here.Scales[i] ? 0 : value)], scales) is { IsAtRest: true } snapped
            && snapped.Step.Norm() <= Math.Max(2 * here.Step.Norm(), Negligible) ? snapped : null;
}
