using HJ.Benchmarks;
using HJ.Benchmarks.WorkPrecision;

const string Usage = """
    Usage: dotnet run -c Release --project benchmarks/HJ.Benchmarks -- <benchmark>

      propagate           runs without a step beside heyoka, and beside the best fixed step
      drift               the energy over 100,000 eccentric orbits, at several tolerances
      peers [names]       our schemes beside heyoka, Boost.odeint and MathNet at equal accuracy. Names of systems,
                          or of Heyoka, Odeint, MathNet, Propagate, Collocation, Taylor and Splitting, keep it to those
      further [names]     Propagate and Collocation beside heyoka on twelve more systems
      steps               allocation, ensembles and the generator, under BenchmarkDotNet
      round-off [steps]   the growth of round-off, over 10,000,000 steps unless given
      release [commit]    today's runs beside those of a commit from 0.2.0 on, by default the latest release
      sizes [part]        kept loops: unrolled, rebound, threads, lattice and sums
      builds              build time, memory and step time for large systems
      observing           the cost of samples, events and the check of a fixed step, and a stream's memory

    Tables and plots go to artifacts/benchmarks.
    """;

Action? benchmark = args switch
{
    ["peers", .. var only] when Comparison.Knows(Suites.Standard, only) => () => Comparison.Run(new("peers"), Suites.Standard, Enum.GetValues<Family>(), only),
    ["further", .. var only] when Comparison.Knows(Suites.Further, only) => () => Comparison.Run(new("further"), Suites.Further, [Family.Heyoka, Family.Propagate, Family.Collocation], only),
    ["propagate"] => () => Propagation.Run(new("propagate")),
    ["drift"] => () => EnergyDrift.Run(new("drift")),
    ["steps"] => StepBenchmarks.Run,
    ["round-off"] => () => RoundOff.Run(new("round-off"), 10_000_000),
    ["round-off", var count] when long.TryParse(count, out long steps) && steps >= 100_000 => () => RoundOff.Run(new("round-off"), steps),
    ["release"] => () => new Release(new("release"), Release.Latest).Run(),
    ["release", var commit] => () => new Release(new("release"), commit).Run(),
    ["sizes", .. var only] when only.All(Sizes.Parts.ContainsKey) => () => Sizes.Run(new("sizes"), only),
    ["builds"] => () => Builds.Run(new("builds")),
    ["observing"] => () => Observing.Run(new("observing")),
    _ => null,
};
(benchmark ?? (() => Console.WriteLine(Usage)))();
return benchmark is not null || args is [] or ["--help"] ? 0 : 2;
