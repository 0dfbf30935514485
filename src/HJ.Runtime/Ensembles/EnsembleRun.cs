using HJ.CompilerServices;
using HJ.Running;

namespace HJ.Ensembles;

/// <summary>What the threads of one ensemble share: the members that are still to do, the progress, and the failures.</summary>
internal sealed unsafe class EnsembleRun
{
    private const double ProgressStep = 0.01;

    [ThreadStatic]
    private static EnsembleRun? spare;

    private readonly List<MemberFailure> failures = [];
    private readonly Lock gate = new();
    private EnsembleParameters parameters;
    private EnsembleOptions options = EnsembleOptions.Default;
    private double* states;
    private double[]? times;
    private double done, reported;
    private int taken;

    /// <summary>The work of one thread: it takes members until none is left.</summary>
    internal interface IWorker
    {
        void Work(EnsembleRun run);
    }

    public Engine Engine => parameters.Engine;

    public int Count { get; private set; }

    public bool IsCancelled => options.Cancellation.IsCancellationRequested;

    /// <summary>Runs all members on up to so many threads, and throws if any did not finish.</summary>
    public static void Execute<TWorker>(TWorker worker, EnsembleParameters parameters, Span<double> states, double from, EnsembleOptions options, int threads)
        where TWorker : IWorker
    {
        EnsembleRun run = Spares.Take(ref spare) ?? new();
        fixed (double* first = states)
        {
            run.Begin(parameters, first, states.Length / parameters.Engine.Dimension, from, options);
            if (Math.Min(threads, options.MaxDegreeOfParallelism) is > 1 and var count)
            {
                Share(worker, run, count);
            }
            else
            {
                worker.Work(run);
            }
        }

        run.End();
        spare = run;
    }

    /// <summary>Takes the next members, up to a count, and returns the first. It is <see cref="Count"/> or more once none is left.</summary>
    public int Take(int count) => IsCancelled || taken >= Count ? Count : Interlocked.Add(ref taken, count) - count;

    public Span<double> StateOf(int member) => new(states + (long)member * Engine.Dimension, Engine.Dimension);

    public ReadOnlySpan<double> ParametersOf(int member) => parameters.Of(member);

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
            done += members / Count;
            if (done - reported >= ProgressStep && done < 1)
            {
                options.Progress.Report(reported = done);
            }
        }
    }

    private static void Share<TWorker>(TWorker worker, EnsembleRun run, int threads)
        where TWorker : IWorker => Parallel.For(0, threads, _ => worker.Work(run));

    private void Begin(EnsembleParameters given, double* first, int count, double from, EnsembleOptions chosen)
    {
        (parameters, options, Count, taken, done, reported) = (given, chosen, count, 0, 0, 0);
        states = first;
        times = options.Cancellation.CanBeCanceled ? [.. Enumerable.Repeat(from, count)] : null;
    }

    private void End()
    {
        MemberFailure[] InOrder() => [.. failures.OrderBy(failure => failure.Member)];
        if (IsCancelled)
        {
            throw new EnsembleCanceledException(times!, InOrder(), options.Cancellation);
        }

        options.Progress?.Report(1);
        if (failures.Count > 0)
        {
            throw new EnsembleException(InOrder());
        }

        (parameters, options, times) = (default, EnsembleOptions.Default, null);
    }
}
