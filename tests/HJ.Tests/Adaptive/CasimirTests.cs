namespace HJ.Tests.Adaptive;

/// <summary>Custom brackets whose Casimirs Gauss's method does not keep by itself. Each Casimir here is from theory, and none is declared unless it says so.</summary>
public class CasimirTests
{
    private const double Span = 300, Loose = 1e-6;

    private static readonly Dictionary<string, (Flow Flow, Func<double[], double[]> Casimirs)> Cases = new()
    {
        // The area-preserving affine maps of the plane have one cubic Casimir.
        ["cubic"] = (
            Custom("h e f x y", "e - f + (h*h + (e + f)*(e + f))/8 + (x*x + y*y)/4", ["h e 2*e", "h f -2*f", "e f h", "h x x", "h y -y", "e y x", "f x y"], 0.3, 0.5, -0.4, 0.6, 0.2),
            s => [s[0] * s[3] * s[4] + s[1] * s[4] * s[4] - s[2] * s[3] * s[3]]),

        // Toda's ring of three in Flaschka's variables: the bracket is linear, and one Casimir is a product.
        ["two"] = (
            Custom("a b c u v w", "(u*u + v*v + w*w)/2 + a + b + c", ["a u a", "a v -a", "b v b", "b w -b", "c w c", "c u -c"], 1.5, 0.7, 0.4, 0.3, -0.2, 0.5),
            s => [s[0] * s[1] * s[2], s[3] + s[4] + s[5]]),
        ["parameters"] = (
            Custom("x y z", "x + y + z - Log(x) - 2*Log(y) - Log(z)", ["x y k*x*y", "y z y*z", "z x 2*z*x"], 1, 0.7, 2) with { Members = "public double k = 0.5;" },
            s => [s[0] * s[1] * s[1] * Math.Sqrt(s[2])]),
        ["four species"] = (
            Custom("a b c d", "a + b + c + d - Log(a*b*c*d)", ["a b a*b", "b c b*c", "c d c*d", "d a d*a"], 1.5, 0.7, 0.9, 1.2),
            s => [s[0] * s[2], s[1] * s[3]]),

        // Nambu's bracket of C = (x⁴ + y⁴ + z⁴)/4 has no known form.
        ["declared"] = (
            Custom("x y z", "x*x + y*y/2 + z*z/4", ["x y z*z*z", "y z x*x*x", "z x y*y*y"], 0.9, 0.7, 0.5)
                with
            { Members = "[Casimir] double Quartic(ReadOnlySpan<double> s) => Pow(s[0], 4) + Pow(s[1], 4) + Pow(s[2], 4);" },
            s => [s.Sum(value => Math.Pow(value, 4))]),
    };

    public static TheoryData<string> Names => [.. Cases.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void ALooseToleranceSavesStepsAndKeepsTheCasimirs(string name)
    {
        (Flow flow, Func<double[], double[]> casimirs) = Cases[name];
        IHamiltonianSystem system = Plain(flow);
        Trajectory loose = system.Solve(flow.X0, 0, Span, new() { Tolerance = Loose }), tight = system.Solve(flow.X0, 0, Span);
        Assert.InRange(loose.Count, 1, 0.75 * tight.Count);
        Trajectory between = system.Solve(flow.X0, 0, 10, new() { Tolerance = Loose, Times = [0.37, 5.1, 10] });
        Assert.All(loose.Concat(between), sample => casimirs([.. sample.State]).AssertClose(casimirs(flow.X0), 2e-14));
        between[^1].State.ToArray().AssertClose(Oracle.Flow(system, flow.X0, 10), 100 * Loose);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void EachMemberOfALongEnsembleKeepsItsOwn(string name)
    {
        (Flow flow, Func<double[], double[]> casimirs) = Cases[name];
        double[][] starts = [.. Enumerable.Range(0, 10).Select(member => flow.X0.Select(value => value * (1 + 0.01 * member)).ToArray())];
        double[] states = [.. starts.SelectMany(start => start)];
        Plain(flow).PropagateEnsemble(states, 0, 10 * Span, tolerance: Loose);
        Assert.All(states.Chunk(flow.X0.Length).Zip(starts), pair => casimirs(pair.First).AssertClose(casimirs(pair.Second), 2e-14));
    }

    [Fact]
    public void WhereACasimirIsUnknownOrNotFiniteTheRunWorksAtRoundOff()
    {
        (Flow declared, Func<double[], double[]> quartic) = Cases["declared"];
        double[] x = declared.Start();
        Plain(declared with { Members = "" }).Propagate(x, 0, Span, Loose);
        quartic(x).AssertClose(quartic(declared.X0), 1e-13);

        // With d extinct, its logarithm is not finite, and a·c is still kept.
        Flow extinct = Cases["four species"].Flow with { H = "a + b + c + d - Log(a*b*c)" };
        x = [1.5, 0.7, 0.9, 0];
        Plain(extinct).Propagate(x, 0, Span, Loose);
        Assert.Equal(1.5 * 0.9, x[0] * x[2], 1e-13);
    }

    [Fact]
    public void TheFixedStepOfACustomAlgebraIsItsExactFlow()
    {
        (Flow flow, Func<double[], double[]> casimirs) = Cases["cubic"];
        IHamiltonianSystem system = flow.Build(Scheme.Collocation, 16);
        double[] end = system.After(flow.X0, h: 2.5, steps: 4), jacobian = new double[25], error = new double[5];
        end.AssertClose(Oracle.Flow(system, flow.X0, 10), 1e-12);
        casimirs(system.After(flow.X0, h: 2.5, steps: 1000)).AssertClose(casimirs(flow.X0), 1e-13);

        system.StepJacobian(flow.X0, 2.5, jacobian);
        Oracle.Sandwich(jacobian, system.Poisson(flow.X0), jacobian, 5).AssertClose(system.Poisson(system.After(flow.X0, 2.5)), 1e-12);
        system.EstimateError(flow.X0, 2.5, error);
        error.AssertClose(new double[5], 1e-13);

        double[] states = [.. flow.X0, .. end];
        system.AdvanceEnsemble(states, 2.5, 4);
        states.AssertClose([.. end, .. system.After(end, 2.5, 4)], 1e-12);
    }

    [Fact]
    public void AnExactFlowThatBlowsUpLeavesTheLastWholeStep()
    {
        // ḃ = b² from 1 ends at t = 1.
        IHamiltonianSystem system = Custom("a b", "-a*b", ["a b b"], 1, 1).Build(Scheme.Collocation, 16);
        double[] x = [1, 1];
        ConvergenceException error = Assert.Throws<ConvergenceException>(() => system.Advance(x, 0.3, 10));
        Assert.Equal((4, FailureCause.BlowUp), (error.StepNumber, error.Cause));
        Assert.Equal(1 / (1 - 0.9), x[1], 1e-12);
    }

    private static IHamiltonianSystem Plain(Flow flow) => Compiler.System("#pragma warning disable HJ0105\n" + flow.Source("Hamiltonian(Order = 2)"));

    private static Flow Custom(string coordinates, string energy, string[] brackets, params double[] start) =>
        new("", "AlgebroidKind.Custom", coordinates.Split(' '), energy, [.. brackets.Select(entry => entry.Split(' '))], start, []);
}
