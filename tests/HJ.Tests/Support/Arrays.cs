namespace HJ.Tests.Support;

/// <summary>States as values, and comparisons of them.</summary>
public static class Arrays
{
    public static double[] Plus(this double[] x, double k, double[] y) => [.. x.Zip(y, (a, b) => a + k * b)];

    public static double Distance(this double[] x, double[] y) => Math.Sqrt(x.Zip(y, (a, b) => (a - b) * (a - b)).Sum());

    public static void AssertClose(this double[] actual, double[] expected, double tolerance)
    {
        Assert.Equal(expected.Length, actual.Length);
        double error = actual.Zip(expected, (a, b) => Math.Abs(a - b)).Aggregate(0.0, Math.Max);
        Assert.True(error <= tolerance, $"Off by {error:g3}, more than {tolerance:g3}:\n{string.Join(" ", actual.Take(16))}\n{string.Join(" ", expected.Take(16))}");
    }

    public static double[] After(this IHamiltonianSystem system, double[] x, double h, long steps = 1, double t = 0)
    {
        double[] moved = [.. x];
        system.Advance(moved, h, steps, t);
        return moved;
    }

    public static double[] Field(this IHamiltonianSystem system, double[] x, double t = 0)
    {
        double[] field = new double[x.Length];
        system.VectorField(x, field, t);
        return field;
    }

    public static double[] Poisson(this IHamiltonianSystem system, double[] x)
    {
        double[] matrix = new double[x.Length * x.Length];
        system.PoissonMatrix(x, matrix);
        return matrix;
    }
}
