using System.Runtime.InteropServices;
using HJ.CompilerServices;
using static System.FormattableString;

namespace HJ.Running;

/// <summary>The net under the generator: a run starts only if the kernel and the compiled methods give the same energy and forces.</summary>
internal sealed class ReadingCheck(Engine engine)
{
    private const int AlwaysWhole = 16;

    // A term may be 0 at the start, so states this far beside it are compared too.
    private static readonly double[] Moves = [0.1, 0.01, 0.001];

    // Hashes of the parameters that have passed, so that calls which take turns between systems do not pay again.
    private readonly long[] passed = new long[64];

    /// <summary>Throws if the class was misread, or one of its declared derivatives is wrong. False if this state cannot tell.</summary>
    public static bool Confirm<TSystem>(TSystem system, Engine engine, ReadOnlySpan<double> parameters, ReadOnlySpan<double> x, double t)
        where TSystem : IGenerated
    {
        bool isConfirmed = engine.Info.Description.Comparison == Comparison.None
            || (engine.Spares.Reading ??= new(engine)).Run(system, parameters, x, t);
        for (int i = 0; i < engine.Terms.Length; i++)
        {
            (Engine term, int start) = engine.Terms[i];
            isConfirmed &= Confirm(system.Terms[i], term, parameters.Slice(start, term.ParameterCount), x, t);
        }

        return isConfirmed;
    }

    private static long Hash(ReadOnlySpan<double> parameters)
    {
        long hash = 1;
        foreach (long bits in MemoryMarshal.Cast<double, long>(parameters))
        {
            hash = long.RotateLeft((hash ^ bits) * 0x2545F4914F6CDD1D, 29);
        }

        return hash | 1;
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

        // A caller that changes a parameter for each short call pays for the whole check ever more rarely.
        bool isWhole = engine.Readings < AlwaysWhole || long.IsPow2(engine.Readings);
        if (isWhole)
        {
            RequireSteadyParameters(system);
        }

        var comparer = new MethodComparer<TSystem>(system, evaluator, withForces: isWhole);
        bool isCompared = comparer.RequireSame(x, t, "at the start of this run");
        if (engine.HasDeclaredDerivatives)
        {
            DerivativeCheck.Run(system, evaluator, x, t);
        }

        for (int i = 0; isWhole && i < Moves.Length; i++)
        {
            comparer.RequireSameBeside(x, t, Moves[i], direction: i);
        }

        engine.Readings++;
        entry = isCompared ? hash : entry;
        return isCompared;
    }

    /// <summary>A run reads its parameters once, so one that is drawn anew at each reading would be frozen.</summary>
    private void RequireSteadyParameters<TSystem>(TSystem system)
        where TSystem : IGenerated
    {
        // An iteration that starts from its last result may not repeat itself to the last bit.
        static bool Differ(double a, double b) => Math.Abs(a - b) > 1e-9 * Math.Abs(a);
        double[] Read()
        {
            var parameters = new ParameterSet(engine);
            parameters.Read(system);
            return parameters.Values;
        }

        // Another thread may set a parameter between two readings, but hardly between each of several.
        double[] last = Read();
        int changed = -1;
        for (int reading = 0; reading < 4; reading++)
        {
            (double[] before, last) = (last, Read());
            changed = Enumerable.Range(0, last.Length).Skip(engine.HasCalls ? 1 : 0).FirstOrDefault(i => Differ(before[i], last[i]), -1);
            if (changed < 0)
            {
                return;
            }
        }

        string name = changed < engine.Info.Parameters.Count ? engine.Info.Parameters[changed] : "a value in a loop";
        throw new InvalidOperationException(
            Invariant($"In {engine.Info.Name}, {name} is different each time that it is read, but a run reads it once. ")
            + "Keep it in a field, and set that between the steps of a Stepper: see 'Noise' in docs/models.md.");
    }
}
