using System.Diagnostics.CodeAnalysis;
using HJ.Ensembles;
using HJ.Running;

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
        ArgumentNullException.ThrowIfNull(options);
        using EnsembleMembers members = EnsembleMembers.Of(system, states, t);
        Advance(members, states, h, steps, t, options);
    }

    /// <summary>Advances each state under its own parameters, those of the system at the same index. All are of one class, with states of one length.</summary>
    public static void AdvanceEnsemble(this IReadOnlyList<IHamiltonianSystem> systems, Span<double> states, double h, long steps, EnsembleOptions? options = null, double t = 0)
    {
        using EnsembleMembers members = EnsembleMembers.OfEach(systems, states, t);
        Advance(members, states, h, steps, t, options ?? EnsembleOptions.Default);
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
        ArgumentNullException.ThrowIfNull(options);
        using EnsembleMembers members = EnsembleMembers.Of(system, states, from);
        Propagate(members, states, new(from, to, tolerance), options);
    }

    /// <summary>Propagates each state under its own parameters, those of the system at the same index. All are of one class, with states of one length.</summary>
    /// <exception cref="EnsembleException">Some members could not go on. All the others have finished.</exception>
    public static void PropagateEnsemble(
        this IReadOnlyList<IHamiltonianSystem> systems, Span<double> states, double from, double to, double tolerance = 0, EnsembleOptions? options = null)
    {
        using EnsembleMembers members = EnsembleMembers.OfEach(systems, states, from);
        Propagate(members, states, new(from, to, tolerance), options ?? EnsembleOptions.Default);
    }

    private static void Advance(in EnsembleMembers members, Span<double> states, double h, long steps, double t, EnsembleOptions options)
    {
        Require.Steps(h, steps, t);
        bool isWorthSharing = (double)steps * states.Length >= StepsWorthSharing * LaneChoice.MembersOfEnsemble;
        EnsembleRun.Execute(new FixedStepWorker(new(h, t), steps), members, states, t, options, isWorthSharing);
    }

    private static void Propagate(in EnsembleMembers members, Span<double> states, AdaptiveWorker worker, EnsembleOptions options)
    {
        Require.Span(worker.From, worker.To, worker.Tolerance);
        EnsembleRun.Execute(worker, members, states, worker.From, options, isWorthSharing: true);
    }
}
