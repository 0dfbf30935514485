using System.Text.Json;

namespace HJ.Support;

public sealed record ReferenceState(double T, double[] X);

/// <summary>A system as text, like those of Reference/flows.json.</summary>
public sealed record Flow(string Name, string Algebroid, string[] Coordinates, string H, string[][] Brackets, double[] X0, ReferenceState[] States)
{
    /// <summary>A moderate step.</summary>
    public double Step { get; init; } = 0.05;

    /// <summary>More members for the class.</summary>
    public string Members { get; init; } = "";

    public static IReadOnlyList<Flow> References { get; } = ReadFlows("flows.json");

    /// <summary>Systems whose right step varies along the orbit.</summary>
    public static IReadOnlyList<Flow> Uneven { get; } = ReadFlows("uneven.json");

    public static Flow Named(string name) => References.Concat(Uneven).Concat(Zoo.All).Single(flow => flow.Name == name);

    public static T Read<T>(string file) => JsonSerializer.Deserialize<T>(typeof(Flow).Assembly.GetManifestResourceStream(file)!, JsonSerializerOptions.Web)!;

    public double[] Start() => [.. X0];

    public IHamiltonianSystem Build(Scheme scheme, int order, Chart chart = Chart.Auto) =>
        Compiler.System(Source($"Hamiltonian(Scheme = Scheme.{scheme}, Order = {order}, Chart = Chart.{chart})"));

    /// <summary>The class with nothing set on its attribute.</summary>
    public IHamiltonianSystem BuildPlain() => Compiler.System(Source("Hamiltonian"));

    public string Source(string attribute, string method = "H")
    {
        string Case(int i, int j, string value) => i < j ? $"({i}, {j}) => {value}, " : Case(j, i, $"-({value})");
        string cases = string.Concat(Brackets.Select(entry => Case(Array.IndexOf(Coordinates, entry[0]), Array.IndexOf(Coordinates, entry[1]), entry[2])));
        string names = string.Concat(Coordinates.Select((name, i) => $"double {name} = state[{i}]; "));
        string bracket = Algebroid.Contains("Custom", StringComparison.Ordinal) && Brackets.Length > 0
            ? $"double Bracket(int i, int j, ReadOnlySpan<double> state) {{ {names} return (i, j) switch {{ {cases} _ => 0 }}; }}"
            : "";
        return $$"""
            [{{attribute}}, Algebroid({{Algebroid}})]
            public partial class C
            {
                double {{method}}({{string.Join(", ", Coordinates.Select(name => "double " + name))}}, [Time] double t) => {{H}};
                {{bracket}}
                {{Members}}
            }
            """;
    }

    private static Flow[] ReadFlows(string file) =>
    [
        .. Read<JsonElement[]>(file).Select(entry => new Flow(
            entry.GetProperty("name").GetString()!,
            entry.GetProperty("algebroid").GetString()!,
            entry.GetProperty("coordinates").Deserialize<string[]>()!,
            entry.GetProperty(nameof(H)).GetString()!,
            entry.GetProperty("brackets").Deserialize<string[][]>()!,
            entry.GetProperty("x0").Deserialize<double[]>()!,
            entry.GetProperty("states").Deserialize<ReferenceState[]>(JsonSerializerOptions.Web)!)
        {
            Step = entry.TryGetProperty("h", out JsonElement h) ? h.GetDouble() : double.NaN,
        }),
    ];
}
