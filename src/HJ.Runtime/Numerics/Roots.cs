namespace HJ.Numerics;

internal static class Roots
{
    // Two ulp of the zero's own position, however near to 0 that is.
    private const double Tolerance = 2.0 / (1L << 52);

    /// <summary>
    /// A zero of f between two positive points at which it has opposite signs. The result is on the far side of the zero,
    /// or on it. Inverse quadratic interpolation does the work, and bisection steps in where it stalls.
    /// </summary>
    public static double Find(Func<double, double> f, Probe start, Probe end)
    {
        (double X, double F) low = (start.At, start.Value), high = (end.At, end.Value), dropped = (double.NaN, double.NaN);
        double last = low.X, stride = 2 * (high.X - low.X), strideBefore = 2 * stride;
        while (high.F != 0 && high.X - low.X > 4 * Tolerance * high.X + double.Epsilon)
        {
            double secant = low.X + (high.X - low.X) * low.F / (low.F - high.F);
            double curvature = ((dropped.X - high.X) / (dropped.F - high.F) - (high.X - low.X) / (high.F - low.F)) / (dropped.F - low.F);
            double curved = secant + low.F * high.F * curvature;
            double x = curved >= low.X && curved <= high.X ? curved : secant;
            x = Math.Abs(x - last) < strideBefore / 2 && x > 0
                ? Math.Clamp(x, low.X * (1 + Tolerance), high.X * (1 - Tolerance))
                : (low.X + high.X) / 2;
            (strideBefore, stride, last) = (stride, Math.Abs(x - last), x);
            double value = f(x);
            if (value != 0 && value < 0 == start.Value < 0)
            {
                (dropped, low) = (low, (x, value));
            }
            else
            {
                (dropped, high) = (high, (x, value));
            }
        }

        return high.X;
    }
}
