namespace HJ.Benchmarks.WorkPrecision;

/// <summary>The systems that are timed. Each has its vector field in Peers/heyoka.cpp, and the standard ones also in Peers/odeint.cpp.</summary>
internal static class Suites
{
    /// <summary>The end of a run that has no stored reference.</summary>
    public const double Span = 10_000;

    public static Flow[] Standard => [.. Flow.References.Take(7)];

    /// <summary>A dozen with other functions, brackets and frames, on regular orbits.</summary>
    public static Flow[] Further =>
    [
        Canonical("Satellite", "x y z u v w", "(u*u + v*v + w*w)/2 - (1 - (3*z*z/(x*x + y*y + z*z) - 1)/(1024*(x*x + y*y + z*z)))/Sqrt(x*x + y*y + z*z)", 1.1, 0, 0, 0, 0.7, 0.75),
        Canonical("Toda", "a b c u v w", "(u*u + v*v + w*w)/2 + Exp(a - b) + Exp(b - c) + Exp(c - a)", 0.5, 0, -0.3, 0.2, -0.5, 0.3),
        Flow.Named("CoupledMorse") with { States = [] },
        Canonical("Gyration", "x y u v", "(Pow(u + y*(0.5 + (x*x + y*y)/8), 2) + Pow(v - x*(0.5 + (x*x + y*y)/8), 2))/2", 1, 0, 0.3, 0.2),
        Flow.Named("Spins") with { H = "a*u + b*v + c*w/2", X0 = [0.6, 0, 0.8, 0, 0.8, -0.6] },
        Flow.Named("LotkaVolterra") with { States = [] },
        Custom("Affinities", "h e f x y", "e - f + (h*h + (e + f)*(e + f))/8 + (x*x + y*y)/4", ["h e 2*e", "h f -2*f", "e f h", "h x x", "h y -y", "e y x", "f x y"], 0.3, 0.5, -0.4, 0.6, 0.2),
        Canonical("PowTanh", "x y u v", "(u*u + v*v)/2 + Pow(1 + x*x + y*y, 0.7) + 0.3*Tanh(x*y)", 0.5, 0.1, 0, 0.3),
        Canonical("Trojan", "x y u v", "(u*u + v*v)/2 + y*u - x*v - 0.999/Sqrt(Pow(x + 0.001, 2) + y*y) - 0.001/Sqrt(Pow(x - 0.999, 2) + y*y)", 0.504, 0.871, -0.871, 0.504),
        Custom(
            "Vortices", "a u b v c w", "-(2*Log(Pow(a - b, 2) + Pow(u - v, 2)) + 1.5*Log(Pow(a - c, 2) + Pow(u - w, 2)) + 3*Log(Pow(b - c, 2) + Pow(v - w, 2)))/4",
            ["a u 1", "b v 0.5", "c w 1/1.5"], 1, 0, -0.5, 0.6, -0.4, -0.9),
        Flow.Named("Kirchhoff") with { H = "(m1*m1 + m2*m2 + m3*m3/2 + g1*g1/2 + g2*g2/2 + g3*g3)/2", States = [] },
        Canonical("DrivenAtan", "q p", "p*p/2 + q*Atan(q) + Cosh(q)/10 - 0.1*q*Sin(2.7*t)", 1, 0),
    ];

    private static Flow Custom(string name, string coordinates, string energy, string[] brackets, params double[] start) =>
        new(name, "AlgebroidKind.Custom", coordinates.Split(' '), energy, [.. brackets.Select(entry => entry.Split(' '))], start, []);

    private static Flow Canonical(string name, string coordinates, string energy, params double[] start) =>
        new(name, "AlgebroidKind.Canonical", coordinates.Split(' '), energy, [], start, []);
}
