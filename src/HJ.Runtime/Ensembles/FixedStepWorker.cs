using HJ.Running;

namespace HJ.Ensembles;

/// <summary>Takes a vector of members at a time through the same steps. Spare lanes repeat the last member.</summary>
internal readonly record struct FixedStepWorker(Schedule Schedule, long Steps) : EnsembleRun.IWorker
{
    public void Work(EnsembleRun run)
    {
        using FixedStepRunner runner = FixedStepRunner.Rent(run.Engine, RunnerKind.Ensemble);
        for (int first = run.Take(runner.Width); first < run.End; first = run.Take(runner.Width))
        {
            int members = Math.Min(runner.Width, run.End - first);
            Load(run, runner, first, members);
            long done = 0;
            while (done < Steps && !run.IsCancelled)
            {
                long burst = Math.Min(Steps - done, StepCheck.IntervalOfEnsemble);
                bool isAnyLeft = Burst(run, runner, first, members, burst);
                burst = isAnyLeft ? burst : Steps - done;
                done += burst;
                run.Report((double)members * burst / Steps);
            }

            for (int lane = 0; lane < members; lane++)
            {
                run.Finish(first + lane, runner.Time, runner.Failures[lane]);
            }
        }
    }

    private void Load(EnsembleRun run, FixedStepRunner runner, int first, int members)
    {
        for (int lane = 0; lane < runner.Width; lane++)
        {
            int member = first + Math.Min(lane, members - 1);
            runner.LoadParameters(lane, run.ParametersOf(member));
            runner.Load(lane, run.StateOf(member));
        }

        runner.Start(Schedule.StepSize, Schedule.Start);
        for (int lane = 0; lane < members && Steps > 1; lane++)
        {
            runner.CheckOf(lane).Begin(run.ParametersOf(first + lane), run.StateOf(first + lane), Schedule, 0);
        }
    }

    /// <summary>Takes some steps, writes the states and checks them, and says whether any member is left.</summary>
    private bool Burst(EnsembleRun run, FixedStepRunner runner, int first, int members, long steps)
    {
        Span<bool> wasAlive = stackalloc bool[members];
        for (int lane = 0; lane < members; lane++)
        {
            wasAlive[lane] = runner.Failures[lane] is null;
        }

        // One step of large members may take seconds, so a run that can be cancelled looks before each.
        long stride = run.CanBeCancelled ? 1 : steps;
        for (long taken = 0; taken < steps && !run.IsCancelled && runner.Advance(stride);)
        {
            taken += stride;
        }

        bool isAnyLeft = false;
        for (int lane = 0; lane < members; lane++)
        {
            if (wasAlive[lane])
            {
                runner.ReadChecked(lane, run.StateOf(first + lane), isChecked: Steps > 1);
            }

            isAnyLeft |= runner.Failures[lane] is null;
        }

        return isAnyLeft;
    }
}
