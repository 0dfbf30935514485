namespace HJ.Tests.Adaptive;

public class OutputTests
{
    private static readonly IHamiltonianSystem Kepler = Plain.Kepler();

    // At its pericentre the acceleration is 100, so a phase that is right to 2e-13 gives a momentum that is right to 2e-11.
    private static readonly double[] Comet = Plain.Apocentre(0.9);

    [Theory]
    [InlineData(20)]
    [InlineData(-20)]
    public void OutputKeepsTheAccuracyAndLeavesTheRunAlone(double to)
    {
        double[] times = [.. Enumerable.Range(0, 201).Select(i => i * to / 200)];
        Trajectory run = Kepler.Solve(Comet, 0, to, new() { Times = times, Events = [new((x, _) => x[1])] });
        Assert.Equal(times, run.Select(sample => sample.Time));
        Assert.All(run, sample => sample.State.AssertClose(Plain.OnEllipse(0.9, sample.Time), 2e-11));
        Assert.Equal(Kepler.At(Comet, to), run.End.State);
        run.Crossings.Select(crossing => crossing.Time).ToArray().AssertClose([.. Enumerable.Range(1, 6).Select(k => k * Math.CopySign(Math.PI, to))], 1e-13);
    }

    [Fact]
    public void StepsAreKeptCountedAndStreamed()
    {
        Trajectory all = Kepler.Solve(Comet, 0, 20), some = Kepler.Solve(Comet, 0, 20, new() { Every = 7 });
        Assert.Equal(all.Steps + 1, all.Count);
        Assert.InRange(all.RejectedSteps, 1, all.Steps / 4);
        Assert.Equal(all.Where((_, i) => i % 7 == 0 || i == all.Count - 1).Select(sample => sample.Time), some.Select(sample => sample.Time));
        Assert.Equal(all.Select(sample => sample.State), Kepler.SolveStream(Comet, 0, 20).Select(sample => sample.State));
        Assert.All(all, sample => sample.State.AssertClose(Plain.OnEllipse(0.9, sample.Time), 2e-11));
        Assert.Equal(10, Kepler.SolveStream(Comet, 0, 1e15).Take(10).Count());
    }

    [Fact]
    public void ASectionHasEachPericentre()
    {
        Trajectory section = Kepler.SolveSection(Comet, 0, 60, (x, _) => x[0] * x[2] + x[1] * x[3]);
        section.Select(sample => sample.Time).ToArray().AssertClose([.. Enumerable.Range(0, 10).Select(k => (2 * k + 1) * Math.PI)], 1e-12);
        Assert.All(section, sample => Assert.Equal(-0.1, sample.State[0], 1e-14));
    }

    [Fact]
    public void CrossingsWithinOneLongStepAreAllFound()
    {
        IHamiltonianSystem free = Plain.Line("p * p / 2");
        Trajectory thin = free.SolveSection([0, 1], 0, 1e6, (x, _) => (x[0] - 300) * (x[0] - 300) - 1e-6, CrossingDirection.Both);
        thin.Select(sample => sample.Time).ToArray().AssertClose([299.999, 300.001], 1e-9);
        Trajectory many = free.SolveSection([0, 1], 0, 1000, (x, _) => Math.Sin(x[0]), CrossingDirection.Both);
        many.Select(sample => sample.Time).ToArray().AssertClose([.. Enumerable.Range(1, 318).Select(k => k * Math.PI)], 1e-11);
    }

    [Fact]
    public void ARunReportsProgressAndCanBeCancelled()
    {
        using var source = new CancellationTokenSource();
        var progress = new Recorder(fraction => (fraction > 0.3 ? source.Cancel : (Action?)null)?.Invoke());
        RunCanceledException error = Assert.Throws<RunCanceledException>(() => Kepler.Solve(Comet, 0, 100, new() { Progress = progress }, source.Token));
        Assert.InRange(error.Trajectory.End.Time, 30, 34);
        error.Trajectory.End.State.AssertClose(Plain.OnEllipse(0.9, error.Trajectory.End.Time), 1e-11);
        Assert.Throws<ArgumentException>(() => Kepler.Integrate(Comet, 0.1, 0, 1, new() { Tolerance = 1e-9 }));
    }

    [Fact]
    public void APropagatorIsTakenUpAgainInEitherDirection()
    {
        var propagator = new Propagator(Kepler, Comet);
        foreach (double time in Enumerable.Range(1, 1000).Select(i => i * 0.01).Concat([10, 10 + 1e-13, 50, -3]))
        {
            propagator.PropagateTo(time);
            Assert.Equal(time, propagator.Time);
            propagator.State.ToArray().AssertClose(Plain.OnEllipse(0.9, time), 1e-11);
        }

        long steps = propagator.Steps;
        Assert.True(propagator.StepToward(100));
        Assert.Equal(steps + 1, propagator.Steps);
        Assert.False(propagator.StepToward(propagator.Time));
        Assert.ThrowsAny<OperationCanceledException>(() => propagator.PropagateTo(1e9, new(canceled: true)));
    }

    [Fact]
    public void APropagatorFollowsNewParametersAndRecovers()
    {
        var pendulum = new TaylorPendulum { Gravity = 0 };
        var propagator = new Propagator(pendulum, [0, 0.5], t: 1);
        propagator.PropagateTo(3);
        pendulum.Gravity = 3;
        propagator.PropagateTo(5);
        propagator.State.ToArray().AssertClose(Oracle.Flow(pendulum, [1, 0.5], 2), 1e-14);

        propagator = new(Kepler, [1, 0, 0, 0]);
        Assert.Equal(FailureCause.Collision, Assert.Throws<ConvergenceException>(() => propagator.PropagateTo(2)).Cause);
        propagator.Reset(Comet);
        propagator.PropagateTo(propagator.Time + 2 * Math.PI);
        propagator.State.ToArray().AssertClose(Comet, 1e-13);
    }

    [Theory]
    [MemberData(nameof(AccuracyTests.Kinds), MemberType = typeof(AccuracyTests))]
    public void TangentsAreTheDerivativeOfTheFlow(string name)
    {
        Flow flow = Flow.Named(name);
        IHamiltonianSystem system = flow.Build(Scheme.Taylor, 3);
        int n = system.Dimension;
        double[] x = flow.Start(), tangents = [.. Enumerable.Range(0, n * n).Select(i => i % (n + 1) == 0 ? 1.0 : 0)];
        system.PropagateTangents(x, tangents, 1, 2);
        x.AssertClose(Oracle.Flow(system, flow.X0, 1, 1), 1e-14);
        double[] jacobian = Oracle.Jacobian(start => Oracle.Flow(system, start, 1, 1), flow.X0);
        tangents.AssertClose([.. Enumerable.Range(0, n * n).Select(i => jacobian[i % n * n + i / n])], 1e-10);
    }

    [Fact]
    public void ATangentCrossesAJumpInTheForce()
    {
        // From (a, 0) in V = |q| the ball is at the bottom at s = √(2a), and then q = (t − s)²/2 − s·(t − s), p = t − 2s.
        double[] x = [1, 0], tangent = [1, 0];
        Plain.Line("p * p / 2 + Abs(q)").PropagateTangents(x, tangent, 0, 2);
        double s = Math.Sqrt(2);
        tangent.AssertClose([(3 * s - 4) / s, -2 / s], 1e-8);
    }

    [Fact]
    public void LyapunovExponentsNeedNoStepEvenAtRest()
    {
        new TaylorPendulum { Gravity = -4 }.LyapunovExponents([0, 0], 0, 1000).AssertClose([2, -2], 1e-3);
        new RigidBody(1, 2, 4).LyapunovExponents([0, 1, 0], 0, 4000).AssertClose([Math.Sqrt(0.125), 0, -Math.Sqrt(0.125)], 1e-3);
    }

    [Theory]
    [InlineData("SO3")]
    [InlineData("SO3Plus")]
    [InlineData("SE2")]
    [InlineData("SE3")]
    [InlineData("Triangular2")]
    [InlineData("Spins")]
    [InlineData("ActionSO3")]
    [InlineData("Atiyah")]
    public void TheAttitudeIsThatOfShortFixedSteps(string name)
    {
        Flow flow = Flow.Named(name);
        IHamiltonianSystem system = flow.Build(Scheme.Collocation, 16);
        double[] Identity() => [.. Enumerable.Repeat(system.Describe().Group!.Value.Identity(), system.Describe().Copies).SelectMany(g => g)];
        (double[] g, double[] expected) = (Identity(), Identity());
        system.PropagateAttitude(flow.Start(), g, 1, 4);
        system.Reconstruct(flow.Start(), expected, 0.05, 60, t: 1);
        g.AssertClose(expected, 1e-13);
    }

    [Fact]
    public void ABodyThatSpinsSteadilyIsTurnedThoughItsStateStandsStill()
    {
        double[] g = LieGroup.SO3.Identity();
        new RigidBody(1, 2, 4).PropagateAttitude([0, 0, 4], g, 0, 500);
        g.AssertClose([Math.Cos(500), -Math.Sin(500), 0, Math.Sin(500), Math.Cos(500), 0, 0, 0, 1], 1e-12);
    }
}
