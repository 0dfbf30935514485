using HJ.CompilerServices;
using HJ.Running;

namespace HJ;

/// <summary>
/// A run with a fixed step that can be taken up again, for simulation loops. It keeps the summation error and the predictor
/// between calls, so a run in pieces gives the same bits as one <see cref="IHamiltonianSystem.Advance"/>. It is for one thread at a time.
/// </summary>
[System.Diagnostics.CodeAnalysis.SuppressMessage("ApiDesign", "RS0027", Justification = Oversight.WhyTwoOverloads)]
public sealed class Stepper
{
    private readonly double[] state;
    private FixedStepRunner runner;
    private IGenerated system;
    private long lastChecked;

    /// <summary>Starts from a copy of <paramref name="x"/> at time <paramref name="t"/>.</summary>
    public Stepper(IHamiltonianSystem system, ReadOnlySpan<double> x, double h, double t = 0)
    {
        this.system = Require.Generated(system);
        Require.State(this.system.Engine, x);
        Require.Steps(h, 0, t);
        (runner, state) = (FixedStepRunner.Create(this.system.Engine, RunnerKind.Single), x.ToArray());
        runner.Bind(this.system, x, t);
        runner.Begin(x, h, t);
    }

    /// <summary>The system whose parameters each call reads. A struct is copied, so set this again after changing one.</summary>
    public IHamiltonianSystem System
    {
        get => (IHamiltonianSystem)system;
        set => system = Require.SameClass(system, value);
    }

    /// <summary>The present state. The span shows each later one too; copy it to keep it.</summary>
    public ReadOnlySpan<double> State => state;

    /// <summary>The time of the present state.</summary>
    public double Time => runner.Time;

    /// <summary>The steps taken so far.</summary>
    public long Steps => runner.Steps;

    /// <summary>Takes steps, with the system's parameters as they are now.</summary>
    /// <exception cref="ConvergenceException">
    /// A step failed. <see cref="State"/> is the last good one. A step that is too long for the motion may be found out only
    /// in a later call, and the stepper then goes back to it.
    /// </exception>
    /// <exception cref="CallCanceledException">It was cancelled. <see cref="State"/> and <see cref="Time"/> say how far it got.</exception>
    public void Advance(long steps = 1, IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        Require.Steps(runner.StepSize, steps, Time);
        FollowLayout();
        if (runner.Bind(system, state, Time))
        {
            Reset(state);
        }

        runner.ThrowIfFailed();
        bool isChecked = steps >= StepCheck.LeastCheckedCall || Steps + steps - lastChecked >= StepCheck.Interval;
        Oversight? oversight = Oversight.Of(progress, cancellation);
        runner.AdvanceChecked(steps, state, isChecked, oversight: oversight);
        lastChecked = isChecked ? Steps : lastChecked;
        runner.ThrowIfFailed();
        oversight?.Conclude(Time, Steps);
    }

    /// <inheritdoc cref="Advance(long, IProgress{double}, CancellationToken)"/>
    public void Advance(long steps) => Advance(steps, progress: null);

    /// <summary>Replaces the state, as after an impulse or a failure. The clock runs on.</summary>
    public void Reset(ReadOnlySpan<double> x)
    {
        Require.State(runner.Engine, x);
        x.CopyTo(state);
        runner.Begin(x, runner.StepSize, runner.StartTime, runner.Steps);
        lastChecked = Steps;
    }

    /// <summary>New lists of indices need a runner of their own.</summary>
    private void FollowLayout()
    {
        if (system.Engine is var engine && engine != runner.Engine)
        {
            Require.SameSizes(runner.Engine, engine);
            FixedStepRunner next = FixedStepRunner.Create(engine, RunnerKind.Single);
            next.Bind(system, state, Time);
            next.Begin(state, runner.StepSize, runner.StartTime, runner.Steps);
            (runner, lastChecked) = (next, Steps);
        }
    }
}
