namespace HJ.Numerics;

/// <summary>A point with the value of a function there.</summary>
internal readonly record struct Probe(double At, double Value);

/// <summary>
/// Cuts an interval into pieces in which a function has at most one zero, so that the signs at their ends tell all.
/// The Chebyshev series through nine points shows that a piece is free of zeros or monotone; else it is halved.
/// </summary>
internal sealed class SignChanges(Func<double, double> f)
{
    private const int Degree = 8;

    // The series is only an interpolant, so its last two terms also stand for those that it lacks.
    private const double WeightOfTail = 4;

    // Two zeros closer than this part of their distance from 0 are a touch, to rounding.
    private const double Narrowest = 1e-9;
    private const int Deepest = 100;

    // A function that is nothing but noise would be halved for ever.
    private const int MostPieces = 1 << 20;

    private static readonly double[] Cosines = [.. Enumerable.Range(0, 2 * Degree).Select(k => Math.Cos(Math.PI * k / Degree))];

    private int pieces;

    /// <summary>The pieces, in order, whose ends differ in sign or end on a zero.</summary>
    public List<(Probe Start, Probe End)> Brackets { get; } = [];

    /// <summary>A point at which the function was NaN. The search ends there.</summary>
    public double? Undefined { get; private set; }

    /// <summary>Gives the size of the function's rounding errors, if it is asked. No piece that varies by less is halved.</summary>
    public Func<double> Noise { get; init; } = () => 0;

    public static bool Differ(double before, double after) => before < 0 ? after >= 0 : before > 0 && after <= 0;

    public void Search(Probe start, Probe end)
    {
        Brackets.Clear();
        (pieces, Undefined) = (0, null);
        Search(start, end, depth: 0);
    }

    private static (bool IsSimple, double Variation) Inspect(ReadOnlySpan<double> values)
    {
        Span<double> series = stackalloc double[Degree + 1];
        double variation = 0, bending = 0;
        for (int k = 0; k <= Degree; k++)
        {
            double sum = (values[0] + (k % 2 == 0 ? values[Degree] : -values[Degree])) / 2;
            for (int j = 1; j < Degree; j++)
            {
                sum += values[j] * Cosines[j * k % (2 * Degree)];
            }

            series[k] = Math.Abs(sum) * (k is 0 or Degree ? 1.0 : 2.0) / Degree * (k >= Degree - 1 ? WeightOfTail : 1);
            variation += k > 0 ? series[k] : 0;
            bending += k > 1 ? k * k * series[k] : 0;
        }

        // |T_k| ≤ 1 and |T_k′| ≤ k². The margins keep a zero at the very end of a piece from deciding by rounding.
        return (series[0] > 1.1 * variation || series[1] > 1.1 * bending, variation);
    }

    private void Search(Probe start, Probe end, int depth)
    {
        Span<double> values = stackalloc double[Degree + 1];
        (values[0], values[Degree]) = (start.Value, end.Value);
        double middle = (start.At + end.At) / 2, radius = (end.At - start.At) / 2;
        for (int j = 1; j < Degree && Undefined is null; j++)
        {
            double at = 2 * j == Degree ? middle : middle - radius * Cosines[j];
            values[j] = f(at);
            Undefined = double.IsNaN(values[j]) ? at : null;
        }

        if (Undefined is not null)
        {
            return;
        }

        (bool isSimple, double variation) = Inspect(values);
        bool isLeast = radius < Narrowest * middle || depth == Deepest || ++pieces > MostPieces;
        if (!isSimple && !isLeast && variation > (depth < 3 ? 0 : Noise()) && double.IsFinite(variation))
        {
            var centre = new Probe(middle, values[Degree / 2]);
            Search(start, centre, depth + 1);
            Search(centre, end, depth + 1);
        }
        else if (Differ(start.Value, end.Value))
        {
            Brackets.Add((start, end));
        }
    }
}
