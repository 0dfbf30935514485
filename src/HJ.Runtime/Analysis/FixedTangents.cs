using HJ.CompilerServices;
using HJ.Lanes;
using HJ.Running;

namespace HJ.Analysis;

/// <summary>Carries tangent vectors along a run with a fixed step, seven at a time on dual numbers.</summary>
internal static class FixedTangents
{
    /// <summary>Moves x and the tangents, and returns the steps taken. A <paramref name="stretching"/> is told of each step.</summary>
    public static long Run(IGenerated system, Span<double> x, Span<double> tangents, Schedule schedule, long steps, Stretching? stretching, Oversight? oversight)
    {
        (double h, double t) = schedule;
        using FixedStepRunner runner = Runs.Begin(system, x, h, t), dual = FixedStepRunner.Rent(system.Engine, RunnerKind.Tangent);
        dual.Bind(system, x, t);
        double[] start = x.ToArray(), given = tangents.ToArray(), working = tangents.ToArray();
        var range = new TangentRange(x.Length, stretching is null ? tangents.Length / x.Length : 0);
        int batch = DualLanes.Directions * x.Length;
        while (runner.Steps < steps && oversight?.GoesOn((double)runner.Steps / steps) != false)
        {
            // Each batch starts from the one true orbit: in chaos, orbits of their own would part.
            long before = runner.Steps;
            range.Reduce(working);
            for (int first = 0; first < working.Length; first += batch)
            {
                Step(dual, x, working.AsSpan(first, Math.Min(batch, working.Length - first)), h, t, before);
            }

            if (range.Overflow(working, before + 1, runner.Time) is { } overflow)
            {
                throw overflow.ToException(system.Engine.Info);
            }

            runner.AdvanceChecked(1, x, Runs.IsCheckedAfter(before + 1, steps));
            if (runner.Steps < before && stretching is null)
            {
                // The check has gone back to an earlier step, and the tangents must belong to that.
                start.CopyTo(x);
                given.CopyTo(tangents);
                Run(system, x, tangents, schedule, runner.Steps, stretching: null, oversight: null);
            }

            runner.ThrowIfFailed();
            stretching?.Add(x, runner.Time, working);
            range.Restore(working, tangents);
        }

        return runner.Steps;
    }

    /// <summary>One step from x, with up to seven tangents, or with the derivative by h in the place of the first.</summary>
    public static void Step(FixedStepRunner dual, ReadOnlySpan<double> x, Span<double> tangents, double h, double t, long stepsBefore, bool varyStep = false)
    {
        dual.Load(0, x);
        TangentLanes.Load(dual, tangents);
        dual.Start(h, t, stepsBefore, varyStep);
        dual.AdvanceOrThrow(1);
        TangentLanes.Read(dual, tangents);
    }
}
