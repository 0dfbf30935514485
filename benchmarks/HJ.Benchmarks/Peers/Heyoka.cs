using HJ.Benchmarks.WorkPrecision;

namespace HJ.Benchmarks.Peers;

/// <summary>heyoka's adaptive Taylor method, by Biscani and Izzo.</summary>
internal sealed class Heyoka(PeerProcess process) : IDisposable
{
    private const string Advice = """
        heyoka is left out. Build version 3.2.0 of github.com/bluescarni/heyoka with CMake into its folder 'build', with
        -DHEYOKA_WITH_SLEEF=ON, and set HJ_HEYOKA to the folder of its sources. On Debian it needs:
          apt-get install g++ cmake llvm-14-dev libboost-dev libboost-serialization-dev libfmt-dev libspdlog-dev libtbb-dev libsleef-dev zlib1g-dev
        """;

    /// <summary>The orders that its tolerances from 1e-4 to 1e-20 come to.</summary>
    private static IEnumerable<int> Orders => Enumerable.Range(7, 19);

    /// <summary>Builds and starts the peer, or says what to install and returns null.</summary>
    public static Heyoka? Start()
    {
        string root = Environment.GetEnvironmentVariable("HJ_HEYOKA") ?? "/usr/local";
        string[] flags =
        [
            "-std=c++17", "-O1", $"-I{root}/include", $"-I{root}/build/include", "-I/usr/lib/llvm-14/include", $"-L{root}/build",
            $"-Wl,-rpath,{root}/build", "-Wl,--allow-shlib-undefined", "-lheyoka", "-lfmt", "-lboost_serialization",
        ];
        return PeerProcess.Start("heyoka", flags, Advice) is { } process ? new(process) : null;
    }

    /// <summary>Its effort is its order.</summary>
    public Solver SolverOf(Flow flow) =>
        new("heyoka", Family.Heyoka, order => Run(flow, (int)order, 1)) { RunEnsemble = order => Run(flow, (int)order, Solver.Members), Dial = [.. Orders.Select(order => (double)order)] };

    /// <summary>The flow with its state at the end of a span, at round-off. Another order must give the same.</summary>
    public Flow WithReference(Flow flow, double end)
    {
        flow = flow with { States = [new(end, [])] };
        flow = flow with { States = [new(end, Ask(flow, 22, 1)[1..])] };
        double doubt = Run(flow, 20, 1).Error;
        return doubt < 1e-8 ? flow : throw new InvalidOperationException($"The reference for {flow.Name} is only good to {doubt:0e0}.");
    }

    public void Dispose() => process.Dispose();

    private Outcome Run(Flow flow, int order, int members)
    {
        double[] reply = Ask(flow, order, members);
        return Outcome.Of(flow, reply[0], reply[1..], $"order {order}");
    }

    private double[] Ask(Flow flow, int order, int members) =>
        process.Ask($"{flow.Name} {order} {members} {flow.States[^1].T} {string.Join(' ', Solver.Cloud(flow, members))}");
}
