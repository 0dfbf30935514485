namespace HJ.Tests.Analysis;

/// <summary>Events that stop a run or change its state. A step of 0 stands for a run without one.</summary>
public class ImpactTests
{
    private static readonly IHamiltonianSystem Ball = Plain.Line("p * p / 2 + 9.8 * q"), Free = Plain.Plane("p.LengthSquared() / 2");

    public static TheoryData<double> Steps => [0, 0.1, 1e-4];

    [Theory]
    [MemberData(nameof(Steps))]
    public void ABallBouncesWhetherItIsRestartedOrTheEventDoesIt(double h)
    {
        // The first fall takes T, and the flight after bounce k takes 2T/2^k.
        double fall = Math.Sqrt(2 / 9.8), eighth = fall * (3 - 2 * Math.Pow(0.5, 7)), speed = 9.8 * fall / 256, since = 1.35 - eighth;
        double[] expected = [speed * since - 4.9 * since * since, speed - 9.8 * since];
        Assert.Equal(1.525e-5, expected[0], 1e-8);
        foreach (CrossingDirection direction in new[] { CrossingDirection.Falling, CrossingDirection.Both })
        {
            AssertBounces(Ball, [1, 0], h, 1.35, (x, _) => x[0], direction, (x, _) => x[1] *= -0.5, 8, expected);
        }
    }

    [Theory]
    [MemberData(nameof(Steps))]
    public void ABilliardInADiscKeepsItsChord(double h)
    {
        // Each chord has the length 2√(1 − L²), and turns the point and the velocity by 2·acos L.
        double moment = 0.3 * 0.8 - 0.1 * 0.6, half = Math.Sqrt(1 - moment * moment), along = 100 + 0.3 * 0.6 + 0.1 * 0.8 - 51 * 2 * half;
        (double sin, double cos) = Math.SinCos(Math.Atan2(0.8, 0.6) + 51 * 2 * Math.Acos(moment));
        double[] expected = [along * cos + moment * sin, along * sin - moment * cos, cos, sin];
        static void Reflect(Span<double> x, double t)
        {
            double outward = 2 * (x[0] * x[2] + x[1] * x[3]) / (x[0] * x[0] + x[1] * x[1]);
            (x[2], x[3]) = (x[2] - outward * x[0], x[3] - outward * x[1]);
        }

        AssertBounces(Free, [0.3, 0.1, 0.6, 0.8], h, 100, (x, _) => x[0] * x[0] + x[1] * x[1] - 1, CrossingDirection.Both, Reflect, 51, expected);
    }

    [Theory]
    [InlineData(0, 0, 0.5)]
    [InlineData(0, 7, 0.5)]
    [InlineData(0, 0, 0)]
    [InlineData(0, 7, 0.99)]
    [InlineData(0.1, 0, 0.5)]
    [InlineData(0.1, 7, 0.5)]
    [InlineData(0.1, 7, 0)]
    public void BouncesThatPileUpStopTheRunOnTheFloor(double h, double floor, double restitution)
    {
        var bounce = new RunEvent((x, _) => x[0] - floor, CrossingDirection.Falling) { Impact = (x, _) => x[1] *= -restitution };
        RunFailedException error = Assert.Throws<RunFailedException>(() => Run(Ball, [floor + 1, 0], h, 0, 100, new() { Events = [bounce] }));
        Assert.Equal(FailureCause.PileUp, error.Cause);
        Assert.Equal(Math.Sqrt(2 / 9.8) * (1 + restitution) / (1 - restitution), error.Time, 1e-4);
        Assert.Equal(["q"], error.Coordinates);
        Assert.All(error.Trajectory.Append(error.Trajectory.End), sample => Assert.InRange(sample.State[0], floor - 1e-14, floor + 1));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.3)]
    public void BothWallsOfACornerReflectAndAWrapGoesOn(double h)
    {
        RunEvent Wall(int axis) => new((x, _) => x[axis] * x[axis] - 1) { Impact = (x, _) => x[axis + 2] *= -1 };
        Trajectory box = Run(Free, [0, 0, 1, 1], h, 0, 8.5, new() { Events = [Wall(0), Wall(1)] });
        Assert.Equal(8, box.Crossings.Count);
        box.End.State.AssertClose([0.5, 0.5, 1, 1], 1e-13);

        var wrap = new RunEvent((x, _) => x[0] - 1, CrossingDirection.Rising) { Impact = (x, _) => x[0] -= 1 };
        Trajectory ring = Run(Free, [0, 0, 1, 0], h, 0, 5.5, new() { Events = [wrap], Times = [0.5, 2.25, 5.5] });
        ring.Select(sample => sample.State[0]).ToArray().AssertClose([0.5, 0.25, 0.5], 1e-13);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.01)]
    public void AStoppedRunEndsOnItsLastSampleAndFiresEveryEventOfThatSurface(double h)
    {
        RunEvent stop = new((x, _) => x[0], stops: true), twin = new((x, _) => 3 * x[0]), other = new((x, _) => Math.Exp(x[0]) - 1);
        Trajectory run = Run(Ball, [1, 0], h, 0, 10, new() { Every = 1000, Events = [stop, twin, other] });
        Assert.Equal([0, run.End.Time], run.Select(sample => sample.Time));
        Assert.Equal(run.End.State, run[^1].State);
        Assert.Equal(3, run.Crossings.Select(crossing => crossing.Event).Distinct().Count());
        Assert.Equal(3, run.Crossings.Count);
        Assert.All(run.Crossings, crossing => Assert.Equal(Math.Sqrt(2 / 9.8), crossing.Time, 1e-14));
        Assert.Same(stop, run.End.Event);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.1)]
    public void AnEventThatFailsLosesNothing(double h)
    {
        EventFailedException error = Assert.Throws<EventFailedException>(() => Run(Ball, [1, 0], h, 0, 10, new() { Events = [new((x, _) => Math.Sqrt(x[0]) - 0.5)] }));
        Assert.Equal(Math.Sqrt(2 / 9.8), error.Trajectory.End.Time, 1e-9);
        Assert.Equal(0.25, Assert.Single(error.Trajectory.Crossings).State[0], 1e-15);

        // The function is NaN only beyond the place where the run stops.
        Trajectory stopped = Run(Ball, [1, 0], h, 0, 10, new() { Events = [new((x, _) => Math.Sqrt(x[0]) - 0.1, stops: true)] });
        Assert.Equal(0.01, stopped.End.State[0], 1e-14);

        var spoils = new RunEvent((x, _) => x[0]) { Impact = (x, _) => x[1] = double.NaN };
        Assert.Contains("set p to NaN", Assert.Throws<EventFailedException>(() => Run(Ball, [1, 0], h, 0, 10, new() { Events = [spoils] })).Message, StringComparison.Ordinal);

        var throws = new RunEvent((x, _) => x[0]) { Impact = (_, _) => throw new FormatException() };
        Assert.NotEmpty(Assert.IsType<Trajectory>(Assert.Throws<FormatException>(() => Run(Ball, [1, 0], h, 0, 10, new() { Events = [throws] })).Data["Trajectory"]));
    }

    private static Trajectory Run(IHamiltonianSystem system, double[] x, double h, double from, double to, RunOptions options) =>
        h == 0 ? system.Solve(x, from, to, options) : system.Integrate(x, h, from, to, options);

    private static void AssertBounces(
        IHamiltonianSystem system, double[] start, double h, double to, StateFunction wall, CrossingDirection direction, StateChange impact, int count, double[] expected)
    {
        Trajectory run = Run(system, start, h, 0, to, new() { Times = [], Events = [new(wall, direction) { Impact = impact }] });
        Assert.Equal(count, run.Crossings.Count);
        run.End.State.AssertClose(expected, 1e-11);

        var stopAtWall = new RunOptions { Times = [], Events = [new(wall, direction, stops: true)] };
        Sample end = Run(system, start, h, 0, to, stopAtWall).End;
        int bounces = 0;
        for (; end.Event is not null && bounces <= count; bounces++)
        {
            impact(end.State, end.Time);
            end = Run(system, end.State, h, end.Time, to, stopAtWall).End;
        }

        Assert.Equal(count, bounces);
        end.State.AssertClose(expected, 1e-11);
    }
}
