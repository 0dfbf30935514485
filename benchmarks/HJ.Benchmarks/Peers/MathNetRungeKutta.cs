using System.Diagnostics;
using HJ.Benchmarks.WorkPrecision;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.OdeSolvers;

namespace HJ.Benchmarks.Peers;

internal static class MathNetRungeKutta
{
    // The library keeps every state, so a long run goes in pieces.
    private const int Piece = 500;

    public static Solver Of(Flow flow, IHamiltonianSystem system) => new("MathNet Runge–Kutta 4", Family.MathNet, effort =>
    {
        Vector<double> Field(double t, Vector<double> x)
        {
            double[] field = new double[x.Count];
            system.VectorField(x.AsArray(), field, t);
            return Vector<double>.Build.Dense(field);
        }

        int pieces = (int)Math.Ceiling(effort / Piece);
        double span = flow.States[^1].T / pieces;
        Vector<double> state = Vector<double>.Build.Dense(flow.Start());
        long start = Stopwatch.GetTimestamp();
        try
        {
            for (int i = 0; i < pieces; i++)
            {
                state = RungeKutta.FourthOrder(state, i * span, (i + 1) * span, Piece + 1, Field)[^1];
            }
        }
        catch (ArgumentException)
        {
            return Outcome.Failed;
        }

        return Outcome.Of(flow, Stopwatch.GetElapsedTime(start).TotalSeconds, state.ToArray(), $"h = {span / Piece:g3}");
    });
}
