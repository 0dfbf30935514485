namespace HJ.Gallery.Paper;

/// <summary>A system of the paper at each order, with its start and its true state at the end time (Fehlberg 7(8) in 80-bit floats).</summary>
internal sealed record Experiment(string Name, IHamiltonianSystem[] Methods, double[] Start, double End, double[] Truth)
{
    public static Experiment[] All { get; } =
    [
        new("Rigid body", [new RigidBody2(), new RigidBody4(), new RigidBody6(), new RigidBody8()],
            [1.5, 0.1, 0], 5, [-1.489887157634958, 0.19583391241360615, -0.04342045903956023]),
        new(
            "Heavy top",
            [new HeavyTop1(), new HeavyTop2(), new HeavyTop3(), new HeavyTop4(), new HeavyTop5(), new HeavyTop6(), new HeavyTop7(), new HeavyTop8()],
            [1 / Math.Sqrt(3), 1 / Math.Sqrt(3), -1 / Math.Sqrt(3), 0.1, -1, 2],
            5,
            [0.6265350631031015, -0.15080519366740205, -0.7646643762235363, -0.03098992066609447, 1.2208296387238875, 1.9234478607608134]),
        new(
            "Elroy's beanie",
            [new Beanie1(), new Beanie2(), new Beanie3(), new Beanie4(), new Beanie5(), new Beanie6(), new Beanie7(), new Beanie8()],
            [1, -0.1, 0.1, 0.2, 1],
            10,
            [1.1715047078868666, 0.9017881564998176, -0.2062709733268176, 0.08632662140271276, 1]),
    ];

    public string FileName => string.Concat(Name.ToLowerInvariant().Where(letter => letter != '\'')).Replace(' ', '-');

    public double GlobalError(IHamiltonianSystem method, long steps)
    {
        double[] x = [.. Start];
        method.Advance(x, End / steps, steps);
        return MathNet.Numerics.Distance.Euclidean(x, Truth);
    }

    public double EnergyError(Sample sample) => Math.Abs(Methods[0].Energy(sample.State) - Methods[0].Energy(Start));

    public double CasimirError(Sample sample) => MathNet.Numerics.Distance.Chebyshev(Methods[0].Casimirs(sample.State), Methods[0].Casimirs(Start));
}
