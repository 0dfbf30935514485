namespace HJ.Numerics;

/// <summary>Vector arithmetic on spans.</summary>
internal static class Spans
{
    /// <summary>y += k·x.</summary>
    public static void AddScaled(this Span<double> y, double k, ReadOnlySpan<double> x)
    {
        for (int i = 0; i < y.Length; i++)
        {
            y[i] += k * x[i];
        }
    }

    /// <summary>y + k·x.</summary>
    public static double[] Plus(this ReadOnlySpan<double> y, double k, ReadOnlySpan<double> x)
    {
        double[] sum = y.ToArray();
        sum.AddScaled(k, x);
        return sum;
    }

    public static double[] Times(this ReadOnlySpan<double> x, double k) => new double[x.Length].Plus(k, x);

    public static double Dot(this ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        double sum = 0;
        for (int i = 0; i < x.Length; i++)
        {
            sum += x[i] * y[i];
        }

        return sum;
    }

    public static double Norm(this ReadOnlySpan<double> x) => Math.Sqrt(x.Dot(x));

    /// <summary>Takes from x its parts along orthonormal vectors, which lie one after another, and scales it to length 1. Returns the length that was left.</summary>
    public static double Orthonormalise(this Span<double> x, ReadOnlySpan<double> basis)
    {
        // The second pass removes what rounding left of the first.
        for (int start = 0; start < 2 * basis.Length; start += x.Length)
        {
            ReadOnlySpan<double> unit = basis.Slice(start % basis.Length, x.Length);
            x.AddScaled(-x.Dot(unit), unit);
        }

        double length = x.Norm();
        foreach (ref double component in x)
        {
            component /= length;
        }

        return length;
    }
}
