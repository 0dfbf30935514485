namespace HJ.Schemes;

/// <summary>The collocation polynomial of one step: cheap states within it, good to about half the digits of its ends.</summary>
internal sealed unsafe class StepSketch(int dimension)
{
    private const int Terms = SlopeSeries.Terms;

    // For each coordinate, the u_k of x(τ) = x(0) + τ·Σ u_k τ^k. That keeps its digits near the start of a very long step.
    private readonly double[] series = new double[(Terms + 1) * dimension];
    private readonly double[] start = new double[dimension];

    public void SetStart(ReadOnlySpan<double> x) => x.CopyTo(start);

    public void SetSlopes(int coordinate, ReadOnlySpan<double> slopes)
    {
        Span<double> u = SeriesOf(coordinate);
        for (int k = 0; k < Terms; k++)
        {
            double sum = 0;
            for (int j = 0; j < Terms; j++)
            {
                sum += SlopeSeries.FromStart[Terms * j + k] * slopes[j];
            }

            u[k] = sum / (k + 1);
        }
    }

    /// <summary>Gives a position the integral of h·q̇ = factor·p. The momentum has its slopes by now.</summary>
    public void SetPosition(int position, int momentum, double factor)
    {
        Span<double> q = SeriesOf(position), p = SeriesOf(momentum);
        q[0] = factor * start[momentum];
        for (int k = 0; k < Terms; k++)
        {
            q[k + 1] = factor * p[k] / (k + 2);
        }
    }

    public void Evaluate(double fraction, Span<double> x)
    {
        for (int i = 0; i < x.Length; i++)
        {
            Span<double> u = SeriesOf(i);
            double sum = 0;
            for (int k = Terms; k >= 0; k--)
            {
                sum = sum * fraction + u[k];
            }

            x[i] = start[i] + fraction * sum;
        }
    }

    private Span<double> SeriesOf(int coordinate) => series.AsSpan((Terms + 1) * coordinate, Terms + 1);
}
