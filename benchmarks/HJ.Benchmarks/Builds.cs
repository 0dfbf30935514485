using System.Diagnostics;
using System.Reflection;

namespace HJ.Benchmarks;

/// <summary>How a real build, and then a step, grow with the size of a system.</summary>
internal static class Builds
{
    private const string Collocation = "Scheme = Scheme.Collocation, Order = 16";

    public static void Run(Report report)
    {
        (string Name, string Source)[] cases =
        [
            ("FPUT, 2 masses, Collocation 16", Chains.Fput(2, Collocation)),
            ("FPUT, 100 masses, Collocation 16", Chains.Fput(100, Collocation)),
            ("FPUT, 1,000 masses, Collocation 16", Chains.Fput(1000, Collocation)),
            ("Any number of bodies, Collocation 16", Chains.Bodies("nameof(masses)", Collocation) + "partial class C { public C() : this([1e-9, 1e-9]) { } }"),
            ("A gravity field of any degree, no settings", Geopotential.OfAnyDegree() + "partial class C { public C() : this(20) { } }"),
            ("FPUT, 100 masses, Taylor 6", Chains.Fput(100, "Order = 6")),
            ("32 spins, Taylor 6", Chains.Spins(32, "Order = 6")),
        ];
        (double Seconds, long Bytes, IHamiltonianSystem System)[] builds = [.. cases.Select(each => Build(each.Source))];

        // A small chain repeats its run. The least of shorter timings would favour it, since they more often miss the machine's noise.
        int[] repeats = [.. builds.Select(build => Math.Max(1, 2000 / build.System.Dimension))];
        Action Runs(IHamiltonianSystem system, int count) => () =>
        {
            bool isSatellite = system.Dimension == Geopotential.Start.Length;
            double[] start = isSatellite ? Geopotential.Start : [.. Enumerable.Range(0, system.Dimension).Select(i => 0.3 * Math.Sin(i * i))];
            for (int run = 0; run < count; run++)
            {
                system.Advance([.. start], 0.1, 200);
            }
        };
        double[] steps = [.. Timing.Least(15, [.. builds.Select((build, i) => Runs(build.System, repeats[i]))]).Zip(repeats, (seconds, count) => seconds / count)];
        report.Table("dotnet build -c Release, with a compiler that starts cold", ["System", "Build (s)", "Compiler's peak memory (MB)", "Step of 0.1 (µs)"],
            cases.Select((each, i) => new[] { each.Name, $"{builds[i].Seconds:f1}", $"{builds[i].Bytes >> 20}", $"{steps[i] * 1e6 / 200:f1}" }));
        report.Table("From 100 masses to 1,000", ["Build time grows", "Step time grows"], [[$"{builds[2].Seconds / builds[1].Seconds:f1}", $"{steps[2] / steps[1]:f1}"]]);
    }

    private static (double Seconds, long Bytes, IHamiltonianSystem System) Build(string source)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("hj-build");
        string name = "Chain" + Guid.NewGuid().ToString("N");
        try
        {
            File.WriteAllText(Path.Combine(folder.FullName, "Chain.cs"), Compiler.Usings + source);
            File.WriteAllText(Path.Combine(folder.FullName, name + ".csproj"), $"""
                <Project Sdk="Microsoft.NET.Sdk">
                  <PropertyGroup><TargetFramework>net10.0</TargetFramework><UseSharedCompilation>false</UseSharedCompilation></PropertyGroup>
                  <ItemGroup><Reference Include="{typeof(Vec3).Assembly.Location}" /><Analyzer Include="{typeof(SourceGen.HamiltonJacobiGenerator).Assembly.Location}" /></ItemGroup>
                </Project>
                """);
            var clock = Stopwatch.StartNew();
            using Process build = Process.Start(new ProcessStartInfo("dotnet",
                ["build", "-c", "Release", "-v", "quiet", "-nodeReuse:false", "-o", "out"])
            { WorkingDirectory = folder.FullName, RedirectStandardOutput = true })!;
            Task<string> log = build.StandardOutput.ReadToEndAsync();
            long peak = 0;
            while (!build.WaitForExit(100))
            {
                peak = Process.GetProcessesByName("csc").Select(PeakOf).Append(peak).Max();
            }

            return build.ExitCode != 0 ? throw new InvalidOperationException(log.Result)
                : (clock.Elapsed.TotalSeconds, peak,
                    (IHamiltonianSystem)Assembly.Load(File.ReadAllBytes(Path.Combine(folder.FullName, "out", name + ".dll"))).CreateInstance("C")!);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static long PeakOf(Process compiler)
    {
        using (compiler)
        {
            try
            {
                return compiler.PeakWorkingSet64;
            }
            catch (InvalidOperationException)
            {
                // It has just ended.
                return 0;
            }
        }
    }
}
