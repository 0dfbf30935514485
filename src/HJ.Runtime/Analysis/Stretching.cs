using HJ.Numerics;
using HJ.Running;

namespace HJ.Analysis;

/// <summary>
/// Sums how much a full set of tangents stretches along an orbit, for the Lyapunov exponents. Lengths are measured in the
/// orbit's <see cref="Analysis.Scales"/>. The sums telescope, so only the last scales count, and those serve for the start too.
/// </summary>
internal sealed class Stretching
{
    // The orbit is looked at for its scales after each of the first so many stretches, and then once in so many.
    private const int Interval = 8;

    private readonly Evaluator evaluator;
    private readonly Scales scales;
    private readonly double[] growth;
    private readonly double span;
    private double lookedAt;
    private long stretches;

    public Stretching(Evaluator evaluator, ReadOnlySpan<double> x, double from, double span)
    {
        (this.evaluator, this.span, lookedAt) = (evaluator, Math.Abs(span), from);
        (scales, growth, Tangents) = (new(x.Length), new double[x.Length], Matrix.Identity(x.Length).Entries);
        Scales = Analysis.Scales.At(new(evaluator, x, from), this.span);
        Orthonormalise(Tangents);
    }

    /// <summary>One after another. They start along the coordinates.</summary>
    public double[] Tangents { get; }

    /// <summary>The scales so far. The array stays the same one.</summary>
    public double[] Scales { get; }

    /// <summary>Takes in a stretch of the orbit that has ended at a state, and makes its tangents orthonormal.</summary>
    public void Add(ReadOnlySpan<double> x, double t, Span<double> tangents)
    {
        if (++stretches < Interval || stretches % Interval == 0)
        {
            scales.Add(new(evaluator, x, t), weight: Math.Abs(t - lookedAt));
            lookedAt = t;
        }

        if (long.IsPow2(stretches))
        {
            scales.Compute(span).CopyTo(Scales, 0);
        }

        Orthonormalise(tangents);
    }

    /// <summary>The exponents over the time that has passed, largest first. There are none for no time at all.</summary>
    public double[] Exponents(double elapsed)
    {
        scales.Compute(span).CopyTo(Scales, 0);
        Orthonormalise(Tangents);
        return elapsed == 0 ? [] : [.. growth.Select((sum, i) => (sum + Math.Log(Scales[i])) / Math.Abs(elapsed)).OrderDescending()];
    }

    private void Orthonormalise(Span<double> tangents)
    {
        int n = growth.Length;
        for (int k = 0; k < tangents.Length; k++)
        {
            tangents[k] /= Scales[k % n];
        }

        for (int i = 0; i < n; i++)
        {
            growth[i] += Math.Log(tangents.Slice(i * n, n).Orthonormalise(tangents[..(i * n)]));
        }

        for (int k = 0; k < tangents.Length; k++)
        {
            tangents[k] *= Scales[k % n];
        }
    }
}
