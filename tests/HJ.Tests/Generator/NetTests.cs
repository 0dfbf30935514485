using Microsoft.CodeAnalysis;

namespace HJ.Tests.Generator;

/// <summary>The comparison of a kernel with the compiled methods, and noise, which no kernel can have.</summary>
public class NetTests
{
    private const string Body = "double H(double q, double p, [Time] double t) => p * p / 2 + ENERGY; [Force(nameof(p))] double Push(double q, double p) => FORCE;";

    [Theory]
    [InlineData("q * q", "-p", "1.001 * q * q", "-p", "beside the start of this run the method gives")]
    [InlineData("q * t", "-p", "q * t * t", "-p", "beside the start of this run the method gives")]
    [InlineData("q * q", "-p", "q * q", "-1.001 * p", "at the start of this run the forces on p give")]
    [InlineData("q * q", "-q * p", "q * q", "q * p", "beside the start of this run the forces on p give")]
    public void AKernelThatIsNotOfTheMethodIsCaughtEvenWhereItsTermIsZero(string energy, string force, string otherEnergy, string otherForce, string message)
    {
        Build build = Compiler.Generate(Class(energy, force));
        Compilation swapped = build.Compilation.ReplaceSyntaxTree(build.Compilation.SyntaxTrees.First(), Compiler.Parse(Class(otherEnergy, otherForce)));
        var system = (IHamiltonianSystem)Activator.CreateInstance((build with { Compilation = swapped }).Load().GetType("C")!)!;
        foreach (IHamiltonianSystem each in new[] { system, new SystemSum(Compiler.System(Class("q", "0")), system) })
        {
            double[] x = [0, 1];
            Assert.Contains(message, Assert.Throws<InvalidOperationException>(() => each.Propagate(x, 0, 1)).Message, StringComparison.Ordinal);
            Assert.Equal([0, 1], x);
        }
    }

    [Theory]
    [InlineData("(q + 1e9) - 1e9", "(p * 0.1 + 1e7) - 1e7")]
    [InlineData("q", "new Vec3(q, p, 0.3).Cross(0.7 * new Vec3(q, p, 0.3)).Z")]
    [InlineData("q is > 0.49 and < 0.51 ? q : throw new InvalidOperationException()", "Sqrt(0.5001 - q)")]
    [InlineData("1e-3 * Floor(q * 1e6)", "q * 0.1 >= 0.05 ? 1 : 0")]
    public void RoundingAndTheEdgeOfTheDomainAreNoMisreading(string energy, string force)
    {
        IHamiltonianSystem system = Compiler.System(Class(energy, force));
        Assert.Equal(0.5, system.After([0.5, 0.3], 1e-12)[0], 1e-11);
    }

    [Theory]
    [InlineData("Random rng = new(); double Noise() => rng.NextDouble() - 0.5;", "HJ0010")]
    [InlineData("double Noise() => Random.Shared.Next(5);", "HJ0010")]
    [InlineData("MathNet.Numerics.Distributions.Normal normal = new(); double Noise() => normal.Sample();", "HJ0010")]
    [InlineData("double Noise() => MathNet.Numerics.Distributions.Normal.Sample(0, 1);", "HJ0010")]
    [InlineData("int calls; double Noise() => ++calls;", "HJ0012")]
    public void ADrawIsRefusedAtBuildTime(string members, string id)
    {
        Diagnostic error = Assert.Single(Compiler.Generate(Class("q * q", "-p + Noise()", members)).Reported, each => each.Severity == DiagnosticSeverity.Error);
        Assert.Contains("Noise", error.GetMessage(null), StringComparison.Ordinal);
        Assert.Equal(id, error.Id);
    }

    [Fact]
    public void ADrawThatTheGeneratorCannotSeeIsRefusedAtTheStartOfARun()
    {
        IHamiltonianSystem system = Compiler.System(Class("q * q", "-p + draw()", "Func<double> draw = new Random(1).NextDouble;"));
        for (int call = 0; call < 5; call++)
        {
            Assert.Contains("'Noise'", Assert.Throws<InvalidOperationException>(() => system.Propagate([0, 1], 0, 1)).Message, StringComparison.Ordinal);
        }
    }

    private static string Class(string energy, string force, string members = "") =>
        $"[Hamiltonian] public partial class C {{ {members} {Body.Replace("ENERGY", $"({energy})", StringComparison.Ordinal).Replace("FORCE", force, StringComparison.Ordinal)} }}";
}
