using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;

namespace HJ.Tests.Generator;

/// <summary>The C# blocks of a page make one program: in each, the statements come first, and the types start at the first line that begins with [.</summary>
[CollectionDefinition(nameof(ManualTests), DisableParallelization = true)]
[Collection(nameof(ManualTests))]
public class ManualTests
{
    private static readonly string Folder = Path.Combine(AppContext.BaseDirectory, "Manual");

    private static readonly MetadataReference[] PlotReferences =
        [.. new[] { typeof(Plots.PlotExtensions), typeof(ScottPlot.Plot) }.Select(type => MetadataReference.CreateFromFile(type.Assembly.Location))];

    public static TheoryData<string> Pages => [.. Directory.GetFiles(Folder).Where(path => Blocks(path).Length > 0).Select(path => Path.GetFileName(path))];

    [Theory]
    [MemberData(nameof(Pages))]
    public void ItsCodeBuildsWithoutWarningsAndPrintsWhatItSays(string page)
    {
        string[] blocks = Blocks(Path.Combine(Folder, page));
        string[][] parts = [.. blocks.Select(block => new Regex(@"^(?=\[)", RegexOptions.Multiline).Split(Regex.Replace(block, @"using HJ(\.Plots)?;", ""), 2))];
        Build build = Compiler.Generate(
            $"using System.IO; using System.Threading; using HJ.Plots;\nstatic class Page {{ public static void Run() {{ {string.Concat(parts.Select(part => $"{{\n{part[0]}}}\n"))} }} }}\n{string.Concat(parts.SelectMany(part => part.Skip(1)))}");
        build = build with { Compilation = build.Compilation.AddReferences(PlotReferences) };
        Assert.Equal("", string.Join('\n', build.Reported.Concat(build.Compilation.GetDiagnostics()).Where(diagnostic => diagnostic is { Severity: >= DiagnosticSeverity.Warning, IsSuppressed: false })));

        (TextWriter console, string directory) = (Console.Out, Environment.CurrentDirectory);
        using var output = new StringWriter(System.Globalization.CultureInfo.InvariantCulture);
        DirectoryInfo scratch = Directory.CreateTempSubdirectory();
        try
        {
            (Environment.CurrentDirectory, System.Globalization.CultureInfo.CurrentCulture) = (scratch.FullName, System.Globalization.CultureInfo.InvariantCulture);
            Console.SetOut(output);
            build.Load().GetType("Page")!.GetMethod("Run")!.Invoke(null, null);
        }
        finally
        {
            Console.SetOut(console);
            Environment.CurrentDirectory = directory;
            scratch.Delete(recursive: true);
        }

        Assert.All(Regex.Matches(string.Concat(blocks), "// prints (.*)"), claim => Assert.Contains(claim.Groups[1].Value, output.ToString(), StringComparison.Ordinal));
    }

    private static string[] Blocks(string path) =>
        [.. Regex.Matches(File.ReadAllText(path), "```csharp\n(.*?)```", RegexOptions.Singleline).Select(match => match.Groups[1].Value)];
}
