using System.ComponentModel;
using HJ.Analysis;
using HJ.Running;

namespace HJ.CompilerServices;

/// <summary>The bodies of the generated members. They are generic so that a struct is not boxed.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class Members
{
    // No length that a kernel derives from this overflows.
    private const int MostCoordinates = 50_000_000;

    /// <summary>Checks the arguments and parameters before the class's own method is called.</summary>
    public static void Validate<TSystem>(TSystem system, ReadOnlySpan<double> x, double t)
        where TSystem : IGenerated
    {
        Require.State(system.Engine, x);
        Require.Finite(t);
        Evaluator.For(system).Dispose();
    }

    /// <summary>Calls the class's own method.</summary>
    public static double CallMethod<TSystem>(TSystem system, ReadOnlySpan<double> x, double t)
        where TSystem : IGenerated => system.CallMethod(x, t);

    /// <summary>Refuses a size that is null or negative.</summary>
    public static int Size(int? size, string member, string system) => size is >= 0 ? size.Value
        : throw new ArgumentException(size is null ? $"{member} of {system} must not be null." : FormattableString.Invariant($"The size {member} of {system} is {size}. It must not be negative."), member);

    /// <summary>Refuses a state that is too long.</summary>
    public static int Dimension(long coordinates) => coordinates <= MostCoordinates ? (int)coordinates
        : throw new ArgumentException(FormattableString.Invariant($"The sizes make {coordinates:N0} coordinates. The most that a state can have is {MostCoordinates:N0}."));

    /// <summary>The energy of a class that has only a Lagrangian.</summary>
    public static double Energy<TSystem>(TSystem system, ReadOnlySpan<double> x, double t)
        where TSystem : IGenerated
    {
        using Evaluator evaluator = Evaluator.At(system, x, t);
        return evaluator.Energy(x, t);
    }

    /// <inheritdoc cref="IHamiltonianSystem.VectorField"/>
    public static void VectorField<TSystem>(TSystem system, ReadOnlySpan<double> x, Span<double> dx, double t)
        where TSystem : IGenerated
    {
        using Evaluator evaluator = Evaluator.At(system, x, t);
        Require.Length(dx, x.Length);
        evaluator.Defined(evaluator.Field(x, t), "The vector field", x, t).CopyTo(dx);
    }

    /// <inheritdoc cref="IHamiltonianSystem.Advance"/>
    public static void Advance<TSystem>(TSystem system, Span<double> x, double h, long steps, double t)
        where TSystem : IGenerated => Advance(system, x, h, steps, t, isChecked: steps > 1);

    /// <inheritdoc cref="IHamiltonianSystem.AdvanceTo"/>
    public static void AdvanceTo<TSystem>(TSystem system, Span<double> x, double h, double from, double to)
        where TSystem : IGenerated
    {
        (double step, long steps) = Runs.Divide(h, from, to);
        Advance(system, x, step, steps, from, isChecked: true);
    }

    /// <inheritdoc cref="IHamiltonianSystem.AdvanceEnsemble"/>
    public static void AdvanceEnsemble(IHamiltonianSystem system, Span<double> states, double h, long steps, double t) =>
        system.AdvanceEnsemble(states, h, steps, EnsembleOptions.Default, t);

    /// <summary>Applies the map of a generating function, or its inverse.</summary>
    public static void Map(IGenerated generator, Span<double> x, double t, bool inverse) => Bisection.Map(generator, x, t, inverse);

    /// <inheritdoc cref="IGeneratingFunction.TransformedHamiltonian"/>
    public static double TransformedHamiltonian(IGenerated generator, IHamiltonianSystem system, ReadOnlySpan<double> y, double t) =>
        Bisection.TransformedHamiltonian(generator, system, y, t);

    /// <summary>All the numbers that a run reads from a system: its parameters, and then any sizes and lists of indices. For comparing two processes.</summary>
    public static double[] Settings(IHamiltonianSystem system)
    {
        IGenerated generated = Require.Generated(system);
        if (generated.Terms.Count > 0)
        {
            return [.. generated.Terms.Cast<IHamiltonianSystem>().SelectMany(Settings)];
        }

        using Evaluator evaluator = Evaluator.For(generated);
        (Engine engine, double[] values) = (evaluator.Engine, [.. evaluator.Parameters]);

        // The number of the instance is a process's own, and what is derived follows from the rest.
        int derived = engine.Info.Description.DerivedParameters;
        values.AsSpan(0, engine.HasCalls ? 1 : 0).Clear();
        values.AsSpan((engine.Layout?.Shape.Numbers ?? values.Length) - derived, derived).Clear();
        return [.. values, .. engine.Layout?.AllWords.Select(word => (double)word) ?? []];
    }

    /// <summary>The name of one of the <see cref="Settings"/>.</summary>
    public static string NameOfSetting(IHamiltonianSystem system, int index)
    {
        IGenerated generated = Require.Generated(system);
        foreach (IHamiltonianSystem term in generated.Terms.Cast<IHamiltonianSystem>())
        {
            int count = Settings(term).Length;
            if (index < count)
            {
                return $"{NameOfSetting(term, index)} of {term.Describe().Name}";
            }

            index -= count;
        }

        Engine engine = generated.Engine;
        return index < engine.Info.Parameters.Count ? engine.Info.Parameters[index]
            : index < engine.ParameterCount ? engine.Layout!.NameOfParameter(index) : engine.Layout!.NameOfWord(index - engine.ParameterCount) ?? "the length of a list";
    }

    /// <summary>Refuses a parameter that is not as the energy needs it.</summary>
    public static void Expect(bool condition, string parameter, string message) => Require.That(condition, parameter, message);

    private static void Advance<TSystem>(TSystem system, Span<double> x, double h, long steps, double t, bool isChecked)
        where TSystem : IGenerated
    {
        if (Runs.TryAdvance(system, x, h, steps, t, isChecked) is { } failure)
        {
            throw failure.ToException(system.Engine.Info);
        }
    }
}
