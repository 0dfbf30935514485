// Stars of the Hénon–Heiles potential, shared among the ranks and checked against one process.
//   dotnet build -c Release samples/Cluster
//   mpiexec -n 2 artifacts/bin/Cluster/release/Cluster
using HJ;
using HJ.Mpi;

const int Members = 101;
try
{
    using Cluster cluster = Cluster.Start();
    var galaxy = new Galaxy();

    // The last few stars of every twenty are fast enough to escape, and then fail.
    double[] shared = [.. Enumerable.Range(0, Members).SelectMany(i => new[] { 0, 0.001 * i, 0.1, 0.034 * (i % 20) })], alone = [.. shared];
    IReadOnlyList<MemberFailure> failures = FailuresOf(() => cluster.AdvanceEnsemble(galaxy, shared, h: 0.5, steps: 20_000, new() { MaxDegreeOfParallelism = 1 }));
    bool agree = FailuresOf(() => galaxy.AdvanceEnsemble(alone, h: 0.5, steps: 20_000)).SequenceEqual(failures) && shared.SequenceEqual(alone);
    Console.WriteLine($"Rank {cluster.Rank} of {cluster.Size}: {failures.Count} of {Members} stars escaped. The results {(agree ? "equal" : "differ from")} those of one process.");
    return agree ? 0 : 1;
}
catch (PlatformNotSupportedException error)
{
    Console.Error.WriteLine(error.Message);
    return 2;
}

static IReadOnlyList<MemberFailure> FailuresOf(Action run)
{
    try
    {
        run();
        return [];
    }
    catch (EnsembleException error)
    {
        return error.Failures;
    }
}

[Hamiltonian(Scheme = Scheme.Collocation, Order = 12)]
internal sealed partial class Galaxy
{
    private static double H(Vec2 q, Vec2 p) => (p.LengthSquared() + q.LengthSquared()) / 2 + q.X * q.X * q.Y - Math.Pow(q.Y, 3) / 3;
}
