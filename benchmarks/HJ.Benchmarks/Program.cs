using HJ.Benchmarks;
using HJ.Benchmarks.WorkPrecision;

Comparison.Run(new Report("peers"), args);
