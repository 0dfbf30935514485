using System.Diagnostics;
using System.Reflection;
using System.Runtime.Loader;
using HJ.Benchmarks.WorkPrecision;
using Microsoft.CodeAnalysis;

namespace HJ.Benchmarks;

/// <summary>Today's steps beside those of an earlier commit, whose generator and runtime are loaded into the same process.</summary>
internal static class Release
{
    public const string First = "10722f9";

    private const int Rounds = 41;

    // Near the steps that give an error of 1e-7, in the order of the standard suite.
    private static readonly (Scheme Scheme, int Order, double[] Steps)[] Methods =
    [
        (Scheme.Collocation, 16, [1.57, 1.71, 0.616, 2.16, 0.703, 1.3, 768]),
        (Scheme.Taylor, 8, [0.1, 0.0343, 0.0636, 0.15, 0.04, 0.104, 40.4]),
        (Scheme.Splitting, 6, [0.1, 0.1, 0.1, 0.1, 0.1, 0, 100]),
    ];

    private delegate void Advance(Span<double> x, double h, long steps, double t);

    public static void Run(Report report, string commit)
    {
        var release = new OldAssemblies(Build(commit));
        foreach ((Scheme scheme, int order, double[] steps) in Methods)
        {
            var rows = new List<(string Name, double[] Ratios)>();
            foreach ((Flow flow, double h) in Suites.Standard.Zip(steps).Where(pair => pair.Second > 0))
            {
                string source = flow.Source($"Hamiltonian(Scheme = Scheme.{scheme}, Order = {order})");
                object old = release.Create(source);
                object now = Compiler.System(source);
                rows.Add((flow.Name, [Ratio(old, now, "Advance", flow, h, 1), Ratio(old, now, "AdvanceEnsemble", flow, h, Solver.Members)]));
            }

            rows.Add(("Geometric mean", [.. Enumerable.Range(0, 2).Select(i => Math.Exp(rows.Average(row => Math.Log(row.Ratios[i]))))]));
            report.Table(
                $"{scheme} {order}: time as a multiple of that of {commit}",
                ["System", "Alone", "Ensemble"],
                rows.Select(row => row.Ratios.Select(ratio => $"{ratio:f3}").Prepend(row.Name).ToArray()));
        }
    }

    private static double Ratio(object old, object now, string method, Flow flow, double h, int members)
    {
        Action Runs(object system, long steps)
        {
            Advance advance = system.GetType().GetMethod(method)!.CreateDelegate<Advance>(system);
            return () => advance(Solver.Cloud(flow, members), h, steps, 0);
        }

        // Each run takes about 4 ms. One vector of members stays on one thread.
        long count = (long)(100 * 4e-3 / Timing.Least(3, Runs(old, 100))[0]);
        return Timing.MedianRatio(Rounds, Runs(old, count), Runs(now, count));
    }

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

    private sealed class OldAssemblies(string folder) : AssemblyLoadContext
    {
        /// <summary>An instance of the class C of a source, by the old generator and on the old runtime.</summary>
        public object Create(string source)
        {
            Type compiler = LoadFromAssemblyName(new("HJ.Support")).GetType(typeof(Compiler).FullName!)!;
            object build = compiler.GetMethod(nameof(Compiler.Generate))!.Invoke(null, [new[] { source }])!;
            using var image = new MemoryStream();
            ((Compilation)build.GetType().GetProperty(nameof(Compilation))!.GetValue(build)!).Emit(image);
            image.Position = 0;
            return Activator.CreateInstance(LoadFromStream(image).GetType("C")!)!;
        }

        protected override Assembly? Load(AssemblyName name) =>
            name.Name!.StartsWith("HJ.", StringComparison.Ordinal) ? LoadFromAssemblyPath(Path.Combine(folder, name.Name + ".dll")) : null;
    }
}
