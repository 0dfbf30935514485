namespace HJ.Tests.Integration;

public class ReferenceTests
{
    private static readonly PaperStep[] PaperSteps = Flow.Read<PaperStep[]>("paper-steps.json");

    public static TheoryData<int> PaperRows => [.. Enumerable.Range(0, 24)];

    public static TheoryData<string, Scheme> Flows
    {
        get
        {
            var data = new TheoryData<string, Scheme>();
            foreach (string name in Flow.References.Select(flow => flow.Name))
            {
                data.Add(name, Scheme.Taylor);
                data.Add(name, Scheme.Collocation);
                if (name is not ("DoublePendulum" or "ProtonInSiUnits"))
                {
                    data.Add(name, Scheme.Splitting);
                }
            }

            return data;
        }
    }

    [Theory]
    [MemberData(nameof(PaperRows))]
    public void TypeIIGivesThePapersStep(int row)
    {
        PaperStep step = PaperSteps[row];
        Flow.Named(step.Name).Build(Scheme.Taylor, step.Order, Chart.TypeII).After(step.X0, step.H).AssertClose(step.X1, 1e-13);
    }

    [Theory]
    [MemberData(nameof(Flows))]
    public void ReachesTheReferenceState(string name, Scheme scheme)
    {
        Flow flow = Flow.Named(name);
        double[] x = flow.Start();
        flow.Build(scheme, scheme == Scheme.Collocation ? 16 : scheme == Scheme.Taylor ? 6 : 8)
            .AdvanceTo(x, flow.Step / (scheme == Scheme.Collocation ? 1 : 16), 0, flow.States[0].T);
        AssertOnOwnScale(x, flow.States[0].X, 1e-11);
    }

    [Theory]
    [InlineData(Scheme.Taylor)]
    [InlineData(Scheme.Collocation)]
    [InlineData(Scheme.Splitting)]
    public void LotkaVolterraKeepsItsProduct(Scheme scheme)
    {
        Flow flow = Flow.Named("LotkaVolterra");
        double[] x = flow.Build(scheme, 4).After(flow.X0, 0.1, 20_000);
        Assert.Equal(2, x[0] * x[1] * x[2], 1e-12);
    }

    /// <summary>Each half of a state is judged against its own size, as momenta in SI units need.</summary>
    internal static void AssertOnOwnScale(double[] actual, double[] expected, double tolerance)
    {
        int half = expected.Length % 2 == 0 ? expected.Length / 2 : expected.Length;
        foreach ((double[] part, double[] truth) in actual.Chunk(half).Zip(expected.Chunk(half)))
        {
            part.AssertClose(truth, tolerance * truth.Max(Math.Abs));
        }
    }

    public sealed record PaperStep(string Name, int Order, double H, double[] X0, double[] X1);
}
