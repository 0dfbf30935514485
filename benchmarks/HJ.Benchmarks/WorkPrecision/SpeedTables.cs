namespace HJ.Benchmarks.WorkPrecision;

/// <summary>The tables of a <see cref="Comparison"/> at one error.</summary>
internal static class SpeedTables
{
    private static readonly Column[] Columns =
    [
        new("Propagate", Family.Propagate), new("Propagate, ensemble", Family.Propagate, IsEnsemble: true),
        new("Collocation 16", Family.Collocation), new("Collocation, ensemble", Family.Collocation, IsEnsemble: true),
        new("Taylor", Family.Taylor), new("Taylor, ensemble", Family.Taylor, IsEnsemble: true),
        new("Splitting", Family.Splitting), new("Splitting, ensemble", Family.Splitting, IsEnsemble: true),
        new("heyoka", Family.Heyoka), new("heyoka, batch", Family.Heyoka, IsEnsemble: true),
        new("odeint", Family.Odeint), new("MathNet RK4", Family.MathNet),
    ];

    public static void Write(Report report, double target, (string Name, Entry[] Entries)[] rows)
    {
        Column[] present = [.. Columns.Where(column => rows.Any(row => column.FastestOf(row.Entries) is not null))];
        foreach (Column peer in present.Where(column => column is { Family: Family.Heyoka or Family.Odeint, IsEnsemble: false }))
        {
            WriteRatios(report, $"Speed at an error under {target:0e0}, as a multiple of {peer.Title}'s best", peer, [.. present.Where(column => column.Family != peer.Family)], rows);
        }

        if (present.Length > 0)
        {
            report.Table("The runs behind it", ["System", "Solver", "Setting", "Error", "ms"],
                from row in rows
                from entry in present.Select(column => column.FastestOf(row.Entries)).OfType<Entry>()
                select new[] { row.Name, entry.Solver.Name + (entry.IsEnsemble ? ", a member" : ""), entry.Best!.Setting, $"{entry.Best.Error:0.0e0}", $"{1000 * entry.Best.Seconds:g3}" });
        }
    }

    /// <summary>An ensemble is held against the peer's batch, if it has one.</summary>
    private static void WriteRatios(Report report, string title, Column peer, Column[] columns, (string Name, Entry[] Entries)[] rows)
    {
        double? Ratio(Entry[] entries, Column column) =>
            ((peer with { IsEnsemble = column.IsEnsemble }).FastestOf(entries) ?? peer.FastestOf(entries))?.Best!.Seconds / column.FastestOf(entries)?.Best!.Seconds;
        double? Mean(Column column) => rows.Select(row => Ratio(row.Entries, column)).OfType<double>().ToArray() is { Length: > 0 } known ? Math.Exp(known.Average(Math.Log)) : null;
        static string Show(double? ratio) => ratio?.ToString(ratio < 0.1 ? "0.0000" : "0.00", null) ?? "–";
        report.Table(
            title,
            ["System", .. columns.Select(column => column.Title)],
            [.. rows.Select(row => columns.Select(column => Show(Ratio(row.Entries, column))).Prepend(row.Name).ToArray()), ["Geometric mean", .. columns.Select(column => Show(Mean(column)))]]);
    }

    private sealed record Column(string Title, Family Family, bool IsEnsemble = false)
    {
        public Entry? FastestOf(Entry[] entries) => entries
            .Where(entry => entry.Best is not null && entry.Solver.Family == Family && entry.IsEnsemble == IsEnsemble)
            .Where(entry => Family != Family.Collocation || IsEnsemble || entry.IsHeadline)
            .MinBy(entry => entry.Best!.Seconds);
    }
}
