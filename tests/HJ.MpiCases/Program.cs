// What can go wrong on two ranks. .ci/mpi runs each case under each launcher, and checks the output and the exit code.
using HJ;
using HJ.Mpi;

try
{
    using Cluster cluster = Cluster.Start();
    bool isOdd = cluster.Rank == 1;
    double[] states = [0, 0, 1, 0], many = [.. Enumerable.Repeat(states, 200).SelectMany(x => x)];
    switch (args[0])
    {
        case "unhandled" when isOdd:
            throw new NotSupportedException("the disk is full");
        case "caught" when isOdd:
            throw new IOException("the disk is full");
        case "early" when isOdd:
            return 0;
        case "parameters":
            // The first member is at rest, where the energies agree.
            return Refusal(() => cluster.AdvanceEnsemble(new Spring(isOdd ? 2 : 1), states, 0.1, 10), states);
        case "outside":
            return Refusal(() => cluster.PropagateEnsemble(new Faulty(isOdd), many, 0, 500), many);
        case "cancel":
            return Cancel(cluster, many);
        case "work":
            return ShareByWork(cluster);
    }

    cluster.AdvanceEnsemble(new Spring(1), states, 0.1, 10);
    return 0;
}
catch (IOException error)
{
    Console.Error.WriteLine(error.Message);
    return 3;
}

// The call must throw on this rank too, and leave the states alone.
static int Refusal(Action call, double[] states)
{
    double[] before = [.. states];
    try
    {
        call();
        return 1;
    }
    catch (Exception error) when (error is ArgumentException or InvalidOperationException or IOException)
    {
        Console.WriteLine(error.Message);
        return states.SequenceEqual(before) ? 0 : 1;
    }
}

// Each member must be where its own time says: at (cos t, −sin t) times its start.
static int Cancel(Cluster cluster, double[] states)
{
    using var source = new CancellationTokenSource(TimeSpan.FromSeconds(1));
    double[] start = [.. states];
    try
    {
        cluster.PropagateEnsemble(new Spring(1), states, 0, 1e12, options: new() { Cancellation = source.Token });
        return 1;
    }
    catch (EnsembleCanceledException cancelled)
    {
        Console.WriteLine(cancelled.Message);
        return cancelled.Times.Index().All(each => Math.Abs(states[2 * each.Index] - start[2 * each.Index] * Math.Cos(each.Item)) < 1e-7) ? 0 : 1;
    }
}

// Every second member swings a hundred times as fast as the rest. Each rank must get a fair part of those.
static int ShareByWork(Cluster cluster)
{
    var well = new Well();
    double[] shared = [.. Enumerable.Range(0, 400).SelectMany(i => new[] { i % 2 == 0 ? 100 + 0.01 * i : 1, 0 })], alone = [.. shared];
    cluster.PropagateEnsemble(well, shared, 0, 20, options: new() { MaxDegreeOfParallelism = 1 });
    long own = well.Calls;
    well.PropagateEnsemble(alone, 0, 20, new EnsembleOptions { MaxDegreeOfParallelism = 1 });
    double share = (double)own / (well.Calls - own);
    Console.WriteLine($"Rank {cluster.Rank} did {share:p0} of the work.");
    return shared.SequenceEqual(alone) && share is > 0.2 and < 0.8 ? 0 : 1;
}

[Hamiltonian]
internal sealed partial class Spring(double stiffness)
{
    private double H(double q, double p) => (p * p + stiffness * q * q) / 2;
}

[Hamiltonian]
internal sealed partial class Well
{
    public long Calls { get; private set; }

    private static double H(double q, double p) => p * p / 2 + q * q * q * q / 4;

    [Force("p")]
    private double Count(double q) => Counted(q);

    [Derivative(nameof(Counted))]
    private double Counted(double q) => 0 * q * Calls++;
}

[Hamiltonian]
internal sealed partial class Faulty(bool breaks)
{
    private static double H(double q, double p) => (p * p + q * q) / 2;

    [Force("p")]
    private double Push([Time] double t) => Read(t);

    [Derivative(nameof(Read))]
    private double Read(double t) => breaks && t > 1 ? throw new IOException("the disk is full") : 0;
}
