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

    [Theory]
    [InlineData("p * p / 2 + Exp(-q * q)", -110, 1, 1000, 1e-8)]
    [InlineData("(p * p + q * q) / 2 - q * Exp(-(t - 37) * (t - 37))", 0, 0, 1000, 1e-6)]
    [InlineData("(p * p + (1 + 99 * Pow(t / 1e4, 4)) * q * q) / 2", 1, 0, 1e4, 1e-3)]
    [InlineData("p * p / 2 + Abs(q)", 1, 0, 10, 1e-3)]
    public void ItStepsOverNothingThatComesLater(string energy, double q, double p, double to, double tolerance)
    {
        foreach (string settings in new[] { "", "Scheme = Scheme.Collocation, Order = 16" })
        {
            IHamiltonianSystem system = Plain.Line(energy, settings);
            double[] x = [q, p];
            system.AdvanceTo(x, system.SuggestStep(x, tolerance, 0, to), 0, to);
            Assert.InRange(x.Distance(system.At([q, p], to)), 0, 4 * tolerance);
        }
    }

    [Fact]
    public void ItFindsTheStepOfACometsPericentre()
    {
        IHamiltonianSystem kepler = Plain.Kepler("Scheme = Scheme.Collocation, Order = 16");
        double[] x = Plain.Apocentre(0.999);
        kepler.AdvanceTo(x, kepler.SuggestStep(x, 1e-6, 0, 4), 0, 4);
        x.AssertClose(Plain.OnEllipse(0.999, 4), 4e-6);
    }

    [Fact]
    public void OnAChaoticOrbitItIsRightOrRefuses()
    {
        IHamiltonianSystem system = Flow.Named("HenonHeiles").Build(Scheme.Collocation, 8);
        double[] start = Models.HenonHeiles.OnSection(0.166, -0.1, 0)!, x = [.. start];
        system.AdvanceTo(x, system.SuggestStep(x, 1e-7, 0, 100), 0, 100);
        x.AssertClose(Oracle.Flow(system, start, 100), 4e-7);
        Assert.Throws<ArgumentException>(() => system.SuggestStep(start, 1e-7, 0, 1000));
    }

    [Fact]
    public void ItDoesNotAddMetresToMomenta()
    {
        const double Mass = 5.972e24, Sun = 1.32712440018e20, Radius = 1.496e11;
        IHamiltonianSystem earth = Plain.Plane(FormattableString.Invariant($"p.LengthSquared() / (2 * {Mass}) - {Sun * Mass} / q.Length()"));
        double speed = Math.Sqrt(Sun / Radius), tenYears = 20 * Math.PI * Radius / speed;
        double[] start = [Radius, 0, 0, Mass * speed];
        foreach (double h in new[] { earth.SuggestStep(start, 1000, 0, tenYears), earth.SuggestStepRelative(start, 1000 / Radius, 0, tenYears) })
        {
            double[] x = [.. start];
            earth.AdvanceTo(x, h, 0, tenYears);
            Assert.InRange(x[..2].Distance([Radius, 0]), 100, 1100);
        }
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
