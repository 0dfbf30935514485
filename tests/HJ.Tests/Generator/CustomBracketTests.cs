namespace HJ.Tests.Generator;

public class CustomBracketTests
{
    private const string FromTable = """
        [Hamiltonian, Algebroid(AlgebroidKind.Custom)]
        public partial class C(double[,,] c)
        {
            double H(Vec3 m) => (m.X * m.X / 0.81 + m.Y * m.Y + m.Z * m.Z / 0.21) / 2;
            double Bracket(int i, int j, ReadOnlySpan<double> x) => -(c[i, j, 0] * x[0] + c[i, j, 1] * x[1] + c[i, j, 2] * x[2]);
            [Casimir] double Square(Vec3 m) => m.LengthSquared();
        }
        """;

    [Fact]
    public void StructureConstantsMayComeFromATableThatIsCheckedAtTheCall()
    {
        double[,,] c = new double[3, 3, 3];
        (c[0, 1, 2], c[0, 2, 1], c[1, 2, 0]) = (1, -1, 1);
        IHamiltonianSystem system = Compiler.System(FromTable, c);
        Flow body = Flow.Named("RigidBody");
        system.After(body.X0, 0.001, 5000).AssertClose(body.States[0].X, 1e-9);

        c[0, 1, 2] = 2;
        Assert.Contains("Square is no Casimir", Assert.Throws<ArgumentException>(() => system.After(body.X0, 0.1)).Message, StringComparison.Ordinal);
        c[1, 2, 1] = 1;
        Assert.Contains("Jacobi", Assert.Throws<ArgumentException>(() => system.After(body.X0, 0.1)).Message, StringComparison.Ordinal);
    }

    [Theory]
    [MemberData(nameof(Methods.Schemes), MemberType = typeof(Methods))]
    public void PartsOfDifferentFormsMayStandSideBySideWithRunTimeCoefficients(Scheme scheme)
    {
        IHamiltonianSystem system = Compiler.System($$"""
            [Hamiltonian(Scheme = Scheme.{{scheme}}, Order = 6), Algebroid(AlgebroidKind.Custom)]
            public partial class C(double k)
            {
                double H(double x, double u, double y, double v, double fixedOne) => x + y * y + u * u + v * v * fixedOne + x * u;
                double Bracket(int i, int j, ReadOnlySpan<double> s) => (i, j) switch { (0, 2) => k * s[0] * s[2], (1, 3) => 1 / k, _ => 0 };
                [Casimir] double Last(ReadOnlySpan<double> s) => s[4];
            }
            """, 0.5);
        double[] start = [-1, 0.3, 0.5, 0.2, 2];
        double[] Field(double[] s, double t) => [0.5 * s[0] * s[2] * 2 * s[2], 2 * 2 * s[3] * s[4], -0.5 * s[0] * s[2] * (1 + s[1]), -2 * (2 * s[1] + s[0]), 0];
        system.After(start, 0.005, 100).AssertClose(Oracle.Flow(Field, start, 0.5), 1e-11);
        Assert.Equal(["Last"], system.Describe().Casimirs);
    }

    [Fact]
    public void DeclaredCasimirsFollowTheBuiltInOnes()
    {
        IHamiltonianSystem top = Compiler.System("""
            [Hamiltonian, Algebroid(AlgebroidKind.Action, LieGroup.SO3)]
            public partial class C { double H(Vec3 up, Vec3 m) => m.X * up.Y; [Casimir] static double Vertical(Vec3 up, Vec3 m) => m.Dot(Vec3.Normalize(up)); }
            """);
        Assert.Equal(["|up|^2", "m.up", "Vertical"], top.Describe().Casimirs);
        top.Casimirs([0, 0, 2, 1, 2, 3]).AssertClose([4, 6, 3], 1e-15);
    }
}
