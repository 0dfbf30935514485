namespace HJ.SourceGen.Algebra;

/// <summary>Gaussian elimination of a matrix of expressions. The shortest row goes first, which keeps a sparse matrix sparse.</summary>
internal sealed class SparseLu
{
    private readonly List<Pivot> pivots = [];

    /// <summary>The factors, or null if the matrix is singular. The diagonal is preferred among the entries that <paramref name="isUsable"/> admits.</summary>
    public static SparseLu? Factor(IEnumerable<SortedDictionary<int, Expr>> matrix, Func<Expr, bool> isUsable)
    {
        SortedDictionary<int, Expr>[] rows = [.. matrix.Select(row => new SortedDictionary<int, Expr>(row))];
        var open = new SortedSet<(int Length, int Row)>(rows.Select((row, i) => (row.Count, i)));
        SortedSet<int>[] rowsWith = [.. rows.Select(_ => new SortedSet<int>())];
        void Index(int i) => rows[i].Keys.ToList().ForEach(column => rowsWith[column].Add(i));
        Enumerable.Range(0, rows.Length).ToList().ForEach(Index);

        var factors = new SparseLu();
        while (open.Count > 0)
        {
            int i = open.Min.Row;
            open.Remove(open.Min);
            SortedDictionary<int, Expr> row = rows[i];
            int column = row.Keys.OrderBy(j => j != i).Where(j => isUsable(row[j])).DefaultIfEmpty(-1).First();
            if (column < 0)
            {
                return null;
            }

            var pivot = new Pivot(i, column, 1 / row[column], row, []);
            row.Remove(column);
            foreach (int other in rowsWith[column].Where(other => rows[other].ContainsKey(column) && open.Remove((rows[other].Count, other))).ToList())
            {
                Expr multiplier = rows[other][column] * pivot.Inverse;
                rows[other].Remove(column);
                pivot.Multipliers.Add((other, multiplier));
                foreach (KeyValuePair<int, Expr> entry in row)
                {
                    rows[other].Accumulate(entry.Key, -multiplier * entry.Value);
                }

                Index(other);
                open.Add((rows[other].Count, other));
            }

            factors.pivots.Add(pivot);
        }

        return factors;
    }

    public Expr[] Solve(Expr[] right)
    {
        Expr[] b = [.. right], x = new Expr[b.Length];
        foreach (Pivot pivot in pivots)
        {
            pivot.Multipliers.ForEach(entry => b[entry.Row] -= entry.Multiplier * b[pivot.Row]);
        }

        foreach (Pivot pivot in Enumerable.Reverse(pivots))
        {
            x[pivot.Column] = pivot.Inverse * pivot.Rest.Reverse().Aggregate(b[pivot.Row], (sum, entry) => sum - entry.Value * x[entry.Key]);
        }

        return x;
    }

    private sealed record Pivot(int Row, int Column, Expr Inverse, SortedDictionary<int, Expr> Rest, List<(int Row, Expr Multiplier)> Multipliers);
}
