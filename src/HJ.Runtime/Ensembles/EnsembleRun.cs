using HJ.CompilerServices;
using HJ.Running;

namespace HJ.Ensembles;

/// <summary>What the threads of one ensemble share: the members that are still to do, the progress, and the failures.</summary>
internal sealed unsafe class EnsembleRun
{
    [ThreadStatic]
    private static EnsembleRun? spare;

    private readonly List<MemberFailure> failures = [];
    private readonly Lock gate = new();
    private MemberGroup group;
    private EnsembleOptions options = EnsembleOptions.Default;
    private double* states;
    private double[]? times;
    private ProgressMeter meter;
    private double done;
    private int count, taken;

    /// <summary>The work of one thread: it takes members until none is left.</summary>
    internal interface IWorker
    {
        void Work(EnsembleRun run);
    }

    /// <summary>The engine of the members that are being run.</summary>
    public Engine Engine => group.Engine;

    /// <summary>The member after the last of those.</summary>
    public int End => group.First + group.Count;

    public bool CanBeCancelled => options.Cancellation.CanBeCanceled;

    public bool IsCancelled => options.Cancellation.IsCancellationRequested;

    /// <summary>Runs all members, and throws if any did not finish.</summary>
    public static void Execute<TWorker>(TWorker worker, in EnsembleMembers members, Span<double> states, double from, EnsembleOptions options, bool isWorthSharing)
        where TWorker : IWorker
    {
        EnsembleRun run = Spares.Take(ref spare) ?? new();
        int allowed = ThreadLimit.Within(options.MaxDegreeOfParallelism), width = LaneChoice.MembersOfEnsemble;
        fixed (double* first = states)
        {
            run.Begin(first, members.Count, from, options);
            for (int i = 0; i < members.Groups; i++)
            {
                (run.group, run.taken) = (members[i], members[i].First);
                int threads = isWorthSharing ? Math.Clamp((run.group.Count + width - 1) / width, 1, allowed) : 1;
                if (threads > 1)
                {
                    Share(worker, run, threads, allowed / threads);
                }
                else
                {
                    run.Work(worker, allowed);
                }
            }
        }

        run.Conclude();
        spare = run;
    }

    /// <summary>Takes the next members, up to a count, and returns the first. It is <see cref="End"/> or more once none is left.</summary>
    public int Take(int members) => IsCancelled || taken >= End ? End : Interlocked.Add(ref taken, members) - members;

    public Span<double> StateOf(int member) => new(states + (long)member * Engine.Dimension, Engine.Dimension);

    public ReadOnlySpan<double> ParametersOf(int member) => group.ParametersOf(member);

    /// <summary>Records that a member's state has been written.</summary>
    public void Finish(int member, double time, Failure? failure)
    {
        times?[member] = failure?.Time ?? time;
        if (failure is not null)
        {
            SystemInfo info = Engine.Info;
            lock (gate)
            {
                failures.Add(new(member, failure.StepNumber, failure.Time, failure.Describe(info)) { Cause = failure.Cause, Coordinates = failure.Names(info) });
            }
        }
    }

    /// <summary>Adds work that is done, counted in whole members.</summary>
    public void Report(double members)
    {
        if (options.Progress is null)
        {
            return;
        }

        lock (gate)
        {
            done += members / count;
            meter.Report(done);
        }
    }

    /// <summary>What the user's own code throws keeps its type, as it does on one thread.</summary>
    private static void Share<TWorker>(TWorker worker, EnsembleRun run, int threads, int threadsOfEach)
        where TWorker : IWorker
    {
        try
        {
            Parallel.For(0, threads, _ => run.Work(worker, threadsOfEach));
        }
        catch (AggregateException all)
        {
            System.Runtime.ExceptionServices.ExceptionDispatchInfo.Throw(all.InnerExceptions[0]);
        }
    }

    /// <summary>A large system may share its own loops among the threads that the members leave over.</summary>
    private void Work<TWorker>(TWorker worker, int threads)
        where TWorker : IWorker
    {
        int before = ThreadLimit.Share(threads);
        try
        {
            worker.Work(this);
        }
        finally
        {
            ThreadLimit.Share(before);
        }
    }

    private void Begin(double* first, int members, double from, EnsembleOptions chosen)
    {
        (options, count, done, meter) = (chosen, members, 0, new(chosen.Progress));
        states = first;
        times = options.Cancellation.CanBeCanceled ? [.. Enumerable.Repeat(from, count)] : null;
    }

    private void Conclude()
    {
        MemberFailure[] InOrder() => [.. failures.OrderBy(failure => failure.Member)];
        if (IsCancelled)
        {
            throw new EnsembleCanceledException(times!, InOrder(), options.Cancellation);
        }

        meter.ReportEnd();
        if (failures.Count > 0)
        {
            throw new EnsembleException(InOrder());
        }

        (group, options, times, meter) = (default, EnsembleOptions.Default, null, default);
    }
}
