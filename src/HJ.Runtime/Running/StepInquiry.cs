using HJ.CompilerServices;

namespace HJ.Running;

/// <summary>Replays some fixed steps, picks the likeliest to be at fault, and compares it with a run whose step varies.</summary>
internal sealed class StepInquiry(Engine engine, double[] parameters, PoleSigns poles, Schedule schedule)
{
    // The part of the energy's whole change that one step must have got wrong. With forces or the time in H, the rest may be right.
    private const double ShareOfChange = 0.02, ShareOfDrivenChange = 0.3;

    // An earlier step takes the blame if it got this part of the energy's scale wrong.
    private const double ShareOfScale = 0.3;

    // In steps: if the true orbit is beyond the wall at one of these times, the wall is none, and the step was only early or late.
    private static readonly double[] TimesOfGrace = [0.5, 1, 1.5, 2, 4];

    /// <summary>The step at fault between two, if there is one. It writes the state before that step.</summary>
    /// <param name="start">The state after the first number of steps.</param>
    /// <param name="first">That number.</param>
    /// <param name="last">The number after which something seemed wrong.</param>
    /// <param name="energy">How far the energy had moved by then and its scale at the start, if that was the sign.</param>
    /// <param name="lastGood">Where the state goes.</param>
    public Failure? Find(double[] start, long first, long last, (double Change, double Scale)? energy, double[] lastGood)
    {
        (Suspect? crossing, List<Suspect> jumps) = Replay(start, first, last);
        List<(Suspect Step, Failure? Failure)> verdicts = crossing is null ? [] : [(crossing, JudgeCrossing(crossing))];
        if (energy is var (change, scale) && jumps.Count > 0
            && JudgeJump(jumps[^1], (engine.HasTime || engine.Info.HasForces ? ShareOfDrivenChange : ShareOfChange) * change) is { } largest)
        {
            // A smaller error may have thrown the orbit off first.
            verdicts.Add((jumps[^1], largest));
            verdicts.AddRange(jumps.SkipLast(1).Select(jump => (jump, JudgeJump(jump, ShareOfScale * scale))));
        }

        (Suspect? earliest, Failure? failure) = verdicts.Where(verdict => verdict.Failure is not null).OrderBy(verdict => verdict.Step.StepsBefore).FirstOrDefault();
        earliest?.Before.CopyTo(lastGood, 0);
        return failure;
    }

    /// <summary>The first step that crosses a wall, and each step that changes the energy twice as much as any before it.</summary>
    private (Suspect? Crossing, List<Suspect> Jumps) Replay(double[] start, long first, long last)
    {
        using FixedStepRunner runner = FixedStepRunner.Rent(engine, RunnerKind.Single);
        using Evaluator evaluator = Evaluator.With(engine, parameters);
        runner.Bind(parameters);
        runner.Load(0, start);
        runner.Start(schedule.StepSize, schedule.Start, first);
        double[] before = [.. start], after = [.. start];
        (double energy, long signs, double largest) = (evaluator.Energy(start, runner.Time), poles.Of(start, runner.Time), 0);
        Suspect? crossing = null;
        List<Suspect> jumps = [];
        while (runner.Steps < last && runner.Advance(1))
        {
            (before, after) = (after, before);
            runner.Read(0, after);
            double now = evaluator.Energy(after, runner.Time), change = Math.Abs(now - energy);
            if (change > 2 * largest)
            {
                jumps.Add(new(runner.Steps - 1, [.. before], [.. after]));
                largest = change;
            }

            crossing ??= poles.Of(after, runner.Time) != signs ? new(runner.Steps - 1, [.. before], [.. after]) : null;
            energy = now;
        }

        return (crossing, jumps);
    }

    private Failure? JudgeCrossing(Suspect step)
    {
        double t = schedule.TimeAfter(step.StepsBefore);
        long signs = poles.Of(step.After, t + schedule.StepSize);
        foreach (double steps in TimesOfGrace)
        {
            (double[] truth, _, Failure? failure) = Truth(step, steps);
            if (failure is not null)
            {
                return AtStep(step, failure);
            }

            if (poles.Of(truth, t + steps * schedule.StepSize) == signs)
            {
                return null;
            }
        }

        return AtStep(step, null);
    }

    /// <summary>A step is at fault if its energy is far from the true one, and one step of order 16 could not cover it either.</summary>
    private Failure? JudgeJump(Suspect step, double leastError)
    {
        (double[] truth, long steps, Failure? failure) = Truth(step, 1);
        if (failure is not null)
        {
            return AtStep(step, failure);
        }

        using Evaluator evaluator = Evaluator.With(engine, parameters);
        double t = schedule.TimeAfter(step.StepsBefore + 1), error = Math.Abs(evaluator.Energy(step.After, t) - evaluator.Energy(truth, t));
        return steps > 1 && error > leastError ? AtStep(step, null) : null;
    }

    private (double[] State, long Steps, Failure? Failure) Truth(Suspect step, double steps)
    {
        using AdaptiveRunner runner = AdaptiveRunner.Rent(engine, RunnerKind.Single);
        double t = schedule.TimeAfter(step.StepsBefore);
        double[] end = new double[step.Before.Length];
        runner.Bind(parameters);
        runner.Cover(step.Before, new(t), new(t + steps * schedule.StepSize), tolerance: 0, end);
        return (end, runner.Control.Steps, runner.Failures[0]);
    }

    /// <summary>Where the true orbit ends in a singularity, that is the cause.</summary>
    private Failure AtStep(Suspect step, Failure? ofTruth)
    {
        FailureCause cause = ofTruth is { Cause: FailureCause.Collision or FailureCause.BlowUp } ? ofTruth.Cause : FailureCause.UnresolvedStep;
        return new(cause, step.StepsBefore + 1, schedule.TimeAfter(step.StepsBefore), schedule.StepSize) { Coordinates = ofTruth?.Coordinates ?? [], Reason = ofTruth?.Reason };
    }

    private sealed record Suspect(long StepsBefore, double[] Before, double[] After);
}
