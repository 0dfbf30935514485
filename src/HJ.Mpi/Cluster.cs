using System.Runtime.InteropServices;
using static System.FormattableString;

namespace HJ.Mpi;

/// <summary>
/// The processes that mpiexec started together. If one of them ends by an exception or with a failing exit code, or ends
/// while others wait for it, the whole job ends with that message and a failing exit code.
/// </summary>
public sealed class Cluster : IDisposable
{
    // Enough members for one core's vector lanes.
    private const int MembersOfCore = 8;

    private readonly Job job = Job.Current;
    private bool isDisposed;

    private Cluster()
    {
    }

    private delegate void Run(Span<double> states, EnsembleOptions options);

    /// <summary>This process's number, from 0.</summary>
    public int Rank => job.Rank;

    /// <summary>The number of processes.</summary>
    public int Size => job.Size;

    /// <summary>Joins the job. Call the cluster from one thread at a time.</summary>
    /// <exception cref="PlatformNotSupportedException">MPI is not installed. The message says what to install.</exception>
    public static Cluster Start() => new();

    /// <summary>
    /// <see cref="IHamiltonianSystem.AdvanceEnsemble"/>, shared among the ranks. Every rank calls it with the same system and
    /// arguments. The states are taken from rank 0, and every rank gets all the results and the same exception. On
    /// machines with the same vector instructions the results equal those of one process, bit for bit.
    /// </summary>
    /// <exception cref="EnsembleCanceledException">Some rank was cancelled. Ranks that were not have finished the members that they had begun.</exception>
    public void AdvanceEnsemble(IHamiltonianSystem system, Span<double> states, double h, long steps, EnsembleOptions? options = null, double t = 0) => Share(
        system, states, t, t + steps * h, options, Invariant($"AdvanceEnsemble with h = {h}, steps = {steps} and t = {t}"),
        run: (some, settings) => system.AdvanceEnsemble(some, h, steps, settings, t),
        check: all => system.AdvanceEnsemble(all, h, 0, t));

    /// <summary>
    /// The same for <see cref="EnsembleExtensions.PropagateEnsemble(IHamiltonianSystem, Span{double}, double, double, double)"/>.
    /// A rank takes more members whenever it is done, so that all end at about the same time.
    /// </summary>
    public void PropagateEnsemble(IHamiltonianSystem system, Span<double> states, double from, double to, double tolerance = 0, EnsembleOptions? options = null) => Share(
        system, states, from, to, options, Invariant($"PropagateEnsemble from {from} to {to} with the tolerance {tolerance}"),
        run: (some, settings) => system.PropagateEnsemble(some, from, to, settings, tolerance),
        check: all => system.AdvanceEnsemble(all, 1, 0, from));

    /// <summary>Ends the use of this object. It does not wait: the process leaves the job when it ends.</summary>
    public void Dispose() => isDisposed = true;

    private static byte[] Encode(IEnumerable<MemberFailure> failures)
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        foreach (MemberFailure failure in failures)
        {
            writer.Write(failure.Member);
            writer.Write(failure.StepNumber);
            writer.Write(failure.Time);
            writer.Write(failure.Message);
            writer.Write((int)failure.Cause);
            writer.Write(string.Join('\n', failure.Coordinates));
        }

        return bytes.ToArray();
    }

    private static IEnumerable<MemberFailure> Decode(byte[] bytes)
    {
        using var reader = new BinaryReader(new MemoryStream(bytes));
        while (reader.BaseStream.Position < bytes.Length)
        {
            yield return new(reader.ReadInt32(), reader.ReadInt64(), reader.ReadDouble(), reader.ReadString())
            {
                Cause = (FailureCause)reader.ReadInt32(),
                Coordinates = reader.ReadString().Split('\n'),
            };
        }
    }

    /// <summary>Checks the call on all ranks, runs it, and gives every rank every result. The states are written last.</summary>
    private void Share(IHamiltonianSystem system, Span<double> states, double t, double end, EnsembleOptions? options, string call, Run run, Action<double[]> check)
    {
        ObjectDisposedException.ThrowIf(isDisposed, this);
        job.Meet(Meeting.Ensemble);
        (Agreement ranks, int length, EnsembleOptions settings) = (new(job), states.Length, options ?? new());
        ranks.RequireSame(ranks.Together(() => Invariant($"{call}, on {length} numbers of {system.Describe().Name} with {system.Dimension} in each state")));
        double[] all = job.Broadcast(states.ToArray(), 0);
        int n = ranks.Together(() =>
        {
            // Runs of no members and of no steps check the arguments.
            run([], new());
            check(all);
            return system.Dimension;
        });
        ranks.RequireSame(system, all, t);

        Results own = ranks.Together(() => RunBatches(all, n, end, settings, run), message => new InvalidOperationException(message));
        (List<MemberFailure> failures, double[] times, bool isCancelled) = ([], [.. Enumerable.Repeat(t, all.Length / n)], false);
        all.CopyTo(states);
        for (int rank = 0; rank < Size; rank++)
        {
            (int[] members, double[] ends, double[] reached) = (job.Broadcast([.. own.Members], rank), job.Broadcast([.. own.States], rank), job.Broadcast([.. own.Times], rank));
            for (int i = 0; i < members.Length; i++)
            {
                ends.AsSpan(i * n, n).CopyTo(states[(members[i] * n)..]);
                times[members[i]] = reached[i];
            }

            failures.AddRange(Decode(job.Broadcast(Encode(own.Failures), rank)));
            isCancelled |= job.Broadcast<int>([own.IsCancelled ? 1 : 0], rank)[0] != 0;
        }

        failures.Sort((a, b) => a.Member.CompareTo(b.Member));
        if (isCancelled)
        {
            failures.ForEach(failure => times[failure.Member] = failure.Time);
            throw new EnsembleCanceledException(times, failures, settings.Cancellation);
        }

        settings.Progress?.Report(1);
        if (failures.Count > 0)
        {
            throw new EnsembleException(failures);
        }
    }

    private Results RunBatches(double[] all, int n, double end, EnsembleOptions settings, Run run)
    {
        (Results own, int total) = (new([], [], [], []), all.Length / n);
        var dealer = new Dealer(job, total, MembersOfCore * Math.Min(settings.MaxDegreeOfParallelism, Environment.ProcessorCount));
        while (dealer.Next() is ({ Length: > 0 } members, int before))
        {
            own.Members.AddRange(members);
            own.States.AddRange(members.SelectMany(member => new ArraySegment<double>(all, member * n, n)));
            own.Times.AddRange(Enumerable.Repeat(end, members.Length));
            void Keep(IEnumerable<MemberFailure> failures) => own.Failures.AddRange(failures.Select(failure => failure with { Member = members[failure.Member] }));
            Portion? progress = settings.Progress is null ? null : new(settings.Progress, (double)before / total, (double)members.Length / total);
            try
            {
                run(
                    CollectionsMarshal.AsSpan(own.States)[^(members.Length * n)..],
                    new() { MaxDegreeOfParallelism = settings.MaxDegreeOfParallelism, Progress = progress, Cancellation = settings.Cancellation });
            }
            catch (EnsembleException error)
            {
                Keep(error.Failures);
            }
            catch (EnsembleCanceledException cancelled)
            {
                Keep(cancelled.Failures);
                cancelled.Times.ToArray().CopyTo(CollectionsMarshal.AsSpan(own.Times)[^members.Length..]);
                dealer.Stop();
                return own with { IsCancelled = true };
            }
            catch
            {
                dealer.Stop();
                throw;
            }
        }

        return own;
    }

    private sealed record Results(List<int> Members, List<double> States, List<double> Times, List<MemberFailure> Failures, bool IsCancelled = false);

    /// <summary>Reports the progress of a batch as that of the whole, in steps of a hundredth.</summary>
    private sealed class Portion(IProgress<double> whole, double start, double share) : IProgress<double>
    {
        private double reported;

        public void Report(double value)
        {
            if (start + value * share is var done and < 1 && Math.Floor(100 * done) > Math.Floor(100 * Math.Max(start, reported)))
            {
                whole.Report(reported = done);
            }
        }
    }
}
