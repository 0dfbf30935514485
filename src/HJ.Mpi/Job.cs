using System.Collections.Concurrent;

namespace HJ.Mpi;

/// <summary>What the ranks are about to do together.</summary>
internal enum Meeting { Ensemble, End }

/// <summary>
/// This process's part in the job. MPI is called from one thread of its own. The process leaves only when it ends, since only
/// then is it known whether it has failed: if so it ends all ranks, which would otherwise wait for it for ever.
/// </summary>
[System.Diagnostics.CodeAnalysis.SuppressMessage("Design", "CA1001", Justification = "It lasts as long as the process.")]
internal sealed class Job
{
    private static readonly Lazy<Job> Started = new(() => new());

    private readonly MpiLibrary library = MpiLibrary.Load();
    private readonly BlockingCollection<Task> calls = [];
    private volatile bool isInCall;

    private Job()
    {
        new Thread(Serve) { IsBackground = true, Name = "MPI" }.Start();
        (Rank, Size) = Call(mpi =>
        {
            mpi.Start();
            return (mpi.Rank, mpi.Size);
        });
        AppDomain.CurrentDomain.UnhandledException += (_, failure) => Abort($"failed: {failure.ExceptionObject}", code: 1);
        AppDomain.CurrentDomain.ProcessExit += (_, _) => Leave();
        if (Size == 1 && MpiLibrary.Launched > 1)
        {
            throw new PlatformNotSupportedException("The launcher and the MPI library are of different kinds, so each rank is alone. Set HJ_MPI_LIBRARY to the launcher's library.");
        }
    }

    public static Job Current => Started.Value;

    public int Rank { get; }

    public int Size { get; }

    public T Call<T>(Func<MpiLibrary, T> call) => Begin(call).GetAwaiter().GetResult();

    /// <summary>Starts a call, after those before it.</summary>
    public Task<T> Begin<T>(Func<MpiLibrary, T> call)
    {
        var task = new Task<T>(() => call(library));
        calls.Add(task);
        return task;
    }

    /// <summary>Waits for all ranks. If they have come for different things, the job ends.</summary>
    public void Meet(Meeting purpose)
    {
        int[] purposes = Call(mpi => mpi.Gather((int)purpose));
        if (Array.Exists(purposes, other => other != (int)purpose))
        {
            Abort($"cannot go on: rank {Array.IndexOf(purposes, (int)Meeting.End)} has ended while rank {Array.IndexOf(purposes, (int)Meeting.Ensemble)} waits for it.", code: 1);
        }
    }

    /// <summary>One rank's array, on every rank.</summary>
    public T[] Broadcast<T>(T[] values, int root)
        where T : unmanaged => Call(mpi =>
        {
            int[] length = [values.Length];
            mpi.Broadcast(length, root);
            T[] shared = Rank == root ? values : new T[length[0]];
            mpi.Broadcast(shared, root);
            return shared;
        });

    public string Broadcast(string text, int root) => new(Broadcast(text.ToCharArray(), root));

    /// <summary>The first rank that has a complaint, and its complaint; or null.</summary>
    public (int Rank, string Text)? FirstComplaint(string? own) =>
        Array.IndexOf(Call(mpi => mpi.Gather(own is null ? 0 : 1)), 1) is var first and >= 0 ? (first, Broadcast(own ?? "", first)) : null;

    private void Serve()
    {
        foreach (Task call in calls.GetConsumingEnumerable())
        {
            isInCall = true;
            call.RunSynchronously(TaskScheduler.Default);
            isInCall = false;
        }
    }

    private void Leave()
    {
        // A call that is just returning is given time to.
        if (Environment.ExitCode != 0 || !SpinWait.SpinUntil(() => !isInCall, TimeSpan.FromSeconds(1)))
        {
            Abort($"has ended with the exit code {Environment.ExitCode}.", Environment.ExitCode == 0 ? 1 : Environment.ExitCode);
        }

        Meet(Meeting.End);
        Call(mpi =>
        {
            mpi.Finish();
            return true;
        });
    }

    private void Abort(string what, int code)
    {
        Console.Error.WriteLine($"Rank {Rank} of {Size} {what}");
        Console.Out.Flush();

        // A launcher may drop the output that is still on its way.
        Thread.Sleep(100);
        library.Abort(code);
    }
}
