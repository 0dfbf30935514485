using System.Diagnostics.CodeAnalysis;
using HJ.CompilerServices;
using HJ.Ensembles;
using HJ.Running;
using static System.FormattableString;

namespace HJ;

/// <summary>Many trajectories at once. A member's result does not depend on the others, on its place, or on the number of threads.</summary>
[SuppressMessage("ApiDesign", "RS0026", Justification = "The overloads differ in their receivers or in a required argument, so no call can be ambiguous.")]
public static class EnsembleExtensions
{
    // Below this many steps of a full vector of members, waking other threads costs more than it saves.
    private const long StepsWorthSharing = 2000;

    /// <summary><see cref="IHamiltonianSystem.AdvanceEnsemble"/> with options.</summary>
    public static void AdvanceEnsemble(this IHamiltonianSystem system, Span<double> states, double h, long steps, EnsembleOptions options, double t = 0)
    {
        IGenerated generated = Require.Generated(system);
        ArgumentNullException.ThrowIfNull(options);
        ParameterSet parameters = ReadParameters(generated, states, t);
        Advance(new(generated.Engine, parameters.Values, Stride: 0), states, h, steps, t, options);
        generated.Engine.Spares.Parameters = parameters;
    }

    /// <summary>Advances each state under its own parameters, those of the system at the same index. All are of one class.</summary>
    public static void AdvanceEnsemble(this IReadOnlyList<IHamiltonianSystem> systems, Span<double> states, double h, long steps, EnsembleOptions? options = null, double t = 0)
    {
        if (EnsembleParameters.OfEach(systems, states, t) is { } parameters)
        {
            Advance(parameters, states, h, steps, t, options ?? EnsembleOptions.Default);
            GC.KeepAlive(systems);
        }
    }

    /// <summary>
    /// <see cref="PropagationExtensions.Propagate"/> for many states, stored one after another, in vector lanes and on all
    /// cores. Each member takes its own steps.
    /// </summary>
    /// <exception cref="EnsembleException">Some members could not go on. All the others have finished.</exception>
    public static void PropagateEnsemble(this IHamiltonianSystem system, Span<double> states, double from, double to, double tolerance = 0) =>
        system.PropagateEnsemble(states, from, to, EnsembleOptions.Default, tolerance);

    /// <inheritdoc cref="PropagateEnsemble(IHamiltonianSystem, Span{double}, double, double, double)"/>
    public static void PropagateEnsemble(this IHamiltonianSystem system, Span<double> states, double from, double to, EnsembleOptions options, double tolerance = 0)
    {
        IGenerated generated = Require.Generated(system);
        ArgumentNullException.ThrowIfNull(options);
        ParameterSet parameters = ReadParameters(generated, states, from);
        Propagate(new(generated.Engine, parameters.Values, Stride: 0), states, new(from, to, tolerance), options);
        generated.Engine.Spares.Parameters = parameters;
    }

    /// <summary>Propagates each state under its own parameters, those of the system at the same index. All are of one class.</summary>
    /// <exception cref="EnsembleException">Some members could not go on. All the others have finished.</exception>
    public static void PropagateEnsemble(
        this IReadOnlyList<IHamiltonianSystem> systems, Span<double> states, double from, double to, double tolerance = 0, EnsembleOptions? options = null)
    {
        if (EnsembleParameters.OfEach(systems, states, from) is { } parameters)
        {
            Propagate(parameters, states, new(from, to, tolerance), options ?? EnsembleOptions.Default);
            GC.KeepAlive(systems);
        }
    }

    private static ParameterSet ReadParameters(IGenerated system, ReadOnlySpan<double> states, double t)
    {
        ParameterSet parameters = Spares.Take(ref system.Engine.Spares.Parameters) ?? new(system.Engine);
        parameters.Read(system);
        if (states.Length >= system.Engine.Dimension)
        {
            ReadingCheck.Confirm(system, parameters.Values, states[..system.Engine.Dimension], t);
        }

        return parameters;
    }

    private static void Advance(EnsembleParameters parameters, Span<double> states, double h, long steps, double t, EnsembleOptions options)
    {
        int vectors = CountVectors(parameters.Engine, states);
        Require.Steps(h, steps, t);
        int threads = (double)steps * vectors * parameters.Engine.Dimension < StepsWorthSharing ? 1 : vectors;
        EnsembleRun.Execute(new FixedStepWorker(new(h, t), steps), parameters, states, t, options, threads);
    }

    private static void Propagate(EnsembleParameters parameters, Span<double> states, AdaptiveWorker worker, EnsembleOptions options)
    {
        int vectors = CountVectors(parameters.Engine, states);
        Require.Span(worker.From, worker.To, worker.Tolerance);
        EnsembleRun.Execute(worker, parameters, states, worker.From, options, threads: vectors);
    }

    /// <summary>Checks the states, and says how many vectors they fill.</summary>
    private static int CountVectors(Engine engine, ReadOnlySpan<double> states)
    {
        int n = engine.Dimension, width = LaneChoice.MembersOfEnsemble;
        if (states.Length % n != 0)
        {
            throw new ArgumentException(Invariant($"The length of states must be a multiple of {n}, but is {states.Length}."), nameof(states));
        }

        if (Require.FirstNotFinite(states) is var i and >= 0)
        {
            throw new ArgumentException(
                Invariant($"The coordinate {engine.Info.Coordinates[i % n]} of member {i / n} (states[{i}]) is {states[i]}. It must be finite."), nameof(states));
        }

        return (states.Length / n + width - 1) / width;
    }
}
