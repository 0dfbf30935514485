using System.Runtime.InteropServices;
using HJ.CompilerServices;
using HJ.Lanes;
using static System.FormattableString;

namespace HJ.Running;

/// <summary>The net under the generator: the kernel and the compiled method compute the same energy, and a run starts only if they agree.</summary>
internal sealed class ReadingCheck(Engine engine)
{
    // A difference below this part of the energy needs no bound worked out.
    private const double PlainlyRounding = 1e-13;

    // The bound is that of the kernel's arithmetic. The method's may be in another order, or have underflowed sooner.
    private const double Margin = 1000, Underflow = 1e-250;

    // Rounding may put the two on different sides of a jump, but not at each of several states this far apart as well.
    private const int Neighbours = 3;
    private const double Apart = 1e-7;

    // Hashes of the parameters that have passed, so that calls which take turns between systems do not pay again.
    private readonly long[] passed = new long[64];

    /// <summary>Throws if the class was misread, or one of its declared derivatives is wrong. False if this state cannot tell.</summary>
    public static bool Confirm<TSystem>(TSystem system, Engine engine, ReadOnlySpan<double> parameters, ReadOnlySpan<double> x, double t)
        where TSystem : IGenerated => engine.Info.Description.Comparison == Comparison.None || (engine.Spares.Reading ??= new(engine)).Run(system, parameters, x, t);

    private static long Hash(ReadOnlySpan<double> parameters)
    {
        long hash = 1;
        foreach (long bits in MemoryMarshal.Cast<double, long>(parameters))
        {
            hash = long.RotateLeft((hash ^ bits) * 0x2545F4914F6CDD1D, 29);
        }

        return hash | 1;
    }

    /// <summary>The method's value, or NaN if it refuses the state.</summary>
    [System.Diagnostics.CodeAnalysis.SuppressMessage("Design", "CA1031", Justification = "An energy may throw anything outside its domain.")]
    private static double Call<TSystem>(TSystem system, ReadOnlySpan<double> x, double t)
        where TSystem : IGenerated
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

    private bool Run<TSystem>(TSystem system, ReadOnlySpan<double> parameters, ReadOnlySpan<double> x, double t)
        where TSystem : IGenerated
    {
        // A struct is a new owner at each call.
        long hash = Hash(engine.HasCalls && typeof(TSystem).IsValueType ? parameters[1..] : parameters);
        ref long entry = ref passed[(ulong)hash >> 58];
        if (entry == hash)
        {
            return true;
        }

        using Evaluator evaluator = Evaluator.With(engine, parameters);
        if (!engine.Info.Description.IsLagrangian && !evaluator.IsInDomain(x, t))
        {
            return false;
        }

        if (Mismatch(system, evaluator, x, t, out bool isCompared) is var (method, kernel) && NeighboursDiffer(system, evaluator, x.ToArray(), t))
        {
            throw new InvalidOperationException(
                Invariant($"The integrator of {engine.Info.Name} does not compute what its method does: at the start of this run the method gives {method}, and the generated code {kernel}. ")
                + "If the method gives the same each time that it is called, the generator has misread it. Please report that, and write the method more plainly.");
        }

        if (engine.HasDeclaredDerivatives)
        {
            DerivativeCheck.Run(system, evaluator, x, t);
        }

        entry = isCompared ? hash : entry;
        return isCompared;
    }

    private bool NeighboursDiffer<TSystem>(TSystem system, Evaluator evaluator, double[] x, double t)
        where TSystem : IGenerated
    {
        double Moved(double value, int neighbour, int i) => value * (1 + Apart * Math.Sin((neighbour + 1) * (i + 2.0)));
        return Enumerable.Range(0, Neighbours).All(k => Mismatch(system, evaluator, [.. x.Select((value, i) => Moved(value, k, i))], Moved(t, k, x.Length), out _) is not null);
    }

    /// <summary>The two values, if both are finite and rounding cannot explain their difference.</summary>
    private (double Method, double Kernel)? Mismatch<TSystem>(TSystem system, Evaluator evaluator, ReadOnlySpan<double> x, double t, out bool isCompared)
        where TSystem : IGenerated
    {
        (Query query, int index) = engine.Info.Description.Comparison == Comparison.WithWritten ? (Query.Written, 0) : (Query.Gradient, engine.Dimension);
        double method = Call(system, x, t), kernel = evaluator.Run(query, x, t: t)[index], difference = Math.Abs(method - kernel);
        isCompared = double.IsFinite(difference);
        if (!isCompared || difference <= PlainlyRounding * Math.Abs(method))
        {
            return null;
        }

        // An outside function that iterates from its last result may not repeat itself to the last bit.
        double noise = engine.HasCalls ? Math.Abs(Call(system, x, t) - method) : 0;
        return difference > Margin * (RoundingError(query, evaluator.Parameters, x, t)[index].Error + noise) + Underflow ? (method, kernel) : null;
    }

    private Rounded[] RoundingError(Query query, double[] parameters, ReadOnlySpan<double> x, double t)
    {
        Rounded[] frame = new Rounded[engine.FrameSize], input = new Rounded[engine.PortSize], output = new Rounded[engine.PortSize];
        Array.ConvertAll([.. parameters, 0, t], value => Rounded.Result(value)).CopyTo(frame, 0);
        Array.ConvertAll([.. x], value => Rounded.Result(value)).CopyTo(input, 0);
        engine.Run(query, frame, input, output);
        return output;
    }
}
