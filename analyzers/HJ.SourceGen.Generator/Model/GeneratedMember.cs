namespace HJ.SourceGen.Model;

/// <summary>A member of the interface that a generated class implements. A property has no parameters.</summary>
internal sealed record GeneratedMember(string Type, string Name, params string[]? Parameters)
{
    private const string In = "global::System.ReadOnlySpan<double>", InOut = "global::System.Span<double>", Time = "double t = 0";

    private static readonly GeneratedMember Dimension = new("int", "Dimension", null);

    public IEnumerable<string> ParameterTypes => Parameters!.Select(parameter => parameter.Split(' ')[0].Split('.').Last());

    public IEnumerable<string> ParameterNames => Parameters!.Select(parameter => parameter.Split(' ')[1]);

    public static GeneratedMember[] Of(Purpose purpose) => purpose == Purpose.GeneratingFunction
        ?
        [
            Dimension,
            new("double", "Evaluate", $"{In} z", Time),
            new("void", "Map", $"{InOut} x", Time),
            new("void", "InverseMap", $"{InOut} x", Time),
            new("double", "TransformedHamiltonian", "global::HJ.IHamiltonianSystem system", $"{In} y", Time),
        ]
        :
        [
            Dimension,
            new("double", "Energy", $"{In} x", Time),
            new("void", "VectorField", $"{In} x", $"{InOut} dx", Time),
            new("void", "Step", $"{InOut} x", "double h", Time),
            new("void", "Advance", $"{InOut} x", "double h", "long steps", Time),
            new("void", "AdvanceTo", $"{InOut} x", "double h", "double from", "double to"),
            new("void", "AdvanceEnsemble", $"{InOut} states", "double h", "long steps", Time),
        ];
}
