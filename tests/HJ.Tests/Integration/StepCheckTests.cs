namespace HJ.Tests.Integration;

/// <summary>A fixed step that plainly does not resolve the motion throws, and a coarse but sound one does not.</summary>
public class StepCheckTests
{
    private const string Oscillator = "(p * p + q * q) / 2", Gauss = "Scheme = Scheme.Collocation, Order = 16";

    // The step of AdvanceTo for 0.1 over one orbit. With it, collocation converges at the pericentre of an orbit with e = 0.99.
    private const double H = 2 * Math.PI / 63;

    public static TheoryData<string> Schemes => ["", Gauss, "Scheme = Scheme.Collocation, Order = 2", "Scheme = Scheme.Splitting, Order = 2", "Scheme = Scheme.Splitting, Order = 8"];

    [Theory]
    [MemberData(nameof(Schemes))]
    public void APericentreThatIsSteppedOverThrows(string settings)
    {
        double[] x = Plain.Apocentre(0.99);
        ConvergenceException error = Assert.Throws<ConvergenceException>(() => Plain.Kepler(settings).AdvanceTo(x, 0.1, 0, 2 * Math.PI));
        Assert.Contains("Propagate", error.Message, StringComparison.Ordinal);
        Assert.InRange(error.Time, 2.7, Math.PI);
        x[..2].AssertClose(Plain.OnEllipse(0.99, error.Time)[..2], 0.05);
    }

    [Theory]
    [MemberData(nameof(Schemes))]
    public void AWallThatIsCrossedThrows(string settings)
    {
        foreach (double start in new[] { -10.3, -10.5, -10.9 })
        {
            double[] x = [start, 10];
            Exception? error = Record.Exception(() => Plain.Line("p * p / 2 + 0.01 / (q * q)", settings).Advance(x, 0.1, 1000));
            Assert.Contains("Propagate", Assert.IsType<ConvergenceException>(error).Message, StringComparison.Ordinal);
            Assert.InRange(x[0], -2, 0);
        }
    }

    [Fact]
    public void EveryKindOfRunIsCheckedAndGoesBackToTheLastGoodState()
    {
        IHamiltonianSystem kepler = Plain.Kepler(Gauss);
        double[] start = Plain.Apocentre(0.99), x = [.. start];
        ConvergenceException error = Assert.Throws<ConvergenceException>(() => kepler.Advance(x, H, 1000));
        Assert.Equal((FailureCause.UnresolvedStep, 32), (error.Cause, error.StepNumber));

        RunFailedException failed = Assert.Throws<RunFailedException>(() => kepler.Integrate(start, H, 0, 32 * Math.PI));
        Assert.Equal((32, error.Time), (failed.Trajectory.Count, failed.Trajectory.End.Time));
        failed.Trajectory.End.State.AssertClose(x, 1e-13);

        double[] members = [.. Plain.Apocentre(0.1), .. start];
        Assert.Equal(1, Assert.Single(Assert.Throws<EnsembleException>(() => kepler.AdvanceEnsemble(members, H, 1000)).Failures).Member);
        members.AssertClose([.. Plain.OnEllipse(0.1, 1000 * H), .. x], 1e-11);

        var stepper = new Stepper(kepler, start, H);
        Assert.Throws<ConvergenceException>(() => Enumerable.Range(0, 1000).ToList().ForEach(_ => stepper.Advance()));
        Assert.Equal(31, stepper.Steps);
        stepper.State.ToArray().AssertClose(x, 1e-13);

        double[] tangent = [1, 0, 0, 0], expected = [1, 0, 0, 0];
        Assert.Throws<ConvergenceException>(() => kepler.AdvanceTangents([.. start], tangent, H, 1000));
        kepler.AdvanceTangents([.. start], expected, H, 31);
        Assert.Equal(expected, tangent);
    }

    [Fact]
    public void StepIsThePlainMapAndTheCheckCanBeSwitchedOff()
    {
        IHamiltonianSystem kepler = Plain.Kepler(Gauss);
        double[] x = Plain.Apocentre(0.99);
        for (int i = 0; i < 63; i++)
        {
            kepler.Step(x, H);
        }

        Assert.InRange(kepler.Energy(x), 1, 1000);
        Plain.Kepler(Gauss + ", ChecksStep = false").After(Plain.Apocentre(0.99), H, 63).AssertClose(x, 1e-6);
    }

    [Fact]
    public void AnUnstableSplittingThrowsBeforeItOverflows() => Assert.Equal(
        FailureCause.UnresolvedStep,
        Assert.Throws<ConvergenceException>(() => Plain.Line(Oscillator, "Scheme = Scheme.Splitting, Order = 2").Advance([1, 0], 2.1, 50)).Cause);

    [Theory]
    [InlineData(Oscillator, "Scheme = Scheme.Splitting, Order = 2", 1.5, 1)]
    [InlineData(Oscillator, "Order = 1, Chart = Chart.TypeII", 0.7, 1)]
    [InlineData("p * p / 2 + Cos(q)", "Order = 1, Chart = Chart.TypeII", 0.3, 1e-6)]
    [InlineData("p * p / 2 + q", "Order = 1, Chart = Chart.TypeII", 0.5, 0)]
    [InlineData("p * p / 2 + Abs(q)", "Scheme = Scheme.Splitting, Order = 2", 0.1, 1)]
    [InlineData("p * p / 2 - Sin(q) / q", "Scheme = Scheme.Splitting, Order = 2", 0.3, 1)]
    [InlineData(Oscillator + " - q * Sin(t)", "Scheme = Scheme.Splitting, Order = 2", 1, 0)]
    [InlineData(Oscillator + " - 5 * q * Exp(-(t - 37) * (t - 37))", Gauss, 1.5, 0.1)]
    public void ACoarseButSoundRunIsThePlainMap(string energy, string settings, double h, double q)
    {
        foreach (long steps in new[] { 2, 3, 5, 11, 100, 20_000 })
        {
            Assert.Equal(Plain.Line(energy, settings + ", ChecksStep = false").After([q, 0], h, steps), Plain.Line(energy, settings).After([q, 0], h, steps));
        }
    }

    [Fact]
    public void AStepFarFromTheOriginConvergesOrThrows()
    {
        // A long step's iteration magnifies the last bit of q, which is 1.2e-7, by about cosh h/10.
        IHamiltonianSystem far = Plain.Line("(p * p + (q - 1e9) * (q - 1e9)) / 2", Gauss);
        for (double h = 6; h < 14; h += 0.2)
        {
            double[] x = [1e9 + 1, 0];
            if (far.TryStep(x, h))
            {
                x.AssertClose([1e9 + Math.Cos(PadeAngle(h)), -Math.Sin(PadeAngle(h))], 2e-4);
            }
            else
            {
                Assert.InRange(h, 7, 14);
            }
        }
    }

    /// <summary>Gauss's step of an oscillator turns by twice the argument of the numerator of the (8, 8) Padé approximant of exp(ih).</summary>
    private static double PadeAngle(double h)
    {
        System.Numerics.Complex term = 1, sum = 1;
        for (int k = 1; k <= 8; k++)
        {
            sum += term *= new System.Numerics.Complex(0, h) * (9 - k) / (k * (17 - k));
        }

        return 2 * sum.Phase;
    }
}
