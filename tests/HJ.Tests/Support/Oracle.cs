namespace HJ.Tests.Support;

/// <summary>Right answers by means that share nothing with the schemes.</summary>
public static class Oracle
{
    /// <summary>The flow of a vector field over a span, by the midpoint rule extrapolated to order 12 in short pieces.</summary>
    public static double[] Flow(Func<double[], double, double[]> field, double[] x0, double span, double t0 = 0, int pieces = 0)
    {
        pieces = Math.Max(pieces, (int)Math.Ceiling(Math.Abs(span) / 0.02));
        double[] moved = new double[x0.Length];
        for (int piece = 0; piece < pieces; piece++)
        {
            double[] x = x0.Plus(1, moved);
            var row = new List<double[]>();
            for (int level = 1; level <= 6; level++)
            {
                double h = span / pieces / (2 * level), t = t0 + span * piece / pieces;
                (double[] before, double[] now) = (new double[x.Length], new double[x.Length].Plus(h, field(x, t)));
                for (int i = 1; i < 2 * level; i++)
                {
                    (before, now) = (now, before.Plus(2 * h, field(x.Plus(1, now), t + i * h)));
                }

                for (int k = 0; k < row.Count; k++)
                {
                    (row[k], now) = (now, now.Plus(1 / (Math.Pow(level / (level - k - 1.0), 2) - 1), now.Plus(-1, row[k])));
                }

                row.Add(now);
            }

            moved = moved.Plus(1, row[^1]);
        }

        return x0.Plus(1, moved);
    }

    public static double[] Flow(IHamiltonianSystem system, double[] x0, double span, double t0 = 0, int pieces = 0) => Flow(system.Field, x0, span, t0, pieces);

    /// <summary>The row-major derivative of a map, by central differences of order 6.</summary>
    public static double[] Jacobian(Func<double[], double[]> map, double[] x, double step = 1e-3)
    {
        double[][] columns = [.. x.Select((_, j) =>
        {
            double[] Difference(int k) => map([.. x.Select((value, i) => i == j ? value + k * step : value)])
                .Plus(-1, map([.. x.Select((value, i) => i == j ? value - k * step : value)]));
            return Difference(3).Plus(-9, Difference(2)).Plus(45, Difference(1)).Select(value => value / (60 * step)).ToArray();
        })];
        return [.. columns[0].SelectMany((_, i) => columns.Select(column => column[i]))];
    }

    /// <summary>A B Cᵀ for row-major matrices, where B is n×n.</summary>
    public static double[] Sandwich(double[] a, double[] b, double[] c, int n) =>
        [.. a.Chunk(n).SelectMany(left => c.Chunk(n).Select(right => b.Select((entry, k) => left[k / n] * entry * right[k % n]).Sum()))];

    /// <summary>
    /// The exponent p in error ≈ C·h^p, from two steps at which the error is just clear of round-off. There the
    /// terms of higher order count least.
    /// </summary>
    public static double Slope(Func<double, double> error, int expected)
    {
        const double Floor = 2e-14;
        double h = Math.Pow(Floor, 1.0 / expected);
        for (int i = 0; i < 40 && error(h) / Floor is var excess and not (> 1 and < 3); i++)
        {
            h *= Math.Pow(Math.Clamp(2 / excess, 1e-3, 30), 0.7 / expected);
        }

        double ratio = Math.Pow(10, 1.0 / expected);
        return Math.Log(error(ratio * h) / error(h)) / Math.Log(ratio);
    }
}
