namespace HJ.Tests.Support;

// Built with the tests themselves, as a user's classes are.
[Hamiltonian(Order = 8), Algebroid(AlgebroidKind.LieAlgebra, LieGroup.SO3)]
public sealed partial class RigidBody(double i1, double i2, double i3)
{
    private double H(Vec3 m) => 0.5 * (m.X * m.X / i1 + m.Y * m.Y / i2 + m.Z * m.Z / i3);
}

public abstract class Pendulum
{
    public double Gravity { get; set; } = 1;

    public double Drive { get; set; }

    public static Pendulum Under(Scheme scheme) => scheme switch
    {
        Scheme.Taylor => new TaylorPendulum(),
        Scheme.Collocation => new CollocationPendulum(),
        _ => new SplittingPendulum(),
    };

    public IHamiltonianSystem System => (IHamiltonianSystem)this;

    protected double H(double angle, double p, [Time] double t) => p * p / 2 - Gravity * Math.Cos(angle) + Drive * angle * Math.Sin(t);
}

[Hamiltonian(Order = 8)]
public sealed partial class TaylorPendulum : Pendulum;

[Hamiltonian(Order = 14, Scheme = Scheme.Collocation)]
public sealed partial class CollocationPendulum : Pendulum;

[Hamiltonian(Order = 8, Scheme = Scheme.Splitting)]
public sealed partial class SplittingPendulum : Pendulum;

/// <summary>With p &lt; 0 it runs into q = 0, where its energy ends.</summary>
public abstract class Cliff
{
    public static IHamiltonianSystem Under(Scheme scheme) => scheme switch
    {
        Scheme.Taylor => new TaylorCliff(),
        Scheme.Collocation => new CollocationCliff(),
        _ => new SplittingCliff(),
    };

    protected static double H(double q, double p) => p * p / 2 + 1e-30 * Math.Log(q) + 1e-30 * Math.Exp(-q);
}

[Hamiltonian]
public sealed partial class TaylorCliff : Cliff;

[Hamiltonian(Scheme = Scheme.Collocation)]
public sealed partial class CollocationCliff : Cliff;

[Hamiltonian(Scheme = Scheme.Splitting)]
public sealed partial class SplittingCliff : Cliff;

[Hamiltonian(Scheme = Scheme.Collocation, Order = 6, Chart = Chart.Exponential), Algebroid(AlgebroidKind.LieAlgebra, LieGroup.SO3)]
public sealed partial class BodyInChart
{
    private static double H(Vec3 m) => m.X * m.X + m.Y * m.Y / 2 + 1 / m.Length();
}

[Hamiltonian(Scheme = Scheme.Collocation, Order = 16), Algebroid(AlgebroidKind.Action, LieGroup.SO3)]
public sealed partial class HeavyTop
{
    private static double H(Vec3 gamma, Vec3 m) => 0.5 * (m.X * m.X + m.Y * m.Y / 1.5 + m.Z * m.Z / 2) + gamma.Dot(new(0.03, 0.07, 0.17));
}

[Hamiltonian(Scheme = Scheme.Collocation, Order = 16)]
public partial record struct Spring(double K)
{
    private readonly double H(double q, double p) => (p * p + K * q * q) / 2;
}
