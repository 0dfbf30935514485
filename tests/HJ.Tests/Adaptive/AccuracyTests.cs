using static System.FormattableString;

namespace HJ.Tests.Adaptive;

public class AccuracyTests
{
    public static TheoryData<string> Kinds => [.. Zoo.All.Select(flow => flow.Name)];

    public static TheoryData<string> References => [.. Flow.References.Select(flow => flow.Name)];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void EveryKindFollowsItsFlowBothWaysAndKeepsItsCasimirsAtAnyTolerance(string name)
    {
        Flow flow = Flow.Named(name);
        IHamiltonianSystem system = flow.Build(Scheme.Taylor, 3);
        double[] end = system.At(flow.X0, 3, from: 1);
        end.AssertClose(Oracle.Flow(system, flow.X0, 2, 1), 2e-14);
        system.At(end, 1, from: 3).AssertClose(flow.X0, 2e-14);
        system.Casimirs(system.At(flow.X0, 2, tolerance: 1e-3)).AssertClose(system.Casimirs(flow.X0), 1e-14);
    }

    /// <summary>Rounding adds up like √steps in the energy, and so like steps^1.5 in the phase.</summary>
    [Theory]
    [MemberData(nameof(References))]
    public void AReferenceIsReachedToRoundOff(string name)
    {
        Flow flow = Flow.Named(name);
        IHamiltonianSystem system = flow.Build(Scheme.Collocation, 2);
        Assert.All(flow.States, state =>
        {
            Trajectory run = system.Solve(flow.X0, 0, state.T, new() { Times = [] });
            run.End.State.AssertClose(state.X, state.X.Max(Math.Abs) * 2e-16 * (50 + Math.Pow(run.Steps, 1.5)) * (name == "OuterSolarSystem" ? 4 : 1));
        });
    }

    /// <summary>The bounds are about ten times what one ulp in the start makes of the end, times the root of the number of encounters.</summary>
    [Theory]
    [InlineData("Kepler90", 1e-10)]
    [InlineData("Kepler99", 1e-9)]
    [InlineData("Kepler9999", 1e-7)]
    [InlineData("Arenstorf", 1e-9)]
    [InlineData("Pleiades", 1e-11)]
    public void AnUnevenReferenceIsReached(string name, double bound)
    {
        Flow flow = Flow.Named(name);
        flow.Build(Scheme.Collocation, 2).At(flow.X0, flow.States[^1].T).AssertClose(flow.States[^1].X, bound);
    }

    [Theory]
    [InlineData(0.999, 1e-11)]
    [InlineData(0.9999, 1e-10)]
    [InlineData(1 - 1e-9, 1e-4)]
    public void ACometFollowsKeplersEquation(double e, double bound) => Plain.Kepler().At(Plain.Apocentre(e), 20).AssertClose(Plain.OnEllipse(e, 20), bound);

    [Fact]
    public void TheErrorFollowsTheTolerance()
    {
        foreach (double tolerance in new[] { 1e-6, 1e-8, 1e-10, 1e-12, 1e-14 })
        {
            Trajectory run = Plain.Kepler().Solve(Plain.Apocentre(0.9), 0, 2 * Math.PI, new() { Tolerance = tolerance });
            Assert.InRange(run.Steps, 5, 4 * Math.Pow(tolerance, -1.0 / 14) + 20);
            Assert.All(run.Zip(run.Skip(1)), step =>
            {
                double[] truth = Oracle.Flow(Plain.Kepler(), step.First.State, step.Second.Time - step.First.Time, pieces: 200);
                step.Second.State.AssertClose(truth, 10 * tolerance * truth.Max(Math.Abs));
            });
        }
    }

    [Fact]
    public void TheEnergyOfAnEccentricEnsembleOnlyWalks()
    {
        // With a drift the mean would be as large as the spread. Without one it is smaller by the root of the number of members.
        IHamiltonianSystem kepler = Plain.Kepler();
        double[] states = [.. Enumerable.Range(0, 64).SelectMany(member => Plain.Apocentre(0.9 + 1e-5 * member))];
        double[] before = [.. states.Chunk(4).Select(x => kepler.Energy(x))];
        kepler.PropagateEnsemble(states, 0, 2000 * 2 * Math.PI);
        double[] errors = [.. states.Chunk(4).Zip(before, (x, energy) => kepler.Energy(x) / energy - 1)];
        double spread = Math.Sqrt(errors.Average(error => error * error));
        Assert.InRange(spread, 0, 3e-13);
        Assert.InRange(Math.Abs(errors.Average()), 0, 0.5 * spread);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    [InlineData(5)]
    [InlineData(6)]
    [InlineData(7)]
    [InlineData(8)]
    public void NeitherTheStepsNorTheAccuracyOfARandomSystemDependOnTheUnits(int seed)
    {
        // Each position, the energy and the time get a unit of their own. A momentum's is then energy·time/position.
        var random = new Random(seed);
        string[] terms = ["a*b*b/5", "Cos(a + b)", "Exp(-(a - b)*(a - b))", "-1/Sqrt(a*a + b*b + 0.1)", "Cosh(a)", "b*b*b*b", "a*Sin(t)", "u*b/3", "v*v*Sin(a)/3", "Abs(a)"];
        random.Shuffle(terms);
        string source = $$"""
            [Hamiltonian(Scheme = Scheme.Collocation, Order = 16)]
            public partial class C(double ua, double ub, double ue, double ut)
            {
                double H(double x, double y, double px, double py, [Time] double time) =>
                    ue * Natural(x / ua, y / ub, px * ua / (ue * ut), py * ub / (ue * ut), time / ut);

                static double Natural(double a, double b, double u, double v, double t) =>
                    (u*u + v*v + a*a + 2*b*b) / 2 + {{string.Join(" + ", terms[..3].Select(term => Invariant($"{random.NextDouble()} * {term}")))}};
            }
            """;
        IHamiltonianSystem natural = Compiler.System(source, 1.0, 1.0, 1.0, 1.0);
        for (int round = 0; round < 10; round++)
        {
            double Unit() => Math.Pow(10, 30 * random.NextDouble() - 15);
            (double ua, double ub, double ue, double ut) = (Unit(), Unit(), Unit(), Unit());
            double[] units = [ua, ub, ue * ut / ua, ue * ut / ub], start = [.. units.Select((_, i) => i == round ? 0 : random.NextDouble() - 0.5)];
            double[] truth = terms.Take(3).Contains("Abs(a)") ? natural.At(start, 10) : Oracle.Flow(natural, start, 10);
            foreach (double tolerance in new[] { 0, 1e-10 })
            {
                var options = new RunOptions { Tolerance = tolerance };
                Trajectory plain = natural.Solve(start, 0, 10, options);
                Trajectory scaled = Compiler.System(source, ua, ub, ue, ut).Solve([.. start.Zip(units, (value, unit) => value * unit)], 0, 10 * ut, options);
                Assert.InRange(scaled.Steps, 0.9 * plain.Steps - 1, 1.1 * plain.Steps + 1);
                plain.End.State.AssertClose(truth, 1e-12 + 100 * tolerance);
                scaled.End.State.Zip(units, (value, unit) => value / unit).ToArray().AssertClose(truth, 1e-12 + 100 * tolerance);
            }
        }
    }

    [Fact]
    public void TheEarthInSiUnitsComesRound()
    {
        const double Mass = 5.972e24, Sun = 1.32712440018e20, Radius = 1.496e11;
        double speed = Math.Sqrt(Sun / Radius);
        double[] end = Plain.Plane(Invariant($"p.LengthSquared() / (2 * {Mass}) - {Sun * Mass} / q.Length()")).At([Radius, 0, 0, Mass * speed], 20 * Math.PI * Radius / speed);
        end[..2].AssertClose([Radius, 0], 0.1);
    }

    [Fact]
    public void AChainThatStartsAtRestIsNotSlowedByItsFarEnd()
    {
        // Its masses rise from 0 like t^(2n). On a harmonic chain they follow Bessel's J_2n(2t), whose series is summed here.
        IHamiltonianSystem chain = Compiler.System(Chains.Fput(41, "Scheme = Scheme.Collocation").Replace("0.25, Beta = 0.1", "0, Beta = 0", StringComparison.Ordinal));
        double[] start = [.. Enumerable.Range(0, 82).Select(i => i == 20 ? 1.0 : 0)];
        Trajectory run = chain.Solve(start, 0, 3);
        static double Factorial(int n) => Enumerable.Range(1, n).Aggregate(1.0, (product, k) => product * k);
        static double Bessel(int n) => Enumerable.Range(0, 40).Sum(k => Math.Pow(-9, k) * Math.Pow(3, n) / (Factorial(k) * Factorial(k + n)));
        run.End.State[..41].AssertClose([.. Enumerable.Range(0, 41).Select(i => Bessel(2 * Math.Abs(i - 20)))], 1e-14);
        Assert.InRange(run.Steps, 1, 80);
    }

    [Theory]
    [InlineData("(p * p + (q - 1e9) * (q - 1e9)) / 2", 1e9, 2e-6)]
    [InlineData("(p * p + (q - 1e12) * (q - 1e12)) / 2", 1e12, 2e-3)]
    [InlineData("p * p / 2 + (q + 1e6) * (q + 1e6) / 2 - 1e6 * q", 0, 1e-8)]
    public void NoiseInTheForceDoesNotShrinkTheSteps(string energy, double centre, double bound)
    {
        Trajectory run = Plain.Line(energy).Solve([centre + 1, 0], 0, 100);
        run.End.State.AssertClose([centre + Math.Cos(100), -Math.Sin(100)], bound);
        Assert.InRange(run.Steps, 1, 400);
    }

    [Fact]
    public void AStateOfRestAndAFreeFlightTakeOneStep()
    {
        Assert.Equal([0, 0], Plain.Line("p * p / 2 - Cos(q)").At([0, 0], 1e12));
        Trajectory flight = Plain.Line("p * p / 2").Solve([1, 2], 0, 1e12);
        Assert.Equal(1, flight.Steps);
        flight.End.State.AssertClose([1 + 2e12, 2], 1e-3);
        Assert.Equal([1, 2], Plain.Line("p * p / 2").At([1, 2], 5, from: 5));
    }

    [Fact]
    public void ALibraryOfTheFirstReleasePropagatesToo()
    {
        foreach (IHamiltonianSystem system in new IHamiltonianSystem[] { new Released.TaylorPendulum(), new Released.SplittingBody(), new Released.Bead() })
        {
            double[] start = new[] { 0.7, -0.3, 0.5 }[..system.Dimension];
            system.At(start, 5, from: 1).AssertClose(Oracle.Flow(system, start, 4, 1), 1e-13);
        }
    }

    [Fact]
    public void ARunAllocatesNothing()
    {
        IHamiltonianSystem kepler = Plain.Kepler();
        double[] x = Plain.Apocentre(0.9);
        kepler.Propagate(x, 0, 1000);
        long before = GC.GetAllocatedBytesForCurrentThread();
        kepler.Propagate(x, 0, 1000);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    [Theory]
    [InlineData(double.NaN, 1, 0, "from")]
    [InlineData(0, double.PositiveInfinity, 0, "to")]
    [InlineData(-1e308, 1e308, 0, "to")]
    [InlineData(0, 1, -1e-9, "tolerance")]
    [InlineData(0, 1, 1, "tolerance")]
    [InlineData(0, 1, double.NaN, "tolerance")]
    public void BadArgumentsAreRefusedByName(double from, double to, double tolerance, string name)
    {
        double[] x = Plain.Apocentre(0.5);
        Assert.Equal(name, Assert.ThrowsAny<ArgumentException>(() => Plain.Kepler().Propagate(x, from, to, tolerance)).ParamName);
        Assert.Equal(name, Assert.ThrowsAny<ArgumentException>(() => Plain.Kepler().PropagateEnsemble(x, from, to, tolerance)).ParamName);
        Assert.Equal(Plain.Apocentre(0.5), x);
    }
}
