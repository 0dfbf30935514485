using HJ.Models;

namespace HJ.Tests.Analysis;

public class TangentTests
{
    [Theory]
    [MemberData(nameof(Methods.EveryKindAndScheme), MemberType = typeof(Methods))]
    public void TheStepJacobianIsTheDerivativeOfTheStepAndKeepsTheBracket(string name, Scheme scheme, int order, Chart chart)
    {
        Flow flow = Flow.Named(name);
        IHamiltonianSystem system = flow.Build(scheme, order, chart);
        foreach (double[] x in new[] { flow.X0, new double[flow.X0.Length] })
        {
            double[] jacobian = new double[x.Length * x.Length];
            system.StepJacobian(x, 0.3, jacobian, t: 1);
            jacobian.AssertClose(Oracle.Jacobian(start => system.After(start, 0.3, t: 1), x), 1e-11);
            Oracle.Sandwich(jacobian, system.Poisson(x), jacobian, x.Length).AssertClose(system.Poisson(system.After(x, 0.3, t: 1)), 1e-12);
        }
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void ATangentThatOutgrowsDoubleIsNamedAsTheCause(bool isFixed)
    {
        // At the top of the hill the second tangent grows as e^(2t), and passes 1.8e308 at t = 354.5.
        var hill = new Spring(-4);
        double[] x = [0, 0], tangents = [0, 0, 1, 2];
        ConvergenceException error = Assert.Throws<ConvergenceException>(isFixed ? () => hill.AdvanceTangents(x, tangents, 0.25, 4000) : () => hill.PropagateTangents(x, tangents, 0, 1000));
        Assert.Equal(FailureCause.TangentOverflow, error.Cause);
        Assert.Contains("tangent 1 has grown", error.Message, StringComparison.Ordinal);
        Assert.InRange(error.Time, 350, 354.6);
        Assert.Equal(2 * error.Time, Math.Log(tangents[2]), 1e-10);
    }

    [Fact]
    public void TangentsFollowTheRunItself()
    {
        var top = new HeavyTop();
        double[] start = [0.6, 0, 0.8, 1, -1, 0.5], x = [.. start], tangents = [0, 0, 0, 1, 0, 0, 0, 2, 0, 0, 0, 0];
        top.AdvanceTangents(x, tangents, 0.3, 20);
        double[][] rows = [.. Oracle.Jacobian(other => top.After(other, 0.3, 20), start).Chunk(6)];
        Assert.Equal(top.After(start, 0.3, 20), x);
        tangents.AssertClose([.. rows.Select(row => row[3]), .. rows.Select(row => 2 * row[1])], 1e-10);
        Assert.Equal("tangents", Assert.Throws<ArgumentException>(() => top.AdvanceTangents(x, new double[7], 0.1, 1)).ParamName);
        Assert.Equal("jacobian", Assert.Throws<ArgumentException>(() => top.StepJacobian(x, 0.1, new double[6])).ParamName);
    }

    [Fact]
    public void ASaddleHasItsOwnRatesAsExponents()
    {
        var inverted = new CollocationPendulum { Gravity = -4 };
        inverted.LyapunovSpectrum([0, 0], 0.25, 2000).AssertClose([2, -2], 2e-3);
    }

    [Fact]
    public void ExponentsPairUpWithZerosForTheCasimirs()
    {
        double[] star = new HenonHeiles().LyapunovSpectrum(HenonHeiles.OnSection(0.16, -0.1, 0)!, 0.5, 10_000);
        Assert.InRange(star[0], 0.07, 0.16);
        star.AssertClose([star[0], 0, 0, -star[0]], 3e-3);

        // Two Casimirs, the energy and the direction of the flow make four zeros.
        IHamiltonianSystem top = Compiler.System("[Hamiltonian(Order = 6, Scheme = Scheme.Splitting), Algebroid(AlgebroidKind.Action, LieGroup.SO3)] public partial class C { double H(Vec3 g, Vec3 m) => m.X * m.X / 2 + m.Y * m.Y / 4 + m.Z * m.Z / 6 + g.X + g.Z; }");
        double[] exponents = top.LyapunovSpectrum([0.6, 0, 0.8, 0.5, 0.3, -0.4], 0.25, 16_000);
        Assert.InRange(exponents[0], 0.03, 1);
        exponents.AssertClose([exponents[0], 0, 0, 0, 0, -exponents[0]], 4e-3);
    }
}
