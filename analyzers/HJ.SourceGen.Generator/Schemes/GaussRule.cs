namespace HJ.SourceGen.Schemes;

internal static class GaussRule
{
    /// <summary>The nodes c, weights b and matrix a of Gauss collocation on [0, 1], to a few ulp.</summary>
    public static (double[] C, double[] B, double[][] A) Of(int s)
    {
        double[] c = new double[s], b = new double[s];
        for (int i = 0; i < s; i++)
        {
            double x = -Math.Cos(Math.PI * (i + 0.75) / (s + 0.5)), slope = 1;
            for (int iteration = 0; iteration < 8; iteration++)
            {
                (double p, double below) = Enumerable.Range(2, s - 1).Aggregate((P: x, Below: 1.0), (last, k) => (((2 * k - 1) * x * last.P - (k - 1) * last.Below) / k, last.P));
                slope = s * (x * p - below) / (x * x - 1);
                x -= p / slope;
            }

            (c[i], b[i]) = ((x + 1) / 2, 1 / ((1 - x * x) * slope * slope));
        }

        // a_ij integrates the Lagrange polynomial of node j up to c_i, which the rule itself does exactly.
        double Lagrange(int j, double t) => c.Where((_, k) => k != j).Aggregate(1.0, (product, node) => product * (t - node) / (c[j] - node));
        return (c, b, [.. c.Select(end => c.Select((_, j) => end * c.Select((node, k) => b[k] * Lagrange(j, end * node)).Sum()).ToArray())]);
    }
}
