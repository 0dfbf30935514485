namespace HJ.Tests.Support;

/// <summary>The combinations of system, scheme, order and chart that tests range over.</summary>
public static class Methods
{
    private static readonly Chart[] Named = [Chart.TypeII, Chart.Cayley, Chart.Exponential];

    public static TheoryData<Scheme> Schemes => [.. Enum.GetValues<Scheme>()];

    /// <summary>Those of <see cref="Everywhere"/> that have a group.</summary>
    public static TheoryData<string, Scheme, int, Chart> WithGroup =>
        Data(OnEverySystem.Where(row => Flow.Named(row.Item1).Algebroid.Contains("LieGroup", StringComparison.Ordinal)));

    /// <summary>Each system under each scheme in its own chart, and one system in every chart.</summary>
    public static TheoryData<string, Scheme, int, Chart> EveryKindAndScheme => Data(OnEverySystem.Where(row => row.Item4 == Chart.Auto || row.Item1 == "Atiyah"));

    /// <summary>Each system of the zoo under each scheme and chart that it has, at a low order.</summary>
    public static TheoryData<string, Scheme, int, Chart> Everywhere => Data(OnEverySystem);

    /// <summary>Those, and every order of each scheme on each kind and chart.</summary>
    public static TheoryData<string, Scheme, int, Chart> EveryOrder => Data(OnEverySystem.Union(
        from name in new[] { "Canonical", "Driven", "SO3", "ActionSO3", "Atiyah", "LogCanonical" }
        from method in AllOrders(Scheme.Taylor, 1, LastTaylorOrder(name), ChartsOf(name)).Concat(AllOrders(Scheme.Collocation, 2, 16, Chart.Auto))
            .Concat(AllOrders(Scheme.Collocation, 2, 8, Chart.Exponential)).Concat(AllOrders(Scheme.Splitting, 2, 8, Chart.Auto))
        select (name, method.Scheme, method.Order, method.Chart)));

    private static IEnumerable<(string, Scheme, int, Chart)> OnEverySystem =>
        from name in Zoo.All.Select(flow => flow.Name)
        from chart in ChartsOf(name).Append(Chart.Auto)
        from scheme in Enum.GetValues<Scheme>()
        where scheme != Scheme.Splitting || (chart == Chart.Auto && name != "OwnChart")
        select (name, scheme, scheme == Scheme.Taylor ? 3 : 4, chart);

    private static int LastTaylorOrder(string name) => Thoroughness.IsFull || name == "Canonical" ? 12 : 6;

    private static Chart[] ChartsOf(string name) => name == "OwnChart" ? [] : Flow.Named(name).Algebroid.EndsWith("Custom", StringComparison.Ordinal) ? [Chart.Exponential] : Named;

    private static IEnumerable<(Scheme Scheme, int Order, Chart Chart)> AllOrders(Scheme scheme, int stride, int last, params Chart[] charts) =>
        charts.SelectMany(chart => Enumerable.Range(1, last / stride).Select(k => (scheme, k * stride, chart)));

    private static TheoryData<string, Scheme, int, Chart> Data(IEnumerable<(string Name, Scheme Scheme, int Order, Chart Chart)> rows)
    {
        var data = new TheoryData<string, Scheme, int, Chart>();
        rows.ToList().ForEach(row => data.Add(row.Name, row.Scheme, row.Order, row.Chart));
        return data;
    }
}
