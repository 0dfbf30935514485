namespace HJ.Gallery.Runs;

/// <summary>A picture of each of the other models.</summary>
internal static class Orbits
{
    public static void Run(Pictures pictures)
    {
        void Draw(string name, Plot plot, IHamiltonianSystem system, Trajectory run, int curves, Func<Sample, int, Coordinates> point)
        {
            Enumerable.Range(0, curves).ToList().ForEach(i => plot.Add.ScatterLine(run.Select(sample => point(sample, i)).ToArray(), Charts.ColorOf(i)));
            pictures.Save(name, plot);
            Console.WriteLine($"    {system.MeasureDrift(run)[0]}");
        }

        var planets = new OuterSolarSystem();
        Draw("outer-solar-system", Charts.Linear("The outer planets for 550 years", "x from the Sun (AU)", "y (AU)"),
            planets, planets.Integrate(planets.Start(), 100, 0, 200_000), 6,
            (sample, i) => new(sample.State[3 * i] - sample.State[0], sample.State[3 * i + 1] - sample.State[1]));

        var vortices = new PointVortices([1, -1, 1, -1]);
        Draw("point-vortices", Charts.Linear("Two pairs of vortices leapfrog", "x", "y"), vortices, vortices.Integrate([0, 1, 0, -1, 0, 0.5, 0, -0.5], 0.05, 0, 40), 4,
            (sample, i) => new(sample.State[2 * i], sample.State[2 * i + 1]));

        var mirror = new MagneticMirror(mass: 1, charge: 1, b0: 1, length: 10);
        Trajectory bouncing = mirror.Integrate(mirror.Start(new(0.5, 0, 0), new(0, -0.5, 0.5)), 0.1, 0, 126);
        pictures.Save("magnetic-mirror", bouncing.PlotCoordinates("r.X", "r.Z").Titled("A particle bounces in a magnetic mirror"));

        var coils = new Coils(current: 100);
        Vec3 start = new(0.3, 0, 0), momentum = new Vec3(0, -1, 0.6) + coils.VectorPotential(start);
        Trajectory trapped = coils.Solve(coils.ToState(r: start, p: momentum), 0, 6, new() { Samples = 3001 });
        pictures.Save("coils", trapped.PlotOrbit("r.Z", "r.X").Titled("A particle is trapped between two coils"), coils.PlotDrift(trapped));

        var chain = new FputChain(alpha: 0.25);
        double[] plucked = [.. Enumerable.Range(0, 2 * FputChain.Count).Select(i => i < FputChain.Count ? FputChain.Mode(1, i) : 0)];
        Draw("fput-recurrence", Charts.Linear("The first four modes of an FPUT chain", "t", "energy"), chain, chain.Integrate(plucked, 0.25, 0, 12_000, new() { Every = 80 }), 4,
            (sample, i) => new(sample.Time, FputChain.ModeEnergy(sample.State, i + 1)));

        var spins = new SpinChain(exchange: 1, field: 0.2);
        double[] tilted = [1, 0, 0, .. Enumerable.Range(3, 3 * SpinChain.Count - 3).Select(i => i % 3 == 2 ? 1.0 : 0)];
        Draw("spin-chain", Charts.Linear("One tilted spin spreads along a ring", "t", "z component, stacked by site"),
            spins, spins.Integrate(tilted, 0.05, 0, 12), SpinChain.Count / 2 + 1,
            (sample, i) => new(sample.Time, sample.State[3 * i + 2] + 0.1 * i));
    }
}
