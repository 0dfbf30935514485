using HJ.SourceGen.Diagnostics;
using HJ.SourceGen.Model;
using HJ.SourceGen.Reading.Interpretation;
using Microsoft.CodeAnalysis;

namespace HJ.SourceGen.Reading;

/// <param name="Model">What to generate, or null if the class cannot be reopened.</param>
/// <param name="Diagnostics">What reading found wrong.</param>
/// <param name="Methods">Where the class's methods are, for what deriving finds wrong.</param>
internal sealed record ReadResult(SystemModel? Model, IReadOnlyList<Diagnostic> Diagnostics, IReadOnlyDictionary<string, Location> Methods)
{
    /// <summary>The lines that explain a vector field which is not finite, for each of the model's readings.</summary>
    public EquatableArray<string> Suspects { get; init; } = new([]);
}

/// <summary>Reads one marked class. Whatever goes wrong becomes a diagnostic.</summary>
internal static class ClassReader
{
    public static ReadResult Read(INamedTypeSymbol type, SyntaxNode marked, Purpose purpose, Compilation compilation, CancellationToken cancellation)
    {
        var diagnostics = new List<Diagnostic>();
        Dictionary<string, Location> methods = [];
        SystemModel? model = null;
        string[] sentences = [];
        Location Main() => methods.TryGetValue("", out Location? location) ? location : type.Locations[0];

        // Of two marks on one class, the first reports the clash.
        Purpose first = Enum.GetValues(typeof(Purpose)).Cast<Purpose>().FirstOrDefault(other => type.Attribute(other.ToString()) is not null);
        if (first != purpose || type.Attribute(purpose.ToString())?.ApplicationSyntaxReference?.GetSyntax(cancellation).Parent?.Parent != marked)
        {
            return new(null, diagnostics, methods);
        }

        try
        {
            var sources = new Sources(compilation, diagnostics, cancellation);
            model = new(ShapeReader.Read(type, purpose, sources), SettingsReader.Read(type, purpose), new([]));
            SettingsReader.Check(type, model.Settings, cancellation);
            var found = new ClassMethods(type, model.Settings, sources);
            methods = found.Places;
            model = model with { StateParameters = new(purpose == Purpose.GeneratingFunction ? [] : found.Main.StateParameters) };
            ReadingOutcome[] outcomes = new ReadingChoice(found).Read();
            Reading[] readings = [.. outcomes.Select(outcome => outcome.Reading).OfType<Reading>()];
            diagnostics.AddRange([.. outcomes[0].Warnings, .. outcomes.Select(outcome => outcome.Error).OfType<Diagnostic>()]);
            model = model with { Readings = new(readings.Select(reading => reading.Body)) };
            sentences = [.. readings.Select(reading => reading.Suspects)];
        }
        catch (DiagnosticException error)
        {
            diagnostics.Add(error.Diagnostic);
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            diagnostics.Add(Diagnostic.Create(Rules.Internal, Main(), $"{error.GetType().Name}: {error.Message}"));
        }

        return new(model, [.. diagnostics.Distinct()], methods) { Suspects = new(sentences) };
    }
}
