using System.Runtime.Intrinsics;
using HJ.CompilerServices;
using HJ.Lanes;
using HJ.Numerics;

namespace HJ.Running;

/// <summary>Runs a system's routines one at a time, outside the step loop. A result lasts until the next call.</summary>
internal sealed class Evaluator : IDisposable
{
    private readonly ParameterSet parameters;
    private readonly double[] frame, input, output, forces;

    private Evaluator(Engine engine)
    {
        Engine = engine;
        (parameters, forces) = (new(engine), new double[engine.Info.HasForces ? engine.Dimension : 0]);
        (frame, input, output) = (new double[engine.FrameSize], new double[engine.PortSize], new double[engine.PortSize]);
    }

    public Engine Engine { get; }

    public int Dimension => Engine.Dimension;

    public double[] Parameters => parameters.Values;

    /// <inheritdoc cref="ParameterSet.Owner"/>
    public IGenerated? Owner => parameters.Owner;

    public static Evaluator For<TSystem>(TSystem system)
        where TSystem : IGenerated
    {
        Evaluator evaluator = Spares.Take(ref system.Engine.Spares.Evaluator) ?? new(system.Engine);
        if (evaluator.parameters.Read(system))
        {
            evaluator.parameters.Values.CopyTo(evaluator.frame, 0);
        }

        return evaluator;
    }

    /// <summary>An evaluator with parameters that have been checked.</summary>
    public static Evaluator With(Engine engine, ReadOnlySpan<double> parameters)
    {
        Evaluator evaluator = Spares.Take(ref engine.Spares.Evaluator) ?? new(engine);
        evaluator.parameters.Set(parameters);
        parameters.CopyTo(evaluator.frame);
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

    public ReadOnlySpan<double> Run(Query query, ReadOnlySpan<double> first, ReadOnlySpan<double> second = default, double t = 0)
    {
        frame[Engine.ParameterCount + 1] = t;
        first.CopyTo(input);
        second.CopyTo(input.AsSpan(first.Length));
        Engine.Run(query, frame, input, output);
        return output;
    }

    public bool IsInDomain(ReadOnlySpan<double> x, double t)
    {
        output[0] = 0;
        return Run(Query.Domain, x, t: t)[0] == 0;
    }

    public double Energy(ReadOnlySpan<double> x, double t) => Run(Query.Gradient, x, t: t)[Dimension];

    public ReadOnlySpan<double> Gradient(ReadOnlySpan<double> x, double t) => Run(Query.Gradient, x, t: t)[..Dimension];

    public ReadOnlySpan<double> Field(ReadOnlySpan<double> x, double t)
    {
        Forces(x, t).CopyTo(forces);
        Run(Query.Bracket, x, Gradient(x, t));
        for (int i = 0; i < forces.Length; i++)
        {
            output[i] += forces[i];
        }

        return output.AsSpan(0, Dimension);
    }

    /// <summary>A bound on the rounding error of each component of Π∇H, with that of the state's own last bits.</summary>
    public double[] RoundingOfField(ReadOnlySpan<double> x, double t)
    {
        Rounded[] roundedFrame = Array.ConvertAll(frame, RoundingLanes.Constant), arguments = new Rounded[input.Length], results = new Rounded[output.Length];
        roundedFrame[Engine.ParameterCount + 1] = RoundingLanes.Constant(t);
        for (int i = 0; i < x.Length; i++)
        {
            arguments[i] = Rounded.Result(x[i]);
        }

        Engine.Run(Query.Gradient, roundedFrame, arguments, results);
        results.AsSpan(0, x.Length).CopyTo(arguments.AsSpan(x.Length));
        Engine.Run(Query.Bracket, roundedFrame, arguments, results);
        return [.. results.Take(x.Length).Select(rate => rate.Error)];
    }

    /// <summary>What the forces add to the rates, or nothing if the class has none.</summary>
    public ReadOnlySpan<double> Forces(ReadOnlySpan<double> x, double t) => Engine.Info.HasForces ? Run(Query.Forces, x, t: t)[..Dimension] : [];

    /// <summary>What the user wrote that is not finite at a state, as a sentence after a space; or nothing if that is not known.</summary>
    public string Blame(ReadOnlySpan<double> x, double t)
    {
        IReadOnlyList<string> suspects = Engine.Info.Suspects;
        return suspects.Count > 0 && Require.FirstNotFinite(Run(Query.Suspects, x, t: t)[..suspects.Count]) is var first and >= 0 ? " " + suspects[first] : "";
    }

    /// <summary>Refuses a result that is not finite, and names what is to blame.</summary>
    public ReadOnlySpan<double> Defined(ReadOnlySpan<double> result, string what, ReadOnlySpan<double> x, double t) => Require.FirstNotFinite(result) < 0
        ? result
        : throw new ArgumentException($"{what} is not finite at this state, with these parameters.{Blame(x, t)}", nameof(x));

    public ReadOnlySpan<double> Casimirs(ReadOnlySpan<double> x) => Run(Query.Casimirs, x)[..Engine.Info.Casimirs.Count];

    /// <summary>The derivatives of a routine's first outputs: a column for each input, then one for the time.</summary>
    public Matrix Derivative(Query query, int outputs, ReadOnlySpan<double> inputs, double t)
    {
        static Vector512<double>[] Constants(double[] values) => Array.ConvertAll(values, DualLanes.Constant);
        Vector512<double>[] dualFrame = Constants(frame), dualInput = Constants(input), dualOutput = Constants(output);
        var derivative = new Matrix(outputs, inputs.Length + 1);
        for (int first = 0; first <= inputs.Length; first += DualLanes.Directions)
        {
            Vector512<double> Seed(double value, int column) =>
                column - first is >= 0 and < DualLanes.Directions ? DualLanes.Seed(value, 1 + column - first, 1) : DualLanes.Constant(value);

            for (int i = 0; i < inputs.Length; i++)
            {
                dualInput[i] = Seed(inputs[i], i);
            }

            dualFrame[Engine.ParameterCount + 1] = Seed(t, inputs.Length);
            Engine.Run(query, dualFrame, dualInput, dualOutput);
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
