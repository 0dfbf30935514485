using HJ.Benchmarks;
using HJ.Benchmarks.WorkPrecision;

switch (args)
{
    case ["peers", .. var only]:
        Comparison.Run(new("peers"), only);
        return 0;
    case ["round-off", .. var steps]:
        RoundOff.Run(new("round-off"), steps is [var count] ? long.Parse(count, null) : 10_000_000);
        return 0;
    default:
        return 2;
}
