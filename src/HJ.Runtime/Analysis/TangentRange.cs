using HJ.Running;

namespace HJ.Analysis;

/// <summary>
/// Keeps tangents that grow or shrink without bound within the range of double while a step works on them. They are linear,
/// so a power of two that is taken out changes no bit.
/// </summary>
internal sealed class TangentRange(int n, int count)
{
    private const int LargestExponent = 200;

    private readonly int[] exponents = new int[count];

    public void Reduce(Span<double> working)
    {
        for (int k = 0; k < count; k++)
        {
            Span<double> tangent = working.Slice(k * n, n);
            if (Exponent(tangent) is var exponent && Math.Abs(exponent) > LargestExponent)
            {
                Scale(tangent, -exponent);
                exponents[k] += exponent;
            }
        }
    }

    /// <summary>The failure of a step after which a tangent would not fit into double, or null.</summary>
    public Failure? Overflow(ReadOnlySpan<double> working, long stepNumber, double time)
    {
        for (int k = 0; k < count; k++)
        {
            if (exponents[k] + Exponent(working.Slice(k * n, n)) > 1023)
            {
                return new(FailureCause.TangentOverflow, stepNumber, time)
                {
                    Reason = FormattableString.Invariant($"tangent {k} has grown beyond the range of double, as tangents do on a chaotic or unstable orbit. ")
                        + "No other step would help. Scale the tangents down between shorter calls, or take their rates of growth from LyapunovExponents or LyapunovSpectrum.",
                };
            }
        }

        return null;
    }

    /// <summary>Writes the tangents at their true size.</summary>
    public void Restore(ReadOnlySpan<double> working, Span<double> tangents)
    {
        working.CopyTo(tangents);
        for (int k = 0; k < count; k++)
        {
            Scale(tangents.Slice(k * n, n), exponents[k]);
        }
    }

    private static int Exponent(ReadOnlySpan<double> tangent)
    {
        double largest = 0;
        foreach (double component in tangent)
        {
            largest = Math.Max(largest, Math.Abs(component));
        }

        return largest > 0 ? Math.ILogB(largest) : 0;
    }

    private static void Scale(Span<double> values, int exponent)
    {
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = Math.ScaleB(values[i], exponent);
        }
    }
}
