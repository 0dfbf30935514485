using System.Text.RegularExpressions;

namespace HJ.Tests.Generator;

/// <summary>The emitted code, for review. After a change that is meant, rename the .received.txt file in Snapshots to .verified.txt.</summary>
public class SnapshotTests
{
    [Fact]
    public Task Pendulum() => Matches("""
        [Hamiltonian(Scheme = Scheme.Collocation, Order = 16)]
        partial class Pendulum(double length, double gravity)
        {
            double H(double angle, double p) => p * p / (2 * length * length) - gravity * length * Cos(angle);
        }
        """);

    [Fact]
    public Task RigidBody() => Matches("""
        [Hamiltonian, Algebroid(AlgebroidKind.LieAlgebra, LieGroup.SO3)]
        partial class RigidBody(double i1, double i2, double i3)
        {
            double H(Vec3 m) => 0.5 * (m.X * m.X / i1 + m.Y * m.Y / i2 + m.Z * m.Z / i3);
        }
        """);

    private static Task Matches(string source)
    {
        string text = Regex.Replace(Compiler.Generate(source).GeneratedText, @"""\d+\.\d+\.\d+""", "\"version\"");
        return Verifier.Verify(text).UseDirectory("Snapshots").DisableDiff();
    }
}
