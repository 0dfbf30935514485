using HJ.Numerics;
using HJ.Running;

namespace HJ.Analysis;

/// <summary>Collects the distinct equilibria that descents from many starts end at.</summary>
internal sealed class EquilibriumSearch
{
    // Bounds on Newton's steps, as parts of the scales. The careful one stays with a guess that is near already.
    private const double CarefulStep = 1.0 / 64, BoldStep = 0.5;

    // Points that are this close, as a part of their size, are one. So are those within the second distance that have rest between them.
    private const double Same = 1e-9, Blurred = 1e-2;

    // How far from a point of rest the equations are looked at again, and at how many points.
    private const double Nearby = 0.1;
    private const int GeneralPoints = 4;

    private readonly Evaluator evaluator;
    private readonly Descent descent;
    private readonly SearchStarts starts;
    private readonly double[] guess;
    private readonly double t;
    private readonly int generalRank;
    private readonly List<RestEquations> found = [];

    public EquilibriumSearch(Evaluator evaluator, ReadOnlySpan<double> x, double t)
    {
        (this.evaluator, guess, this.t, descent) = (evaluator, x.ToArray(), t, new(evaluator, t));
        starts = new(evaluator, new(evaluator, x, t), t);
        generalRank = Enumerable.Range(0, GeneralPoints).Select(starts.Scattered).Prepend(guess).Max(point => descent.At(point, starts.Scales)?.Rank ?? 0);
    }

    public bool HasFound => found.Count > 0;

    public void FromGuess()
    {
        Descend(guess, CarefulStep);
        Descend(guess, BoldStep);
    }

    public void FromStart(int number)
    {
        Descend(starts.Scattered(number), BoldStep);
        Descend(starts.Poles > 0 ? starts.NearPole(number) : null, BoldStep);
    }

    public Equilibrium? Nearest() => found.MinBy(rest => rest.At.State.Select((value, i) => Math.Pow((value - guess[i]) / starts.Scales[i], 2)).Sum()) is { } nearest ? Describe(nearest) : null;

    public Equilibrium[] ByEnergy() => [.. found.Select(Describe).OrderBy(equilibrium => equilibrium.Energy)];

    private Equilibrium Describe(RestEquations rest) => Stability.Describe(evaluator, rest, t);

    private void Descend(double[]? start, double longestStep)
    {
        if (start is not null && descent.From(start, starts.Scales, longestStep) is { } rest && !found.Exists(other => AreOne(rest, other)) && !IsInFadedTail(rest))
        {
            found.Add(rest);
        }
    }

    private bool AreOne(RestEquations a, RestEquations b)
    {
        (double[] x, double[] y) = (a.At.State, b.At.State);
        bool IsWithin(double part, double ofScale) => x.Index().All(each => Math.Abs(each.Item - y[each.Index]) <= part * Math.Abs(each.Item) + ofScale * starts.Scales[each.Index]);
        return IsWithin(Same, Same * 1e-3) || (IsWithin(Blurred, Blurred) && descent.At(x.Plus(1, y).Times(0.5), starts.Scales) is { IsAtRest: true });
    }

    /// <summary>
    /// Whether the force has merely sunk below rounding there. At a multiple root it comes back close by, and along a family of
    /// equilibria that a symmetry makes, there are as many equations close by as anywhere.
    /// </summary>
    private bool IsInFadedTail(RestEquations rest)
    {
        bool IsFaded(double[] move) => descent.At(rest.Leaf.Move(move, t), rest.Scales) is { } near && (near.HasFadedEquation || near.Rank < Math.Min(generalRank, near.Leaf.Dimension));
        var random = new Random(0);
        return !rest.IsSharp && Enumerable.Range(0, GeneralPoints).Select(_ => rest.Leaf.Scatter(random, Nearby)).Any(move => IsFaded(move) || IsFaded(move.Times(-1)));
    }
}
