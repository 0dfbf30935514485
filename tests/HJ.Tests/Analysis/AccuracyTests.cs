namespace HJ.Tests.Analysis;

public class AccuracyTests
{
    public static TheoryData<string, Scheme> Flows => Integration.ReferenceTests.Flows;

    [Theory]
    [MemberData(nameof(Methods.EveryKindAndScheme), MemberType = typeof(Methods))]
    public void TheEstimateIsTheLocalError(string name, Scheme scheme, int order, Chart chart)
    {
        Flow flow = Flow.Named(name);
        IHamiltonianSystem system = flow.Build(scheme, order, chart);
        double[] estimate = flow.Start(), error = system.After(flow.X0, 0.08, t: 1).Plus(-1, Oracle.Flow(system, flow.X0, 0.08, 1));
        system.EstimateError(flow.X0, 0.08, estimate, t: 1);
        estimate.AssertClose(error, 0.2 * error.Max(Math.Abs) + 3e-16);
    }

    [Theory]
    [MemberData(nameof(Flows))]
    public void TheSuggestedStepGivesTheErrorAskedFor(string name, Scheme scheme)
    {
        Flow flow = Flow.Named(name);
        IHamiltonianSystem system = flow.Build(scheme, scheme == Scheme.Collocation ? 16 : scheme == Scheme.Taylor ? 6 : 8);
        foreach (double relative in scheme == Scheme.Collocation ? [1e-10] : new[] { 1e-6, 1e-10 })
        {
            double[] x = flow.Start();
            double tolerance = relative * flow.States[0].X.Max(Math.Abs);
            system.AdvanceTo(x, system.SuggestStep(x, tolerance, 0, flow.States[0].T), 0, flow.States[0].T);
            Assert.InRange(x.Distance(flow.States[0].X), tolerance / 10, 10 * tolerance);
        }
    }

    [Theory]
    [InlineData("Kepler", Scheme.Collocation, 16, 1e-7)]
    [InlineData("RigidBody", Scheme.Taylor, 6, 1e-8)]
    [InlineData("HenonHeiles", Scheme.Splitting, 2, 1e-4)]
    public void ItDoesSoOverALongSpan(string name, Scheme scheme, int order, double tolerance)
    {
        Flow flow = Flow.Named(name);
        IHamiltonianSystem system = flow.Build(scheme, order);
        double[] x = flow.Start();
        system.AdvanceTo(x, system.SuggestStep(x, tolerance, 0, flow.States[1].T), 0, flow.States[1].T);
        Assert.InRange(x.Distance(flow.States[1].X), tolerance / 10, 10 * tolerance);
    }

    [Fact]
    public void AToleranceThatCannotBeMetIsRefused()
    {
        Assert.Equal("tolerance", Assert.ThrowsAny<ArgumentException>(() => new TaylorPendulum().SuggestStep([1, 0], 1e-19, 0, 10)).ParamName);
        Assert.Equal("tolerance", Assert.ThrowsAny<ArgumentException>(() => new TaylorPendulum().SuggestStep([1, 0], 0, 0, 10)).ParamName);
        Assert.Equal("tolerance", Assert.ThrowsAny<ArgumentException>(() =>
            new Models.HenonHeiles().SuggestStep(Models.HenonHeiles.OnSection(0.16, -0.1, 0)!, 1e-6, 0, 3000)).ParamName);
    }
}
