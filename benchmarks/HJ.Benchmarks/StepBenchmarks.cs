using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using HJ.Benchmarks.WorkPrecision;
using Perfolizer.Horology;

namespace HJ.Benchmarks;

/// <summary>The paper's three systems at Taylor order 8: a step alone, a step of a member of an ensemble on one core, and the generator.</summary>
[MemoryDiagnoser]
public class StepBenchmarks
{
    private const int Steps = 200, Members = 16;
    private static readonly EnsembleOptions OneCore = new() { MaxDegreeOfParallelism = 1 };

    private IHamiltonianSystem system = null!;
    private double[] starts = [], states = [];
    private string source = "";

    [Params("RigidBody", "HeavyTop", "ElroysBeanie")]
    public string System { get; set; } = "";

    [Params(Chart.Auto, Chart.TypeII)]
    public Chart Chart { get; set; }

    public static void Run() =>
        BenchmarkRunner.Run<StepBenchmarks>(DefaultConfig.Instance.WithArtifactsPath(Path.Combine("artifacts", "benchmarks"))
        .HideColumns("Error", "RatioSD", "Alloc Ratio", "Gen0", "Gen1", "Gen2")
        .AddJob(Job.Default.WithToolchain(InProcessEmitToolchain.Instance).WithWarmupCount(3).WithIterationCount(7).WithIterationTime(TimeInterval.FromMilliseconds(150))));

    [GlobalSetup]
    public void Build()
    {
        Flow flow = Flow.Named(System);
        (source, starts, states) = (flow.Source($"Hamiltonian(Order = 8, Chart = Chart.{Chart})"), Solver.Cloud(flow, Members), Solver.Cloud(flow, Members));
        system = Compiler.System(source);
        Alone();
        Ensemble();
    }

    [Benchmark(Baseline = true, OperationsPerInvoke = Steps * Members)]
    public void Alone()
    {
        starts.CopyTo(states, 0);
        for (int member = 0; member < Members; member++)
        {
            system.Advance(states.AsSpan(member * system.Dimension, system.Dimension), 0.05, Steps);
        }
    }

    [Benchmark(OperationsPerInvoke = Steps * Members)]
    public void Ensemble()
    {
        starts.CopyTo(states, 0);
        system.AdvanceEnsemble(states, 0.05, Steps, OneCore);
    }

    /// <summary>Reading, deriving and writing the class, in a compiler that is warm.</summary>
    [Benchmark]
    public object Generator() => Compiler.Driver().RunGenerators(Compiler.Project(source));
}
