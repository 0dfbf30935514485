using System.Numerics;
using CsCheck;

namespace HJ.Tests.Analysis;

/// <summary>Systems in other units: of each position, of the energy and of the time. The momenta follow from those.</summary>
public class UnitsTests
{
    private const double Mu = 3.003e-6;
    private const string SunAndEarth = "(u*u + v*v)/2 + y*u - x*v - (1 - 3.003e-6)/double.Hypot(x + 3.003e-6, y) - 3.003e-6/double.Hypot(x - 1 + 3.003e-6, y)";
    private const string HenonHeiles = "(u*u + v*v + x*x + y*y)/2 + x*x*y - y*y*y/3";
    private const string Kepler = "(u*u + v*v)/2 - 1/double.Hypot(x, y)";

    private static readonly Units Natural = new(1, 1, 1, 1), SI = new(1.496e11, 1.496e11, 5.972e24 * 29_785.0 * 29_785, 5.0226e6);
    private static readonly Gen<double> Factor = Gen.Double[-15, 15].Select(power => Math.Pow(10, power));
    private static readonly Gen<Units> AnyUnits = Gen.Select(Factor, Factor, Factor, Factor, (x, y, energy, time) => new Units(x, y, energy, time));

    [Theory]
    [InlineData(SunAndEarth, 0.9, 0.1, -0.1, 0.9, 5)]
    [InlineData(HenonHeiles, 0.1, 0.2, 0, 0.1, 4)]
    [InlineData(HenonHeiles, 0, 0, 0, 0, 4)]
    [InlineData("(u*u + v*v)/2 + Pow(x*x - 1, 2) + Pow(y, 4) + x*x*y*y", 0.01, 0, 0, 0, 3)]
    public void TheSameEquilibriaAndStabilityInAnyUnits(string energy, double x, double y, double u, double v, int count)
    {
        IReadOnlyList<Equilibrium> natural = Natural.System(energy).FindEquilibria([x, y, u, v]);
        Assert.Equal(count, natural.Count);
        ForSome(6, units =>
        {
            IReadOnlyList<Equilibrium> found = units.System(energy).FindEquilibria(units.Of([x, y, u, v]));
            Assert.Equal(count, found.Count);
            foreach (Equilibrium expected in natural)
            {
                Equilibrium same = Assert.Single(found, each => units.Back(each.State).Distance(expected.State) < 1e-9);
                Assert.Equal(expected.IsStable, same.IsStable);
                Assert.All(expected.Eigenvalues, value => Assert.InRange(same.Eigenvalues.Min(other => (other * units.Time - value).Magnitude), 0, 1e-7));
            }
        });
    }

    [Theory]
    [InlineData(HenonHeiles, 0, 0.1, 0.49, 0)]
    [InlineData(HenonHeiles, 0, 1, 0, 0)]
    [InlineData(Kepler, 1, 0, 0, 1.2)]
    [InlineData("(u*u + v*v)/2 - Cos(x) + y*y", Math.PI / 2, 0, 0, 0)]
    public void TheSameExponentsInAnyUnits(string energy, double x, double y, double u, double v)
    {
        // The saddle at y = 1 is no exact state in other units, so the span stays short of what its rounding would grow to.
        double span = y == 1 ? 10 : 60;
        double[] varying = Natural.System(energy).LyapunovExponents([x, y, u, v], 0, span), equal = Natural.System(energy).LyapunovSpectrum([x, y, u, v], span / 400, 400);
        ForSome(4, units =>
        {
            IHamiltonianSystem system = units.System(energy);
            double[] InNaturalTime(double[] exponents) => [.. exponents.Select(exponent => exponent * units.Time)];
            InNaturalTime(system.LyapunovExponents(units.Of([x, y, u, v]), 0, span * units.Time)).AssertClose(varying, 1e-6);
            InNaturalTime(system.LyapunovSpectrum(units.Of([x, y, u, v]), span / 400 * units.Time, 400)).AssertClose(equal, 1e-6);
        });
    }

    [Theory]
    [InlineData(0.9, 0.1, -0.1, 0.9)]
    [InlineData(1.001, 0, 0, 1)]
    [InlineData(0.5, 0.867, -0.866, 0.5)]
    [InlineData(-0.3, 0.4, 0, 0)]
    [InlineData(2, 1, 0.3, 0)]
    public void TheSunAndTheEarthHaveFiveLagrangePoints(double x, double y, double u, double v)
    {
        // On the axis, the pulls balance the centrifugal force.
        static double Collinear(double low, double high) =>
            MathNet.Numerics.RootFinding.Bisection.FindRoot(at => at - (1 - Mu) * (at + Mu) / Math.Pow(Math.Abs(at + Mu), 3) - Mu * (at - 1 + Mu) / Math.Pow(Math.Abs(at - 1 + Mu), 3), low, high);
        (double X, double Y)[] points = [(Collinear(0.9, 0.999), 0), (Collinear(1.001, 1.1), 0), (Collinear(-1.1, -0.9), 0), (0.5 - Mu, Math.Sqrt(0.75)), (0.5 - Mu, -Math.Sqrt(0.75))];
        foreach (Units units in new[] { Natural, SI })
        {
            IReadOnlyList<Equilibrium> found = units.System(SunAndEarth).FindEquilibria(units.Of([x, y, u, v]));
            Assert.Equal(5, found.Count);
            Assert.All(points, point => Assert.Equal(point.Y != 0, Assert.Single(found, each => units.Back(each.State).Distance([point.X, point.Y, -point.Y, point.X]) < 1e-9).IsStable));
        }
    }

    [Fact]
    public void AGuessBesideL4EndsThereFromEverySide() => Assert.All(Enumerable.Range(0, 24), side =>
    {
        (double sin, double cos) = Math.SinCos(side * Math.Tau / 24);
        double[] l4 = [0.5 - Mu, Math.Sqrt(0.75), -Math.Sqrt(0.75), 0.5 - Mu];
        Natural.System(SunAndEarth).FindEquilibrium(l4.Plus(1e-3, [cos, sin, 0, 0]))!.State.AssertClose(l4, 1e-9);
    });

    [Fact]
    public void TheEarthsOrbitHasOnlyItsShearInAnyUnits() => Assert.All(new[] { Natural, SI }, units =>
    {
        // A start that is δ further out falls behind by 3δ a radian, in its position and in its velocity.
        double year = Math.Tau * units.Time, shear = Math.Log(3 * Math.Sqrt(2) * Math.Tau * 100) / 100;
        double[] exponents = units.System(Kepler).LyapunovExponents(units.Of([1, 0, 0, 1]), 0, 100 * year);
        Assert.Equal(shear, exponents[0] * year, 5e-4);
        Assert.Equal(0, exponents.Sum() * year, 1e-9);
    });

    [Theory]
    [InlineData(1e-20)]
    [InlineData(1e20)]
    public void TangentsAtRestAreResolvedInAnyUnits(double length)
    {
        var units = new Units(length, 1 / length, 1, 1);
        double[] tangent = units.Of([1, 1, 0, 0]);
        units.System(HenonHeiles).PropagateTangents(new double[4], tangent, 0, 100);
        units.Back(tangent).AssertClose([Math.Cos(100), Math.Cos(100), -Math.Sin(100), -Math.Sin(100)], 1e-12);
    }

    [Theory]
    [InlineData(1e-34, 1e-12)]
    [InlineData(1e33, 1e5)]
    public void ABodyHasItsSixRotationsInAnyUnits(double momentum, double time)
    {
        IReadOnlyList<Equilibrium> found = new RigidBody(0.81 * momentum * time, momentum * time, 0.21 * momentum * time).FindEquilibria([0, 0, momentum]);
        Assert.Equal([true, true, false, false, true, true], found.Select(each => each.IsStable));
        Complex rate = found[2].Eigenvalues[0] * time;
        Assert.Equal(Math.Sqrt(-(1 - 1 / 0.81) * (1 / 0.21 - 1 / 0.81)), rate.Real, 1e-12);
    }

    private static void ForSome(int count, Action<Units> check)
    {
        var seeded = new PCG(stream: 1, seed: 15);
        Assert.All(Enumerable.Range(0, count).Select(_ => AnyUnits.Generate(seeded, null, out Size _)), check);
    }

    /// <summary>What one natural unit of each is in the new ones.</summary>
    private sealed record Units(double X, double Y, double Energy, double Time)
    {
        private double[] Factors => [X, Y, Energy * Time / X, Energy * Time / Y];

        public double[] Of(double[] natural) => [.. natural.Zip(Factors, (value, factor) => value * factor)];

        public double[] Back(double[] state) => [.. state.Zip(Factors, (value, factor) => value / factor)];

        public IHamiltonianSystem System(string energy) => Compiler.System(
            $$"""
            [Hamiltonian(Scheme = Scheme.Collocation, Order = 16)]
            public partial class C(double[] f, double energy)
            {
                double H(double q1, double q2, double p1, double p2) => energy * Natural(q1 / f[0], q2 / f[1], p1 / f[2], p2 / f[3]);
                static double Natural(double x, double y, double u, double v) => {{energy}};
            }
            """,
            Factors,
            Energy);
    }
}
