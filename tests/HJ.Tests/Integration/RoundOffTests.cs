using System.Numerics;
using System.Runtime.Intrinsics;
using HJ.CompilerServices;
using HJ.Lanes;
using HJ.Schemes;

namespace HJ.Tests.Integration;

public class RoundOffTests
{
    [Theory]
    [MemberData(nameof(Methods.Schemes), MemberType = typeof(Methods))]
    public void TinyIncrementsAreNotLost(Scheme scheme)
    {
        // Each step moves the angle by a tenth of its last bit.
        Pendulum free = Pendulum.Under(scheme);
        free.Gravity = 0;
        Assert.Equal(1 + 2e-13, free.System.After([1, 2e-17], 1, 10_000)[0], 3e-16);
    }

    [Theory]
    [InlineData(Scheme.Taylor, 1e-6)]
    [InlineData(Scheme.Taylor, 1e-12)]
    [InlineData(Scheme.Collocation, 1e-6)]
    [InlineData(Scheme.Collocation, 1e-12)]
    public void ASmallSwingAboutALargeAngleNeverFailsOnRounding(Scheme scheme, double amplitude)
    {
        double[] x = Pendulum.Under(scheme).System.After([20 * Math.PI + amplitude, 0], 0.3, 50_000);
        Assert.Equal(amplitude, double.Hypot(x[0] - 20 * Math.PI, x[1]), 3e-13);
    }

    [Theory]
    [InlineData(Scheme.Taylor)]
    [InlineData(Scheme.Collocation)]
    public void ADisturbanceMaySpreadIntoAChainAtRest(Scheme scheme)
    {
        IHamiltonianSystem chain = Compiler.System($$"""
            [Hamiltonian(Scheme = Scheme.{{scheme}})] public partial class C {
                double H([Size(150)] ReadOnlySpan<double> q, [Size(150)] ReadOnlySpan<double> p) {
                    double e = p[0] * p[0] / 2;
                    for (int i = 1; i < 150; i++) e += (p[i] * p[i] + Pow(q[i] - q[i - 1], 2)) / 2;
                    return e;
                }
            }
            """);
        double[] x = new double[300];
        x[75] = 1;

        // An endless chain has q_k(t) = J_2k(2t), and J_0(10) is tabulated.
        Assert.Equal(-0.2459357644513483, chain.After(x, 0.02, 250)[75], 1e-7);
    }

    [Theory]
    [InlineData(8e37, 1e-4)]
    [InlineData(1e-46, 1e12)]
    public void APlanetAndAMoleculeTumbleLikeAUnitBody(double inertia, double rate)
    {
        double[] unit = [1.5, 0.1, 0.3], scaled = [.. unit.Select(m => m * inertia * rate)];
        double[] end = new RigidBody(0.81 * inertia, inertia, 0.21 * inertia).After(scaled, 0.1 / rate, 20);
        end.Select(m => m / (inertia * rate)).ToArray().AssertClose(new RigidBody(0.81, 1, 0.21).After(unit, 0.1, 20), 1e-13);
    }

    [Theory]
    [InlineData("Pow(a - 50, 4) + b * b")]
    [InlineData("Pow(a - b, 4)")]
    public void AWellFarFromTheOriginKeepsItsDigits(string potential)
    {
        IHamiltonianSystem system = Compiler.System($"[Hamiltonian(Order = 12)] public partial class C {{ double H(double a, double b, double p, double r) => (p * p + r * r) / 2 + {potential}; }}");
        double[] start = [50.5, 50, 0, 0];
        system.After(start, 0.05, 20).AssertClose(Oracle.Flow(system, start, 1), 1e-11);
    }

    [Theory]
    [InlineData("p * p / 2")]
    [InlineData("p * p * q / 2")]
    public void AnExactEquilibriumStaysOneThoughItIsUnstable(string kinetic)
    {
        IHamiltonianSystem system = Compiler.System(
            $"[Hamiltonian(Scheme = Scheme.Collocation, Order = 16)] public partial class C {{ double H(double q, double p) => {kinetic} - Pow(q - 3, 2); }}");
        double[] member = [3, 0];
        system.AdvanceEnsemble(member, 0.5, 1000);
        Assert.Equal([3, 0, 3, 0], [.. member, .. system.After([3, 0], 0.5, 1000)]);
    }

    [Fact]
    public void RoundedConstantsDoNotMakeTheCasimirsDrift()
    {
        // A random walk reaches about 2e-14 here. A bias of a hundredth of an ulp a step would give 2e-13.
        var top = new HeavyTop();
        double[] start = [0.6, 0.48, -0.64, 0.1, -1, 2];
        top.Casimirs(top.After(start, 0.25, 200_000)).AssertClose(top.Casimirs(start), 1e-13);
    }

    [Theory]
    [MemberData(nameof(Methods.Schemes), MemberType = typeof(Methods))]
    public void AStepAllocatesNothing(Scheme scheme)
    {
        IHamiltonianSystem system = Pendulum.Under(scheme).System;
        double[] x = [1, 0], field = [0, 0], states = new double[22];
        long Allocated()
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            system.Step(x, 0.1);
            system.Advance(x, 0.2, 50);
            system.AdvanceEnsemble(states, 0.1, 5);
            system.VectorField(x, field, system.Energy(x));
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Allocated();
        Assert.Equal(0, Allocated());
    }

    [Fact]
    public void SineAndCosineAreGoodToAnUlpOrTwo()
    {
        var random = new Random(1);
        for (int i = 0; i < 100_000; i++)
        {
            double x = i < 1000 ? i * Math.PI / 2 : (random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-8, 15));
            double sin = ScalarLanes.SinCos(x, out double cos);
            Assert.True(Math.Abs(sin - Math.Sin(x)) <= 4.5e-16 * Math.Abs(sin) && Math.Abs(cos - Math.Cos(x)) <= 4.5e-16 * Math.Abs(cos), $"x = {x}");
            Assert.True(Vector<double>.Count > 4 || NarrowLanes.SinCos(Vector.Create(x).WithElement(1, 1e9), out _)[0] == sin);
            Assert.True(!Vector512.IsHardwareAccelerated || x <= 0 || Math.Abs(WideLanes.InverseSqrt(Vector512.Create(x))[0] * Math.Sqrt(x) - 1) <= 4.5e-16);
        }
    }

    [Fact]
    public void TheExponentialIsGoodToAnUlpOverTheWholeRange()
    {
        var random = new Random(1);
        double[] edges = [0, 709.7, 709.8, -708.5, -745.1, -745.2, 1e300, -1e300, double.PositiveInfinity, double.NegativeInfinity, double.NaN];
        foreach (double x in Enumerable.Range(0, 100_000).Select(_ => (random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-8, 5))).Concat(edges))
        {
            double exact = Math.Exp(x);
            bool IsClose(double value) => value.Equals(exact) || Math.Abs(value - exact) <= Math.BitIncrement(exact) - exact;
            Assert.True(IsClose(NarrowLanes.Apply(Elementary.Exp, Vector.Create(x), default)[0]), $"x = {x}");
            Assert.True(!Vector512.IsHardwareAccelerated || IsClose(WideLanes.Apply(Elementary.Exp, Vector512.Create(x), default)[0]), $"x = {x}");
        }
    }

    [Theory]
    [MemberData(nameof(Methods.Schemes), MemberType = typeof(Methods))]
    public void AnAngleWithoutDigitsIsRightOrRefused(Scheme scheme)
    {
        IHamiltonianSystem system = Pendulum.Under(scheme).System;
        foreach (double angle in new[] { 1e13, 1e14, 1e17, -1e200 })
        {
            double[] x = [angle, 0];
            Exception? failure = Record.Exception(() => system.AdvanceEnsemble(x, 0.01, 1));
            Assert.True(failure is null || (failure is EnsembleException && Math.Abs(angle) > 1e13));

            // The impulse is h·F, up to h³.
            x.AssertClose([angle, failure is null ? 0.01 * system.Field([angle, 0])[1] : 0], 1e-6);
        }
    }

    [Fact]
    public unsafe void TheGaussCoefficientsAreRoundedOnceAndExactlySymplectic()
    {
        // The 8-point rule, from Abramowitz and Stegun, table 25.4, moved to [0, 1].
        double* eight = GaussTableau.Of(8);
        Assert.Equal((0.019855071751231884158, 0.050614268145188129576), (eight[GaussTableau.Nodes], eight[GaussTableau.Weights]));
        Assert.Equal(1.0773502691896257645, GaussTableau.Of(2)[GaussTableau.Mixing + 1]);
        for (int s = 1; s <= 8; s++)
        {
            BigInteger Exact(int index) => new(Math.ScaleB(GaussTableau.Of(s)[index], 80));
            for (int k = 0; k < s * s; k++)
            {
                (int i, int j) = Math.DivRem(k, s);
                Assert.Equal(BigInteger.One << 80, Exact(GaussTableau.Mixing + 8 * j + i) + Exact(GaussTableau.Mixing + 8 * i + j));
                Assert.Equal(
                    Exact(GaussTableau.MixingTwice + 8 * j + i) - Exact(GaussTableau.ExactNodes + i),
                    Exact(GaussTableau.MixingTwice + 8 * i + j) - Exact(GaussTableau.ExactNodes + j));
                Assert.Equal(-Exact(GaussTableau.Centred + i), Exact(GaussTableau.Centred + s - 1 - i));
                Assert.All(i < 4 && j < 4 ? [GaussTableau.EvenTwice, GaussTableau.OddTwice] : Array.Empty<int>(),
                    part => Assert.Equal(Exact(part + 4 * i + j), Exact(part + 4 * j + i)));
            }
        }
    }
}
