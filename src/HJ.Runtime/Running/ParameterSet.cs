using System.Runtime.InteropServices;
using HJ.CompilerServices;
using static System.FormattableString;

namespace HJ.Running;

/// <summary>The checked values of a system's run-time parameters.</summary>
internal sealed class ParameterSet(Engine engine)
{
    private readonly double[] read = new double[engine.ParameterCount];
    private bool isValid;

    public double[] Values { get; } = new double[engine.ParameterCount];

    /// <summary>The instance that outside calls go to, which must live as long as the values are used.</summary>
    public IGenerated? Owner { get; private set; }

    /// <summary>Reads them afresh, and says whether any has changed.</summary>
    public bool Read<TSystem>(TSystem system)
        where TSystem : IGenerated
    {
        system.ReadParameters(read);
        engine.Layout?.Disarm(read);
        if (engine.Layout is { Shape.RecordsReals: true } layout)
        {
            DryRuns.WriteReals(system, layout, read);
        }

        if (engine.HasCalls)
        {
            Owner = system;
            read[0] = Owners.NumberOf(Owner);
        }

        if (Holds(read))
        {
            return false;
        }

        Check();
        return Set(read);
    }

    /// <summary>Takes values that have been checked, and says whether any has changed.</summary>
    public bool Set(ReadOnlySpan<double> values)
    {
        if (Holds(values))
        {
            return false;
        }

        values.CopyTo(Values);
        Owner = engine.HasCalls ? Owners.Find(values[0]) : null;
        return isValid = true;
    }

    private bool Holds(ReadOnlySpan<double> values) => isValid && MemoryMarshal.AsBytes(values).SequenceEqual(MemoryMarshal.AsBytes(Values.AsSpan()));

    private ArgumentException NotFinite(string name, double value) => new(Invariant($"The parameter {name} of {engine.Info.Name} is {value}. It must be finite."), name);

    private void Check()
    {
        SystemInfo info = engine.Info;
        int numbers = engine.Layout?.Shape.Numbers ?? read.Length;
        if (Require.FirstNotFinite(read.AsSpan(..(numbers - info.Description.DerivedParameters))) is var i and >= 0)
        {
            throw NotFinite(info.Parameters[i], read[i]);
        }

        if (Require.FirstNotFinite(read.AsSpan(numbers..(engine.Layout?.FirstRecordedParameter ?? numbers))) is var entry and >= 0)
        {
            throw NotFinite(engine.Layout!.NameOfParameter(numbers + entry), read[numbers + entry]);
        }

        if (info.Requirements.Count > 0)
        {
            double[] frame = new double[engine.FrameSize], broken = new double[info.Requirements.Count];
            read.CopyTo(frame, 0);
            engine.Run(Query.Requirements, frame, frame, broken);
            if (Array.FindIndex(broken, value => value != 0) is var first and >= 0)
            {
                throw new ArgumentException($"With these parameters of {info.Name}, {info.Requirements[first]}.");
            }
        }
    }
}
