using HJ.CompilerServices;
using HJ.Numerics;
using HJ.Running;

namespace HJ;

/// <summary>
/// A run without a step that can be taken up again, for simulation loops. It keeps the summation error, the predictor and
/// the length of the step between calls. It is for one thread at a time.
/// </summary>
[System.Diagnostics.CodeAnalysis.SuppressMessage("ApiDesign", "RS0026", Justification = "The overloads differ in a required argument.")]
public sealed class Propagator
{
    private readonly double[] state;
    private readonly double tolerance;
    private AdaptiveRunner runner;
    private IGenerated system;
    private long stepsEarlier, rejectedEarlier;

    /// <summary>Starts from a copy of <paramref name="x"/> at time <paramref name="t"/>. The tolerance is that of <see cref="PropagationExtensions.Propagate"/>.</summary>
    public Propagator(IHamiltonianSystem system, ReadOnlySpan<double> x, double t = 0, double tolerance = 0)
    {
        this.system = Require.Generated(system);
        Require.State(this.system.Engine, x);
        Require.Finite(t);
        Require.Tolerance(tolerance);
        (runner, state, this.tolerance) = (AdaptiveRunner.Create(this.system.Engine, RunnerKind.Single), x.ToArray(), tolerance);
        runner.Bind(this.system, x, t);
        Begin(new(t));
    }

    /// <inheritdoc cref="Stepper.System"/>
    public IHamiltonianSystem System
    {
        get => (IHamiltonianSystem)system;
        set => system = Require.SameClass(system, value);
    }

    /// <inheritdoc cref="Stepper.State"/>
    public ReadOnlySpan<double> State => state;

    /// <inheritdoc cref="Stepper.Time"/>
    public double Time => runner.Control.Now.Rounded;

    /// <inheritdoc cref="Stepper.Steps"/>
    public long Steps => stepsEarlier + runner.Control.Steps;

    /// <inheritdoc cref="Trajectory.RejectedSteps"/>
    public long RejectedSteps => rejectedEarlier + runner.Control.Redone;

    /// <summary>Goes to a time, forward or backward, with the system's parameters as they are now.</summary>
    /// <exception cref="ConvergenceException">The run cannot go on. <see cref="State"/> is the last good one.</exception>
    /// <exception cref="CallCanceledException">It was cancelled. <see cref="State"/> and <see cref="Time"/> say how far it got.</exception>
    public void PropagateTo(double time, CancellationToken cancellation = default) => PropagateTo(time, progress: null, cancellation);

    /// <inheritdoc cref="PropagateTo(double, CancellationToken)"/>
    public void PropagateTo(double time, IProgress<double>? progress, CancellationToken cancellation = default)
    {
        AimAt(time);
        Oversight? oversight = Oversight.Of(progress, cancellation);
        runner.AdvanceToTarget(oversight);
        Finish();
        oversight?.Conclude(Time, Steps);
    }

    /// <summary>Takes one step toward a time, as long as the motion allows but not past it. Returns false if it was there already.</summary>
    /// <exception cref="ConvergenceException">The run cannot go on. <see cref="State"/> is the last good one.</exception>
    public bool StepToward(double time)
    {
        AimAt(time);
        bool hasMoved = runner.Advance(1);
        Finish();
        return hasMoved;
    }

    /// <inheritdoc cref="Stepper.Reset"/>
    public void Reset(ReadOnlySpan<double> x)
    {
        Require.State(runner.Engine, x);
        x.CopyTo(state);
        (stepsEarlier, rejectedEarlier) = (Steps, RejectedSteps);
        Begin(runner.Control.Now);
    }

    private void Begin(Instant now)
    {
        runner.Load(0, state);
        runner.Begin(0, now, now, tolerance);
    }

    private void AimAt(double time)
    {
        Require.Finite(time);
        Require.That(double.IsFinite(time - Time), nameof(time), "The span up to that time is not finite.");
        FollowLayout();
        if (runner.Bind(system, state, Time))
        {
            Reset(state);
        }

        runner.Control.Target = new(time);
    }

    /// <summary>New lists of indices need a runner of their own.</summary>
    private void FollowLayout()
    {
        if (system.Engine is var engine && engine != runner.Engine)
        {
            Require.SameSizes(runner.Engine, engine);
            (AdaptiveRunner next, Instant now) = (AdaptiveRunner.Create(engine, RunnerKind.Single), runner.Control.Now);
            next.Bind(system, state, Time);
            (stepsEarlier, rejectedEarlier, runner) = (Steps, RejectedSteps, next);
            Begin(now);
        }
    }

    private void Finish()
    {
        runner.Read(0, state);
        if (runner.Failures[0] is { } failure)
        {
            throw (failure with { StepNumber = Steps + 1 }).ToException(runner.Engine.Info);
        }
    }
}
