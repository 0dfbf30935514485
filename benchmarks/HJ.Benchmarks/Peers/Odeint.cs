using HJ.Benchmarks.WorkPrecision;

namespace HJ.Benchmarks.Peers;

/// <summary>Boost.odeint.</summary>
internal sealed class Odeint(PeerProcess process) : IDisposable
{
    private const string Advice = "Boost.odeint is left out. It needs g++ and Boost's headers; on Debian: apt-get install g++ libboost-dev";

    /// <summary>Builds and starts the peer, or says what to install and returns null.</summary>
    public static Odeint? Start() => PeerProcess.Start("odeint", ["-O3", "-march=native", "-fno-math-errno", "-DNDEBUG"], Advice) is { } process ? new(process) : null;

    public IEnumerable<Solver> Solvers(Flow flow) =>
    [
        new("odeint Fehlberg 7(8), fixed", Family.Odeint, steps => Run(flow, "fixed", Math.Round(steps))),

        // The tolerance falls with the effort as the error of an eighth-order method would.
        new("odeint Fehlberg 7(8), adaptive", Family.Odeint, effort => Run(flow, "adaptive", Tolerance(effort))) { LargestEffort = 100_000 },
        new("odeint Bulirsch–Stoer", Family.Odeint, effort => Run(flow, "extrapolation", Tolerance(effort))) { LargestEffort = 50_000 },
    ];

    public void Dispose() => process.Dispose();

    private static double Tolerance(double effort) => 1e-6 * Math.Pow(effort / Solver.SmallestEffort, -6.5);

    private double[] Ask(Flow flow, string stepper, double setting) =>
        process.Ask($"{flow.Name} {stepper} {setting} {flow.States[^1].T} {string.Join(' ', flow.X0)}");

    private Outcome Run(Flow flow, string stepper, double setting)
    {
        double[] reply = Ask(flow, stepper, setting);
        return Outcome.Of(flow, reply[0], reply[1..], stepper == "fixed" ? $"h = {flow.States[^1].T / setting:g3}" : $"tol = {setting:0.0e0}");
    }
}
