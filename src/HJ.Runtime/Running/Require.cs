using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using HJ.CompilerServices;
using static System.FormattableString;

namespace HJ;

/// <summary>The checks of arguments. Each comes before anything is written.</summary>
internal static class Require
{
    public static IGenerated Generated(object system, [CallerArgumentExpression(nameof(system))] string? name = null)
    {
        ArgumentNullException.ThrowIfNull(system, name);
        return system as IGenerated ?? throw new ArgumentException($"{system.GetType().Name} was not generated. Mark the class [Hamiltonian] or [Lagrangian].", name);
    }

    public static IGenerated SameClass(IGenerated old, IHamiltonianSystem value)
    {
        IGenerated generated = Generated(value);
        That(generated.Engine.IsOfClassOf(old.Engine), nameof(value), $"The system must stay of the class {old.Engine.Info.Name}.");
        return generated;
    }

    /// <summary>A run can go on with other lists of indices, but its state has a length.</summary>
    public static void SameSizes(Engine old, Engine now)
    {
        foreach (((Engine term, _), (Engine changed, _)) in old.Terms.Zip(now.Terms))
        {
            SameSizes(term, changed);
        }

        (int[] before, int[] after) = (old.Layout?.Sizes ?? [], now.Layout?.Sizes ?? []);
        if (before.AsSpan().CommonPrefixLength(after) is var i && i < before.Length)
        {
            string name = old.Layout!.Shape.Sizes[i];
            throw new ArgumentException(Invariant($"The size {name} of {old.Info.Name} has changed from {before[i]} to {after[i]} during a run. Set it back, or start a new run."), name);
        }
    }

    /// <summary>Refuses a call that needs so many square matrices of the state's size, if they would take more than half the memory.</summary>
    public static void RoomForMatrices(Engine engine, int count, [CallerMemberName] string call = "")
    {
        const double Gigabyte = 1e9, AlwaysThere = 1e8;
        double entries = (double)engine.Dimension * engine.Dimension, bytes = count * entries * sizeof(double);
        if (bytes > AlwaysThere && (entries > Array.MaxLength || 2 * bytes > GC.GetGCMemoryInfo().TotalAvailableMemoryBytes))
        {
            throw new ArgumentException(Invariant($"{call} needs dense matrices of {engine.Dimension} × {engine.Dimension} for {engine.Info.Name}, which would take {bytes / Gigabyte:f1} GB. ")
                + "That is too large. Make the system smaller, or carry a few vectors with PropagateTangents or AdvanceTangents.");
        }
    }

    /// <summary>Refuses a class with forces, for a call that rests on what they break.</summary>
    public static void NoForces(Engine engine, string reason)
    {
        if (engine.Info.HasForces)
        {
            throw new NotSupportedException($"{engine.Info.Name} has a [Force], and {reason}.");
        }
    }

    public static void Chart(Engine engine)
    {
        if (engine.Info.Description.HasGeneralBracket)
        {
            throw new NotSupportedException($"The bracket of {engine.Info.Name} has no known form, so it has no chart. Give the class its own Source and Target.");
        }
    }

    public static void That([DoesNotReturnIf(false)] bool condition, string name, string message)
    {
        if (!condition)
        {
            throw new ArgumentException(message, name);
        }
    }

    public static void Length(ReadOnlySpan<double> values, long length, [CallerArgumentExpression(nameof(values))] string? name = null)
    {
        if (values.Length != length)
        {
            throw new ArgumentException(Invariant($"{name} must have length {length}, but has length {values.Length}."), name);
        }
    }

    public static void State(Engine engine, ReadOnlySpan<double> x, [CallerArgumentExpression(nameof(x))] string? name = null)
    {
        if (x.Length != engine.Dimension)
        {
            string sizes = engine.Layout is { Sizes.Length: > 0 } layout ? $" That is the state of {engine.Info.Name}{layout.SizesText}." : "";
            throw new ArgumentException(Invariant($"{name} must have length {engine.Dimension}, but has length {x.Length}.{sizes}"), name);
        }

        if (FirstNotFinite(x) is var i and >= 0)
        {
            throw new ArgumentException(Invariant($"The coordinate {engine.Info.Coordinates[i]} ({name}[{i}]) is {x[i]}. It must be finite."), name);
        }
    }

    public static void Numbers(ReadOnlySpan<double> values, long length, [CallerArgumentExpression(nameof(values))] string? name = null)
    {
        Length(values, length, name);
        if (FirstNotFinite(values) is var i and >= 0)
        {
            throw new ArgumentException(Invariant($"{name}[{i}] is {values[i]}. It must be finite."), name);
        }
    }

    public static void Finite(double value, [CallerArgumentExpression(nameof(value))] string? name = null)
    {
        if (!double.IsFinite(value))
        {
            throw new ArgumentException(Invariant($"{name} is {value}. It must be finite."), name);
        }
    }

    public static void NonZero(double value, [CallerArgumentExpression(nameof(value))] string? name = null)
    {
        Finite(value, name);
        if (value == 0)
        {
            throw new ArgumentException($"{name} must not be 0.", name);
        }
    }

    public static void Steps(double h, long steps, double t)
    {
        Finite(h);
        Finite(t);
        ArgumentOutOfRangeException.ThrowIfNegative(steps);
        if (!double.IsFinite(t + steps * h))
        {
            throw new ArgumentException("The run would end at a time that is not finite.", nameof(h));
        }
    }

    public static void Span(double from, double to, double tolerance)
    {
        Finite(from);
        Finite(to);
        That(double.IsFinite(to - from), nameof(to), "The span from from to to is not finite.");
        Tolerance(tolerance);
    }

    public static void Tolerance(double value, [CallerArgumentExpression(nameof(value))] string? name = null)
    {
        if (!(value >= 0 && value < 1))
        {
            throw new ArgumentOutOfRangeException(name, value, "The tolerance is a relative error. It must be below 1, and at least 0, which means round-off.");
        }
    }

    /// <summary>Refuses a result that is not finite, which means that the state is at a singularity.</summary>
    public static ReadOnlySpan<double> Defined(ReadOnlySpan<double> result, string what, string name = "x") =>
        FirstNotFinite(result) < 0 ? result : throw new ArgumentException($"{what} is not finite at this state, with these parameters.", name);

    public static int FirstNotFinite(ReadOnlySpan<double> values)
    {
        for (int i = 0; i < values.Length; i++)
        {
            if (!double.IsFinite(values[i]))
            {
                return i;
            }
        }

        return -1;
    }
}
