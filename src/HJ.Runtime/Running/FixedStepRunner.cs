using System.Runtime.CompilerServices;
using HJ.CompilerServices;
using HJ.Lanes;
using HJ.Schemes;

namespace HJ.Running;

/// <summary>A run whose members take equal steps together. Load it, start it, then advance and read it in any order.</summary>
internal abstract class FixedStepRunner(Engine engine, RunnerKind kind, int width) : Runner(engine, kind, width), IDisposable
{
    private readonly StepCheck?[] checks = new StepCheck?[width];

    /// <summary>The steps taken since the start.</summary>
    public long Steps { get; protected set; }

    public double StepSize { get; protected set; }

    public double StartTime { get; protected set; }

    public double Time => new Schedule(StepSize, StartTime).TimeAfter(Steps);

    public static FixedStepRunner Create(Engine engine, RunnerKind kind) => engine.FixedStep.CreateRunner(engine, kind);

    /// <summary>Takes this thread's spare runner. Disposing gives it back.</summary>
    public static FixedStepRunner Rent(Engine engine, RunnerKind kind) => Spares.Take(ref engine.Spares.FixedStep[(int)kind]) ?? Create(engine, kind);

    public void Dispose() => Engine.Spares.FixedStep[(int)Kind] = this;

    public StepCheck CheckOf(int lane) => checks[lane] ??= new(Engine);

    /// <summary>Loads and starts a single run, and its check.</summary>
    public void Begin(ReadOnlySpan<double> x, double h, double t, long steps = 0)
    {
        Load(0, x);
        Start(h, t, steps);
        CheckOf(0).Begin(Parameters.Values, x, new(h, t), steps);
    }

    /// <summary>Takes the steps of a single run with a check between their bursts, and perhaps at their end. It writes the last good state.</summary>
    public void AdvanceChecked(long steps, Span<double> x, bool checksEnd = true, ITurnObserver? turns = null, Oversight? oversight = null)
    {
        (long first, long left) = (Steps, steps);
        do
        {
            long burst = Math.Min(left, StepCheck.Interval);
            left -= burst;
            bool isAlive = oversight is null ? Advance(burst, turns) : AdvanceWhile(burst, oversight, first, steps, turns);
            ReadChecked(0, x, isChecked: left > 0 || checksEnd || !isAlive);
        }
        while (left > 0 && Failures[0] is null && oversight?.HasStopped != true);
    }

    /// <summary>Reads a member's state. If its check then finds a step at fault, the member stops, and x is the state before that step.</summary>
    public void ReadChecked(int lane, Span<double> x, bool isChecked)
    {
        Read(lane, x);
        long steps = Failures[lane] is { } earlier ? earlier.StepNumber - 1 : Steps;
        if (isChecked && CheckOf(lane).Inspect(x, steps) is { } failure)
        {
            CheckOf(lane).LastGood.CopyTo(x);
            Failures[lane] = failure;
            Steps = Kind == RunnerKind.Single ? failure.StepNumber - 1 : Steps;
            Drop(lane);
        }
    }

    /// <summary>Takes one step from x and writes the end, or throws.</summary>
    public void StepFrom(ReadOnlySpan<double> x, double h, double t, Span<double> end, long stepNumber = 1)
    {
        Load(0, x);
        Start(h, t);
        if (!Advance(1))
        {
            throw (Failures[0]! with { StepNumber = stepNumber }).ToException(Engine.Info);
        }

        Read(0, end);
    }

    public void AdvanceOrThrow(long steps)
    {
        if (!Advance(steps))
        {
            ThrowIfFailed();
        }
    }

    /// <summary>Starts from the loaded states, as step <paramref name="steps"/> of a run that began at time t. A tangent run may take lane 1 as ∂/∂h.</summary>
    public abstract void Start(double h, double t, long steps = 0, bool varyStep = false);

    /// <summary>Takes steps while any member is left, and says whether one is.</summary>
    public abstract bool Advance(long steps, ITurnObserver? turns = null);

    /// <summary>Takes no more steps for a member.</summary>
    protected abstract void Drop(int lane);

    /// <summary>One step of a large system may take seconds, so the oversight is asked before each.</summary>
    [MethodImpl(Hot.Method)]
    private bool AdvanceWhile(long steps, Oversight oversight, long first, long all, ITurnObserver? turns)
    {
        bool isAlive = true;
        for (; steps > 0 && isAlive && oversight.GoesOn((double)(Steps - first) / all); steps--)
        {
            isAlive = Advance(1, turns);
        }

        return isAlive;
    }
}

/// <summary>The step loop, compiled for one kernel and one kind of lanes.</summary>
internal sealed class FixedStepRunner<K, T, L>(Engine engine, RunnerKind kind, FixedStepScheme<K, T, L> scheme)
    : FixedStepRunner(engine, kind, scheme.IsJoint ? 1 : LaneByLane.Width<T>())
    where K : struct, IFixedStepKernel
    where T : unmanaged
    where L : struct, IRunLanes<T>
{
    private bool isPrepared, isProjected, isFresh;
    private MemberSet alive;

    public override void LoadParameters(int lane, ReadOnlySpan<double> values)
    {
        scheme.Frame.Values.WriteLane<L>(lane, values, scheme.IsJoint);
        isPrepared = false;
    }

    public override void Load(int lane, ReadOnlySpan<double> x) => scheme.State.WriteLane<L>(lane, x, scheme.IsJoint);

    [MethodImpl(Hot.Method)]
    public override void Start(double h, double t, long steps = 0, bool varyStep = false)
    {
        if (!isPrepared || h != StepSize || varyStep)
        {
            scheme.Frame.StepSize = L.Constant(h);
            if (varyStep)
            {
                LaneByLane.Lane(ref scheme.Frame.StepSize, 1) = 1;
            }

            scheme.Frame.Prepare();
            isPrepared = !varyStep;
        }

        (StepSize, StartTime, Steps) = (h, t, steps);
        (alive, isProjected, isFresh) = (L.All, true, true);
        Failures.AsSpan().Clear();
    }

    [MethodImpl(Hot.Method)]
    public override bool Advance(long steps, ITurnObserver? turns = null)
    {
        for (; steps > 0 && alive.Any; steps--)
        {
            if (K.HasTime)
            {
                scheme.Frame.Time = L.Constant(Time);
            }

            if (isFresh && K.HasDomain)
            {
                Stop(Faults.None.With(Fault.OutsideDomain, scheme.Frame.Outside(scheme.State)));
            }

            if (turns is not null)
            {
                BeginTurns(turns);
            }

            Faults faults = scheme.Step(isFresh ? FixedStepScheme<K, T, L>.Fresh : Steps + 1, alive, turns);
            isFresh = isProjected = false;
            if (faults.Any)
            {
                Stop(faults);
            }

            if (alive.Any)
            {
                Steps++;
                turns?.Commit();
            }

            scheme.Arena.CheckGuardsIfChecked();
        }

        return alive.Any;
    }

    [MethodImpl(Hot.Method)]
    public override void Read(int lane, Span<double> x)
    {
        Project();
        scheme.State.ReadLane(lane, x[..Engine.Dimension]);
        GC.KeepAlive(scheme);
    }

    protected override void Drop(int lane) => alive -= scheme.IsJoint ? L.All : MemberSet.Only(lane);

    [MethodImpl(Hot.Inline)]
    private void Project()
    {
        if (!isProjected)
        {
            scheme.Project();
            isProjected = true;
        }
    }

    private void BeginTurns(ITurnObserver turns)
    {
        Project();
        turns.Begin(Time, StepSize);
        scheme.ReportShift(turns, StepSize);
    }

    private void Stop(Faults faults)
    {
        for (int member = 0; member < Failures.Length; member++)
        {
            if ((faults.Members & alive).Contains(member))
            {
                double[] x = new double[Engine.Dimension];
                Read(member, x);
                using Evaluator evaluator = Evaluator.With(Engine, scheme.Frame.Values.ReadLane(member, new double[Engine.ParameterCount]));
                Failures[member] = new Failure(Failure.CauseOf(faults.Of(member)), Steps + 1, Time, StepSize).Explained(evaluator, x);
            }
        }

        alive -= faults.Members;
    }
}
