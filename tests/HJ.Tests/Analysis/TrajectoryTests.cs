using System.Globalization;

namespace HJ.Tests.Analysis;

public class TrajectoryTests
{
    private static readonly HeavyTop Top = new();
    private static readonly double[] Start = [0.6, 0, 0.8, 1, -1, 0.5];

    [Theory]
    [MemberData(nameof(Methods.EveryKindAndScheme), MemberType = typeof(Methods))]
    public void NeitherPiecesNorSamplesChangeTheOrbit(string name, Scheme scheme, int order, Chart chart)
    {
        Flow flow = Flow.Named(name);
        IHamiltonianSystem system = flow.Build(scheme, order, chart);
        double[] whole = system.After(flow.X0, 0.03125, 40, t: 1);
        var stepper = new Stepper(system, flow.X0, 0.03125, t: 1);
        Array.ForEach([1, 0, 17, 2, 20], steps => stepper.Advance(steps));
        Assert.Equal(whole, stepper.State.ToArray());
        Assert.Equal((40, 2.25), (stepper.Steps, stepper.Time));

        Trajectory run = system.Integrate(flow.X0, 0.03125, 1, 2.25, new() { Times = [1, 1.01, 1.02, 1.7, 2.25], Events = [new((_, t) => Math.Sin(10 * t))] });
        Assert.Equal(whole, run[^1].State);
        Assert.Equal(4, run.Crossings.Count);
        double error = Enumerable.Range(1, 5).Max(k => system.After(flow.X0, 0.03125, 8 * k, t: 1).Distance(Oracle.Flow(system, flow.X0, 0.25 * k, 1)));
        Assert.All(run.Concat(run.Crossings), sample =>
        {
            system.Casimirs(sample.State).AssertClose(system.Casimirs(flow.X0), 4e-15);
            Assert.InRange(sample.State.Distance(Oracle.Flow(system, flow.X0, sample.Time - 1, 1)), 0, 2 * error + 1e-14);
        });
    }

    [Theory]
    [InlineData(0, 2.5)]
    [InlineData(2.5, 0)]
    public void EveryKthStateIsKeptWithBothEnds(double from, double to)
    {
        double h = (to - from) / 10;
        Trajectory run = Top.Integrate(Start, 0.25, from, to, new() { Every = 4 });
        Assert.Equal([from, from + 4 * h, from + 8 * h, to], run.Select(sample => sample.Time));
        Assert.Equal(new[] { 0, 4, 8, 10 }.Select(steps => Top.After(Start, h, steps)), run.Select(sample => sample.State));
        Assert.Equal(run.Select(sample => sample.State), Top.Stream(Start, 0.25, from, to, new() { Every = 4 }).Select(sample => sample.State));
        Assert.Equal(Start, Assert.Single(Top.Integrate(Start, 0.25, from, from)).State);
    }

    [Fact]
    public void AStreamRunsOnlyAsFarAsItIsRead() => Assert.Equal(0.75, Top.Stream(Start, 0.25, 0, 1e15).ElementAt(3).Time);

    [Fact]
    public void AStepperFollowsNewParametersAndImpulsesAndRecovers()
    {
        var pendulum = new CollocationPendulum();
        var stepper = new Stepper(pendulum, [1, 0], 0.1);
        stepper.Advance(5);
        double[] before = stepper.State.ToArray();
        pendulum.Gravity = 3;
        stepper.Advance(5);
        Assert.Equal(pendulum.After(before, 0.1, 5, t: 0.5), stepper.State.ToArray());

        stepper = new(Cliff.Under(Scheme.Taylor), [0.25, -1], 0.1);
        Assert.Equal(3, Assert.Throws<ConvergenceException>(() => stepper.Advance(5)).StepNumber);
        stepper.Reset([stepper.State[0], 1]);
        stepper.Advance(2);
        Assert.Equal(4, stepper.Steps);
        stepper.State.ToArray().AssertClose([0.25, 1], 1e-15);
    }

    [Fact]
    public void AStreamKeepsTheParametersOfItsCall()
    {
        var pendulum = new CollocationPendulum();
        var streams = new List<(IEnumerable<Sample> Fixed, IEnumerable<Sample> Varying, double[] End)>();
        foreach (double gravity in new[] { 1.0, 2, 3 })
        {
            pendulum.Gravity = gravity;
            streams.Add((pendulum.Stream([1, 0], 0.1, 0, 1), pendulum.SolveStream([1, 0], 0, 1), Oracle.Flow(pendulum, [1, 0], 1)));
        }

        Assert.All(streams, each => each.Fixed.Last().State.AssertClose(each.End, 1e-14));
        Assert.All(streams, each => each.Varying.Last().State.AssertClose(each.End, 1e-14));
    }

    [Fact]
    public void AStepperFollowsAStructThatIsGivenToItAgain()
    {
        var spring = new Spring(1);
        var stepper = new Stepper(spring, [1, 0], 0.125);
        spring.K = 4;
        stepper.System = spring;
        stepper.Advance(8);
        stepper.State.ToArray().AssertClose([Math.Cos(2), -2 * Math.Sin(2)], 1e-14);
        Assert.Throws<ArgumentException>(() => stepper.System = Top);
    }

    [Fact]
    public void AFailedRunHandsBackWhatItHas()
    {
        RunFailedException error = Assert.Throws<RunFailedException>(() => Cliff.Under(Scheme.Collocation).Integrate([1.05, -1], 0.1, 0, 5, new() { Every = 4 }));
        Assert.Equal((11, 3, 1), (error.StepNumber, error.Trajectory.Count, error.Trajectory.End.Time));
        error.Trajectory.End.State.AssertClose([0.05, -1], 1e-15);
    }

    [Fact]
    public void ACancelledRunHandsBackWhatItHas()
    {
        using var source = new CancellationTokenSource();
        var progress = new Recorder(fraction => (fraction > 0.3 ? source.Cancel : (Action?)null)?.Invoke());
        RunCanceledException error = Assert.Throws<RunCanceledException>(() => Top.Integrate(Start, 0.25, 0, 250, new() { Every = 10, Progress = progress }, source.Token));
        Assert.InRange(error.Trajectory.Count, 30, 35);
        Assert.Equal(Top.After(Start, 0.25, (long)(error.Trajectory.End.Time / 0.25)), error.Trajectory.End.State);

        var fractions = new List<double>();
        Top.Integrate(Start, 0.25, 0, 250, new() { Progress = new Recorder(fractions.Add) });
        Assert.Equal(fractions.Order(), fractions);
        Assert.Equal(1, fractions[^1]);
        Assert.InRange(fractions.Count, 50, 102);
    }

    [Fact]
    public void BadOptionsAreRefusedAtTheCall()
    {
        foreach (double[] times in new double[][] { [0.5, 0.2], [-0.1], [1.1], [double.NaN] })
        {
            Assert.Contains("Times[", Assert.Throws<ArgumentException>(() => Top.Stream(Start, 0.1, 0, 1, new() { Times = times })).Message, StringComparison.Ordinal);
        }

        Assert.Throws<ArgumentException>(() => Top.Stream(Start, 0.1, 0, 1, new() { Times = [], Every = 2 }));
        Assert.Throws<ArgumentOutOfRangeException>(() => new RunOptions { Every = 0 });
        Assert.Equal(4, Top.Integrate(Start, 0.07, 0, 0.3, new() { Times = [0, 0.1, 0.2, 3 * 0.1] }).Count);
    }

    [Fact]
    public void TheDriftReportGivesEachInvariant()
    {
        var body = new RigidBody(1, 2, 4);
        IReadOnlyList<Drift> drifts = body.MeasureDrift([new(0, [1, 0, 0]), new(1, [0, 0, 4]), new(2, [0, 1, 0])]);
        Assert.Equal([new("Energy", 0.5, 1.5, -0.25), new Drift("|m|^2", 1, 15, 0)], drifts);
    }

    [Fact]
    public void CsvReadsBackToTheSameBitsUnderAnyLocale()
    {
        CultureInfo before = CultureInfo.CurrentCulture;
        try
        {
            CultureInfo.CurrentCulture = Locales.DecimalComma;
            Trajectory run = Top.Integrate([-0.0, 5e-324, 1, 1e-300, -1.0 / 3, 0.1], 0.1, 0, 2);
            using var text = new StringWriter(CultureInfo.CurrentCulture);
            run.WriteCsv(text);
            Assert.StartsWith("t,gamma.X,gamma.Y,gamma.Z,m.X,m.Y,m.Z\n0,-0,5E-324,1,1E-300,-0.3333333333333333,0.1\n", text.ToString(), StringComparison.Ordinal);
            static IEnumerable<long> Bits(Trajectory samples) => samples.SelectMany(sample => sample.State.Append(sample.Time)).Select(BitConverter.DoubleToInt64Bits);
            Trajectory read = Csv.Read(new StringReader(text.ToString()));
            Assert.Equal(Bits(run), Bits(read));
            Assert.Equal(run.Coordinates, read.Coordinates);
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }
}
