namespace HJ.Released;

// The files in Emitted are what the generator of release 0.1.0 made of these classes. Change neither.

/// <summary>A driven pendulum with a stop at one side and an edge to its domain.</summary>
public abstract class Pendulum
{
    public double Gravity { get; set; } = 1.5;

    protected double H(double q, double p, [Time] double t) =>
        p * p / 2 - Gravity * Math.Cos(q) + q * Math.Sin(t) / 4 - Math.Log(q + 4) + (q > 3 ? q - 3 : 0);
}

[Hamiltonian(Order = 2, Chart = Chart.TypeII)]
public sealed partial class TaylorPendulum : Pendulum;

[Hamiltonian(Scheme = Scheme.Collocation, Order = 16)]
public sealed partial class NystromPendulum : Pendulum;

[Hamiltonian(Scheme = Scheme.Splitting, Order = 6)]
public sealed partial class SplittingPendulum : Pendulum;

public abstract class Body
{
    protected static double H(Vec3 m) => m.X * m.X / 2 + m.Y * m.Y / 3 + m.Z * m.Z;
}

[Hamiltonian(Order = 2), Algebroid(AlgebroidKind.LieAlgebra, LieGroup.SO3)]
public sealed partial class TaylorBody : Body;

[Hamiltonian(Scheme = Scheme.Collocation, Order = 8), Algebroid(AlgebroidKind.LieAlgebra, LieGroup.SO3)]
public sealed partial class RealisedBody : Body;

[Hamiltonian(Scheme = Scheme.Collocation, Chart = Chart.Cayley), Algebroid(AlgebroidKind.LieAlgebra, LieGroup.SO3)]
public sealed partial class BodyInChart : Body;

[Hamiltonian(Scheme = Scheme.Splitting), Algebroid(AlgebroidKind.LieAlgebra, LieGroup.SO3)]
public sealed partial class SplittingBody : Body;

/// <summary>Its velocities depend on the positions, so collocation sweeps its field in two parts.</summary>
[Lagrangian(Scheme = Scheme.Collocation, Order = 12)]
public sealed partial class Bead
{
    private static double L(double q, double v) => (1 + q * q) * v * v / 2 - q * q;
}

[GeneratingFunction(Chart = Chart.TypeII)]
public sealed partial class Shear
{
    private static double S(double q, double p, [Time] double t) => -t * p * p / 2;
}
