namespace HJ.SourceGen.Algebra;

/// <summary>Takes sparse vectors of numbers one by one, and finds by elimination those that the earlier ones span.</summary>
internal sealed class LinearDependence<TKey>
    where TKey : notnull
{
    // What elimination leaves of an entry is rounding below this part of the terms that cancelled in it.
    private const double Cancelled = 1e-10;

    private readonly List<(TKey Pivot, Dictionary<TKey, double> Vector, Dictionary<int, double> Combination)> basis = [];
    private int added;

    public int Rank => basis.Count;

    /// <summary>The entries that have been worked on.</summary>
    public long Work { get; private set; }

    /// <summary>Null if the vector is independent. Else a combination that is 0, by the vectors' numbers from 0.</summary>
    public Dictionary<int, double>? Add(IEnumerable<(TKey Key, double Value)> terms)
    {
        var vector = new Dictionary<TKey, double>();
        var combination = new Dictionary<int, double> { [added++] = 1 };
        foreach ((TKey key, double value) in terms)
        {
            Accumulate(vector, key, value);
        }

        foreach ((TKey pivot, Dictionary<TKey, double> known, Dictionary<int, double> ofKnown) in basis)
        {
            if (vector.TryGetValue(pivot, out double entry))
            {
                Subtract(vector, known, entry / known[pivot]);
                Subtract(combination, ofKnown, entry / known[pivot]);
            }
        }

        if (vector.Count == 0)
        {
            return combination;
        }

        basis.Add((vector.OrderByDescending(pair => Math.Abs(pair.Value)).First().Key, vector, combination));
        return null;
    }

    private static void Accumulate<T>(Dictionary<T, double> vector, T key, double term)
        where T : notnull
    {
        vector.TryGetValue(key, out double sum);
        if (Math.Abs(sum + term) <= Cancelled * Math.Abs(term))
        {
            vector.Remove(key);
        }
        else
        {
            vector[key] = sum + term;
        }
    }

    private void Subtract<T>(Dictionary<T, double> vector, Dictionary<T, double> other, double factor)
        where T : notnull
    {
        Work += other.Count;
        foreach (KeyValuePair<T, double> pair in other)
        {
            Accumulate(vector, pair.Key, -factor * pair.Value);
        }
    }
}
