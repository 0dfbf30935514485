using HJ.Numerics;
using HJ.Running;

namespace HJ.Analysis;

/// <summary>Points from which to look for equilibria, on the leaf of a first guess. They are the same points in any units.</summary>
internal sealed class SearchStarts
{
    // The field is no longer linear where it differs from that by this part.
    private const double Bent = 0.25;

    // The search for that distance goes over so many powers of two.
    private const int MostDoublings = 200;

    // A pole's shape is taken by differences over this part of the scales. A bend below the second part is none.
    private const double Difference = 1e-3, LeastBend = 1e-6;

    // A pole is approached in so many steps. A start then lies in any direction from it, at the scales halved between so many times.
    private const int StepsToPole = 10, LeastHalvings = 4, MostHalvings = 20;

    private static readonly double[] Distances = [1, 2, 0.5, 4, 1.5, 0.25, 3, 12];

    private readonly Random random = new(0);
    private readonly Evaluator evaluator;
    private readonly Linearisation guess;
    private readonly PoleSigns poles;
    private readonly Leaf leaf;
    private readonly double t, reach;

    public SearchStarts(Evaluator evaluator, Linearisation guess, double t)
    {
        (this.evaluator, this.guess, this.t, poles) = (evaluator, guess, t, evaluator.Engine.Adaptive.CreatePoleSigns());
        poles.LoadParameters(evaluator.Parameters);
        Poles = poles.Values(guess.State, t).Length;
        Scales = Analysis.Scales.At(guess, longestTime: double.PositiveInfinity);
        leaf = new(evaluator, guess.State, guess.Poisson, Scales);

        // At an origin that is at rest, only the ratios of the scales are known. The bend of the field gives the rest.
        bool isBlank = guess.State.Concat(guess.Field).All(value => value == 0);
        reach = leaf.Dimension == 0 ? 1 : Reach(isBlank ? -MostDoublings : 0);
        if (isBlank)
        {
            (Scales, reach) = (Scales.Times(reach), 1);
            leaf = new(evaluator, guess.State, guess.Poisson, Scales);
        }
    }

    public double[] Scales { get; }

    /// <summary>The number of places where the energy is singular or has a narrow feature.</summary>
    public int Poles { get; }

    /// <summary>The start with a number, or null if it falls outside the domain.</summary>
    public double[]? Scattered(int number) =>
        leaf.Dimension == 0 ? null : leaf.Move(leaf.Scatter(random, reach * Distances[number % Distances.Length] * (0.5 + random.NextDouble()) * Math.Sqrt(leaf.Dimension / 2.0), isSparse: number % 3 == 2), t);

    /// <summary>A start near a pole. Equilibria that lie close to a small body, as L1 and L2 do, are found from nowhere else: Newton's method walks out to them.</summary>
    public double[]? NearPole(int number)
    {
        int pole = number % Poles;
        double[]? x = leaf.Dimension == 0 ? null : leaf.Move(leaf.Scatter(random, reach * random.NextDouble()), t);
        for (int step = 0; step < StepsToPole && x is not null && Nearer(x, pole) is { } nearer; step++)
        {
            x = nearer;
        }

        Leaf? atPole = x is null ? null : new(evaluator, x, Scales);
        return atPole?.Move(atPole.Scatter(random, Math.ScaleB(1, -random.Next(LeastHalvings, MostHalvings + 1)), isSparse: random.Next(3) > 0), t);
    }

    /// <summary>
    /// A step toward the zero of a pole: to the bottom of its parabola in each direction if it has any, as a distance squared
    /// does, and else down its slope. The step is shortened until the value falls, and never lands on the pole.
    /// </summary>
    private double[]? Nearer(double[] x, int pole)
    {
        var here = new Leaf(evaluator, x, Scales);
        double Value(double[] at) => poles.Values(at, t)[pole];
        double Along(int k, double distance) => Value([.. x.Select((value, i) => value + distance * here.Tangents[i, k] * Scales[i])]);
        double value = Value(x);
        (double Slope, double Bend)[] shapes = [.. Enumerable.Range(0, here.Dimension).Select(k => (Ahead: Along(k, Difference) / value, Behind: Along(k, -Difference) / value))
            .Select(each => ((each.Ahead - each.Behind) / (2 * Difference), (each.Ahead + each.Behind - 2) / (Difference * Difference)))];
        double steepness = shapes.Sum(shape => shape.Slope * shape.Slope), bend = shapes.Max(shape => shape.Bend);
        double[] step = [.. shapes.Select(shape => bend < LeastBend * steepness ? -shape.Slope / steepness : shape.Bend > LeastBend * bend ? -shape.Slope / shape.Bend : 0)];
        return Enumerable.Range(0, double.IsNormal(step.Norm()) ? 12 : 0)
            .Select(halvings => here.Move(step.Times(Math.ScaleB(0.9, -halvings)), t)).FirstOrDefault(moved => moved is not null && Value(moved) / value is > 0 and < 1);
    }

    /// <summary>The least multiple of the scales, from a power of two on, at which the field bends. It is 1 if the field never does.</summary>
    private double Reach(int firstPower)
    {
        double[][] directions = [leaf.Scatter(random, 1), leaf.Scatter(random, 1), leaf.Scatter(random, 1)];
        bool IsBent(double power) => directions.Any(direction => leaf.Move(direction.Times(Math.Pow(2, power)), t) is not { } x || Bend(x) > Bent);
        double high = Enumerable.Range(firstPower, MostDoublings - firstPower).FirstOrDefault(power => IsBent(power), MostDoublings), low = high - 1;
        for (int bisection = 0; bisection < 40 && high > firstPower && high < MostDoublings; bisection++)
        {
            (low, high) = IsBent((low + high) / 2) ? (low, (low + high) / 2) : ((low + high) / 2, high);
        }

        return high < MostDoublings ? Math.Pow(2, high) : 1;
    }

    private double Bend(double[] x)
    {
        double[] change = x.Plus(-1, guess.State), bend = evaluator.Field(x, t).Plus(-1, guess.Field).Plus(-1, guess.Slopes * change);
        double[] linear = (guess.Terms * [.. change.Select(Math.Abs)]).Plus(1, [.. guess.Field.Select(Math.Abs)]);
        double Largest(double[] rates) => rates.Select((rate, i) => Math.Abs(rate) / Scales[i]).Max();
        return Largest(bend) / Largest(linear);
    }
}
