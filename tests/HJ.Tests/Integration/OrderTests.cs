namespace HJ.Tests.Integration;

public class OrderTests
{
    [Theory]
    [MemberData(nameof(Methods.EveryOrder), MemberType = typeof(Methods))]
    public void TheLocalErrorHasThePromisedSlope(string name, Scheme scheme, int order, Chart chart)
    {
        Flow flow = Flow.Named(name);
        IHamiltonianSystem system = flow.Build(scheme, order, chart);

        // A symmetric method has an even order. The paper's chart for so(3) happens to be symmetric.
        bool isSymmetric = (chart != Chart.TypeII && name != "OwnChart") || name is "SO3" or "SO3Plus" or "Spins";
        int promised = isSymmetric ? order + order % 2 : order;
        Assert.Equal(promised, system.Describe().Order);

        // Errors at a few starts add up, so that no leading term vanishes by chance. The span is centred on each, which cancels the next term.
        double[][] centres = [.. Enumerable.Range(0, 4).Select(k => Oracle.Flow(system, flow.X0, 0.4 * k))];
        double Error(double h) => centres.Select((centre, k) =>
        {
            double[] start = Oracle.Flow(system, centre, -h / 2, 0.4 * k);
            return system.After(start, h, t: 0.4 * k - h / 2).Distance(Oracle.Flow(system, start, h, 0.4 * k - h / 2));
        }).Average();

        // The slope must be nearer to this order than to the next that the method could have.
        Assert.Equal(promised + 1, Oracle.Slope(Error, promised + 1), scheme == Scheme.Collocation && order > 12 ? 1 : 0.5);
    }

    /// <summary>In a chart these orders are at round-off before the error takes its slope, so each is compared with the one below.</summary>
    [Theory]
    [InlineData("SO3Plus", 0.9)]
    [InlineData("LogCanonical", 1.1)]
    public void TheHighestOrdersOfCollocationInAChartKeepGaining(string name, double h)
    {
        Flow flow = Flow.Named(name);
        double[] truth = Oracle.Flow(flow.Build(Scheme.Collocation, 8, Chart.Exponential), flow.X0, h);
        double[] errors = [.. Enumerable.Range(4, 5).Select(s => flow.Build(Scheme.Collocation, 2 * s, Chart.Exponential).After(flow.X0, h).Distance(truth))];
        Assert.All(errors.Zip(errors.Skip(1)), pair => Assert.True(pair.Second < Math.Max(pair.First / 8, 2e-15), string.Join(" ", errors)));
    }
}
