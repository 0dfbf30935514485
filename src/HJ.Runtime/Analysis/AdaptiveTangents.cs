using HJ.CompilerServices;
using HJ.Lanes;
using HJ.Numerics;
using HJ.Running;

namespace HJ.Analysis;

/// <summary>
/// Carries tangent vectors along a run without a step, seven at a time on dual numbers. The first seven lead: their step
/// resolves the tangents too, even at a state of rest. The others cover the same stretch from the same state.
/// </summary>
internal sealed class AdaptiveTangents(AdaptiveRunner dual, Evaluator evaluator, double tolerance)
{
    // The field before a kink is taken this part of a step back.
    private const double BesideKink = 1e-9;

    // A step stretches a tangent by a factor of a few, so over this many the shortest loses few digits beside the longest.
    private const int StepsOfStretch = 4;

    // The scales take dense matrices, which are cheap up to so many coordinates.
    private const int LargestScaled = 128;

    private readonly int n = evaluator.Dimension;
    private readonly double[] before = new double[evaluator.Dimension], batchEnd = new double[evaluator.Dimension];

    /// <summary>Moves x and the tangents over a span, and says how far it got. A <paramref name="stretching"/> is told of each stretch.</summary>
    public static (double Time, long Steps) Run(
        IGenerated system, Span<double> x, Span<double> tangents, double from, double to, double tolerance, Stretching? stretching, Oversight? oversight)
    {
        using AdaptiveRunner dual = AdaptiveRunner.Rent(system.Engine, RunnerKind.Tangent);
        using Evaluator evaluator = Evaluator.For(system);
        dual.Bind(system, x, from);
        dual.SetTangentScales(stretching?.Scales ?? (x.Length <= LargestScaled ? Scales.At(new(evaluator, x, from), Math.Abs(to - from)) : null));
        return new AdaptiveTangents(dual, evaluator, tolerance).Run(x, tangents, new(from), new(to), stretching, oversight);
    }

    private (double Time, long Steps) Run(Span<double> x, Span<double> tangents, Instant from, Instant to, Stretching? stretching, Oversight? oversight)
    {
        double[] working = tangents.ToArray(), after = x.ToArray();
        var range = new TangentRange(n, stretching is null ? tangents.Length / n : 0);
        int batch = DualLanes.Directions * n;
        (Instant now, double natural, long steps) = (from, double.PositiveInfinity, 0);
        while (now != to && oversight?.GoesOn((now - from) / (to - from)) != false)
        {
            x.CopyTo(before);
            range.Reduce(working);
            Begin(working.AsSpan(0, Math.Min(batch, working.Length)), now, to, natural);
            long taken = Cover(working.AsSpan(0, Math.Min(batch, working.Length)), after, StepsOfStretch, steps);
            (Instant end, double next) = (dual.Control.Now, dual.Control.Natural);
            for (int first = batch; first < working.Length; first += batch)
            {
                Span<double> some = working.AsSpan(first, Math.Min(batch, working.Length - first));
                Begin(some, now, end, natural);
                Cover(some, batchEnd, long.MaxValue, steps);
            }

            if (range.Overflow(working, steps + 1, now.Rounded) is { } overflow)
            {
                throw overflow.ToException(dual.Engine.Info);
            }

            (now, natural, steps) = (end, next, steps + taken);
            stretching?.Add(after, now.Rounded, working);
            after.CopyTo(x);
            range.Restore(working, tangents);
        }

        return (now.Rounded, steps);
    }

    private void Begin(ReadOnlySpan<double> tangents, Instant from, Instant to, double natural)
    {
        dual.Load(0, before);
        TangentLanes.Load(dual, tangents);
        dual.Begin(0, from, to, tolerance);
        dual.Control.Natural = natural;
    }

    /// <summary>Takes up to so many steps, and more if the last ends on a kink, where no other batch could be sure to stop. Returns their number.</summary>
    private long Cover(Span<double> tangents, double[] end, long most, long stepsBefore)
    {
        while ((dual.Control.Steps < most || dual.Control.IsOnKink || dual.Control.Aim.IsActive) && dual.Advance(1))
        {
            if (dual.Control.IsOnKink)
            {
                CrossKink(tangents, end);
            }
        }

        if (dual.Failures[0] is { } failure)
        {
            throw (failure with { StepNumber = stepsBefore + failure.StepNumber }).ToException(dual.Engine.Info);
        }

        dual.Read(0, end);
        TangentLanes.Read(dual, tangents);
        return dual.Control.Steps;
    }

    /// <summary>A neighbouring orbit meets the kink later by δt, and so has the old field for that much longer: δx += (f₋ − f₊)·δt.</summary>
    private void CrossKink(Span<double> tangents, double[] x)
    {
        dual.Read(0, x);
        double t = dual.Control.Now.Rounded, span = Math.CopySign(BesideKink * dual.Control.Natural, dual.Control.LastStep);
        double[] after = evaluator.Field(x, t).ToArray(), earlier = evaluator.Field(x.Plus(-span, after), t - span).ToArray();
        TangentLanes.Read(dual, tangents);
        for (int lane = 1; lane * n <= tangents.Length; lane++)
        {
            tangents.Slice((lane - 1) * n, n).AddScaled(dual.KinkDelay(lane, earlier), earlier.Plus(-1, after));
        }

        TangentLanes.Load(dual, tangents);
    }
}
