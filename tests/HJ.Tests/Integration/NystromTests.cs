namespace HJ.Tests.Integration;

/// <summary>Collocation of a Newtonian system, against the same method on all coordinates and against exact motions.</summary>
public class NystromTests
{
    private const string Newtonian = "p * p / 3 + w * r * r / 2 - Cos(a) + Pow(a - b, 4) / 9 + b * Sin(t)";

    private static readonly double[] Start = [0.4, -0.3, 0.5, 0.2];

    [Theory]
    [InlineData(2)]
    [InlineData(4)]
    [InlineData(6)]
    [InlineData(8)]
    [InlineData(10)]
    [InlineData(12)]
    [InlineData(14)]
    [InlineData(16)]
    public void IsTheSameMapAsGaussOnAllCoordinates(int order)
    {
        // A coupling that is 0 only at run time keeps the general form.
        (string inPositions, string general) = (Source(Newtonian, order), Source(Newtonian + " + zero * p * r", order));
        Assert.Equal((true, false), (IsNewtonian(inPositions), IsNewtonian(general)));
        double[] expected = Compiler.System(general, 1.7, 0.0).After(Start, 0.3, 20, t: 1), member = [.. Start];
        IHamiltonianSystem system = Compiler.System(inPositions, 1.7, 0.0);
        system.After(Start, 0.3, 20, t: 1).AssertClose(expected, 1e-13);
        system.AdvanceEnsemble(member, 0.3, 20, t: 1);
        member.AssertClose(expected, 1e-13);
    }

    [Theory]
    [InlineData("p * p / 2 + r * r / 2 + w * p + Cos(a - b)")]
    [InlineData("p * p / 2 + r * r / 2 + a * r - b * p")]
    [InlineData("p * p / 2 + r * r * (2 + Sin(t)) + Cos(a - b)")]
    [InlineData("p * p / 2 + r * r * (2 + Sin(a))")]
    [InlineData("p * p / 2 + Pow(r, 4) + Cos(a - b)")]
    [InlineData("p * p / 2 + (a > 100 ? 2 : 1) * r * r + Cos(a - b)")]
    public void LeavesOtherEnergiesAlone(string energy)
    {
        Assert.False(IsNewtonian(Source(energy, 16)));
        IHamiltonianSystem system = Compiler.System(Source(energy, 16), 1.7, 0.0);
        system.After(Start, 0.2, 10).AssertClose(Oracle.Flow(system, Start, 2), 1e-12);
    }

    [Fact]
    public void AnInfiniteMassStaysPutAndTakesUpMomentum()
    {
        IHamiltonianSystem system = Compiler.System(Source("p * p / 2 + w * r * r / 2 + Pow(a - b, 2) / 2", 16), 0.0, 0.0);
        double[] end = system.After([1, 0, 0, 0], 0.5, 10);
        end.AssertClose([Math.Cos(5), 0, -Math.Sin(5), Math.Sin(5)], 1e-14);
        Assert.Equal(0, end[1]);
    }

    [Fact]
    public void ADecimalStepDoesNotMakeTheEnergyDrift()
    {
        // A random walk leaves the mean of these members at about 1e-15. Rounding with a bias of 1e-19 a step would give 1e-14.
        IHamiltonianSystem system = Compiler.System(Source("(p * p + r * r + a * a + b * b) / 2", 16), 1.0, 0.0);
        double[] states = [.. Enumerable.Range(0, 128).SelectMany(member => Start.Select((x, i) => x * (1 + 1e-3 * Math.Sin(member * (i + 1.0)))))];
        double[] before = [.. states.Chunk(4).Select(x => system.Energy(x))];
        system.AdvanceEnsemble(states, 0.3, 100_000);
        Assert.Equal(0, states.Chunk(4).Zip(before, (x, energy) => system.Energy(x) / energy - 1).Average(), 4e-15);
    }

    private static bool IsNewtonian(string source) => Compiler.Generate(source).GeneratedText.Contains("IsNewtonian => true", StringComparison.Ordinal);

    private static string Source(string energy, int order) => $$"""
        [Hamiltonian(Scheme = Scheme.Collocation, Order = {{order}})]
        public partial class C(double w, double zero) { double H(double a, double b, double p, double r, [Time] double t) => {{energy}}; }
        """;
}
