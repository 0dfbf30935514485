namespace HJ.Tests.Modelling;

/// <summary>Models at the edge of what has a derivative.</summary>
public class EdgeTests
{
    [Theory]
    [InlineData("Pow(-Min(0, q), 2.5)")]
    [InlineData("Pow(Max(-q, 0), 1.5)")]
    [InlineData("(q <= 0 ? Pow(-q, 2.5) : 0)")]
    [InlineData("Pow(Abs(q) - q, 3.5)")]
    public void AStartOnTheEdgeOfAContactIsNoFailure(string contact)
    {
        // The orbit leaves the contact at once, and is that of the spring alone.
        IHamiltonianSystem system = Compiler.System($"[Hamiltonian] public partial class C {{ double H(double q, double p) => p * p / 2 + q * q / 2 + {contact}; }}");
        system.After([0, 1], 0.01, 100).AssertClose([Math.Sin(1), Math.Cos(1)], 1e-9);
    }

    [Fact]
    public void AnInterpolationWithoutADerivativeIsRefusedByName()
    {
        IHamiltonianSystem system = Compiler.System("""
            [Hamiltonian] public partial class C
            {
                MathNet.Numerics.Interpolation.IInterpolation table = MathNet.Numerics.Interpolate.Common([0.0, 1, 2, 3], [0.0, 1, 4, 9]);
                double H(double q, double p) => p * p / 2 + table.Interpolate(q);
            }
            """);
        string message = Assert.Throws<NotSupportedException>(() => system.Propagate([1.5, 0], 0, 0.1)).Message;
        Assert.Contains("table", message, StringComparison.Ordinal);
        Assert.Contains("CubicSpline", message, StringComparison.Ordinal);
    }
}
