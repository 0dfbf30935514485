namespace HJ.Tests.Sizes;

/// <summary>Sizes, lists and tables that change, or are wrong.</summary>
public class DataTests
{
    private const string Network = """
        [Hamiltonian(Scheme = Scheme.Collocation, Order = 12)]
        public partial class C
        {
            public int Count = 3;
            public double[] Masses = [1, 1, 1];
            public List<(int I, int J)> Bonds = [(0, 1)];
            public int[][] Neighbours = [[], [], []];
            public double[,] Coupling = { { double.NaN, 1, 1 }, { 1, double.NaN, 1 }, { 1, 1, double.PositiveInfinity } };
            public bool IsPeriodic;

            double H([Size(nameof(Count))] ReadOnlySpan<double> q, [Size(nameof(Count))] ReadOnlySpan<double> p)
            {
                double e = 0;
                for (int i = 0; i < Count; i++)
                {
                    e += p[i] * p[i] / (2 * Masses[i]);
                    foreach (int j in Neighbours[i]) if (j >= 0) e += Coupling[i, j] * (q[i] - q[j]) * (q[i] - q[j]) / 4;
                    if (IsPeriodic || i + 1 < Count) e += 0 * q[(i + 1) % Count];
                }
                foreach ((int i, int j) in Bonds) e += (q[i] - q[j]) * (q[i] - q[j]) / 2;
                return e;
            }
        }
        """;

    private static readonly double[] Start = [1, 0, 0, 0, 0, 0];

    public static TheoryData<string, object?, string> BadData => new()
    {
        { "Count", -2, "size Count of C is -2" },
        { "Count", 0, "not empty" },
        { "Count", 2, "length 4, but has length 6. That is the state of C with the size Count = 2" },
        { "Count", int.MaxValue, "4,294,967,294 coordinates" },
        { "Masses", new double[] { 1, 1 }, "index 2 is out of range for Masses, which has 2 items" },
        { "Masses", null, "Masses of C must not be null" },
        { "Masses", new double[] { 1, double.NaN, 1 }, "Masses[1] of C is NaN" },
        { "Bonds", new List<(int, int)> { (0, 1), (2, 3) }, "index 3 is out of range for q, which has 3 items. It comes from Bonds[1].Item2" },
        { "Bonds", new List<(int, int)> { (-1, 1) }, "index -1 is out of range for q" },
        { "Neighbours", new int[][] { [1], [0, 7], [] }, "Neighbours[1][1], which is 7" },
        { "Neighbours", new int[]?[] { [1], null, [] }, "Neighbours[1].Length of C cannot be read" },
        { "Neighbours", new int[][] { [0], [], [] }, "Coupling[0, 0] of C is NaN" },
    };

    [Theory]
    [MemberData(nameof(BadData), DisableDiscoveryEnumeration = true)]
    public void BadDataIsRefusedByNameAndTheStateIsUntouched(string field, object? value, string expected)
    {
        IHamiltonianSystem system = With(field, value);
        double[] x = [.. Start];
        Action[] calls = [() => system.Advance(x, 0.1, 5), () => system.Propagate(x, 0, 1), () => system.Energy(x), () => system.Solve(x, 0, 1)];
        Assert.All(calls, call => Assert.Contains(expected, Assert.Throws<ArgumentException>(call).Message, StringComparison.Ordinal));
        Assert.Equal(Start, x);
    }

    [Fact]
    public void NeighboursGivenAsListsWithPaddingActAsBonds() =>
        With("Neighbours", new int[][] { [2, -1], [-1, -1], [0] }).After(Start, 0.1, 10).AssertClose(With("Bonds", new List<(int, int)> { (0, 1), (0, 2) }).After(Start, 0.1, 10), 1e-15);

    [Fact]
    public void AStepperFollowsNewListsAndRefusesANewSize()
    {
        IHamiltonianSystem system = With("Bonds", new List<(int, int)>());
        (Stepper stepper, Propagator propagator) = (new(system, Start, 0.1), new(system, Start));
        stepper.Advance(10);
        propagator.PropagateTo(1);
        Set(system, "Bonds", new List<(int, int)> { (0, 1) });
        stepper.Advance(10);
        propagator.PropagateTo(2);
        (double cos, double sin) = (Math.Cos(Math.Sqrt(2)) / 2, Math.Sin(Math.Sqrt(2)) / Math.Sqrt(2));
        double[] expected = [0.5 + cos, 0.5 - cos, 0, -sin, sin, 0];
        Assert.Equal((20, 2), (stepper.Steps, propagator.Time));

        Set(system, "Count", 2);
        Assert.Contains("Count of C has changed from 3 to 2", Assert.Throws<ArgumentException>(() => stepper.Advance()).Message, StringComparison.Ordinal);
        Assert.Equal("Count", Assert.Throws<ArgumentException>(() => propagator.PropagateTo(3)).ParamName);
        stepper.State.ToArray().AssertClose(expected, 1e-15);
        propagator.State.ToArray().AssertClose(expected, 1e-15);
    }

    [Fact]
    public void MembersOfAnEnsembleMayHaveTheirOwnTablesAndLists()
    {
        IHamiltonianSystem[] systems =
            [With("Masses", new double[] { 1, 2, 3 }), With("IsPeriodic", false), With("Bonds", new List<(int, int)> { (0, 2) }), With("IsPeriodic", true), With("Masses", new double[] { 3, 1, 1 })];
        double[] stepped = [.. systems.SelectMany(_ => Start)], propagated = [.. stepped], expected = [.. systems.SelectMany(system => system.After(Start, 0.1, 10))];
        systems.AdvanceEnsemble(stepped, 0.1, 10);
        systems.PropagateEnsemble(propagated, 0, 1);
        stepped.AssertClose(expected, 1e-15);
        propagated.AssertClose(expected, 1e-14);
        Assert.StartsWith("Member 1", Assert.Throws<ArgumentException>(() => new[] { systems[0], With("Count", 2) }.AdvanceEnsemble(new double[12], 0.1, 1)).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void VorticesFollowTheirCirculations()
    {
        // Two vortices at a distance of 1 turn about their centre at (Γ₁ + Γ₂)/2π.
        IHamiltonianSystem[] pairs = [.. new[] { 1.0, 3 }.Select(_ => Crowds.Named("Vortices").Looped(2))];
        Set(pairs[0], "m", new double[] { 1, 1 });
        Set(pairs[1], "m", new double[] { 3, 3 });
        double[] states = [0.5, 0, -0.5, 0, 0.5, 0, -0.5, 0];
        pairs.PropagateEnsemble(states, 0, 2);
        states.AssertClose([.. new[] { 2 / Math.PI, 6 / Math.PI }.SelectMany(a => new[] { Math.Cos(a) / 2, Math.Sin(a) / 2, -Math.Cos(a) / 2, -Math.Sin(a) / 2 })], 1e-14);
    }

    [Theory]
    [InlineData("for (int i = 0; i < n; i++) for (int j = 0; j < i; j++) e += Cos(q[j]) / q[i];", "a loop without iterations")]
    [InlineData("for (int i = 0; i < n; i++) for (int j = 0; j < n; j++) if (j < i) e += Cos(q[j]) * Log(q[i]);", "a condition that no iteration meets")]
    public void AValueThatNoIterationUsesMayBeSingular(string loop, string what)
    {
        IHamiltonianSystem system = Compiler.System(Line(loop), 3);
        double[] x = [0, 1, 2, 0, 0, 0], gradient = new double[6];
        system.Gradient(x, gradient);
        Assert.True(gradient.Distance(Oracle.Jacobian(y => [system.Energy(y)], x)) < 1e-10, what);
    }

    [Theory]
    [InlineData("for (int i = 0; i < q[0]; i++) e += q[1];", "HJ0016", "may depend on the state")]
    [InlineData("for (int i = 1; i < n; i *= 2) if (q[i] > 1) break;", "HJ0016", "may depend on the state")]
    [InlineData("int k = 0; foreach (double x in q) if (x > 0) e += p[k++];", "HJ0010", "an index or a length")]
    [InlineData("e += q[(int)q[0]];", "HJ0010", "an index or a length")]
    public void ALoopThatCannotBeKeptIsAnErrorThatSaysWhy(string loop, string id, string reason) => AssertError(Line(loop), id, reason);

    [Theory]
    [InlineData("[Hamiltonian]", "[Hamiltonian(Scheme = Scheme.Taylor)]", "HJ0003", "Scheme.Taylor needs sizes")]
    [InlineData("nameof(n)", "\"m\"", "HJ0005", "Make 'm' in [Size] the name of an int")]
    [InlineData("[Hamiltonian]", "[Hamiltonian, Algebroid(AlgebroidKind.LieAlgebra, LieGroup.SO3, Copies = 2)]", "HJ0003", "Remove Copies")]
    public void ASettingThatNeedsAKnownSizeIsAnError(string old, string replacement, string id, string reason) =>
        AssertError(Line("").Replace(old, replacement, StringComparison.Ordinal), id, reason);

    [Theory]
    [InlineData("r[i].X * m[i]", true)]
    [InlineData("r[i].X", false)]
    public void ADeclaredCasimirIsCheckedAtRunTime(string term, bool isOfVortices)
    {
        // With {x, y} = 1/m nothing is a Casimir. With only the pair (y₀, y₁) in the bracket, each x is one.
        string members = Crowds.Named("Vortices").Members + $$"""
            [Casimir] double Moment(SIZED ReadOnlySpan<Vec2> r) { double sum = 0; for (int i = 0; i < n; i++) sum += {{term}}; return sum; }
            """;
        IHamiltonianSystem system = new Crowd("", isOfVortices ? members : members.Replace("i % 2 == 0 && j == i + 1", "i == 1 && j == 3", StringComparison.Ordinal), "AlgebroidKind.Custom").Looped(2);
        Exception? error = Record.Exception(() => Assert.Equal([4], system.Casimirs([1, 2, 3, 4])));
        Assert.Equal(isOfVortices ? "With these parameters of C, Moment is no Casimir." : null, error?.Message);
    }

    private static string Line(string statements) => $$"""
        [Hamiltonian] public partial class C(int n)
        {
            double H([Size(nameof(n))] ReadOnlySpan<double> q, [Size(nameof(n))] ReadOnlySpan<double> p)
            {
                double e = 0;
                foreach (double momentum in p) e += momentum * momentum / 2;
                {{statements}}
                return e;
            }
        }
        """;

    private static void AssertError(string source, string id, string reason)
    {
        Microsoft.CodeAnalysis.Diagnostic error = Assert.Single(Compiler.Generate(source).Reported, each => each.Severity == Microsoft.CodeAnalysis.DiagnosticSeverity.Error);
        Assert.Contains(reason, error.GetMessage(null), StringComparison.Ordinal);
        Assert.Equal(id, error.Id);
    }

    private static IHamiltonianSystem With(string field, object? value)
    {
        IHamiltonianSystem system = Compiler.System(Network);
        Set(system, field, value);
        return system;
    }

    private static void Set(IHamiltonianSystem system, string field, object? value) => system.GetType().GetField(field)!.SetValue(system, value);
}
