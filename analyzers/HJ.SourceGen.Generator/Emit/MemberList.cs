using HJ.SourceGen.Model;

namespace HJ.SourceGen.Emit;

/// <summary>A member of a generated class. A property has no parameters.</summary>
internal sealed record GeneratedMember(string Type, string Name, string[]? Parameters, Func<Body, string> Statements)
{
    public IEnumerable<string> ParameterTypes => Parameters!.Select(parameter => parameter.Split(' ')[0].Split('.').Last());
}

/// <summary>The members of the runtime's interfaces, and their bodies.</summary>
internal static class MemberList
{
    public const string Runtime = "global::HJ.CompilerServices.Members";
    private const string In = "global::System.ReadOnlySpan<double>", InOut = "global::System.Span<double>", Time = "double t = 0";

    private static readonly GeneratedMember Dimension = new("int", "Dimension", null, body => $"return {Literals.Of(body.Coordinates.Count)};");

    public static string InterfaceOf(Purpose purpose) => purpose == Purpose.GeneratingFunction ? "global::HJ.IGeneratingFunction" : "global::HJ.IHamiltonianSystem";

    public static GeneratedMember[] Of(Purpose purpose) => purpose == Purpose.GeneratingFunction
        ?
        [
            Dimension,
            new("double", "Evaluate", [$"{In} z", Time], body => $"{In} x = z; {CallsTheMethod(body)}"),
            new("void", "Map", [$"{InOut} x", Time], _ => $"{Runtime}.Map(this, x, t, inverse: false);"),
            new("void", "InverseMap", [$"{InOut} x", Time], _ => $"{Runtime}.Map(this, x, t, inverse: true);"),
            Forwarded("double", "TransformedHamiltonian", "global::HJ.IHamiltonianSystem system", $"{In} y", Time),
        ]
        :
        [
            Dimension,
            purpose == Purpose.Lagrangian ? Forwarded("double", "Energy", $"{In} x", Time) : new("double", "Energy", [$"{In} x", Time], CallsTheMethod),
            Forwarded("void", "VectorField", $"{In} x", $"{InOut} dx", Time),
            new("void", "Step", [$"{InOut} x", "double h", Time], _ => $"{Runtime}.Advance(this, x, h, 1, t);"),
            Forwarded("void", "Advance", $"{InOut} x", "double h", "long steps", Time),
            Forwarded("void", "AdvanceTo", $"{InOut} x", "double h", "double from", "double to"),
            Forwarded("void", "AdvanceEnsemble", $"{InOut} states", "double h", "long steps", Time),
        ];

    private static string CallsTheMethod(Body body) => $"{Runtime}.Validate(this, x, t); return {body.Call};";

    private static GeneratedMember Forwarded(string type, string name, params string[] parameters) =>
        new(type, name, parameters, _ =>
            $"{(type == "void" ? "" : "return ")}{Runtime}.{name}(this, {string.Join(", ", parameters.Select(parameter => parameter.Split(' ')[1]))});");
}
