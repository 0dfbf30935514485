namespace HJ.Benchmarks.Peers;

/// <summary>The integrators of REBOUND, by Rein and others, as rebound.cpp numbers them.</summary>
internal enum ReboundMethod { Ias15, WHFast, CorrectedWHFast }

/// <summary>The N-body code REBOUND.</summary>
internal sealed class Rebound(PeerProcess process) : IDisposable
{
    private const string Advice = """
        REBOUND is left out. Compile the folder src of github.com/hannorein/rebound with -O3 -march=native -DAVX512 into an
        archive librebound.a beside that folder, and set HJ_REBOUND to the folder that has both.
        """;

    /// <summary>Builds and starts the peer, or says what to install and returns null.</summary>
    public static Rebound? Start()
    {
        string root = Environment.GetEnvironmentVariable("HJ_REBOUND") ?? "/usr/local";
        return PeerProcess.Start("rebound", ["-O2", "-march=native", "-DAVX512", "-fpermissive", $"-I{root}/src", $"{root}/librebound.a", "-lm"], Advice) is { } process ? new(process) : null;
    }

    /// <summary>The time of a run from positions and momenta, and the positions at its end.</summary>
    public (double Seconds, double[] Positions) Run(ReboundMethod method, double setting, double span, double[] masses, double[] x)
    {
        IEnumerable<double> Body(int i) => [masses[i], .. x.Skip(3 * i).Take(3), .. x.Skip(3 * (masses.Length + i)).Take(3).Select(p => p / masses[i])];
        double[] reply = process.Ask($"{(int)method} {setting} {span} {masses.Length} {string.Join(' ', Enumerable.Range(0, masses.Length).SelectMany(Body))}");
        return (reply[0], reply[1..]);
    }

    public void Dispose() => process.Dispose();
}
