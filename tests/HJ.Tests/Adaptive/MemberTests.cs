namespace HJ.Tests.Adaptive;

/// <summary>Ensembles whose members each have their own clock.</summary>
public class MemberTests
{
    private static readonly EnsembleOptions OneThread = new() { MaxDegreeOfParallelism = 1 };

    /// <summary>Also run with other instruction sets, by <see cref="Integration.EnsembleTests"/>.</summary>
    [Fact]
    public static void AMemberHasTheSameBitsInAnyCompany()
    {
        (IHamiltonianSystem System, double[][] Starts)[] cases =
        [
            (Plain.Kepler(), [.. Enumerable.Range(0, 21).Select(i => Plain.Apocentre(1 - Math.Pow(0.7, i)))]),
            (Plain.Line("p * p / 2 + Abs(q) + Exp(-q * q) * Sin(t)", "Scheme = Scheme.Collocation"), [.. Enumerable.Range(1, 11).Select(i => new[] { 0.3 * i, 0 })]),
            (new HeavyTop(), [.. Enumerable.Range(0, 11).Select(i => new[] { 0.6, 0, 0.8, 0.2 * i, 0, 0.5 })]),
        ];
        foreach ((IHamiltonianSystem system, double[][] starts) in cases)
        {
            double[] together = [.. starts.SelectMany(x => x)], reversed = [.. Enumerable.Reverse(starts).SelectMany(x => x)];
            system.PropagateEnsemble(together, 0, 7);
            system.PropagateEnsemble(reversed, 0, 7, OneThread);
            Assert.Equal(together, Enumerable.Reverse(reversed.Chunk(system.Dimension).ToArray()).SelectMany(x => x));
            together.AssertClose([.. starts.SelectMany(x => system.At(x, 7))], 1e-11);
        }
    }

    [Fact]
    public void EachMemberHasItsOwnParameters()
    {
        TaylorPendulum[] systems = [.. Enumerable.Range(1, 19).Select(k => new TaylorPendulum { Gravity = k * k, Drive = 1.0 / k })];
        double[] states = [.. systems.SelectMany(_ => new[] { 1.0, 0 })];
        systems.PropagateEnsemble(states, 1, 2);
        states.AssertClose([.. systems.SelectMany(system => Oracle.Flow((x, t) => system.Field(x, t), [1, 0], 1, 1, pieces: 400))], 1e-12);
    }

    [Fact]
    public void AMemberThatCollidesLeavesTheOthersAlone()
    {
        double[] states = [.. Plain.Apocentre(0.5), 1, 0, 0, 0, .. Enumerable.Repeat(Plain.Apocentre(0.9), 12).SelectMany(x => x)];
        EnsembleException error = Assert.Throws<EnsembleException>(() => Plain.Kepler().PropagateEnsemble(states, 0, 5, OneThread));
        MemberFailure failure = Assert.Single(error.Failures);
        Assert.Equal((1, FailureCause.Collision, FailureCause.Collision), (failure.Member, failure.Cause, error.Cause));
        Assert.Equal(["q.X", "p.X"], failure.Coordinates);
        states[..4].AssertClose(Plain.OnEllipse(0.5, 5), 1e-13);
        Assert.All(states.Chunk(4).Skip(2), x => x.AssertClose(Plain.OnEllipse(0.9, 5), 1e-13));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void ACancelledEnsembleSaysHowFarEachMemberGot(bool isAdaptive)
    {
        IHamiltonianSystem kepler = Plain.Kepler("Scheme = Scheme.Collocation, Order = 16");
        double[] states = [.. Enumerable.Repeat(Plain.Apocentre(0.5), 20).SelectMany(x => x)];
        using var source = new CancellationTokenSource();
        var options = new EnsembleOptions
        {
            MaxDegreeOfParallelism = 1,
            Cancellation = source.Token,
            Progress = new Recorder(fraction => (fraction > 0.5 ? source.Cancel : (Action?)null)?.Invoke()),
        };
        EnsembleCanceledException error = Assert.Throws<EnsembleCanceledException>(isAdaptive
            ? () => kepler.PropagateEnsemble(states, 0, 2000, options)
            : () => kepler.AdvanceEnsemble(states, 0.1, 20_000, options));
        Assert.Equal((2000, 0), (error.Times[0], error.Times[^1]));
        Assert.Contains(error.Times, time => time is > 0 and < 2000);
        states.AssertClose([.. error.Times.SelectMany(time => Plain.OnEllipse(0.5, time))], 1e-9);
    }
}
