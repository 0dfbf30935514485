namespace HJ.Tests.Sizes;

/// <summary>A field of spherical harmonics, which is all recurrences, against GeographicLib.</summary>
public class GravityTests
{
    private static readonly Value[] Values = Flow.Read<Value[]>("gravity.json");

    [Fact]
    public void OneClassHasEveryDegree() => Assert.All(Values, value => AssertAgrees(Compiler.System(Geopotential.OfAnyDegree(), value.Degree), value));

    [Fact]
    public void ALargeFixedDegreeIsKeptAsALoopUnderTheDefaultScheme()
    {
        Assert.InRange(Compiler.Generate(Geopotential.OfDegree(70)).GeneratedText.Length, 1, 500_000);
        Assert.All(Values.Where(value => value.Degree == 70), value => AssertAgrees(Compiler.System(Geopotential.OfDegree(70)), value));
    }

    [Fact]
    public void AnOrbitFollowsTheField()
    {
        IHamiltonianSystem system = Compiler.System(Geopotential.OfAnyDegree(), 20);
        double[] x = Geopotential.Start;
        system.Propagate(x, 0, 2);
        x.AssertClose(Oracle.Flow(system, Geopotential.Start, 2), 1e-8);
    }

    private static void AssertAgrees(IHamiltonianSystem system, Value value)
    {
        double[] x = [.. value.Position, 0, 0, 0];
        Assert.Equal(-value.Potential, system.Energy(x), 2e-15 * value.Potential);
        system.Field(x)[3..].AssertClose(value.Gravity, 2e-14);
    }

    public sealed record Value(int Degree, double[] Position, double Potential, double[] Gravity);
}
