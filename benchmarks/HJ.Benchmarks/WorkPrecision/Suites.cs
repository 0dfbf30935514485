namespace HJ.Benchmarks.WorkPrecision;

/// <summary>The systems that are timed. Each has its vector field in Peers/odeint.cpp.</summary>
internal static class Suites
{
    /// <summary>The end of a run that has no stored reference.</summary>
    public const double Span = 10_000;

    public static Flow[] Standard => [.. Flow.References.Take(7)];

    /// <summary>Other functions and other brackets, on regular orbits.</summary>
    public static Flow[] Further =>
    [
        Canonical("Satellite", "x y z u v w", "(u*u + v*v + w*w)/2 - (1 - (3*z*z/(x*x + y*y + z*z) - 1)/(1024*(x*x + y*y + z*z)))/Sqrt(x*x + y*y + z*z)", 1.1, 0, 0, 0, 0.7, 0.75),
        Canonical("Toda", "a b c u v w", "(u*u + v*v + w*w)/2 + Exp(a - b) + Exp(b - c) + Exp(c - a)", 0.5, 0, -0.3, 0.2, -0.5, 0.3),
        Flow.Named("CoupledMorse") with { States = [] },
        Canonical("Gyration", "x y u v", "(Pow(u + y*(0.5 + (x*x + y*y)/8), 2) + Pow(v - x*(0.5 + (x*x + y*y)/8), 2))/2", 1, 0, 0.3, 0.2),
        Flow.Named("Spins") with { H = "a*u + b*v + c*w/2", X0 = [0.6, 0, 0.8, 0, 0.8, -0.6] },
        Flow.Named("LotkaVolterra") with { States = [] },
    ];

    private static Flow Canonical(string name, string coordinates, string energy, params double[] start) =>
        new(name, "AlgebroidKind.Canonical", coordinates.Split(' '), energy, [], start, []);
}
