namespace HJ.Tests.Modelling;

public class ForceTests
{
    private const string Spin = "Algebroid(AlgebroidKind.LieAlgebra, LieGroup.SO3)";

    private static IHamiltonianSystem Damped(string settings = "") => Compiler.System($$"""
        [Hamiltonian({{settings}})] public partial class C {
            double H(double q, double p) => (p * p + q * q) / 2;
            [Force(nameof(p))] double Drag(double p) => -0.2 * p;
        }
        """);

    /// <summary>q̈ + 0.2·q̇ + q = 0 from (1, 0).</summary>
    private static double[] DampedAt(double t)
    {
        double w = Math.Sqrt(0.99), decay = Math.Exp(-0.1 * t);
        return [decay * (Math.Cos(w * t) + 0.1 / w * Math.Sin(w * t)), -decay * Math.Sin(w * t) / w];
    }

    [Theory]
    [InlineData("", 4)]
    [InlineData("Order = 1", 2)]
    [InlineData("Order = 5", 6)]
    [InlineData("Scheme = Scheme.Collocation, Order = 8", 8)]
    public void AFixedStepKeepsItsOrder(string settings, int order)
    {
        IHamiltonianSystem system = Damped(settings);
        double Error(int steps)
        {
            double[] x = [1, 0];
            system.Advance(x, 4.0 / steps, steps);
            return x.Distance(DampedAt(4));
        }

        Assert.Equal((Scheme.Collocation, order, false), (system.Describe().Scheme, system.Describe().Order, system.Describe().IsPoisson));
        Assert.Equal(order, Math.Log2(Error(8) / Error(16)), 0.15);
    }

    [Fact]
    public void EveryKindOfRunFeelsAForce()
    {
        IHamiltonianSystem system = Damped("Order = 16");
        system.Field([1, 2]).AssertClose([2, -1.4], 1e-15);
        system.At([1, 0], 30).AssertClose(DampedAt(30), 1e-15);

        double[] members = [1, 0, 2, 0], again = [.. members];
        system.PropagateEnsemble(members, 0, 7);
        system.AdvanceEnsemble(again, 0.5, 14);
        members.AssertClose([.. DampedAt(7), .. DampedAt(7).Select(value => 2 * value)], 1e-14);
        again.AssertClose(members, 1e-14);

        Assert.Equal(2 * Math.PI / Math.Sqrt(0.99), system.SolveSection([1, 0], 0, 7, (x, _) => x[1], CrossingDirection.Falling)[0].Time, 1e-13);
        Assert.Equal(-0.2, system.LyapunovExponents([1, 0], 0, 50).Sum(), 1e-12);
        Assert.Equal(-0.2, system.LyapunovSpectrum([1, 0], 0.5, 100).Sum(), 1e-12);
        Assert.Contains("[Force]", Assert.Throws<NotSupportedException>(() => system.FindEquilibrium([1, 0])).Message, StringComparison.Ordinal);

        // The energy falls by many powers of ten, which the check of the step must not blame on it.
        double[] x = [1, 0];
        Damped("Order = 2").Advance(x, 0.5, 3000);
        Assert.InRange(Math.Abs(x[0]), 0, 1e-50);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1e-6)]
    public void GilbertDampingKeepsTheLengthOfASpin(double tolerance)
    {
        IHamiltonianSystem spin = Compiler.System($$"""
            [Hamiltonian, {{Spin}}] public partial class C {
                double H(Vec3 m) => -m.Z;
                [Force(nameof(m))] Vec3 Gilbert(Vec3 m) => -0.1 * m.Cross(m.Cross(Vec3.UnitZ));
            }
            """);
        double[] end = spin.At([1, 0, 0], 10, tolerance: tolerance), coarse = [1, 0, 0];
        spin.Advance(coarse, 0.5, 20);
        Assert.Equal(Math.Tanh(1), end[2], 1e-15 + 10 * tolerance);
        Assert.Equal(Math.Tanh(1), coarse[2], 1e-3);
        Assert.All([end, coarse], m => Assert.Equal(1, spin.Casimirs(m)[0], 2e-15));
    }

    [Fact]
    public void ATorqueStartsABodyFromRestAndTurnsIt()
    {
        // m = t²·e_z and Ω = m/2, so the angle is t³/6.
        IHamiltonianSystem body = Compiler.System($$"""
            [Hamiltonian(Order = 8), {{Spin}}] public partial class C {
                double H(Vec3 m) => (m.X * m.X + m.Y * m.Y / 3 + m.Z * m.Z / 2) / 2;
                [Force("m")] Vec3 Torque([Time] double t) => new(0, 0, 2 * t);
            }
            """);
        double[] m = [0, 0, 0], g = LieGroup.SO3.Identity(), fixedM = [0, 0, 0], fixedG = LieGroup.SO3.Identity();
        body.PropagateAttitude(m, g, 0, 3);
        body.Reconstruct(fixedM, fixedG, 0.02, 150);
        Assert.All([m, fixedM], each => each.AssertClose([0, 0, 9], 1e-13));
        Assert.All([g, fixedG], each => each.AssertClose(LieGroup.SO3.Exp([0, 0, 4.5]), 1e-12));
    }

    [Fact]
    public void WithALagrangianAForceOnAVelocityIsAnAcceleration()
    {
        // With the mass m(q) = 3·e^q, q̈ = −q̇²/2 + a. This force cancels the first term and adds the damped oscillator's.
        IHamiltonianSystem system = Compiler.System("""
            [Lagrangian] public partial class C {
                double L(double q, double v) => 1.5 * Exp(q) * v * v;
                [Force(nameof(v))] double Push(double q, double v) => v * v / 2 - q - 0.2 * v;
            }
            """);
        double[] truth = DampedAt(5);
        system.At([1, 0], 5).AssertClose([truth[0], 3 * Math.Exp(truth[0]) * truth[1]], 1e-14);
    }

    [Fact]
    public void ForcesAddUpOnSpansAndFromBaseClasses()
    {
        IHamiltonianSystem system = Compiler.System("""
            public class Wind { double speed = 0.5; [Force("q")] void Blow(Span<Vec2> rate) => rate[1] = new(speed, 0); }
            [Hamiltonian] public partial class C : Wind {
                double H([Size(2)] ReadOnlySpan<Vec2> q, [Size(2)] ReadOnlySpan<Vec2> p) => p[0].LengthSquared() / 2;
                [Force(nameof(p))] void Drag(ReadOnlySpan<Vec2> p, Span<Vec2> rate) { for (int i = 0; i < 2; i++) rate[i] = -p[i].Length() * p[i]; }
                [Force("p")] static void Lift([Time] double t, Span<Vec2> rate) => rate[1] = new(0, 1);
            }
            """);

        // Quadratic drag alone gives p = 1/(1 + t), and against a constant force from rest, tanh t.
        system.At([0, 0, 0, 0, 1, 0, 0, 0], 3).AssertClose([Math.Log(4), 0, 1.5, 0, 0.25, 0, 0, Math.Tanh(3)], 1e-14);
    }

    [Theory]
    [InlineData("Order = 12")]
    [InlineData("Order = 12, Scheme = Scheme.Collocation")]
    public void AGuidingCentreFollowsItsLevelLine(string settings)
    {
        IHamiltonianSystem system = Compiler.System($$"""
            [Hamiltonian({{settings}}), Algebroid(AlgebroidKind.Custom)] public partial class C {
                static double B(double x, double y) => 1 + x * x + y * y;
                double H(double x, double y) => B(x, y);
                double Bracket(int i, int j, ReadOnlySpan<double> x) => -1 / B(x[0], x[1]);
            }
            """);
        double[] x = [1, 0];
        system.Advance(x, 0.125, 8);
        Assert.All([x, system.At([1, 0], 1)], end => end.AssertClose([Math.Cos(1), Math.Sin(1)], 1e-15));
        Assert.False(system.Describe().IsPoisson);
        Assert.Throws<NotSupportedException>(() => system.Source([1, 0], [0, 0], x));
    }
}
