namespace HJ.Tests.Adaptive;

public class FailureTests
{
    private const string Cheap = "Scheme = Scheme.Collocation, Order = 2";

    [Theory]
    [InlineData(0)]
    [InlineData(1e-6)]
    public void AFallIntoTheCentreIsACollisionAtTheFreeFallTime(double tolerance)
    {
        double[] x = [1, 0, 0, 0];
        ConvergenceException error = Assert.Throws<ConvergenceException>(() => Plain.Kepler().Propagate(x, 0, 10, tolerance));
        Assert.Equal(FailureCause.Collision, error.Cause);
        Assert.Equal(Math.PI / Math.Sqrt(8), error.Time, 1e-13 + 10 * tolerance);
        Assert.Equal(["q.X", "p.X"], error.Coordinates);
        Assert.InRange(x[0], 1e-300, 1e-9);
        Assert.InRange(error.StepNumber, 1, 1000);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1000)]
    [InlineData(1e7)]
    public void TheTwoBodiesThatCollideAreNamedWhereverTheyAre(double origin)
    {
        IHamiltonianSystem system = Plain.Of(
            "Vec2 a, Vec2 b, Vec2 c, Vec2 pa, Vec2 pb, Vec2 pc",
            "(pa.LengthSquared() + pb.LengthSquared() + pc.LengthSquared()) / 2 - 1 / Vec2.Distance(a, b) - 1 / Vec2.Distance(a, c) - 1 / Vec2.Distance(b, c)",
            Cheap);
        RunFailedException error = Assert.Throws<RunFailedException>(() => system.Solve([origin + 50, 0, origin, 0, origin + 1, 0, 0, 0, 0, 0, 0, 0], 0, 10));
        Assert.Equal(FailureCause.Collision, error.Cause);
        Assert.Equal(["b.X", "c.X", "pb.X", "pc.X"], error.Coordinates);
        Assert.Equal(Math.PI / 4, error.Time, 1e-4);
        Assert.Equal(error.Time, error.Trajectory.End.Time);
        Assert.InRange(error.Trajectory.Count, 10, 2000);
    }

    [Fact]
    public void ABlowUpStopsAtItsTime()
    {
        // With H = 0, q = 1/(1 − t).
        double[] x = [1, 1];
        ConvergenceException error = Assert.Throws<ConvergenceException>(() => Plain.Line("(p * p - q * q * q * q) / 2").Propagate(x, 0, 2));
        Assert.Equal(FailureCause.BlowUp, error.Cause);
        Assert.Equal(1, error.Time, 1e-14);
        Assert.Equal(["q", "p"], error.Coordinates);
        Assert.All(x, value => Assert.InRange(value, 1e10, double.MaxValue));
    }

    [Fact]
    public void ExponentialGrowthEndsWhereDoublesDo()
    {
        ConvergenceException error = Assert.Throws<ConvergenceException>(() => Plain.Line("(p * p - q * q) / 2").At([1, 1], 1000));
        Assert.Equal(FailureCause.BlowUp, error.Cause);
        Assert.InRange(error.Time, 700, 710);
    }

    [Theory]
    [InlineData("q < 1.05 ? p * p / 2 : throw new ArgumentException()", 0, FailureCause.OutsideDomain, 1.05)]
    [InlineData("q < 1.05 ? p * p / 2 : throw new ArgumentException()", 2, FailureCause.OutsideDomain, 0)]
    [InlineData("p * p / 2 + q / (t - 1)", 1, FailureCause.Collision, 1)]
    [InlineData("p * p / 2 - 1 / q", 0, FailureCause.Collision, 0)]
    public void OtherEndsHaveTheirCauseAndTime(string energy, double q, FailureCause cause, double time)
    {
        ConvergenceException error = Assert.Throws<ConvergenceException>(() => Plain.Line(energy, Cheap).At([q, 1], 5));
        Assert.Equal(cause, error.Cause);
        Assert.Equal(time, error.Time, 1e-12);
    }

    [Fact]
    public void AnOrbitThatChattersOnAKinkStops() =>
        Assert.Equal(FailureCause.PileUp, Assert.Throws<ConvergenceException>(() => Plain.Line("p * p / 2 + Abs(q)", Cheap).At([0, 0], 1)).Cause);
}
