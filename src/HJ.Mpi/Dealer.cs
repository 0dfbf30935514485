namespace HJ.Mpi;

/// <summary>
/// Shares the members of an ensemble by work: a rank asks rank 0 for more when it is done. The batches shrink toward the
/// end, and each has members from all over the ensemble, since neighbours tend to cost alike.
/// </summary>
internal sealed class Dealer
{
    // Each batch is this part of a rank's share of what is left.
    private const int BatchesAhead = 3;

    private readonly Job job;
    private readonly int members, smallest;
    private readonly long stride;
    private readonly Lock gate = new();
    private readonly Task serving;
    private int dealt;

    /// <param name="job">The job. Every rank must call <see cref="Next"/> until it gets nothing, or <see cref="Stop"/>.</param>
    /// <param name="members">The size of the ensemble.</param>
    /// <param name="enough">The members that keep one rank's lanes and cores busy.</param>
    public Dealer(Job job, int members, int enough)
    {
        (this.job, this.members, smallest) = (job, members, Math.Clamp(members / (2 * job.Size), 1, enough));

        // Steps of about the golden section spread any run of them evenly.
        stride = Enumerable.Range((int)(0.618 * members), 1 << 10).First(step => System.Numerics.BigInteger.GreatestCommonDivisor(step, members).IsOne);
        serving = job.Rank == 0 ? job.Begin(Serve) : Task.CompletedTask;
    }

    /// <summary>This rank's next members, and how many had been dealt before them. None means that it is done.</summary>
    public (int[] Members, int Before) Next()
    {
        long batch = Ask(wantsMore: true);
        (int before, int count) = ((int)(batch >> 32), (int)batch);
        return ([.. Enumerable.Range(before, count).Select(place => (int)(place * stride % members))], before);
    }

    /// <summary>Gives up, so that no rank gets any more.</summary>
    public void Stop() => Ask(wantsMore: false);

    private long Ask(bool wantsMore)
    {
        long batch = job.Rank == 0 ? Deal(wantsMore) : job.Call(mpi =>
        {
            mpi.Send(wantsMore ? 1 : 0, rank: 0);
            return mpi.Receive(rank: 0);
        });
        if ((int)batch == 0)
        {
            serving.GetAwaiter().GetResult();
        }

        return batch;
    }

    /// <summary>The number dealt so far and the length of the next batch, as the halves of one number.</summary>
    private long Deal(bool wantsMore)
    {
        lock (gate)
        {
            dealt = wantsMore ? dealt : members;
            (int before, int count) = (dealt, Math.Min(members - dealt, Math.Max(smallest, (members - dealt) / (BatchesAhead * job.Size))));
            dealt += count;
            return (long)before << 32 | (uint)count;
        }
    }

    /// <summary>It sleeps between looks, since waiting inside MPI would take a core from rank 0's own members.</summary>
    private bool Serve(MpiLibrary mpi)
    {
        for (List<int> working = [.. Enumerable.Range(1, job.Size - 1)]; working.Count > 0; Thread.Sleep(1))
        {
            foreach (int rank in working.FindAll(mpi.HasMessageFrom))
            {
                long batch = Deal(wantsMore: mpi.Receive(rank) != 0);
                mpi.Send(batch, rank);
                working.RemoveAll(each => each == rank && (int)batch == 0);
            }
        }

        return true;
    }
}
