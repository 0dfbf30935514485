using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;
using HJ.Lanes;

namespace HJ.Loops;

/// <summary>Work that comes in numbered pieces.</summary>
internal interface ISharedWork
{
    /// <summary>Does one piece. It may wait, through the team, for any piece with a lower number.</summary>
    void Do(int piece, Team team);
}

/// <summary>
/// Shares some work between a thread and helpers from the pool. Pieces are taken in order, so the lowest that is unfinished
/// never waits, and the owner needs no helper to come. Helpers stay for a moment, since the next sweep is about to follow.
/// </summary>
internal sealed unsafe class Team : IThreadPoolWorkItem
{
    // A helper leaves once it has found nothing to do for so many short pauses, which is a few hundred microseconds.
    private const int PausesOfIdleHelper = 4000;

    // A wait that is longer than this gives its core to other threads.
    private const int PausesBeforeYielding = 2000;

    [ThreadStatic]
    private static Team? own;

    private int[] ended = [];
    private delegate*<void*, int, Team, void> perform;
    private void* work;
    private ExceptionDispatchInfo? error;
    private int count, helpers, wanted, working, round;
    private volatile bool isOpen;
    private PaddedCounter taken;

    /// <summary>Does all the pieces on up to so many threads.</summary>
    public static void Share<TWork>(ref TWork work, int count, int threads)
        where TWork : ISharedWork, allows ref struct
    {
        static void Perform(void* work, int piece, Team team) => Unsafe.AsRef<TWork>(work).Do(piece, team);

        // The work is on its owner's stack, and no helper touches it once this has returned.
        (own ??= new()).Share(&Perform, Unsafe.AsPointer(ref work), count, threads);
    }

    /// <summary>Waits until a piece has ended.</summary>
    [MethodImpl(Hot.Inline)]
    public void Await(int piece)
    {
        for (int pauses = 0; piece >= 0 && Volatile.Read(ref ended[piece]) != round; pauses++)
        {
            Pause(pauses);
        }
    }

    void IThreadPoolWorkItem.Execute()
    {
        for (int pauses = 0; pauses < PausesOfIdleHelper && Volatile.Read(ref helpers) <= Volatile.Read(ref wanted); pauses++)
        {
            if (isOpen && Volatile.Read(ref taken.Value) < count)
            {
                Interlocked.Increment(ref working);
                pauses = isOpen && Volatile.Read(ref helpers) <= wanted && TakePieces() ? 0 : pauses;
                Interlocked.Decrement(ref working);
            }

            Thread.SpinWait(1);
        }

        Interlocked.Decrement(ref helpers);
    }

    private static void Pause(int pauses)
    {
        if (pauses < PausesBeforeYielding)
        {
            Thread.SpinWait(1);
        }
        else
        {
            Thread.Yield();
        }
    }

    private void Share(delegate*<void*, int, Team, void> performer, void* shared, int pieces, int threads)
    {
        ended = ended.Length < pieces ? new int[pieces] : ended;
        perform = performer;
        work = shared;
        (count, wanted, taken.Value, round) = (pieces, Math.Min(threads, pieces) - 1, 0, round + 1);
        isOpen = true;
        while (Volatile.Read(ref helpers) < wanted)
        {
            Interlocked.Increment(ref helpers);
            ThreadPool.UnsafeQueueUserWorkItem(this, preferLocal: false);
        }

        TakePieces();
        isOpen = false;
        Interlocked.MemoryBarrier();
        for (int pauses = 0; Volatile.Read(ref working) > 0; pauses++)
        {
            Pause(pauses);
        }

        Interlocked.Exchange(ref error, null)?.Throw();
    }

    /// <summary>Says whether there was any.</summary>
    [System.Diagnostics.CodeAnalysis.SuppressMessage("Design", "CA1031", Justification = "The owner throws it again.")]
    private bool TakePieces()
    {
        bool hasWorked = false;
        for (int piece; (piece = Interlocked.Increment(ref taken.Value) - 1) < count; hasWorked = true)
        {
            try
            {
                perform(work, piece, this);
            }
            catch (Exception thrown)
            {
                error ??= ExceptionDispatchInfo.Capture(thrown);
            }

            Volatile.Write(ref ended[piece], round);
        }

        return hasWorked;
    }

    /// <summary>A counter on a cache line of its own.</summary>
    [System.Runtime.InteropServices.StructLayout(System.Runtime.InteropServices.LayoutKind.Explicit, Size = 128)]
    private struct PaddedCounter
    {
        [System.Runtime.InteropServices.FieldOffset(64)]
        public int Value;
    }
}
