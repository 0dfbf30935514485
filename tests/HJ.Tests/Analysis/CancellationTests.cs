namespace HJ.Tests.Analysis;

/// <summary>Each long call is cancelled from its own progress, a third of the way. What it kept must be what a shorter call gives.</summary>
public sealed class CancellationTests : IDisposable
{
    private const double H = 0.1, End = 200;
    private const int Steps = 2000;

    private static readonly HeavyTop Top = new();
    private static readonly double[] Start = [0.6, 0, 0.8, 0.1, -1, 2];

    private readonly CancellationTokenSource source = new();
    private readonly List<double> reports = [];
    private readonly double[] x = [.. Start];

    private Recorder Progress => new(done =>
    {
        reports.Add(done);
        if (done > 0.3)
        {
            source.Cancel();
        }
    });

    public void Dispose() => source.Dispose();

    [Fact]
    public void AdvanceKeepsItsBits()
    {
        CallCanceledException stop = Cancelled(() => Top.Advance(x, H, Steps, progress: Progress, cancellation: source.Token));
        Assert.Equal(Top.After(Start, H, stop.Steps), x);

        double[] whole = [.. Start];
        reports.Clear();
        Top.AdvanceTo(whole, H, 0, End, progress: new Recorder(reports.Add));
        Assert.Equal(Top.After(Start, H, Steps), whole);
        Assert.Equal((1, true), (reports[^1], reports.Count is > 50 and <= 101 && reports.SequenceEqual(reports.Order())));
    }

    [Fact]
    public void ATokenThatIsCancelledAlreadyLeavesTheStateAlone()
    {
        source.Cancel();
        Assert.Equal(0, Assert.Throws<CallCanceledException>(() => Top.Advance(x, H, Steps, cancellation: source.Token)).Steps);
        Assert.Equal(0, Assert.Throws<CallCanceledException>(() => Top.Propagate(x, 0, End, cancellation: source.Token)).Time);
        Assert.Empty(Assert.Throws<CallCanceledException<double[]>>(() => Top.LyapunovExponents(x, 0, End, cancellation: source.Token)).SoFar);
        Assert.Equal(Start, x);
    }

    [Fact]
    public void Propagate() => AssertOnOrbit(Cancelled(() => Top.Propagate(x, 0, End, progress: Progress, cancellation: source.Token)));

    [Fact]
    public void AStepperGoesOnAfterwards()
    {
        var stepper = new Stepper(Top, Start, H);
        Cancelled(() => stepper.Advance(Steps, Progress, source.Token));
        stepper.Advance(Steps - stepper.Steps);
        Assert.Equal(Top.After(Start, H, Steps), stepper.State.ToArray());
    }

    [Fact]
    public void APropagatorGoesOnAfterwards()
    {
        var propagator = new Propagator(Top, Start);
        Cancelled(() => propagator.PropagateTo(End, Progress, source.Token));
        propagator.PropagateTo(End);
        propagator.State.ToArray().AssertClose(Top.After(Start, H, Steps), 1e-11);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void TheAttitudeBelongsToTheState(bool isFixed)
    {
        double[] g = LieGroup.SO3.Identity(), expected = LieGroup.SO3.Identity();
        CallCanceledException stop = Cancelled(isFixed ? () => Top.Reconstruct(x, g, H, Steps, 0, Progress, source.Token) : () => Top.PropagateAttitude(x, g, 0, End, 0, Progress, source.Token));
        AssertOnOrbit(stop);
        Top.PropagateAttitude([.. Start], expected, 0, stop.Time);
        g.AssertClose(expected, 1e-11);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void TheTangentsBelongToTheState(bool isFixed)
    {
        // The flow carries its own vector field along.
        double[] tangent = Top.Field(Start);
        AssertOnOrbit(Cancelled(isFixed ? () => Top.AdvanceTangents(x, tangent, H, Steps, 0, Progress, source.Token) : () => Top.PropagateTangents(x, tangent, 0, End, 0, Progress, source.Token)));
        tangent.AssertClose(Top.Field(x), 1e-10);
    }

    [Fact]
    public void TheExponentsAreThoseOfThePartThatWasDone()
    {
        var stop = (CallCanceledException<double[]>)Cancelled(() => Top.LyapunovSpectrum(x, H, Steps, progress: Progress, cancellation: source.Token));
        AssertOnOrbit(stop);
        stop.SoFar.AssertClose(Top.LyapunovSpectrum([.. Start], H, stop.Steps), 1e-12);
    }

    [Fact]
    public void SoIsTheAction()
    {
        var stop = (CallCanceledException<double>)Cancelled(() => Top.AdvanceWithAction(x, H, Steps, progress: Progress, cancellation: source.Token));
        Assert.Equal(Top.AdvanceWithAction([.. Start], H, stop.Steps), stop.SoFar);
    }

    [Fact]
    public void SearchesStopToo()
    {
        Assert.Equal(double.NaN, Assert.Throws<CallCanceledException<double>>(() => Top.SuggestStep(Start, 1e-9, 0, End, Progress, source.Token)).SoFar);

        // The token is cancelled by now, and the guess itself is still looked at.
        var body = new RigidBody(1, 2, 3);
        IReadOnlyList<Equilibrium> found = Assert.Throws<CallCanceledException<IReadOnlyList<Equilibrium>>>(() => body.FindEquilibria([0, 0, 1], cancellation: source.Token)).SoFar;
        Assert.Equal([0, 0, 1], Assert.Single(found).State);
    }

    private CallCanceledException Cancelled(Action call)
    {
        CallCanceledException stop = Assert.ThrowsAny<CallCanceledException>(call);
        Assert.InRange(stop.Time, 0.3 * End, 0.34 * End);
        Assert.Equal(source.Token, stop.CancellationToken);
        return stop;
    }

    private void AssertOnOrbit(CallCanceledException stop) => x.AssertClose(Oracle.Flow(Top, Start, stop.Time), 1e-10);
}
