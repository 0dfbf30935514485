namespace HJ.Tests.Analysis;

public class ReconstructionTests
{
    [Theory]
    [MemberData(nameof(Methods.WithGroup), MemberType = typeof(Methods))]
    public void TheGroupElementHasTheOrderAndKeepsTheMomentum(string name, Scheme scheme, int order, Chart chart)
    {
        Flow flow = Flow.Named(name);
        IHamiltonianSystem system = flow.Build(scheme, order, chart);
        SystemInfo info = system.Describe();
        LieGroup group = info.Group!.Value;
        int n = system.Dimension, length = group.Identity().Length, size = GroupAlgebra.Dimension(group);
        double[] start = [.. Enumerable.Range(0, info.Copies).SelectMany(copy => group.Exp([.. Enumerable.Range(1 + copy, size).Select(i => Math.Sin(i))]))];
        (double[] X, double[] G) Run(double h, long steps)
        {
            (double[] x, double[] g) = (flow.Start(), [.. start]);
            system.Reconstruct(x, g, h, steps);
            return (x, g);
        }

        double[] Field(double[] both, double t)
        {
            double[] gradient = new double[n];
            system.Gradient(both.AsSpan(0, n), gradient, t);
            IEnumerable<double[]> velocities = gradient[^(size * info.Copies)..].Chunk(size).Select(omega => GroupAlgebra.Hat(group, omega));
            return [.. system.Field(both[..n], t), .. both[n..].Chunk(length).Zip(velocities)
                .SelectMany(pair => info.Sign == BracketSign.Minus ? GroupAlgebra.Times(pair.First, pair.Second) : GroupAlgebra.Times(pair.Second, pair.First))];
        }

        double[] truth = Oracle.Flow(Field, [.. flow.X0, .. start], 1)[n..];
        Assert.InRange(Math.Log2(Run(1.0 / 64, 64).G.Distance(truth) / Run(1.0 / 128, 128).G.Distance(truth)), info.Order - 0.5, info.Order + 1.5);

        (double[] end, double[] moved) = Run(0.2, 10);
        Assert.Equal(system.After(flow.X0, 0.2, 10), end);
        if (info.Kind != AlgebroidKind.Action)
        {
            double[] Momentum(double[] x, double[] g) =>
                [.. g.Chunk(length).Zip(x[^(size * info.Copies)..].Chunk(size)).SelectMany(copy => group.ConservedMomentum(copy.First, copy.Second, info.Sign))];
            Momentum(end, moved).AssertClose(Momentum(flow.X0, start), 1e-14);
        }
        else
        {
            // The vertical stays put in space. With the Casimir m·Γ that fixes the momentum's vertical part.
            double[] Vertical(double[] x, double[] g) =>
                Groupoid.Action(group).Target([.. x[..(size == 3 && group != LieGroup.SO3 ? 2 : 3)], .. info.Sign == BracketSign.Plus ? g : Groupoid.Group(group).Inverse(g)]);
            Vertical(end, moved).AssertClose(Vertical(flow.X0, start), 1e-14);
        }
    }

    [Fact]
    public void ALongRunStaysInTheGroupAndKeepsTheMomentumInSpace()
    {
        double[] m = [1.5, 0.1, 0.2], g = LieGroup.SO3.Identity();
        new RigidBody(0.81, 1, 0.21).Reconstruct(m, g, 0.1, 100_000);
        Oracle.Sandwich(g, LieGroup.SO3.Identity(), g, 3).AssertClose(LieGroup.SO3.Identity(), 1e-13);
        Oracle.Sandwich(g, LieGroup.SO3.Identity(), m, 3).AssertClose([1.5, 0.1, 0.2], 1e-13);
    }

    [Theory]
    [InlineData(0.3, 1, 2, 2)]
    [InlineData(3.1, 3, 0, 0)]
    [InlineData(3.1, 0, 3, 0)]
    [InlineData(3.1, 0, 0, -3)]
    public void AQuaternionIsTheHalfAngleAndTheAxis(double angle, double x, double y, double z)
    {
        double[] g = LieGroup.SO3.Exp([angle * x / 3, angle * y / 3, angle * z / 3]);
        (Quat q, (double sin, double cos)) = (Quat.FromMatrix(g), Math.SinCos(angle / 2));
        new[] { q.W, q.X, q.Y, q.Z }.AssertClose([cos, sin * x / 3, sin * y / 3, sin * z / 3], 2e-15);
        q.ToMatrix().AssertClose(g, 4e-15);
    }

    [Fact]
    public void BadArgumentsAreRefusedAndAFailureLeavesAMatchingPair()
    {
        var body = new RigidBody(0.81, 1, 0.21);
        double[] m = [1, 2, 3], g = LieGroup.SO3.Identity();
        Assert.Equal("g", Assert.Throws<ArgumentException>(() => body.Reconstruct(m, new double[4], 0.1, 1)).ParamName);
        Assert.Equal("g", Assert.Throws<ArgumentException>(() => body.Reconstruct(m, new double[9], 0.1, 1)).ParamName);
        Assert.Equal("g", Assert.Throws<ArgumentException>(() => body.Reconstruct(m, [1, 0, 0, 0, 1, 0, 0, 0, -1], 0.1, 1)).ParamName);
        Assert.Throws<NotSupportedException>(() => new TaylorPendulum().Reconstruct([1, 0], g, 0.1, 1));
        Assert.Throws<ConvergenceException>(() => body.Reconstruct(m, g, 50, 1));
        Assert.Equal([1, 2, 3, .. LieGroup.SO3.Identity()], m.Concat(g));
    }
}
