using HJ.Models;

namespace HJ.Tests.Integration;

public class SampleTests
{
    [Fact]
    public void TheOuterSolarSystemReachesItsReferenceState()
    {
        var system = new OuterSolarSystem();
        ReferenceTests.AssertOnOwnScale(system.After(system.Start(), 200, 100), Flow.Named("OuterSolarSystem").States[0].X, 1e-12);
    }

    [Fact]
    public void ASpinWaveHasItsFrequency()
    {
        // S_j = (a·cos(kj − ωt), a·sin(kj − ωt), c) solves ṡ = s × ∂H/∂s with ω = −(2Jc(1 − cos k) + B).
        const double Exchange = 0.7, Field = 0.2, K = 3 * Math.Tau / SpinChain.Count;
        double omega = -(2 * Exchange * 0.8 * (1 - Math.Cos(K)) + Field);
        double[] Wave(double t) => [.. Enumerable.Range(0, SpinChain.Count).SelectMany(j => new[] { 0.6 * Math.Cos(K * j - omega * t), 0.6 * Math.Sin(K * j - omega * t), 0.8 })];
        new SpinChain(Exchange, Field).After(Wave(0), 0.05, 100).AssertClose(Wave(5), 1e-12);
    }

    [Fact]
    public void ASquareOfVorticesTurnsAtThomsonsRate()
    {
        // Ω = (n − 1)Γ/(4πR²).
        static double[] Square(double angle) => [.. Enumerable.Range(0, 4).SelectMany(i => new[] { Math.Cos(angle + i * Math.PI / 2), Math.Sin(angle + i * Math.PI / 2) })];
        new PointVortices([2, 2, 2, 2]).After(Square(0), 0.25, 40).AssertClose(Square(10 * 3 * 2 / (4 * Math.PI)), 1e-13);
    }

    [Fact]
    public void TheMirrorTurnsAParticleBackWhereItsMomentSays()
    {
        // With a pitch of 45° it turns where B has doubled, at z = L. The angular momentum about the axis is exact.
        var mirror = new MagneticMirror(mass: 1, charge: 1, b0: 1, length: 10);
        double[] start = mirror.Start(new(0.08, 0, 0), new(0, -0.05, 0.05));
        double[] end = mirror.Integrate(start, 0.2, 0, 1000, new() { Times = [], Events = [new((x, _) => x[5], stops: true)] }).End.State;
        Assert.Equal(10, end[2], 1e-3);
        Assert.Equal(start[0] * start[4] - start[1] * start[3], end[0] * end[4] - end[1] * end[3], 1e-15);
    }

    [Fact]
    public void TheChainHasItsNormalModesAndItsRecurrence()
    {
        static double[] Mode(int k, double t) =>
            [.. new[] { Math.Cos(FputChain.Frequency(k) * t), -FputChain.Frequency(k) * Math.Sin(FputChain.Frequency(k) * t) }.SelectMany(size =>
                Enumerable.Range(0, FputChain.Count).Select(i => size * FputChain.Mode(k, i)))];
        new FputChain(alpha: 0).After(Mode(5, 0), 0.1, 100).AssertClose(Mode(5, 10), 1e-11);

        // The report of 1955: the first mode gives its energy away, and has nearly all of it back after about 157 periods.
        double[] shares = [.. new FputChain(alpha: 0.25).Stream(Mode(1, 0), 0.25, 0, 11_000, new() { Every = 400 })
            .Select(sample => FputChain.ModeEnergy(sample.State, 1) / FputChain.ModeEnergy(Mode(1, 0), 1))];
        Assert.InRange(shares.Min(), 0, 0.2);
        Assert.InRange(shares[90..].Max(), 0.95, 1.01);
    }

    [Fact]
    public void TheFluidKeepsAllItsCasimirs()
    {
        var fluid = new ZeitlinFluid();
        double[] start = [.. Enumerable.Range(0, fluid.Dimension).Select(i => 0.2 * Math.Sin(1 + i * i))], end = fluid.After(start, 0.2, 300);
        Assert.Equal(ZeitlinFluid.N - 1, fluid.Describe().Casimirs.Count);
        Assert.Equal(start.Sum(u => u * u), fluid.Casimirs(start)[0], 1e-14);
        Assert.InRange(end.Distance(start), 0.3, 2);
        fluid.Casimirs(end).AssertClose(fluid.Casimirs(start), 1e-12);
    }
}
