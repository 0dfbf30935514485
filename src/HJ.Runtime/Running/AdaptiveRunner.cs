using System.Runtime.CompilerServices;
using HJ.CompilerServices;
using HJ.Lanes;
using HJ.Numerics;
using HJ.Schemes;

namespace HJ.Running;

/// <summary>A run whose members each have their own clock and step. Load a member, begin it, give it a target, and take steps.</summary>
internal sealed class AdaptiveRunner : Runner, IDisposable
{
    private readonly AdaptiveScheme scheme;

    // By member, for the diagnosis of a failure.
    private readonly double[][] parameters;

    private AdaptiveRunner(Engine engine, RunnerKind kind, AdaptiveScheme scheme)
        : base(engine, kind, scheme.Controls.Length)
    {
        this.scheme = scheme;
        parameters = [.. scheme.Controls.Select(_ => new double[engine.ParameterCount])];
    }

    /// <summary>The control of a single or tangent run.</summary>
    public StepControl Control => scheme.Controls[0];

    public static AdaptiveRunner Create(Engine engine, RunnerKind kind) => new(engine, kind, engine.Adaptive.CreateScheme(kind));

    /// <summary>Takes this thread's spare runner. Disposing gives it back.</summary>
    public static AdaptiveRunner Rent(Engine engine, RunnerKind kind) => Spares.Take(ref engine.Spares.Adaptive[(int)kind]) ?? Create(engine, kind);

    public void Dispose() => Engine.Spares.Adaptive[(int)Kind] = this;

    public StepControl ControlOf(int member) => scheme.Controls[member];

    public override void LoadParameters(int lane, ReadOnlySpan<double> values)
    {
        if (lane < Width)
        {
            values.CopyTo(parameters[lane]);
        }

        scheme.LoadParameters(lane, values);
    }

    public override void Load(int lane, ReadOnlySpan<double> x) => scheme.Load(lane, x);

    public override void Read(int lane, Span<double> x) => scheme.Read(lane, x);

    /// <summary>Starts a member from its loaded state.</summary>
    public void Begin(int member, Instant from, Instant to, double tolerance)
    {
        scheme.Begin(member, from, tolerance);
        scheme.Controls[member].Target = to;
        Failures[member] = null;
    }

    /// <summary>Whether a member has further to go. Once it has stopped, its failure is in <see cref="Runner.Failures"/>.</summary>
    [MethodImpl(Hot.Inline)]
    public bool IsMoving(int member)
    {
        if (scheme.Causes[member] is { } cause)
        {
            Failures[member] ??= Describe(member, cause);
            return false;
        }

        return !scheme.Controls[member].HasArrived;
    }

    /// <summary>Tries one step for some members that are moving.</summary>
    public void Attempt(MemberSet members, ITurnObserver? turns = null) => scheme.Attempt(members, turns);

    /// <summary>Takes up to so many steps of a single or tangent run, and says whether it took any.</summary>
    [MethodImpl(Hot.Method)]
    public bool Advance(long steps, ITurnObserver? turns = null)
    {
        long left = steps;
        while (left > 0 && IsMoving(0))
        {
            left -= scheme.Attempt(MemberSet.Only(0), turns).Any ? 1 : 0;
        }

        return left < steps;
    }

    /// <summary>Takes steps until the run arrives or fails, or the oversight stops it.</summary>
    [MethodImpl(Hot.Method)]
    public void AdvanceToTarget(Oversight? oversight, ITurnObserver? turns = null)
    {
        Instant start = Control.Now;
        while (IsMoving(0) && oversight?.GoesOn((Control.Now - start) / (Control.Target - start)) != false)
        {
            Advance(oversight is null ? long.MaxValue : 1, turns);
        }
    }

    /// <summary>Runs a single trajectory over a span and writes its last good state. It does not throw.</summary>
    public void Cover(ReadOnlySpan<double> x, Instant from, Instant to, double tolerance, Span<double> end, ITurnObserver? turns = null, Oversight? oversight = null)
    {
        Load(0, x);
        Begin(0, from, to, tolerance);
        AdvanceToTarget(oversight, turns);
        Read(0, end);
    }

    public void Sketch(ReadOnlySpan<double> start, StepSketch sketch)
    {
        sketch.SetStart(start);
        scheme.Sketch(sketch);
    }

    /// <inheritdoc cref="AdaptiveScheme.TangentScales"/>
    public void SetTangentScales(double[]? scales) => scheme.TangentScales = scales;

    public double KinkDelay(int lane, ReadOnlySpan<double> field) => scheme.KinkDelay(lane, field);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private Failure Describe(int member, FailureCause cause)
    {
        StepControl control = scheme.Controls[member];
        double[] x = new double[Engine.Dimension];
        Read(member, x);
        using Evaluator evaluator = Evaluator.With(Engine, parameters[member]);
        Failure failure = new Failure(cause, control.Steps + 1, control.Now.Rounded).Explained(evaluator, x);
        return failure with { Coordinates = Culprits.Fastest(evaluator, x, control.Now.Rounded) };
    }
}
