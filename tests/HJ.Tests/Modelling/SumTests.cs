namespace HJ.Tests.Modelling;

/// <summary>Sums of systems. Each term is compiled as a project of its own, and the sum is compared with the same model in one class.</summary>
public class SumTests
{
    private const string Orbit = "Vec2 q, Vec2 p, [Time] double t", Spin = "Algebroid(AlgebroidKind.LieAlgebra, LieGroup.SO3)";
    private const string Kepler = "p.LengthSquared() / 2 - 1 / q.Length()", Bulge = "-0.01 * k / Pow(q.Length(), 3)";
    private const string Sized = "[Size(nameof(n))] ReadOnlySpan<double> q, [Size(nameof(n))] ReadOnlySpan<double> p";

    private static readonly Dictionary<string, Model> Models = new()
    {
        ["Newtonian"] = new(Orbit, [Kepler, Bulge, "0.01 * q.X * Sin(t)"], [1, 0, 0.1, 1.1]),
        ["drag"] = new(Orbit, [Kepler, Bulge, "0"], [1, 0, 0.1, 1.1]) { OfLast = "[Force(nameof(p))] Vec2 Drag(Vec2 p) => -0.01 * p.Length() * p;" },
        ["a turning frame"] = new(Orbit, ["-0.1 * k * (q.X * p.Y - q.Y * p.X)", Kepler, "0.01 * Pow(q.Dot(p), 2)"], [1, 0, 0.1, 1.1]),
        ["an outside call"] = new(Orbit, [Bulge, Kepler, "0.01 * q.Y * drive(t)"], [1, 0, 0.1, 1.1]) { OfLast = "Func<double, double> drive = Cos;" },
        ["a burn"] = new(Orbit, [Kepler, "t > 0.5 && t < 0.51 ? q.X : 0", "q.Y > 0.3 ? Pow(q.Y - 0.3, 2) : 0"], [1, 0, 0.1, 1.1]) { HasKinks = true },
        ["loops"] = new(
            Sized,
            ["p.ToArray().Sum(x => x * x / 2)", "q.ToArray().Aggregate(k, (sum, x) => sum * Cos(x))", "q.ToArray().Sum(x => 1 / (x + 3))", "0.1 * q[0] * p[n - 1]"],
            [0.3, -0.2, 0.5, 0.1, 0.4, -0.6]),
        ["a spin"] = new("Vec3 m", ["m.X * m.X + m.Y * m.Y / 3", "0.3 * k * m.Z", "m.Z * m.Z / 5"], [1, 0.4, 0.3]) { Algebroid = Spin },
        ["a damped spin"] = new("Vec3 m", ["m.X * m.X", "0.3 * m.Z"], [1, 0.4, 0.3])
        {
            Algebroid = Spin,
            OfLast = "[Force(nameof(m))] Vec3 Gilbert(Vec3 m) => 0.1 * m.Cross(m.Cross(new(0, 0, 1)));",
        },
        ["a custom bracket"] = new("double a, double b, double c", ["a + b", "k * c"], [1, 0.4, 0.7])
        {
            Algebroid = "Algebroid(AlgebroidKind.Custom)",
            OfAll = "double Bracket(int i, int j, ReadOnlySpan<double> x) => (j == i + 1 ? k : -k) * x[i] * x[j]; [Casimir] double Product(double a, double b, double c) => a * b * c;",
        },
    };

    public static TheoryData<string> Names => [.. Models.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void ASumMovesAsTheSameModelInOneClass(string name)
    {
        Model model = Models[name];
        (IHamiltonianSystem sum, IHamiltonianSystem whole, double[] x) = (model.Sum(), model.Whole(), model.Start);
        Assert.Equal(whole.Energy(x, 0.3), sum.Energy(x, 0.3), 1e-15);
        sum.Field(x, 0.3).AssertClose(whole.Field(x, 0.3), 1e-15);
        Assert.Equal(whole.Casimirs(x), sum.Casimirs(x));
        Assert.Equal(whole.Describe().IsPoisson, sum.Describe().IsPoisson);

        double[] end = Propagated(whole, x);
        Propagated(sum, x).AssertClose(end, 1e-13);
        Propagated(sum, x, 1e-8).AssertClose(end, 1e-6);
        sum.Solve(x, 0, 3)[^1].State.ToArray().AssertClose(end, 1e-13);
        sum.After(x, 0.01, 300).AssertClose(end, model.HasKinks ? 1e-5 : 1e-12);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void TangentsAndEnsemblesAreThoseOfOneClass(string name)
    {
        (Model model, double[] x) = (Models[name], Models[name].Start);
        double[] Tangent(IHamiltonianSystem system)
        {
            double[] tangent = [.. x.Select((_, i) => Math.Sin(i + 1))];
            system.PropagateTangents([.. x], tangent, 0, 3);
            return tangent;
        }

        Tangent(model.Sum()).AssertClose(Tangent(model.Whole()), 1e-10);

        double[] strengths = [.. Enumerable.Range(0, 5).Select(member => 0.5 + 0.1 * member)];
        IHamiltonianSystem[] members = [.. strengths.Select(model.Sum)];
        double[] propagated = [.. members.SelectMany(_ => x)], stepped = [.. propagated];
        members.PropagateEnsemble(propagated, 0, 3);
        members.AdvanceEnsemble(stepped, 0.01, 300);
        propagated.AssertClose([.. strengths.SelectMany(k => Propagated(model.Whole(k), x))], 1e-13);
        stepped.AssertClose(propagated, model.HasKinks ? 1e-5 : 1e-12);
    }

    [Theory]
    [InlineData("", 4)]
    [InlineData("Order = 1", 2)]
    [InlineData("Scheme = Scheme.Splitting, Order = 6", 6)]
    public void AFixedStepIsSymplecticAndHasTheHighestOrderOfItsTerms(string settings, int order)
    {
        IHamiltonianSystem sum = new SystemSum(Term(Orbit, Kepler, settings), Term(Orbit, "0.1 * q.X * p.Y", "Order = 1"));
        double[] x = [1, 0, 0.1, 1.1], jacobian = new double[16];
        Assert.Equal(order, sum.Describe().Order);
        Assert.Equal(order + 1, Oracle.Slope(h => sum.After(x, h).Distance(Oracle.Flow(sum, x, h)), order + 1), 0.3);
        sum.StepJacobian(x, 0.3, jacobian);
        Oracle.Sandwich(jacobian, sum.Poisson(x), jacobian, 4).AssertClose(sum.Poisson(x), 1e-14);
    }

    [Fact]
    public void TheAttitudeAndTheEquilibriaAreThoseOfOneClass()
    {
        Model model = Models["a spin"];
        double[] expected = LieGroup.SO3.Identity(), propagated = [.. expected], stepped = [.. expected];
        model.Whole().PropagateAttitude([.. model.Start], expected, 0, 3);
        model.Sum().PropagateAttitude([.. model.Start], propagated, 0, 3);
        model.Sum().Reconstruct([.. model.Start], stepped, 1, 3);
        propagated.AssertClose(expected, 1e-13);
        stepped.AssertClose(expected, 1e-13);

        // The spring k·q²/2 balances the weight q at −1/k.
        Equilibrium rest = new SystemSum(Term("double q, double p", "p * p / 2 + q"), Term("double q, double p", "k * q * q / 2")).FindEquilibrium([0, 0.1])!;
        rest.State.AssertClose([-1 / 0.7, 0], 1e-14);
    }

    [Fact]
    public void ASingularityAndADomainOfAnyTermAreWatched()
    {
        IHamiltonianSystem free = Term("double q, double p", "p * p / 2");

        // The barrier is so thin that no stage of a long step feels it.
        double[] x = [-50, 1];
        new SystemSum(free, Term("double q, double p", "1e-12 / Pow(q, 4)")).Propagate(x, 0, 100);
        Assert.Equal(-1, x[1], 1e-10);

        var cliff = new SystemSum(Term("double q, double p", "0.1 * q * p"), free, Term("double q, double p", "1e-30 * Log(q)"));
        Assert.Contains("outside the domain", Assert.Throws<ArgumentException>(() => cliff.Field([-1, 0])).Message, StringComparison.Ordinal);
        Assert.Equal(FailureCause.OutsideDomain, Assert.Throws<ConvergenceException>(() => cliff.After([1, -1], 0.3, 10)).Cause);
    }

    [Fact]
    public void AStepperFollowsTheParametersAndTheListsOfItsTerms()
    {
        (Released.Second.GaussChain chain, Released.Second.GaussChain alone) = (new(), new());
        double[] x = [0.1, 0.2, 0.3, 0, 0.5, 0];
        (Stepper ofSum, Stepper ofOne) = (new(new SystemSum(new SystemSum(chain), Term(Sized, "0")), x, 0.1), new(alone, x, 0.1));
        foreach (Released.Second.GaussChain each in new[] { chain, alone })
        {
            Stepper stepper = each == chain ? ofSum : ofOne;
            stepper.Advance(5);
            each.Masses[1] = 5;
            each.Bonds.Add((0, 2));
            stepper.Advance(5);
        }

        ofSum.State.ToArray().AssertClose(ofOne.State.ToArray(), 1e-14);
        chain.Masses[2] = double.NaN;
        Assert.Contains("Masses[2] of GaussChain is NaN", Assert.Throws<ArgumentException>(() => ofSum.Advance()).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void ATermOfTheFirstReleaseAndALagrangianAreAdded()
    {
        IHamiltonianSystem spring = Term("double q, double p", "k * q * q / 2");
        foreach (IHamiltonianSystem old in new IHamiltonianSystem[] { new Released.TaylorPendulum(), new Released.Second.DampedBead() })
        {
            double[] end = Oracle.Flow((y, t) => old.Field(y, t).Plus(1, [0, -0.7 * y[0]]), [0.5, 0.2], 3);
            Propagated(new SystemSum(old, spring), [0.5, 0.2]).AssertClose(end, 1e-13);
        }

        double[] x = [2, 3];
        new SystemSum(spring, new Released.Second.DampedBead()).ToMomenta(x);
        Assert.Equal([2, 15], x);
        Assert.Throws<NotSupportedException>(() => new SystemSum(Term("double q, double p", "p * p"), new Released.Second.DampedBead()).ToMomenta(x));
    }

    [Fact]
    public void TermsThatDoNotFitAreRefusedWithTheReason()
    {
        IHamiltonianSystem line = Term("double q, double p", "q * p"), spin = Term("Vec3 m", "m.X", algebroid: Spin);
        IHamiltonianSystem Custom(double k) => Models["a custom bracket"].Whole(k);
        (string Reason, IHamiltonianSystem[] Terms)[] cases =
        [
            ("at least one term", []),
            ("2 and 4 coordinates", [line, Term(Orbit, Kepler)]),
            ("kinds Canonical and LieAlgebra", [line, spin]),
            ("groups are SO3 and SE2", [spin, Term("Vec3 m", "m.X", algebroid: Spin.Replace("SO3", "SE2", StringComparison.Ordinal))]),
            ("signs Minus and Plus", [spin, Term("Vec3 m", "m.X", algebroid: Spin.Replace("SO3", "SO3, Sign = BracketSign.Plus", StringComparison.Ordinal))]),
            ("coordinate q in different places", [line, Term("double p, double q", "q * p")]),
            ("different brackets", [Custom(1), Custom(1), Custom(1.001)]),
            ("both Lagrangians", [new Released.Second.DampedBead(), line, new Released.Second.DampedBead()]),
        ];
        Assert.All(cases, each => Assert.Contains(each.Reason, Assert.Throws<ArgumentException>(() => new SystemSum(each.Terms)).Message, StringComparison.Ordinal));
        Assert.Throws<ArgumentNullException>(() => new SystemSum(line, null!));
    }

    [Theory]
    [InlineData("IPotential field = null!;", "field.At(q)")]
    [InlineData("", "MathNet.Numerics.TestFunctions.Himmelblau(q, p)")]
    [InlineData("public virtual double Potential(double q) => q;", "Potential(q)")]
    public void ATermThatCannotBeReadIsPointedToASum(string members, string term)
    {
        Build build = Compiler.Generate($"interface IPotential {{ double At(double q); }} [Hamiltonian] partial class C {{ {members} double H(double q, double p) => {term}; }}");
        Assert.Contains("SystemSum", Assert.Single(build.Reported).GetMessage(null), StringComparison.Ordinal);
    }

    private static double[] Propagated(IHamiltonianSystem system, double[] start, double tolerance = 0)
    {
        double[] x = [.. start];
        system.Propagate(x, 0, 3, tolerance);
        return x;
    }

    private static IHamiltonianSystem Term(string state, string energy, string settings = "", string algebroid = "", string members = "", double k = 0.7) =>
        Compiler.System($"[Hamiltonian({settings}), {algebroid}] public partial class C(double k, int n) {{ double H({state}) => {energy}; {members} }}", k, 3);

    private sealed record Model(string State, string[] Energies, double[] Start)
    {
        private const string Settings = "Scheme = Scheme.Collocation, Order = 10";

        public string Algebroid { get; init; } = "";

        public string OfAll { get; init; } = "";

        public string OfLast { get; init; } = "";

        public bool HasKinks { get; init; }

        public IHamiltonianSystem Whole(double k = 0.7) => Term(State, $"({string.Join(") + (", Energies)})", Settings, Algebroid, OfAll + OfLast, k);

        public SystemSum Sum(double k = 0.7) =>
            new(Energies.Select((energy, i) => Term(State, energy, Settings, Algebroid, OfAll + (i == Energies.Length - 1 ? OfLast : ""), k)));
    }
}
