using System.Diagnostics.CodeAnalysis;
using HJ.CompilerServices;
using HJ.Lanes;
using static System.FormattableString;

namespace HJ.Running;

/// <summary>Compares a class's compiled methods with its kernel. Value 0 is the energy, and the others are what the forces add to each rate.</summary>
[SuppressMessage("Design", "CA1031", Justification = "A model may throw anything outside its domain.")]
internal readonly struct MethodComparer<TSystem>(TSystem system, Evaluator evaluator, bool withForces)
    where TSystem : IGenerated
{
    // A difference below this part of a value needs no bound worked out.
    private const double PlainlyRounding = 1e-13;

    // The bound is that of the kernel's arithmetic. The method's may be in another order, or have underflowed sooner.
    private const double Margin = 1000, Underflow = 1e-250;

    // Rounding may put the two on different sides of a jump, or leave a trace of terms that the kernel has cancelled. Only a
    // misreading gives about the same difference at so many states this far apart.
    private const int Neighbours = 24;
    private const double Apart = 1e-7;

    private Engine Engine => evaluator.Engine;

    private bool HasWritten => Engine.Info.Description.Comparison == Comparison.WithWritten;

    /// <summary>Throws if the two differ. False if the energy is not finite here.</summary>
    public bool RequireSame(ReadOnlySpan<double> x, double t, string where)
    {
        (double method, double kernel) = Values(0, x, t);
        RequireSame(0, (method, kernel), x, t, where);
        if (withForces && Engine.Info.HasForces && MethodForces(x, t) is { } forces)
        {
            (Query query, int first) = PlaceOf(1);
            double[] ofKernel = [.. evaluator.Run(query, x, t: t).Slice(first, x.Length)];
            int worst = Enumerable.Range(0, x.Length).MaxBy(i => Math.Abs(forces[i] - ofKernel[i]) - PlainlyRounding * Math.Abs(forces[i]));
            RequireSame(1 + worst, (forces[worst], ofKernel[worst]), x, t, where);
        }

        return double.IsFinite(method - kernel);
    }

    /// <summary>The same with each coordinate and the time moved by about a part of its size, if the model is defined there.</summary>
    public void RequireSameBeside(ReadOnlySpan<double> x, double t, double part, int direction)
    {
        double Moved(double value, int i) => value + part * (value == 0 ? 1 : value) * Math.Sin((direction + 1) * (i + 2.0));
        (double[] beside, double time) = ([.. x.ToArray().Select(Moved)], t + part * (1 + Math.Abs(t)));
        if (IsDefined(beside, time))
        {
            RequireSame(beside, time, "beside the start of this run");
        }
    }

    private bool IsDefined(double[] x, double t)
    {
        try
        {
            double[] forces = [.. Engine.Info.Description.IsLagrangian ? [] : evaluator.Forces(x, t)];
            return (Engine.Info.Description.IsLagrangian || evaluator.IsInDomain(x, t)) && Values(0, x, t) is var (method, kernel)
                && double.IsFinite(method + kernel + forces.Sum());
        }
        catch (Exception)
        {
            return false;
        }
        finally
        {
            Outside.TakeRefusal(Engine);
        }
    }

    private void RequireSame(int value, (double Method, double Kernel) values, ReadOnlySpan<double> x, double t, string where)
    {
        double difference = values.Method - values.Kernel;
        if (!double.IsFinite(difference) || Math.Abs(difference) <= PlainlyRounding * Math.Abs(values.Method))
        {
            return;
        }

        // An outside function that iterates from its last result may not repeat itself to the last bit.
        double noise = Engine.HasCalls ? Math.Abs(Values(value, x, t).Method - values.Method) : 0;
        if (Math.Abs(difference) > Margin * (RoundingError(value, x, t) + noise) + Underflow && Persists(value, difference, [.. x], t))
        {
            string what = value == 0 ? "the method gives" : $"the forces on {Engine.Info.Coordinates[value - 1]} give";
            throw new InvalidOperationException(
                $"The integrator of {Engine.Info.Name} does not compute what its method does: "
                + Invariant($"{where} {what} {values.Method}, and the generated code {values.Kernel}. ")
                + "If the method gives the same each time that it is called, the generator has misread it. "
                + "Please report that, and write the method more plainly.");
        }
    }

    private bool Persists(int value, double difference, double[] x, double t)
    {
        for (int neighbour = 1; neighbour <= Neighbours; neighbour++)
        {
            double Moved(double coordinate, int i) => coordinate * (1 + Apart * Math.Sin(neighbour * (i + 2.0)));
            (double method, double kernel) = Values(value, [.. x.Select(Moved)], Moved(t, x.Length));
            if (!(Math.Abs(method - kernel - difference) <= Math.Abs(difference) / 2))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The routine that gives a value, and the value's place in its output.</summary>
    private (Query Query, int Index) PlaceOf(int value) =>
        HasWritten ? (Query.Written, value) : value == 0 ? (Query.Gradient, Engine.Dimension) : (Query.Forces, value - 1);

    private (double Method, double Kernel) Values(int value, ReadOnlySpan<double> x, double t)
    {
        (Query query, int index) = PlaceOf(value);
        return (value == 0 ? MethodEnergy(x, t) : MethodForces(x, t)?[value - 1] ?? double.NaN, evaluator.Run(query, x, t: t)[index]);
    }

    private double MethodEnergy(ReadOnlySpan<double> x, double t)
    {
        try
        {
            return system.CallMethod(x, t);
        }
        catch (Exception)
        {
            return double.NaN;
        }
    }

    /// <summary>Null if they refuse the state, or the class cannot call them.</summary>
    private double[]? MethodForces(ReadOnlySpan<double> x, double t)
    {
        try
        {
            double[] rates = new double[x.Length];
            return system.CallForces(x, t, rates) ? rates : null;
        }
        catch (Exception)
        {
            return null;
        }
    }

    private double RoundingError(int value, ReadOnlySpan<double> x, double t)
    {
        (Query query, int index) = PlaceOf(value);
        Rounded[] frame = new Rounded[Engine.FrameSize], input = new Rounded[Engine.PortSize], output = new Rounded[Engine.PortSize];
        Array.ConvertAll([.. evaluator.Parameters, 0, t], each => Rounded.Result(each)).CopyTo(frame, 0);
        Array.ConvertAll([.. x], each => Rounded.Result(each)).CopyTo(input, 0);
        Engine.Run(query, frame, input, output);
        return output[index].Error;
    }
}
