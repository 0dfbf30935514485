namespace HJ.Tests.Adaptive;

/// <summary>Barriers, pulses, fly-bys and kinks, none of which the slopes before them give away.</summary>
public class HiddenFeatureTests
{
    private const string Cheap = "Scheme = Scheme.Collocation, Order = 2";

    [Theory]
    [InlineData(0)]
    [InlineData(1e-8)]
    public void ABarrierWhoseForceHasUnderflowedReflects(double tolerance) =>
        Plain.Line("p * p / 2 + Exp(-q * q)").At([-110, 1], 1000, tolerance: tolerance).AssertClose([-890.2781528868, -1], 1e-10 + 1e4 * tolerance);

    /// <summary>Each is higher than the kinetic energy of 1/2, so the particle must come back as fast as it came.</summary>
    [Theory]
    [InlineData("Exp(-1e6 * q * q)")]
    [InlineData("Exp(-Pow(q * q - 6050, 2))")]
    [InlineData("Exp(-Pow(q, 8))")]
    [InlineData("1 + Tanh(50 * q)")]
    [InlineData("Tanh(q + 3) - Tanh(q - 3)")]
    [InlineData("1 / Pow(Cosh(q / 4), 2)")]
    [InlineData("1 / (1 + Exp(-q / 4))")]
    [InlineData("1e-20 / (q * q)")]
    [InlineData("1 / (1 + Pow(1000 * q, 12))")]
    [InlineData("Pow(2, -q * q)")]
    [InlineData("(Abs(q) < 0.001 ? Pow(1 - 1e6 * q * q, 4) : 0)")]
    [InlineData("(q * q < 1 ? 3 * Exp(-1 / (1 - q * q)) : 0)")]
    [InlineData("Max(0, 1 - 1e6 * Abs(q))")]
    [InlineData("Pow(Max(0, q), 2.5)")]
    [InlineData("Pow(Cos(q / 100), 1000)")]
    public void EveryKindOfBarrierReflects(string potential)
    {
        IHamiltonianSystem system = Plain.Line("p * p / 2 + " + potential, Cheap);
        foreach (double to in new[] { 220, 300 })
        {
            double[] end = system.At([-110, 1], to);
            Assert.InRange(end[0], -400, -50);
            Assert.Equal(system.Energy([-110, 1]), system.Energy(end), 1e-11);
        }
    }

    [Fact]
    public void APulseIsFeltFromRest()
    {
        double amplitude = Math.Sqrt(Math.PI) * Math.Exp(-0.25);
        Plain.Line("(p * p + q * q) / 2 - q * Exp(-(t - 37) * (t - 37))").At([0, 0], 1000).AssertClose([amplitude * Math.Sin(963), amplitude * Math.Cos(963)], 1e-13);
    }

    /// <summary>The force is the pulse, so p ends as its integral.</summary>
    [Theory]
    [InlineData("Exp(-1e6 * (t - 700) * (t - 700))", 1.7724538509055160e-3)]
    [InlineData("(t > 700 && t < 700.0009765625 ? 1 : 0)", 0.0009765625)]
    [InlineData("(t % 100 < 0.125 ? 1 : 0)", 1.25)]
    [InlineData("Max(0, 1 - Abs(t - 333))", 1)]
    [InlineData("Pow(t / 1000, 9)", 100)]
    public void EveryKindOfPulseIsFelt(string pulse, double impulse) =>
        Assert.Equal(impulse, Plain.Line($"p * p / 2 - q * {pulse}", Cheap).At([0, 0], 1000)[1], 1e-9 * impulse);

    [Fact]
    public void AWeakFastDriveBesideAStrongSlowForceIsIntegrated()
    {
        // q̈ = −q + ε·sin(ωt) adds ε·(sin ωt − ω·sin t)/(1 − ω²) to the free motion.
        double[] end = Plain.Line("(p * p + q * q) / 2 - 1e-8 * q * Sin(200 * t)", Cheap).At([1, 0], 10);
        Assert.Equal(Math.Cos(10) + 1e-8 * (Math.Sin(2000) - 200 * Math.Sin(10)) / (1 - 200 * 200), end[0], 1e-14);
    }

    [Fact]
    public void AFlyByOfATinyBodyBendsThePathByRutherfordsAngle()
    {
        double[] end = Plain.Plane("p.LengthSquared() / 2 - 1e-12 / q.Length()", Cheap).At([-1e4, 1e-6, 1, 0], 2e4);
        Assert.Equal(-2 * Math.Atan(1e-6), Math.Atan2(end[3], end[2]), 1e-15);
    }

    [Theory]
    [InlineData("Abs(q)")]
    [InlineData("(q > 0 ? q : -q) + (q > 5 ? Sqrt(q - 5) : 0)")]
    [InlineData("q * Sign(q)")]
    [InlineData("Abs(q - 4 * Round(q / 4))")]
    [InlineData("Abs(q + 2 - 4 * Floor((q + 2) / 4) - 2)")]
    public void ABallInAVKeepsItsPeriodToRoundOff(string potential)
    {
        Trajectory run = Plain.Line("p * p / 2 + " + potential, Cheap).Solve([1, 0], 0, 400 * Math.Sqrt(2));
        run.End.State.AssertClose([1, 0], 1e-11);
        Assert.Equal(200, run.Count(sample => Math.Abs(sample.State[0]) < 1e-13));
    }

    [Fact]
    public void AKinkThatIsOnlyGrazedIsFound()
    {
        // Beyond q = 1 the centre of the oscillation moves from 0 to −1.
        const double Amplitude = 1 + 1e-6;
        double speed = Math.Sqrt(Amplitude * Amplitude - 1), period = Math.PI + 2 * Math.Asin(1 / Amplitude) + 2 * Math.Atan(speed / 2);
        Plain.Line("(p * p + q * q) / 2 + Max(0, q - 1)", Cheap).At([0, Amplitude], 50 * period).AssertClose([0, Amplitude], 1e-10);
    }

    [Fact]
    public void AnOrbitPassesThroughTheTipOfACone() =>
        Plain.Plane("p.LengthSquared() / 2 + q.Length()", Cheap).At([0.6, 0.8, 0, 0], 12 * Math.Sqrt(2)).AssertClose([0.6, 0.8, 0, 0], 1e-7);

    [Fact]
    public void ARemovableSingularityIsCrossed()
    {
        IHamiltonianSystem system = Plain.Line("p * p / 2 - Sin(q) / q", Cheap);
        double[] end = system.At([1, 0], 20);
        Assert.Equal(system.Energy([1, 0]), system.Energy(end), 1e-9);
    }
}
