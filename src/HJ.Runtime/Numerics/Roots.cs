namespace HJ.Numerics;

internal static class Roots
{
    private const double Tolerance = 1e-15;

    /// <summary>
    /// A zero of f in (0, 1], given values of opposite sign at the ends. The result is on the far side of the zero, or on it.
    /// Inverse quadratic interpolation does the work, and bisection steps in where it stalls.
    /// </summary>
    public static double Find(Func<double, double> f, double atStart, double atEnd)
    {
        (double X, double F) low = (0, atStart), high = (1, atEnd), dropped = (double.NaN, double.NaN);
        double last = 0, stride = 2, strideBefore = 4;
        while (high.F != 0 && high.X - low.X > 2 * Tolerance)
        {
            double secant = low.X + (high.X - low.X) * low.F / (low.F - high.F);
            double curved = secant + low.F * high.F * ((dropped.X - high.X) / (dropped.F - high.F) - (high.X - low.X) / (high.F - low.F)) / (dropped.F - low.F);
            double x = curved >= low.X && curved <= high.X ? curved : secant;
            x = Math.Abs(x - last) < strideBefore / 2 ? Math.Clamp(x, low.X + Tolerance, high.X - Tolerance) : (low.X + high.X) / 2;
            (strideBefore, stride, last) = (stride, Math.Abs(x - last), x);
            double value = f(x);
            if (value != 0 && value < 0 == atStart < 0)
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
