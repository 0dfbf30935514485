namespace HJ.Tests.Sizes;

/// <summary>Each way of writing loops, against the compiled method itself and against the unrolled form.</summary>
public class CrowdTests
{
    private const string Collocation = "Scheme = Scheme.Collocation, Order = 12", Splitting = "Scheme = Scheme.Splitting, Order = 6";

    public static TheoryData<string> All => [.. Crowds.All.Select(crowd => crowd.Name)];

    public static TheoryData<string> Splitters => [.. Crowds.All.Where(crowd => crowd.Splits).Select(crowd => crowd.Name)];

    [Theory]
    [MemberData(nameof(All))]
    public void TheGradientIsThatOfTheCompiledMethod(string name)
    {
        foreach (int n in new[] { 4, 9 })
        {
            IHamiltonianSystem system = Crowds.Named(name).Looped(n, Collocation);
            double[] x = Crowd.Start(system), gradient = new double[x.Length];
            system.Gradient(x, gradient, t: 0.3);
            gradient.AssertClose(Oracle.Jacobian(y => [system.Energy(y, 0.3)], x, step: 2e-4), (name == "Contacts" ? 1e-8 : 1e-9) * (1 + Math.Abs(system.Energy(x))));
        }
    }

    [Theory]
    [MemberData(nameof(All))]
    public void CollocationAndPropagateAgreeWithTheUnrolledForm(string name)
    {
        Crowd crowd = Crowds.Named(name);
        IHamiltonianSystem looped = crowd.Looped(4, Collocation), unrolled = name == "Bonds" ? looped : crowd.Unrolled(4, Collocation);
        double[] x = Crowd.Start(looped), propagated = [.. x], truth = [.. x];
        Assert.Equal(unrolled.Describe().Coordinates, looped.Describe().Coordinates);
        Assert.Equal(unrolled.Describe().Casimirs, looped.Describe().Casimirs);
        looped.Casimirs(x).AssertClose(unrolled.Casimirs(x), 1e-14);
        looped.Field(x, 0.2).AssertClose(unrolled.Field(x, 0.2), 1e-13);
        looped.After(x, 0.02, 25, t: 0.2).AssertClose(unrolled.After(x, 0.02, 25, t: 0.2), 1e-13);

        looped.Propagate(propagated, 0.2, 0.7);
        unrolled.Propagate(truth, 0.2, 0.7);
        propagated.AssertClose(truth, crowd.IsSmooth ? 1e-13 : 1e-12);
        propagated.AssertClose(Oracle.Flow(looped, x, 0.5, t0: 0.2), name == "Contacts" ? 1e-6 : 1e-11);
    }

    [Theory]
    [MemberData(nameof(Splitters))]
    public void SplittingFollowsTheFlow(string name)
    {
        IHamiltonianSystem system = Crowds.Named(name).Looped(5, Splitting);
        double[] x = Crowd.Start(system), end = system.After(x, 0.01, 50, t: 0.2);
        end.AssertClose(Oracle.Flow(system, x, 0.5, t0: 0.2), name == "Contacts" ? 1e-6 : 1e-10);
        system.Casimirs(end).AssertClose(system.Casimirs(x), 2e-14);
    }

    [Theory]
    [MemberData(nameof(All))]
    public void EnsemblesAndTangentsFollowSingleRuns(string name)
    {
        IHamiltonianSystem system = Crowds.Named(name).Looped(4, Collocation);
        double[][] starts = [.. Enumerable.Range(0, 3).Select(member => Crowd.Start(system, seed: 0.1 * member))];
        double[] stepped = [.. starts.SelectMany(start => start)], propagated = [.. stepped], ends = [.. starts.SelectMany(start => system.After(start, 0.02, 10))];
        system.AdvanceEnsemble(stepped, 0.02, 10);
        system.PropagateEnsemble(propagated, 0, 0.2);
        stepped.AssertClose(ends, 1e-13);
        propagated.AssertClose(ends, name == "Contacts" ? 1e-6 : 1e-12);

        double[] direction = Crowd.Start(system, seed: 2), tangent = [.. direction];
        system.AdvanceTangents([.. starts[0]], tangent, 0.02, 10);
        tangent.AssertClose(Oracle.Jacobian(s => system.After(starts[0].Plus(s[0], direction), 0.02, 10), [0], step: 1e-4), name == "Contacts" ? 1e-4 : 1e-8);
    }
}
