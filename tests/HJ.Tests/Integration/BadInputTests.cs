namespace HJ.Tests.Integration;

public class BadInputTests
{
    private static readonly RigidBody Body = new(0.81, 1, 0.21);

    public static TheoryData<string, string> Calls => new()
    {
        { "length", "x" }, { "state", "m.Y" }, { "step", "h" }, { "time", "t" }, { "count", "steps" }, { "parameter", "i2" },
        { "zero step", "h" }, { "end", "to" }, { "ensemble length", "states" }, { "ensemble state", "m.X of member 1" }, { "field", "dx" },
    };

    [Theory]
    [MemberData(nameof(Calls))]
    public void IsRefusedByNameAndLeavesTheState(string fault, string name)
    {
        double[] x = fault switch { "length" or "ensemble length" => [1, 2, 3, 4], "state" => [1, double.NaN, 3], "ensemble state" => [1, 2, 3, double.PositiveInfinity, 0, 0], _ => [1, 2, 3] };
        double[] before = [.. x];
        ArgumentException error = Assert.ThrowsAny<ArgumentException>(fault switch
        {
            "step" => () => Body.Step(x, double.NaN),
            "time" => () => Body.Step(x, 0.1, double.PositiveInfinity),
            "count" => () => Body.Advance(x, 0.1, -1),
            "parameter" => () => new RigidBody(1, double.NaN, 1).Step(x, 0.1),
            "zero step" => () => Body.AdvanceTo(x, 0, 0, 1),
            "end" => () => Body.AdvanceTo(x, 0.1, 0, double.NaN),
            "ensemble length" or "ensemble state" => () => Body.AdvanceEnsemble(x, 0.1, 1),
            "field" => () => Body.VectorField(x, new double[2]),
            _ => (Action)(() => Body.Step(x, 0.1)),
        });
        Assert.Matches($@"\b{name}\b", error.Message);
        Assert.Equal(before, x);
    }

    [Theory]
    [MemberData(nameof(Methods.Schemes), MemberType = typeof(Methods))]
    public void LeavingTheDomainStopsAtTheLastGoodState(Scheme scheme)
    {
        double[] x = [1.05, -1];
        ConvergenceException error = Assert.Throws<ConvergenceException>(() => Cliff.Under(scheme).Advance(x, 0.1, 100, t: 2));
        Assert.Equal((11, 3), (error.StepNumber, error.Time));
        Assert.Contains("smaller step", error.Message, StringComparison.Ordinal);
        x.AssertClose([0.05, -1], 1e-15);
        Assert.False(Cliff.Under(scheme).TryStep(x, 0.1));
        x.AssertClose([0.05, -1], 1e-15);
        Assert.True(Cliff.Under(scheme).TryStep(x, 0.01));

        // The slope of the logarithm is finite out there, which must not pass for a state.
        Assert.Equal(1, Assert.Throws<ConvergenceException>(() => Cliff.Under(scheme).Step([-0.01, 1], 0.1)).StepNumber);
        Assert.Throws<ArgumentException>(() => Cliff.Under(scheme).Field([-1, 0]));
    }

    [Theory]
    [InlineData("RigidBody", Scheme.Taylor, Chart.Auto)]
    [InlineData("RigidBody", Scheme.Collocation, Chart.Auto)]
    [InlineData("RigidBody", Scheme.Collocation, Chart.Cayley)]
    [InlineData("HenonHeiles", Scheme.Collocation, Chart.Auto)]
    public void AStepThatIsFarTooLongFailsAndLeavesTheState(string name, Scheme scheme, Chart chart)
    {
        IHamiltonianSystem system = Flow.Named(name).Build(scheme, 4, chart);
        double[] start = [.. Enumerable.Range(1, system.Dimension).Select(i => 1.0 * i)], x = [.. start];
        Assert.Throws<ConvergenceException>(() => system.Step(x, 50));
        Assert.Equal(start, x);
    }

    [Theory]
    [InlineData(0, 1, 0.1, 10)]
    [InlineData(0, 0.05, 0.05 / 11, 11)]
    [InlineData(0.2, 0.3, 0.1, 1)]
    [InlineData(1e6, 1e6 + 0.3, 0.1, 3)]
    [InlineData(3, 3, 0.1, 0)]
    [InlineData(0, 1, 0.3, 4)]
    [InlineData(0, 1.000001, 0.1, 11)]
    [InlineData(0, 1e-20, 1, 1)]
    [InlineData(1, 0, 0.1, 10)]
    [InlineData(0, 1, -0.1, 10)]
    public void AdvanceToTakesTheFewestEqualSteps(double from, double to, double h, long steps)
    {
        IHamiltonianSystem system = Flow.Named("Driven").Build(Scheme.Taylor, 1, Chart.TypeII);
        double[] x = [1, 0];
        system.AdvanceTo(x, h, from, to);
        Assert.Equal(steps == 0 ? [1, 0] : system.After([1, 0], (to - from) / steps, steps, from), x);
    }

    [Fact]
    public void AClassThatWasNotGeneratedIsToldSo() =>
        Assert.Contains("[Hamiltonian]", Assert.Throws<ArgumentException>(() =>
            System.Reflection.DispatchProxy.Create<IHamiltonianSystem, Impostor>().Describe()).Message, StringComparison.Ordinal);

    public class Impostor : System.Reflection.DispatchProxy
    {
        protected override object? Invoke(System.Reflection.MethodInfo? targetMethod, object?[]? args) => null;
    }
}
