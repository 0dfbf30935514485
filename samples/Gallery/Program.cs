using HJ.Gallery;
using HJ.Gallery.Paper;
using HJ.Gallery.Runs;

(string Name, string About, Action<Pictures> Run)[] runs =
[
    ("paper", "the paper's rigid body, heavy top and Elroy's beanie (the default)", PaperRun.Run),
    ("section", "a Poincaré section of the Hénon–Heiles system", Chaos.Section),
    ("chaos", "a map of its chaos, from an ensemble", Chaos.Map),
    ("tumbling", "a free body's orbits on its sphere", Tumbling.Run),
    ("fluid", "the vorticity of Zeitlin's su(5) fluid", Fluid.Run),
    ("comet", "a comet, with the steps that Solve chose", Uneven.Comet),
    ("bouncing", "a ball that bounces in a bowl", Uneven.Bouncing),
    ("cluster", "a cluster of 600 stars that collapses", Crowds.Cluster),
    ("magnet", "vortices in a magnet of 96 × 96 spins", Crowds.Magnet),
    ("orbits", "planets, vortices, a magnetic mirror, two coils, an FPUT chain and a spin chain", Orbits.Run),
];

string usage = $"""
    Usage: dotnet run -c Release --project samples/Gallery -- [run ...]

    {string.Join('\n', runs.Select(run => $"  {run.Name,-10}{run.About}"))}
      all       all of these

    Pictures go to artifacts/gallery.
    """;
if (args.Intersect(["--help", "-h"]).Any())
{
    Console.WriteLine(usage);
    return 0;
}

if (args.Except(runs.Select(run => run.Name).Append("all")).FirstOrDefault() is { } unknown)
{
    Console.Error.WriteLine($"There is no run '{unknown}'.\n\n{usage}");
    return 2;
}

var pictures = new Pictures(Directory.CreateDirectory(Path.Combine("artifacts", "gallery")).FullName);
foreach ((_, _, Action<Pictures> run) in runs.Where(run => args.Length == 0 ? run.Name == "paper" : args.Contains(run.Name) || args.Contains("all")))
{
    run(pictures);
}

return 0;
