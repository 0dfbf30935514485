namespace HJ.Tests.Sizes;

public class LargeSystemTests
{
    private const string Collocation = "Scheme = Scheme.Collocation, Order = 16";

    private static IHamiltonianSystem Bodies(double[] masses, string settings = Collocation) => Compiler.System(Chains.Bodies("nameof(masses)", settings), masses);

    [Fact]
    public void OneClassRunsTheFigureEightAndThePleiades()
    {
        // Simó's start and period for the orbit of Chenciner and Montgomery.
        const double X = 0.97000435669734, Y = -0.24308753153583, U = -0.93240737144104, V = -0.86473146092102;
        double[] eight = [X, Y, 0, -X, -Y, 0, 0, 0, 0, -U / 2, -V / 2, 0, -U / 2, -V / 2, 0, U, V, 0], x = [.. eight];
        Bodies([1, 1, 1]).Propagate(x, 0, 6.32591398292621);
        x.AssertClose(eight, 1e-7);

        Flow pleiades = Flow.Named("Pleiades");
        double[] InSpace(double[] plane) => [.. plane.Chunk(2).SelectMany(point => new[] { point[0], point[1], 0 })];
        x = InSpace(pleiades.X0);
        Bodies([1, 2, 3, 4, 5, 6, 7]).Propagate(x, 0, pleiades.States[^1].T);
        x.AssertClose(InSpace(pleiades.States[^1].X), 1e-9);
    }

    [Fact]
    public void ThousandsOfBodiesFeelEachOther()
    {
        (double[] masses, double[] x) = Chains.Planets(4096);
        IHamiltonianSystem system = Bodies(masses);
        Vec3 Position(int i) => new(x[3 * i], x[3 * i + 1], x[3 * i + 2]);
        double[] field = system.Field(x), end = system.After(x, 0.01);
        foreach (int i in new[] { 0, 1, 63, 64, 2000, 4095 })
        {
            Vec3 force = Enumerable.Range(0, masses.Length).Where(j => j != i)
                .Aggregate(Vec3.Zero, (sum, j) => sum + masses[i] * masses[j] * (Position(j) - Position(i)) / Math.Pow(Vec3.Distance(Position(i), Position(j)), 3));
            field[(3 * (4096 + i))..][..3].AssertClose([force.X, force.Y, force.Z], 1e-12 * force.Length());
        }

        Assert.Equal(system.Energy(x), system.Energy(end), 1e-12 * Math.Abs(system.Energy(x)));
    }

    [Theory]
    [InlineData("Gravity", 300)]
    [InlineData("AllOrderedPairs", 200)]
    [InlineData("Triples", 50)]
    [InlineData("EmbeddedAtoms", 250)]
    [InlineData("DensityArray", 250)]
    [InlineData("Drag", 250)]
    [InlineData("Vortices", 350)]
    [InlineData("Bonds", 8000)]
    [InlineData("MeanField", 100_000)]
    [InlineData("Spins", 30_000)]
    public void AnyNumberOfThreadsGivesTheSameBitsAndTheRightGradient(string name, int n)
    {
        IHamiltonianSystem system = Crowds.Named(name).Looped(n, "Scheme = Scheme.Collocation, Order = 12");
        double[] x = Crowd.Start(system), direction = [.. x.Select((_, i) => Math.Sin(i * 0.7))];
        x = name is "Bonds" or "MeanField" or "Spins" ? [.. x.Select((_, i) => Math.Sin(0.37 * i * i))] : x;
        x = name == "Vortices" ? [.. x.Select((_, i) => 0.4 * i + Math.Sin(i))] : x;
        double[] On(int threads)
        {
            using var limit = new ThreadLimit(threads);
            double[] gradient = new double[x.Length];
            system.Gradient(x, gradient);
            return [.. gradient, .. system.After(x, 1e-4)];
        }

        double[] alone = On(1);
        Assert.All([2, 5], threads => Assert.True(alone.SequenceEqual(On(threads))));
        double slope = Oracle.Jacobian(s => [system.Energy(x.Plus(s[0], direction))], [0], step: name == "MeanField" ? 1e-2 : 1e-4)[0];
        Assert.Equal(slope, alone.Zip(direction, (a, b) => a * b).Sum(), 1e-8 * (Math.Abs(slope) + Math.Abs(system.Energy(x))));
    }

    [Theory]
    [InlineData(256, "Scheme = Scheme.Collocation, Order = 12", 0.25, 4)]
    [InlineData(24, "Scheme = Scheme.Splitting, Order = 8", 0.025, 40)]
    [InlineData(24, "", 0, 0)]
    public void ASpinWaveHasItsExactFrequency(int side, string settings, double h, int steps)
    {
        // Each spin turns about z at 2·cos θ·(1 − cos k), for any angle θ.
        const double Angle = 0.4;
        IHamiltonianSystem magnet = Compiler.System(Chains.Lattice(settings), side);
        double[] x = Chains.SpinWave(side, turns: side / 8, Angle);
        if (steps > 0)
        {
            magnet.Advance(x, h, steps);
        }
        else
        {
            magnet.Propagate(x, 0, 1);
        }

        x.AssertClose(Chains.SpinWave(side, side / 8, Angle, phase: 2 * Math.Cos(Angle) * (1 - Math.Cos(Math.PI / 4))), 1e-13);
        magnet.Casimirs(x).AssertClose([.. Enumerable.Repeat(1.0, side * side)], 2e-15);
        Assert.Equal("|s[575]|^2", magnet.Describe().Casimirs[575]);
    }

    [Fact]
    public void AnEventAndACollisionAreFoundAmongBodies()
    {
        // Two unit masses fall together from rest at a distance of 2, which takes π/√2. A light one looks on from afar.
        IHamiltonianSystem system = Bodies([1, 1e-30, 1]);
        double[] x = [-1, 0, 0, 0, 1000, 0, 1, 0, 0, .. new double[9]];
        Trajectory halfway = system.SolveSection(x, 0, 2, (state, _) => state[0] + 0.5);
        Assert.Equal((Math.PI / 2 + 1) / Math.Sqrt(2), Assert.Single(halfway).Time, 1e-13);

        ConvergenceException error = Assert.Throws<ConvergenceException>(() => system.Propagate(x, 0, 3));
        Assert.Equal(FailureCause.Collision, error.Cause);
        Assert.Equal(Math.PI / Math.Sqrt(2), error.Time, 1e-9);
        Assert.Contains("q[2].X", error.Coordinates);
    }

    [Fact]
    public void ABarrierAtWhichTheForceHasUnderflowedIsNotMissed()
    {
        IHamiltonianSystem system = Compiler.System("""
            [Hamiltonian] public partial class C(double[] walls)
            {
                double H(double q, double p)
                {
                    double e = p * p / 2;
                    foreach (double wall in walls) e += Exp(-(q - wall) * (q - wall));
                    return e;
                }
            }
            """, new double[] { -5000, 777 });
        double[] x = [0, 1];
        system.Propagate(x, 0, 2000);
        Assert.Equal(-1, x[1], 1e-12);
    }

    [Theory]
    [InlineData(Collocation)]
    [InlineData("Scheme = Scheme.Splitting, Order = 8")]
    public void ALargeFixedSizeKeepsItsLoopsByItself(string settings)
    {
        (double[] masses, double[] x) = Chains.Planets(200);
        Assert.True(Compiler.Generate(Chains.Bodies("200", settings)).GeneratedText.Length < 100_000);
        Compiler.System(Chains.Bodies("200", settings), masses).After(x, 0.1, 5).AssertClose(Bodies(masses, settings).After(x, 0.1, 5), 1e-14);
    }

    [Fact]
    public void WhatNeedsADenseMatrixRefusesASizeThatItCannotHold()
    {
        IHamiltonianSystem magnet = Compiler.System(Chains.Lattice(""), 200);
        double[] x = Chains.SpinWave(200, 1, 0.1);
        Action[] calls = [() => magnet.LyapunovSpectrum(x, 0.1, 1), () => magnet.LyapunovExponents(x, 0, 1), () => magnet.FindEquilibrium(x), () => magnet.StepJacobian(x, 0.1, [])];
        Assert.All(calls, call => Assert.Matches(@"120000 × 120000 .* \d+\.\d GB", Assert.Throws<ArgumentException>(call).Message));
    }
}
