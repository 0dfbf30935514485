using System.Collections.Concurrent;
using System.Collections.Immutable;
using System.Reflection;
using HJ.SourceGen;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace HJ.Support;

/// <summary>What a build of some source with the generator gave.</summary>
public sealed record Build(Compilation Compilation, ImmutableArray<Diagnostic> Reported)
{
    public string GeneratedText => string.Concat(Compilation.SyntaxTrees.Where(tree => tree.FilePath.EndsWith(".g.cs", StringComparison.Ordinal)));

    /// <summary>Loads the result. An error throws, and so does a warning in generated code.</summary>
    public Assembly Load()
    {
        using var image = new MemoryStream();
        return Reported.Concat(Compilation.Emit(image).Diagnostics).FirstOrDefault(IsFault) is { } fault
            ? throw new InvalidOperationException($"{fault}\n{fault.Location.SourceTree?.GetText().Lines.GetLineFromPosition(fault.Location.SourceSpan.Start)}")
            : Assembly.Load(image.ToArray());
    }

    private static bool IsFault(Diagnostic diagnostic) =>
        diagnostic.Severity == DiagnosticSeverity.Error
            || (diagnostic.Severity == DiagnosticSeverity.Warning && diagnostic.Location.SourceTree?.FilePath.EndsWith(".g.cs", StringComparison.Ordinal) == true);
}

/// <summary>Builds source in memory, so that a test can range over many systems, schemes and orders.</summary>
public static class Compiler
{
    public const string Usings = "global using System; global using System.Linq; global using System.Collections.Generic; global using HJ; global using static System.Math;";

    private static readonly CSharpParseOptions Parsing = new(LanguageVersion.Preview, DocumentationMode.Diagnose);
    private static readonly ConcurrentDictionary<string, Lazy<Assembly>> Assemblies = [];

    public static ImmutableArray<MetadataReference> References { get; } =
    [
        .. Directory.GetFiles(Path.GetDirectoryName(typeof(object).Assembly.Location)!, "System*.dll").Where(path => !path.Contains("Native", StringComparison.Ordinal))
            .Append(typeof(Vec3).Assembly.Location).Append(typeof(MathNet.Numerics.SpecialFunctions).Assembly.Location).Select(path => MetadataReference.CreateFromFile(path)),
    ];

    public static SyntaxTree Parse(string source, string path = "User.cs") => CSharpSyntaxTree.ParseText(source, Parsing, path);

    public static CSharpCompilation Project(params string[] sources) => CSharpCompilation.Create(
        "User" + Guid.NewGuid().ToString("N"),
        sources.Append(Usings).Select((source, i) => Parse(source, $"User{i}.cs")),
        References,
        new(OutputKind.DynamicallyLinkedLibrary, optimizationLevel: OptimizationLevel.Release, nullableContextOptions: NullableContextOptions.Enable, concurrentBuild: false));

    public static GeneratorDriver Driver() =>
        CSharpGeneratorDriver.Create([new HamiltonJacobiGenerator().AsSourceGenerator()], parseOptions: Parsing, driverOptions: new(default, trackIncrementalGeneratorSteps: true));

    public static Build Generate(params string[] sources)
    {
        Driver().RunGeneratorsAndUpdateCompilation(Project(sources), out Compilation result, out ImmutableArray<Diagnostic> reported);
        return new(result, reported);
    }

    /// <summary>An instance of the class C of a source.</summary>
    public static T Create<T>(string source, params object?[] arguments) =>
        (T)Activator.CreateInstance(Assemblies.GetOrAdd(source, key => new(() => Generate(key).Load())).Value.GetType("C", throwOnError: true)!, arguments)!;

    public static IHamiltonianSystem System(string source, params object?[] arguments) => Create<IHamiltonianSystem>(source, arguments);
}
