using MPI;

namespace HJ.Mpi;

/// <summary>The processes that mpiexec started together. A process starts it once, and disposes of it before it ends.</summary>
public sealed class Cluster : IDisposable
{
    private readonly MPI.Environment environment;
    private readonly Intracommunicator world;

    private Cluster()
    {
        string[] arguments = [];
        environment = new(ref arguments, Threading.Funneled);
        world = Communicator.world;
    }

    /// <summary>This process's number, from 0.</summary>
    public int Rank => world.Rank;

    /// <summary>The number of processes.</summary>
    public int Size => world.Size;

    /// <summary>Joins the job. Call the cluster from this thread only.</summary>
    /// <exception cref="PlatformNotSupportedException">MPI is not installed. The message says what to install.</exception>
    public static Cluster Start()
    {
        NativeMpi.Require();
        return new();
    }

    /// <summary>
    /// <see cref="IHamiltonianSystem.AdvanceEnsemble"/>, shared among the ranks. Every rank calls it with the same system and
    /// arguments. The states are taken from rank 0, and every rank gets all the results and the same exception. On
    /// machines with the same vector instructions the results equal those of one process, bit for bit.
    /// </summary>
    public void AdvanceEnsemble(IHamiltonianSystem system, Span<double> states, double h, long steps, EnsembleOptions? options = null, double t = 0)
    {
        ArgumentNullException.ThrowIfNull(system);
        RequireAgreement([states.Length, system.Dimension, h, steps, t], "The ranks differ in the length of the states, h, steps or t.");
        double[] all = Broadcast(states.ToArray(), 0);

        // A run of no steps checks the arguments. No rank may throw before all know, or the others would wait for ever.
        ArgumentException? refusal = null;
        double energy = 0;
        try
        {
            ArgumentOutOfRangeException.ThrowIfNegative(steps);
            if (options is { Cancellation.CanBeCanceled: true })
            {
                throw new ArgumentException("An ensemble on a cluster cannot be cancelled, since the other ranks would wait for ever.", nameof(options));
            }

            system.AdvanceEnsemble([], h, steps, t);
            system.AdvanceEnsemble(all, h, 0, t);
            energy = all.Length > 0 ? system.Energy(all.AsSpan(0, system.Dimension), t) : 0;
        }
        catch (ArgumentException error)
        {
            refusal = error;
        }

        if (Array.IndexOf(world.Allgather(refusal is null ? 0 : 1), 1) is var refusing and >= 0)
        {
            throw refusal ?? new ArgumentException($"Rank {refusing} refused its arguments or parameters.");
        }

        RequireAgreement([energy], "The ranks differ in the system or its parameters.", tolerance: 1e-12);
        int members = all.Length / system.Dimension;
        int First(int rank) => (int)((long)members * rank / Size);
        Range Share(int rank) => (First(rank) * system.Dimension)..(First(rank + 1) * system.Dimension);
        IReadOnlyList<MemberFailure> own = [];
        try
        {
            system.AdvanceEnsemble(all.AsSpan(Share(Rank)), h, steps, options ?? new(), t);
        }
        catch (EnsembleException error)
        {
            own = [.. error.Failures.Select(failure => failure with { Member = failure.Member + First(Rank) })];
        }

        var failures = new List<MemberFailure>();
        for (int rank = 0; rank < Size; rank++)
        {
            Broadcast(all[Share(rank)], rank).CopyTo(states[Share(rank)]);
            failures.AddRange(Decode(Broadcast(Encode(own), rank)));
        }

        if (failures.Count > 0)
        {
            throw new EnsembleException(failures);
        }
    }

    /// <summary>Leaves the job.</summary>
    public void Dispose() => environment.Dispose();

    // MPI.NET can send arrays of numbers, but no strings or objects.
    private static byte[] Encode(IReadOnlyList<MemberFailure> failures)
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

    private T[] Broadcast<T>(T[] values, int root)
        where T : unmanaged
    {
        int length = values.Length;
        world.Broadcast(ref length, root);
        values = Rank == root ? values : new T[length];
        if (length > 0)
        {
            world.Broadcast(ref values, root);
        }

        return values;
    }

    private void RequireAgreement(double[] values, string message, double tolerance = 0)
    {
        bool agrees = values.Zip(Broadcast(values, 0), (own, first) => own.Equals(first) || Math.Abs(own - first) <= tolerance * Math.Abs(first)).All(same => same);
        if (world.Allgather(agrees ? 0 : 1).Contains(1))
        {
            throw new ArgumentException(message);
        }
    }
}
