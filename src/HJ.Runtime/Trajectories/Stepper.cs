using HJ.CompilerServices;
using HJ.Running;

namespace HJ;

/// <summary>
/// A run that can be taken up again, for simulation loops. It keeps the summation error and the predictor between
/// calls, so a run in pieces gives the same bits as one <see cref="IHamiltonianSystem.Advance"/>. It is for one thread at a time.
/// </summary>
public sealed class Stepper
{
    private readonly IGenerated system;
    private readonly FixedStepRunner runner;
    private readonly double[] state;

    /// <summary>Starts from a copy of <paramref name="x"/> at time <paramref name="t"/>.</summary>
    public Stepper(IHamiltonianSystem system, ReadOnlySpan<double> x, double h, double t = 0)
    {
        this.system = Require.Generated(system);
        Require.State(this.system.Engine, x);
        Require.Steps(h, 0, t);
        (runner, state) = (FixedStepRunner.Create(this.system.Engine, RunnerKind.Single), x.ToArray());
        runner.Bind(this.system);
        runner.Load(0, x);
        runner.Start(h, t);
    }

    /// <summary>The present state. The span shows each later one too; copy it to keep it.</summary>
    public ReadOnlySpan<double> State => state;

    /// <summary>The time of the present state.</summary>
    public double Time => runner.Time;

    /// <summary>The steps taken so far.</summary>
    public long Steps => runner.Steps;

    /// <summary>Takes steps, with the system's parameters as they are now.</summary>
    /// <exception cref="ConvergenceException">A step failed. <see cref="State"/> is the last good one.</exception>
    public void Advance(long steps = 1)
    {
        Require.Steps(runner.StepSize, steps, Time);
        if (runner.Bind(system))
        {
            Reset(state);
        }

        runner.Advance(steps);
        runner.Read(0, state);
        runner.ThrowIfFailed();
    }

    /// <summary>Replaces the state, as after an impulse or a failure. The clock runs on.</summary>
    public void Reset(ReadOnlySpan<double> x)
    {
        Require.State(system.Engine, x);
        x.CopyTo(state);
        runner.Load(0, x);
        runner.Start(runner.StepSize, runner.StartTime, runner.Steps);
    }
}
