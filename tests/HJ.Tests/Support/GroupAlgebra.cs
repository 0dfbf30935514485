namespace HJ.Tests.Support;

/// <summary>The groups' matrices as the manual states them.</summary>
public static class GroupAlgebra
{
    public static int Dimension(LieGroup group) => group == LieGroup.SE3 ? 6 : 3;

    public static double[] Hat(LieGroup group, double[] w) => group switch
    {
        LieGroup.SO3 => [0, -w[2], w[1], w[2], 0, -w[0], -w[1], w[0], 0],
        LieGroup.SE2 => [0, -w[2], w[0], w[2], 0, w[1], 0, 0, 0],
        LieGroup.SE3 => [0, -w[2], w[1], w[3], w[2], 0, -w[0], w[4], -w[1], w[0], 0, w[5], 0, 0, 0, 0],
        _ => [w[0], w[1], 0, w[2]],
    };

    public static double[] Times(double[] a, double[] b)
    {
        int n = (int)Math.Sqrt(a.Length);
        return [.. a.Select((_, k) => Enumerable.Range(0, n).Sum(j => a[k / n * n + j] * b[j * n + k % n]))];
    }
}
