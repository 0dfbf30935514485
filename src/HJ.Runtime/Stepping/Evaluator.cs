using System.Runtime.Intrinsics;
using HJ.CompilerServices;
using HJ.Lanes;
using HJ.Numerics;

namespace HJ.Stepping;

/// <summary>Runs a system's routines one at a time, outside the step loop. A result lasts until the next call.</summary>
internal sealed class Evaluator : IDisposable
{
    private readonly ParameterSet parameters;
    private readonly double[] frame, kept, input, output;

    private Evaluator(Engine engine)
    {
        Engine = engine;
        parameters = new(engine);
        (frame, kept, input, output) = (new double[engine.Sizes.Frame], new double[engine.Sizes.Kept], new double[engine.Sizes.Port], new double[engine.Sizes.Port]);
    }

    public Engine Engine { get; }

    public int Dimension => Engine.Dimension;

    public static Evaluator For<TSystem>(TSystem system)
        where TSystem : IGenerated
    {
        Spares spares = system.Engine.Spares;
        Evaluator evaluator = spares.Evaluator ?? new(system.Engine);
        spares.Evaluator = null;
        if (evaluator.parameters.Read(system))
        {
            evaluator.parameters.Values.CopyTo(evaluator.frame, 0);
        }

        return evaluator;
    }

    /// <summary>An evaluator, after the checks of a state and a time that a user gave.</summary>
    public static Evaluator At<TSystem>(TSystem system, ReadOnlySpan<double> x, double t)
        where TSystem : IGenerated
    {
        Require.State(system.Engine, x);
        Require.Finite(t);
        Evaluator evaluator = For(system);
        return evaluator.IsInDomain(x, t) ? evaluator : throw new ArgumentException($"The state is outside the domain of {system.Engine.Info.Name}.", nameof(x));
    }

    public void Dispose() => Engine.Spares.Evaluator = this;

    public ReadOnlySpan<double> Run(Routine routine, ReadOnlySpan<double> first, ReadOnlySpan<double> second = default, double t = 0)
    {
        frame[Engine.Sizes.Parameters + 1] = t;
        first.CopyTo(input);
        second.CopyTo(input.AsSpan(first.Length));
        Engine.Run(routine, frame, kept, input, output);
        return output;
    }

    /// <summary>Readies the routines of a step of size h from time t.</summary>
    public void Prepare(double h, double t)
    {
        frame[Engine.Sizes.Parameters] = h;
        Run(Routine.Prepare, default);
        Run(Routine.Clock, default, t: t);
    }

    public bool IsInDomain(ReadOnlySpan<double> x, double t)
    {
        output[0] = 0;
        return Run(Routine.Domain, x, t: t)[0] == 0;
    }

    public double Energy(ReadOnlySpan<double> x, double t) => Run(Routine.Gradient, x, t: t)[Dimension];

    public ReadOnlySpan<double> Gradient(ReadOnlySpan<double> x, double t) => Run(Routine.Gradient, x, t: t)[..Dimension];

    public ReadOnlySpan<double> Field(ReadOnlySpan<double> x, double t) => Run(Routine.Bracket, x, Gradient(x, t))[..Dimension];

    public ReadOnlySpan<double> Casimirs(ReadOnlySpan<double> x) => Run(Routine.Casimirs, x)[..Engine.Info.Casimirs.Count];

    /// <summary>The derivatives of a routine's first outputs: a column for each input, then one for the time.</summary>
    public Matrix Derivative(Routine routine, int outputs, ReadOnlySpan<double> inputs, double t)
    {
        static Vector512<double>[] Constants(double[] values) => Array.ConvertAll(values, DualLanes.Constant);
        Vector512<double>[] dualFrame = Constants(frame), dualInput = Constants(input), dualOutput = Constants(output);
        var derivative = new Matrix(outputs, inputs.Length + 1);
        for (int first = 0; first <= inputs.Length; first += DualLanes.Directions)
        {
            Vector512<double> Seed(double value, int column) =>
                column - first is >= 0 and < DualLanes.Directions ? DualLanes.Constant(value).WithElement(1 + column - first, 1) : DualLanes.Constant(value);

            for (int i = 0; i < inputs.Length; i++)
            {
                dualInput[i] = Seed(inputs[i], i);
            }

            dualFrame[Engine.Sizes.Parameters + 1] = Seed(t, inputs.Length);
            Engine.Run(routine, dualFrame, dualInput, dualOutput);
            for (int column = first; column <= Math.Min(inputs.Length, first + DualLanes.Directions - 1); column++)
            {
                for (int row = 0; row < outputs; row++)
                {
                    derivative[row, column] = dualOutput[row][1 + column - first];
                }
            }
        }

        return derivative;
    }
}
