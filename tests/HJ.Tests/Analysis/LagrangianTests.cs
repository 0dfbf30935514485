namespace HJ.Tests.Analysis;

public class LagrangianTests
{
    private const string Beanie = "3 * (p1*p1 + p2*p2) / 2 + 5 * p3*p3 / 2 + Pow(p3 + ppsi, 2) / 2 - Cos(2*psi)";
    private const string DoublePendulum = "pa*pa + pb*pb/2 + pa*pb*Cos(a - b) + 2*Cos(a) + Cos(b)";

    // In each Lagrangian the momenta's names stand for the velocities.
    [Theory]
    [InlineData("ElroysBeanie", Beanie, Scheme.Taylor, 6)]
    [InlineData("ElroysBeanie", Beanie, Scheme.Collocation, 8)]
    [InlineData("DoublePendulum", DoublePendulum, Scheme.Taylor, 6)]
    [InlineData("DoublePendulum", DoublePendulum, Scheme.Collocation, 8)]
    [InlineData("RigidBody", "(0.81*m1*m1 + m2*m2 + 0.21*m3*m3) / 2", Scheme.Splitting, 6)]
    [InlineData("HeavyTop", "(m1*m1 + 1.5*m2*m2 + 2*m3*m3) / 2 - 0.196*(0.1*g1 + 0.2*g2 + 0.5*g3)/Sqrt(0.3)", Scheme.Collocation, 8)]
    [InlineData("Kirchhoff", "(m1*m1 + 2*m2*m2 + 3*m3*m3 + 1.5*g1*g1 + 2.5*g2*g2 + 4*g3*g3) / 2", Scheme.Collocation, 8)]
    [InlineData("ProtonInSiUnits", "1.67262192e-27*(px*px + py*py)/2 + 1.602176634e-19*0.5e-8*(x*py - y*px)", Scheme.Collocation, 8)]
    [InlineData("ForcedDuffing", "p*p/2 - q*q/2 + Pow(q, 4)/24 + 2*q*Sin(2.78535*t)", Scheme.Splitting, 6)]
    public void ALagrangianReachesTheStateOfItsHamiltonian(string name, string lagrangian, Scheme scheme, int order)
    {
        Flow flow = Flow.Named(name);
        IHamiltonianSystem system = Build(flow with { H = lagrangian }, scheme, order), hamiltonian = flow.Build(Scheme.Collocation, 16);
        double[] x = flow.Start();
        system.AdvanceTo(x, flow.Step / 16, 0, flow.States[0].T);
        Integration.ReferenceTests.AssertOnOwnScale(x, flow.States[0].X, 1e-11);
        Assert.Equal(1, system.Energy(x, 1) / hamiltonian.Energy(x, 1), 1e-13);

        double[] there = [.. x];
        hamiltonian.ToVelocities(there);
        system.ToMomenta(there);
        Integration.ReferenceTests.AssertOnOwnScale(there, x, 1e-14);
    }

    [Fact]
    public void AMassMatrixNeedsNoDiagonal()
    {
        IHamiltonianSystem system = Compiler.System("[Lagrangian] public partial class C { double L(Vec2 q, Vec2 v) => v.X * v.Y + q.X * v.X - q.Y; }");
        Assert.Equal((3 - 1) * 4 + 2, system.Energy([1, 2, 3, 4]), 1e-15);
    }

    [Fact]
    public void TheActionSolvesHamiltonJacobiAsAFunctionOfBothEnds()
    {
        // dS = p₁·dq₁ − p₀·dq₀ − H·dT, for any change of the start and the time.
        IHamiltonianSystem system = Build(Flow.Named("DoublePendulum") with { H = DoublePendulum }, Scheme.Collocation, 8);
        double[] Run(double[] startAndTime)
        {
            double[] x = startAndTime[..4];
            return [system.AdvanceWithAction(x, startAndTime[4] / 40, 40), .. x];
        }

        double[] start = [0.5, 0.7, 0.3, -0.2, 1.5], end = Run(start)[1..];
        double[][] slopes = [.. Oracle.Jacobian(Run, start).Chunk(5)];
        slopes[0].AssertClose(new[] { -start[2], -start[3], 0, 0, -system.Energy(end) }.Plus(end[2], slopes[1]).Plus(end[3], slopes[2]), 1e-11);
    }

    [Theory]
    [MemberData(nameof(Methods.Schemes), MemberType = typeof(Methods))]
    public void TheActionOfAnOscillatorIsTheKnownOne(Scheme scheme)
    {
        IHamiltonianSystem system =
            Compiler.System($"[Lagrangian(Order = 8, Scheme = Scheme.{scheme})] public partial class C {{ double L(double q, double v) => (v * v - q * q) / 2; }}");
        double[] x = [1, 0.5];
        double action = system.AdvanceWithAction(x, 0.05, 40);
        Assert.Equal(((1 + x[0] * x[0]) * Math.Cos(2) - 2 * x[0]) / (2 * Math.Sin(2)), action, 1e-13);
    }

    [Fact]
    public void WhatHasNoLagrangianSaysSo()
    {
        Assert.Throws<NotSupportedException>(() => new TaylorPendulum().ToMomenta([1, 0]));
        Assert.Throws<NotSupportedException>(() => new Models.PointVortices([1, 1, 1, 1]).AdvanceWithAction([0, 1, 2, 3, 4, 5, 6, 7], 0.1, 1));
    }

    private static IHamiltonianSystem Build(Flow flow, Scheme scheme, int order) => Compiler.System(flow.Source($"Lagrangian(Scheme = Scheme.{scheme}, Order = {order})", "L"));
}
