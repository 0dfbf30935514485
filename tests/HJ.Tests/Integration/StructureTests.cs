namespace HJ.Tests.Integration;

public class StructureTests
{
    private const double Coarse = 0.3;

    [Theory]
    [MemberData(nameof(Methods.Everywhere), MemberType = typeof(Methods))]
    public void ACoarseStepIsAPoissonMapThatKeepsTheCasimirs(string name, Scheme scheme, int order, Chart chart)
    {
        Flow flow = Flow.Named(name);
        IHamiltonianSystem system = flow.Build(scheme, order, chart);
        double[] end = system.After(flow.X0, Coarse), jacobian = Oracle.Jacobian(x => system.After(x, Coarse), flow.X0);
        Oracle.Sandwich(jacobian, system.Poisson(flow.X0), jacobian, end.Length).AssertClose(system.Poisson(end), 1e-11);
        system.Casimirs(system.After(flow.X0, Coarse, 5)).AssertClose(system.Casimirs(flow.X0), 4e-15);
    }

    [Theory]
    [MemberData(nameof(Methods.Everywhere), MemberType = typeof(Methods))]
    public void ASymmetricMethodRetracesItsSteps(string name, Scheme scheme, int order, Chart chart)
    {
        Flow flow = Flow.Named(name);
        IHamiltonianSystem system = flow.Build(scheme, order, chart);
        double miss = system.After(system.After(flow.X0, Coarse, 4, t: 1), -Coarse, 4, t: 1 + 4 * Coarse).Distance(flow.X0);
        Assert.True(system.Describe().IsSymmetric || chart == Chart.TypeII || name == "OwnChart");
        Assert.True(system.Describe().IsSymmetric ? miss < 1e-14 : miss > 1e-12 || scheme == Scheme.Collocation, $"It comes back {miss} away.");
    }

    [Theory]
    [InlineData(Chart.TypeII)]
    [InlineData(Chart.Auto)]
    public void TheRigidBodyKeepsItsCasimirAndEnergyFor25000Seconds(Chart chart)
    {
        Flow flow = Flow.Named("RigidBody");
        IHamiltonianSystem body = flow.Build(Scheme.Taylor, 2, chart);
        double[] m = flow.Start(), errors = new double[5000];
        for (int i = 0; i < errors.Length; i++)
        {
            body.Advance(m, 0.05, 100);
            errors[i] = Math.Abs(body.Energy(m) - body.Energy(flow.X0));
            Assert.Equal(1.5 * 1.5 + 0.1 * 0.1, m.Sum(component => component * component), 1e-13);
        }

        Assert.Equal(1, errors[^1000..].Max() / errors[..1000].Max(), 0.02);
    }

    [Theory]
    [InlineData("SO3", 0, 0, 0)]
    [InlineData("SO3", 0, 0, 1)]
    [InlineData("SO3", 0, 0, -1)]
    [InlineData("ActionSO3", 0, 0, -1)]
    [InlineData("ActionSO3", 0, 0, 0)]
    [InlineData("SE3", 0, 0, 0)]
    [InlineData("SE2", 0, 0, 0)]
    public void RealisationsWorkAtZeroAndAtThePoles(string name, double x, double y, double z)
    {
        IHamiltonianSystem system = Flow.Named(name).Build(Scheme.Collocation, 4);
        foreach (double rest in new[] { 0, 0.5 })
        {
            double[] start = [x, y, z, .. Enumerable.Repeat(rest, system.Dimension - 3)];
            system.After(start, 0.002, 500).AssertClose(Oracle.Flow(system, start, 1), 1e-11);
        }
    }

    [Fact]
    public void TheBuiltInBracketsAreThoseOfTheReferences()
    {
        foreach (Flow flow in Flow.References.Where(flow => flow.Name != "OuterSolarSystem"))
        {
            double[] x = [.. flow.X0.Select((_, i) => 0.5 + i)];
            (flow with { Algebroid = "AlgebroidKind.Custom" }).Build(Scheme.Taylor, 1).Poisson(x).AssertClose(flow.Build(Scheme.Collocation, 16).Poisson(x), 0);
        }
    }
}
