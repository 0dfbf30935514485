using System.Diagnostics;
using System.Reflection;
using System.Runtime.Loader;
using Microsoft.CodeAnalysis;

namespace HJ.Benchmarks;

/// <summary>The generator and the runtime of an earlier commit, loaded into this process.</summary>
internal sealed class OldRelease(string commit) : AssemblyLoadContext
{
    private readonly string folder = Build(commit);

    /// <summary>A source as the old generator builds it, on the old runtime.</summary>
    public Assembly Compile(string source)
    {
        Type compiler = LoadFromAssemblyName(new("HJ.Support")).GetType(typeof(Compiler).FullName!)!;
        object build = compiler.GetMethod(nameof(Compiler.Generate))!.Invoke(null, [new[] { source }])!;
        using var image = new MemoryStream();
        ((Compilation)build.GetType().GetProperty(nameof(Compilation))!.GetValue(build)!).Emit(image);
        image.Position = 0;
        return LoadFromStream(image);
    }

    /// <summary>The old runtime has a limit of its own.</summary>
    public IDisposable OneCore() =>
        (IDisposable)Activator.CreateInstance(LoadFromAssemblyName(new("HJ.Runtime")).GetType(typeof(ThreadLimit).FullName!)!, 1)!;

    protected override Assembly? Load(AssemblyName name) =>
        name.Name!.StartsWith("HJ.", StringComparison.Ordinal) ? LoadFromAssemblyPath(Path.Combine(folder, name.Name + ".dll")) : null;

    /// <summary>Builds the commit outside the checkout, unless that has been done, and returns the folder of its assemblies.</summary>
    private static string Build(string commit)
    {
        string folder = Path.Combine(Path.GetTempPath(), "hj-" + commit), output = Path.Combine(folder, "artifacts", "bin", "HJ.Support", "release");
        if (!Directory.Exists(folder))
        {
            Execute("git", "clone", "--quiet", "--no-checkout", ".", folder);
        }

        if (!File.Exists(Path.Combine(output, "HJ.Support.dll")))
        {
            Execute("git", "-C", folder, "checkout", "--quiet", "--detach", commit);
            Execute("dotnet", "build", "-c", "Release", "-v", "quiet", Path.Combine(folder, "tests", "HJ.Support"));
        }

        return output;
    }

    private static void Execute(string program, params string[] arguments)
    {
        using Process process = Process.Start(program, arguments);
        process.WaitForExit();
        if (process.ExitCode != 0)
        {
            throw new InvalidOperationException($"'{program} {string.Join(' ', arguments)}' failed. Run this benchmark from the root of a git checkout.");
        }
    }
}
