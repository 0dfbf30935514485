namespace HJ.Tests.Analysis;

public class EventTests
{
    private static readonly CollocationPendulum Swing = new();

    [Theory]
    [MemberData(nameof(Methods.Schemes), MemberType = typeof(Methods))]
    public void ThePendulumsPeriodIsTheEllipticIntegral(Scheme scheme)
    {
        Trajectory section = Pendulum.Under(scheme).System.PoincareSection([2, 0], 0.025, 0, 26, (x, _) => x[0]);
        section.Select(sample => sample.Time).ToArray().AssertClose([0.75 * Period(2), 1.75 * Period(2), 2.75 * Period(2)], 1e-12);
        Assert.All(section, sample => Assert.Equal(0, sample.State[0], 1e-15));
    }

    [Theory]
    [InlineData(CrossingDirection.Both, 7, new[] { 0.25, 0.75 })]
    [InlineData(CrossingDirection.Falling, 7, new[] { 0.25 })]
    [InlineData(CrossingDirection.Rising, 7, new[] { 0.75 })]
    [InlineData(CrossingDirection.Rising, -7, new[] { -0.25 })]
    [InlineData(CrossingDirection.Falling, -7, new[] { -0.75 })]
    public void ADirectionIsTakenAsTimeIncreases(CrossingDirection direction, double to, double[] periods) =>
        Swing.PoincareSection([1, 0], 0.2, 0, to, (x, _) => x[0], direction).Select(sample => sample.Time / Period(1)).ToArray().AssertClose(periods, 1e-13);

    [Fact]
    public void AStartOnTheSurfaceIsNoCrossingSoAStoppedRunCanGoOn()
    {
        var options = new RunOptions { Events = [new((x, _) => x[1], stops: true)] };
        Sample end = new(0, [1, 0]);
        for (int swing = 1; swing <= 6; swing++)
        {
            Trajectory run = Swing.Integrate(end.State, 0.2, end.Time, 100, options);
            end = run.End;
            Assert.Equal(swing * Period(1) / 2, end.Time, 1e-12);
            Assert.Same(options.Events[0], end.Event);
            Assert.InRange(run[^1].Time, end.Time - 0.2, end.Time);
        }

        Assert.Empty(Swing.PoincareSection([Math.PI, 1], 0.2, 0, 1, (x, _) => Math.Sin(x[0]), CrossingDirection.Both));
    }

    [Fact]
    public void EventsInOneStepComeInOrderAndOneAtAStepsEndComesOnce()
    {
        RunEvent late = new((_, t) => t - 0.45), stop = new((_, t) => t - 0.35, stops: true), early = new((_, t) => Math.Pow(t - 0.3, 3)), exact = new((_, t) => t - 0.25);
        Sample[] samples = [.. Swing.Stream([1, 0], 0.25, 0, 1, new() { Times = [0.32, 0.4], Events = [late, stop, early, exact] })];
        Assert.Equal([exact, early, null, stop], samples.Select(sample => sample.Event));
        samples.Select(sample => sample.Time).ToArray().AssertClose([0.25, 0.3, 0.32, 0.35], 1e-15);
    }

    [Fact]
    public void AFunctionThatIsNaNIsReported() =>
        Assert.ThrowsAny<InvalidOperationException>(() => Swing.PoincareSection([1, 0], 0.2, 0, 7, (x, _) => Math.Sqrt(x[0]) + 1));

    /// <summary>4K(sin(θ/2)), by Gauss's arithmetic–geometric mean.</summary>
    private static double Period(double amplitude) =>
        2 * Math.PI / Enumerable.Range(0, 10).Aggregate((A: 1.0, B: Math.Cos(amplitude / 2)), (mean, _) => ((mean.A + mean.B) / 2, Math.Sqrt(mean.A * mean.B))).A;
}
