using System.Runtime.CompilerServices;
using HJ.Lanes;
using HJ.Running;

namespace HJ.Ensembles;

/// <summary>Runs a member in each lane on its own clock, and gives a lane the next member as soon as it is free.</summary>
internal readonly record struct AdaptiveWorker(double From, double To, double Tolerance) : EnsembleRun.IWorker
{
    private const int Idle = -1;
    private const int TrialsBetweenReports = 256;

    [MethodImpl(Hot.Method)]
    public void Work(EnsembleRun run)
    {
        using AdaptiveRunner runner = AdaptiveRunner.Rent(run.Engine, RunnerKind.Ensemble);
        Span<int> members = stackalloc int[runner.Width];
        for (int lane = 0; lane < members.Length; lane++)
        {
            members[lane] = BeginNext(run, runner, lane);
        }

        double reported = 0;
        int finished = 0;
        for (long trial = 1; ; trial++)
        {
            MemberSet moving = default;
            bool isCancelled = run.IsCancelled;
            for (int lane = 0; lane < members.Length; lane++)
            {
                while (members[lane] != Idle && (!runner.IsMoving(lane) || isCancelled))
                {
                    runner.Read(lane, run.StateOf(members[lane]));
                    run.Finish(members[lane], runner.ControlOf(lane).Now.Rounded, runner.Failures[lane]);
                    finished += isCancelled ? 0 : 1;
                    members[lane] = BeginNext(run, runner, lane);
                }

                moving |= members[lane] == Idle ? MemberSet.None : MemberSet.Only(lane);
            }

            if (moving.IsEmpty || trial % TrialsBetweenReports == 0)
            {
                double done = finished + PartlyDone(runner, moving);
                run.Report(done - reported);
                reported = done;
            }

            if (moving.IsEmpty)
            {
                return;
            }

            runner.Attempt(moving);
        }
    }

    /// <summary>Gives a lane the next member, if there is one.</summary>
    private int BeginNext(EnsembleRun run, AdaptiveRunner runner, int lane)
    {
        int next = run.Take(1);
        if (next >= run.End)
        {
            if (run.Engine.HasCalls)
            {
                // With no owner, the lane calls nothing.
                runner.LoadParameters(lane, new double[run.Engine.ParameterCount]);
            }

            return Idle;
        }

        runner.LoadParameters(lane, run.ParametersOf(next));
        runner.Load(lane, run.StateOf(next));
        runner.Begin(lane, new(From), new(To), Tolerance);
        return next;
    }

    private double PartlyDone(AdaptiveRunner runner, MemberSet moving)
    {
        double sum = 0;
        for (int lane = 0; lane < runner.Width; lane++)
        {
            sum += moving.Contains(lane) ? (runner.ControlOf(lane).Now.Rounded - From) / (To - From) : 0;
        }

        return sum;
    }
}
