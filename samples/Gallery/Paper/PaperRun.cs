using System.Diagnostics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.OdeSolvers;

namespace HJ.Gallery.Paper;

/// <summary>The figures of the paper, and a table of what they show.</summary>
internal static class PaperRun
{
    private const double Step = 0.05, RoundOff = 1e-12;

    public static void Run(Pictures pictures)
    {
        var rows = new List<string>();
        foreach (Experiment experiment in Experiment.All)
        {
            Console.WriteLine($"{experiment.Name} …");
            Plot global = Charts.LogLog($"{experiment.Name}: error at t = {experiment.End}", "step h", "global error");
            Plot energy = Charts.LogY($"{experiment.Name}, h = {Step}", "t", "energy error"), casimir = Charts.LogY("Largest so far", "t", "Casimir error");
            casimir.Axes.SetLimits(0, 20, -18, -12);
            foreach (IHamiltonianSystem method in experiment.Methods)
            {
                int order = method.Describe().Order;
                (double H, double Error)[] errors = [.. Enumerable.Range(0, 14).Select(k => (long)(experiment.End * 8 * Math.Pow(1.4, k)))
                    .Select(steps => (experiment.End / steps, experiment.GlobalError(method, steps))).TakeWhile(point => point.Item2 > RoundOff)];
                double slope = Math.Log(errors[^2].Error / errors[^1].Error) / Math.Log(errors[^2].H / errors[^1].H);
                Trajectory run = method.Integrate(experiment.Start, Step, 0, 20);
                global.AddLogLog(errors, $"order {order}", order - 1);
                energy.AddLogY(run.Select(sample => (sample.Time, experiment.EnergyError(sample))), $"order {order}", order - 1);
                double largest = 0;
                casimir.AddLogY(run.Select(sample => (sample.Time, largest = Math.Max(largest, experiment.CasimirError(sample)))), $"order {order}", order - 1);

                rows.Add($"{experiment.Name,-16}{order,5}{slope,16:f2}{run.Max(experiment.EnergyError),14:0.0e0}{run.Max(experiment.CasimirError),15:0.0e0}{MicrosecondsOfStep(method, experiment.Start),12:f2}");
            }

            pictures.Save($"{experiment.FileName}-global-error", global);
            pictures.Save($"{experiment.FileName}-invariants", energy, casimir);
        }

        LongRun(Experiment.All[0], pictures);
        Console.WriteLine($"\nErrors are the largest over 20 s at h = {Step}.\n{"System",-16}{"Order",5}{"Measured order",16}{"Energy error",14}{"Casimir error",15}{"µs a step",12}");
        rows.ForEach(Console.WriteLine);
    }

    /// <summary>The least of many short runs. The first ones pay for compiling, and any of them may be interrupted.</summary>
    private static double MicrosecondsOfStep(IHamiltonianSystem method, double[] start)
    {
        const int Steps = 500, LeastRuns = 10;
        double least = double.MaxValue;
        var all = Stopwatch.StartNew();
        for (int run = 0; run < LeastRuns || all.ElapsedMilliseconds < 100; run++)
        {
            long before = Stopwatch.GetTimestamp();
            method.Advance([.. start], Step, Steps);
            least = Math.Min(least, Stopwatch.GetElapsedTime(before).TotalMicroseconds / Steps);
        }

        return least;
    }

    private static void LongRun(Experiment body, Pictures pictures)
    {
        const int End = 25_000, Window = 100, Steps = (int)(Window / Step);
        Console.WriteLine($"{body.Name} for {End:n0} s …");
        Plot energy = Charts.LogY($"Free rigid body, h = {Step}: energy", "t", "largest error in 100 s"), casimir = Charts.LogY("Casimir |m|²", "t", "largest error in 100 s");
        void Add(IEnumerable<Sample> samples, string label, int color)
        {
            (double Time, double Energy, double Casimir)[] windows =
                [.. samples.Skip(1).Chunk(Steps).Select(window => (window[^1].Time, window.Max(body.EnergyError), window.Max(body.CasimirError)))];
            energy.AddLogY(windows.Select(window => (window.Time, window.Energy)), label, color);
            casimir.AddLogY(windows.Select(window => (window.Time, window.Casimir)), label, color);
        }

        IEnumerable<Sample> RungeKutta4()
        {
            Vector<double> Field(double t, Vector<double> m)
            {
                double[] field = new double[3];
                body.Methods[0].VectorField(m.ToArray(), field);
                return Vector<double>.Build.Dense(field);
            }

            Vector<double>[] states = RungeKutta.FourthOrder(Vector<double>.Build.DenseOfArray(body.Start), 0, End, End / Window * Steps + 1, Field);
            return states.Select((state, i) => new Sample(i * Step, state.ToArray()));
        }

        Add(RungeKutta4(), "Runge–Kutta 4", 3);
        foreach ((int color, IHamiltonianSystem method) in new[] { body.Methods[0], body.Methods[1], body.Methods[3] }.Index())
        {
            Add(method.Stream(body.Start, Step, 0, End), $"Hamilton–Jacobi {method.Describe().Order}", color);
        }

        pictures.Save("rigid-body-long-run", energy, casimir);
    }
}
