using HJ.CompilerServices;
using HJ.Groups;

namespace HJ.Stepping;

internal enum RunnerKind
{
    /// <summary>One trajectory, as fast as it goes.</summary>
    Single,

    /// <summary>A member in each lane.</summary>
    Ensemble,

    /// <summary>One trajectory in lane 0, and its derivatives in the other lanes.</summary>
    Tangent,
}

/// <summary>A run in progress, with all its memory. Load it, start it, then advance and read it in any order.</summary>
internal abstract class Runner(Engine engine, RunnerKind kind, int width) : IDisposable
{
    public Engine Engine { get; } = engine;

    public ParameterSet Parameters { get; } = new(engine);

    /// <summary>The number of lanes that hold states of their own.</summary>
    public int Width { get; } = width;

    /// <summary>The steps taken since the start.</summary>
    public long Steps { get; protected set; }

    public double StepSize { get; protected set; }

    public double StartTime { get; protected set; }

    /// <summary>A product, not a sum, so that the clock does not drift.</summary>
    public double Time => StartTime + Steps * StepSize;

    public Failure?[] Failures { get; } = new Failure?[width];

    /// <summary>Takes this thread's spare runner. Disposing gives it back.</summary>
    public static Runner Rent(Engine engine, RunnerKind kind)
    {
        ref Runner? spare = ref engine.Spares[kind];
        Runner runner = spare ?? engine.CreateRunner(kind);
        spare = null;
        return runner;
    }

    public void Dispose() => Engine.Spares[kind] = this;

    /// <summary>Gives a single or tangent run the system's present parameters, and says whether they changed.</summary>
    public bool Bind<TSystem>(TSystem system)
        where TSystem : IGenerated
    {
        bool changed = Parameters.Read(system);
        if (changed)
        {
            LoadParameters(0, Parameters.Values);
        }

        return changed;
    }

    /// <summary>Takes one step from x and writes the end, or throws.</summary>
    public void StepFrom(ReadOnlySpan<double> x, double h, double t, Span<double> end, long stepNumber = 1)
    {
        Load(0, x);
        Start(h, t);
        if (!Advance(1))
        {
            throw (Failures[0]!.Value with { StepNumber = stepNumber }).ToException(Engine.Info);
        }

        Read(0, end);
    }

    public void AdvanceOrThrow(long steps)
    {
        if (!Advance(steps))
        {
            throw Failures[0]!.Value.ToException(Engine.Info);
        }
    }

    public abstract void LoadParameters(int lane, ReadOnlySpan<double> values);

    public abstract void Load(int lane, ReadOnlySpan<double> x);

    /// <summary>Starts from the loaded states, as step <paramref name="steps"/> of a run that began at time t. A tangent run may take lane 1 as ∂/∂h.</summary>
    public abstract void Start(double h, double t, long steps = 0, bool varyStep = false);

    /// <summary>Takes steps while any member is left, and says whether one is.</summary>
    public abstract bool Advance(long steps, Attitude? attitude = null);

    public abstract void Read(int lane, Span<double> x);
}
