using System.Diagnostics.CodeAnalysis;
using HJ.CompilerServices;
using HJ.Running;
using static System.FormattableString;

namespace HJ;

/// <summary>Many trajectories at once. A member's result does not depend on the others, on its place, or on the number of threads.</summary>
[SuppressMessage("ApiDesign", "RS0026", Justification = "The overloads differ in their receivers, so no call can be ambiguous.")]
public static class EnsembleExtensions
{
    // Below this many steps of a full vector of members, waking other threads costs more than it saves.
    private const long StepsWorthSharing = 2000;

    /// <summary><see cref="IHamiltonianSystem.AdvanceEnsemble"/> with options.</summary>
    public static void AdvanceEnsemble(this IHamiltonianSystem system, Span<double> states, double h, long steps, EnsembleOptions options, double t = 0)
    {
        IGenerated generated = Require.Generated(system);
        ArgumentNullException.ThrowIfNull(options);
        Check(generated.Engine, states, h, steps, t);
        using FixedStepRunner runner = FixedStepRunner.Rent(generated.Engine, RunnerKind.Ensemble);
        runner.Parameters.Read(generated);
        Run(runner, runner.Parameters.Values, 0, states, new(h, steps, t), options);
    }

    /// <summary>Advances each state under its own parameters, those of the system at the same index. All are of one class.</summary>
    public static void AdvanceEnsemble(this IReadOnlyList<IHamiltonianSystem> systems, Span<double> states, double h, long steps, EnsembleOptions? options = null, double t = 0)
    {
        ArgumentNullException.ThrowIfNull(systems);
        if (systems.Count == 0)
        {
            Require.Length(states, 0);
            return;
        }

        Engine engine = Require.Generated(systems[0], nameof(systems)).Engine;
        Require.Length(states, (long)systems.Count * engine.Dimension);
        Check(engine, states, h, steps, t);
        using FixedStepRunner runner = FixedStepRunner.Rent(engine, RunnerKind.Ensemble);
        int stride = engine.ParameterCount;
        double[] parameters = new double[systems.Count * stride];
        for (int member = 0; member < systems.Count; member++)
        {
            try
            {
                IGenerated system = Require.Generated(systems[member], "system");
                Require.That(system.Engine == engine, "system", $"It is not of the class {engine.Info.Name}, as the first is.");
                runner.Parameters.Read(system);
                runner.Parameters.Values.CopyTo(parameters, member * stride);
            }
            catch (ArgumentException error)
            {
                throw new ArgumentException(Invariant($"Member {member}: {error.Message}"), nameof(systems), error);
            }
        }

        Run(runner, parameters, stride, states, new(h, steps, t), options ?? EnsembleOptions.Default);
    }

    private static void Check(Engine engine, ReadOnlySpan<double> states, double h, long steps, double t)
    {
        int n = engine.Dimension;
        if (states.Length % n != 0)
        {
            throw new ArgumentException(Invariant($"The length of states must be a multiple of {n}, but is {states.Length}."), nameof(states));
        }

        if (Require.FirstNotFinite(states) is var i and >= 0)
        {
            throw new ArgumentException(Invariant($"The coordinate {engine.Info.Coordinates[i % n]} of member {i / n} (states[{i}]) is {states[i]}. It must be finite."), nameof(states));
        }

        Require.Steps(h, steps, t);
    }

    private static unsafe void Run(FixedStepRunner runner, double[] parameters, int stride, Span<double> states, Schedule schedule, EnsembleOptions options)
    {
        int count = states.Length / runner.Engine.Dimension, batches = (count + runner.Width - 1) / runner.Width;
        int threads = (double)schedule.Steps * batches * runner.Engine.Dimension < StepsWorthSharing ? 1 : Math.Min(options.MaxDegreeOfParallelism, batches);
        List<MemberFailure>? failures = null;
        fixed (double* first = states)
        {
            var ensemble = new Ensemble(parameters, stride, first, count, schedule);
            if (threads > 1)
            {
                failures = Share(runner.Engine, ensemble, batches, threads);
            }

            for (int batch = 0; threads <= 1 && batch < batches; batch++)
            {
                ensemble.Advance(runner, batch, ref failures);
            }
        }

        if (failures is { Count: > 0 })
        {
            throw new EnsembleException([.. failures.OrderBy(failure => failure.Member)]);
        }
    }

    private static List<MemberFailure> Share(Engine engine, Ensemble ensemble, int batches, int threads)
    {
        var failures = new List<MemberFailure>?[threads];
        int taken = -1;
        Parallel.For(0, threads, thread =>
        {
            using FixedStepRunner runner = FixedStepRunner.Rent(engine, RunnerKind.Ensemble);
            while (Interlocked.Increment(ref taken) is var batch && batch < batches)
            {
                ensemble.Advance(runner, batch, ref failures[thread]);
            }
        });
        return [.. failures.SelectMany(list => list ?? [])];
    }

    private readonly record struct Schedule(double StepSize, long Steps, double Start);

    private readonly unsafe struct Ensemble(double[] parameters, int stride, double* states, int count, Schedule schedule)
    {
        /// <summary>Runs one vector of members. Spare lanes repeat the last member.</summary>
        public void Advance(FixedStepRunner runner, int batch, ref List<MemberFailure>? failures)
        {
            int n = runner.Engine.Dimension, first = batch * runner.Width;
            for (int lane = 0; lane < runner.Width; lane++)
            {
                int member = Math.Min(first + lane, count - 1);
                runner.LoadParameters(lane, parameters.AsSpan(member * stride, runner.Engine.ParameterCount));
                runner.Load(lane, new ReadOnlySpan<double>(states + member * n, n));
            }

            runner.Start(schedule.StepSize, schedule.Start);
            runner.Advance(schedule.Steps);
            for (int lane = 0; lane < Math.Min(runner.Width, count - first); lane++)
            {
                runner.Read(lane, new Span<double>(states + (first + lane) * n, n));
                if (runner.Failures[lane] is { } failure)
                {
                    (failures ??= []).Add(new(first + lane, failure.StepNumber, failure.Time, failure.Describe(runner.Engine.Info)));
                }
            }
        }
    }
}
